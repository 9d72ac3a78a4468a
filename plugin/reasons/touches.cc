#include "reasons/touches.h"

namespace lfcpa::cli {

Touches::Touches(const Solution &solution, bool any_plane)
    : model_(solution.program(), solution.model()), typed_(model_), any_plane_(any_plane) {}

Access Touches::access_at(Point access) {
  const Program &program = model_.program();
  return typed_.access_of(program.functions[access.function], statement_at(program, access));
}

PlaneId Touches::plane(const Location &pointer, const Access &access) {
  const PlaneId plane = any_plane_ ? kAnyPlane : typed_.plane_at(pointer, access);
  return plane == kCopyPlane ? kAnyPlane : plane;
}

std::optional<Footprint> Touches::touch(const Location &pointer, const Access &access) {
  std::optional<Footprint> footprint = model_.touch(pointer, access);
  if (footprint)
    footprint->region.location.plane = plane(pointer, access);
  return footprint;
}

bool Touches::meet(const Region &a, const Region &b) {
  return share_bytes(a, b) && planes().meet(a.location.plane, b.location.plane);
}

} // namespace lfcpa::cli

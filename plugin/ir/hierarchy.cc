#include "ir/hierarchy.h"

#include <algorithm>

namespace lfcpa {
namespace {

bool is_method(const Object &object) {
  return object.kind == ObjectKind::Function && !object.symbol.starts_with("__cxa_");
}

/// All destructors override each other.
std::string_view unqualified(std::string_view name) {
  if (const size_t scope = name.rfind("::"); scope != std::string_view::npos)
    name.remove_prefix(scope + 2);
  return name.starts_with('~') ? "~" : name;
}

} // namespace

ClassHierarchy::ClassHierarchy(const Program &program) : program_(program) {
  std::multimap<std::string_view, const Type *> layouts;
  for (const Type &type : program.types)
    if (type.name.starts_with(layout_name("")) && !type.members.empty())
      layouts.emplace(type.name, &type);
  for (ObjectId id : program.objects.ids()) {
    const Object &table = program.objects[id];
    if (!table.symbol.starts_with("_ZTV") && !table.symbol.starts_with("_ZTC"))
      continue;
    const auto [first, last] = layouts.equal_range(layout_name(table.symbol));
    for (auto layout = first; layout != last; ++layout)
      for (const Member &base : layout->second->members)
        points_.emplace(layout_name(base.name), AddressPoint{id, base.offset});
    if (first == last)
      for (const Initializer &slot : table.initializers)
        if (is_method(program.objects[slot.target]))
          unplaced_.emplace(unqualified(program.objects[slot.target].name), slot.target);
  }
}

const std::vector<ObjectId> &ClassHierarchy::targets(const Statement &virtual_call) {
  const auto [entry, fresh] = targets_.try_emplace({virtual_call.within, virtual_call.size});
  if (fresh)
    entry->second = find_targets(program_.types[virtual_call.within].name, virtual_call.size);
  return entry->second;
}

std::vector<ObjectId> ClassHierarchy::find_targets(const std::string &layout, int64_t slot) const {
  std::vector<ObjectId> found;
  for (auto [point, last] = points_.equal_range(layout); point != last; ++point) {
    const int64_t at = point->second.offset + slot;
    for (const Initializer &run : program_.objects[point->second.vtable].initializers)
      if (run.offset <= at && at < run.offset + run.size && is_method(program_.objects[run.target]))
        found.push_back(run.target);
  }
  for (size_t index = 0, placed = found.size(); index < placed; ++index)
    for (auto [other, last] =
             unplaced_.equal_range(unqualified(program_.objects[found[index]].name));
         other != last; ++other)
      found.push_back(other->second);
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

} // namespace lfcpa

#include "reference/extractors.h"

#include <stdexcept>

namespace lfcpa::reference {
namespace {

constexpr Location kT{kAnywhere, {}};

Contents pointees(const Holder &holder, const Pairs &pairs) {
  const auto found = pairs.find(holder);
  return found == pairs.end() ? Contents{} : found->second;
}

bool is_address(const Value &value) {
  const ObjectId object = value.location.object;
  return object != kNull && object != kUninitialized && object != kNumber;
}

/// The values that are not in the middle of a copy.
Locations usable(const Contents &contents) {
  Locations found;
  for (const Value &value : contents)
    if (!value.stored_in)
      found.insert(value.location);
  return found;
}

Locations targets_of(const Locations &pointer) {
  Locations targets = pointer;
  targets.erase({kUninitialized, {}});
  targets.erase({kNull, {}});
  targets.erase(Location::near_null());
  return targets;
}

void refer(Holders &ref, const Operand &operand) {
  if (operand.reg())
    ref.insert({operand.reg()});
}

} // namespace

std::set<FunctionId> recursive_functions(const CallGraph &calls) {
  std::map<FunctionId, std::set<FunctionId>> reach;
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto &[call, callees] : calls)
      for (FunctionId callee : callees) {
        changed |= reach[call.function].insert(callee).second;
        changed |= add(reach[call.function], std::set(reach[callee]));
      }
  }
  std::set<FunctionId> recursive;
  for (const auto &[function, reached] : reach)
    if (reached.contains(function))
      recursive.insert(function);
  return recursive;
}

Contents rval(const Operand &operand, const Pairs &pairs) {
  if (operand.reg())
    return pointees({operand.reg()}, pairs);
  if (operand.object())
    return {Value{{operand.object(), Offsets::at(operand.value)}}};
  return {Value{{operand.value == 0 ? kNull : kNumber}}};
}

Locations published(const Contents &contents) {
  Locations shown;
  for (const auto &[location, stored_in] : contents)
    shown.insert({location.object == kNumber ? kUnknown : location.object,
                  location.object == kNull ? Offsets() : location.offsets});
  return shown.contains(kT) ? Locations{kT} : shown;
}

Memory::Memory(const Program &program, Model model, const Premises &premises)
    : program_(program), premises_(premises), model_(program, model), typed_(model_),
      recursive_(recursive_functions(premises.calls)) {
  for (FunctionId function : program.functions.ids())
    for_each_statement(program, function, [&](Point, const Statement &statement) {
      const Op op = statement.op;
      const bool access = op == Op::Load || op == Op::Store || op == Op::Dereference;
      for (size_t i = access ? 1 : 0; i < statement.operands.size(); ++i)
        address_taken_.insert(statement.operands[i].object());
    });
}

/// Whether one name stands for the locals of several activations.
bool Memory::is_stacked(ObjectId id) const {
  const Object &object = program_.objects[id];
  return object.kind == ObjectKind::Local && recursive_.contains(object.function) &&
         address_taken_.contains(id);
}

bool Memory::is_one_cell(ObjectId id) const {
  const Object &object = program_.objects[id];
  return object.kind == ObjectKind::Heap ? premises_.places.lone_blocks.contains(id)
                                         : !object.many && !is_stacked(id);
}

bool Memory::is_fresh(const Holder &holder, FunctionId function) const {
  const ObjectId id = holder.cell.location.object;
  if (const auto block = premises_.places.lone_blocks.find(id);
      block != premises_.places.lone_blocks.end())
    return block->second && block->second == function;
  return id && program_.objects[id].kind == ObjectKind::Local &&
         program_.objects[id].function == function && !is_stacked(id);
}

bool Memory::is_private(const Holder &holder) const {
  if (holder.reg)
    return true;
  const FunctionId owner = program_.objects[holder.cell.location.object].function;
  return recursive_.contains(owner) && is_fresh(holder, owner);
}

Holders Memory::cells(ObjectId id) const {
  Holders all;
  const Object &object = program_.objects[id];
  const int64_t word = program_.pointer_size;
  if (has_cells(object) && object.size == kEndless)
    throw std::invalid_argument("the reference solver needs the size of " + object.name);
  for (int64_t offset = 0; has_cells(object) && offset < object.size; offset += word)
    all.insert({.cell = {{id, Offsets::at(offset)}, word}});
  return all;
}

Holders Memory::cells(const Region &region) const {
  Holders met;
  if (region.location == kT) {
    for (ObjectId object : program_.objects.ids())
      add(met, cells(object));
    return filter(met, [&](const Holder &holder) { return !is_private(holder); });
  }
  for (Holder holder : cells(region.location.object)) {
    holder.cell.location.newest = region.location.newest;
    const int64_t begin = holder.cell.location.offsets.first;
    for (int64_t start = begin - region.size + 1; start < begin + holder.cell.size; ++start)
      if (contains(region.location.offsets, start))
        met.insert(holder);
  }
  return met;
}

Pairs Memory::initial() {
  Pairs pairs;
  for (ObjectId id : program_.objects.ids()) {
    const Object &object = program_.objects[id];
    for (const Initializer &value : object.initializers) {
      const Region bytes{{id, Offsets::at(value.offset)}, value.size};
      const PlaneId plane = typed_.declared_plane(bytes);
      for (const Holder &cell : cells(bytes))
        pairs[cell].insert(
            {{value.target, value.target_offsets}, plane == kAnyPlane ? PlaneId() : plane});
    }
    if (!premises_.places.newest_sites.contains(id))
      for (const Holder &cell : cells(id))
        pairs.try_emplace(cell, Contents{Value{{object.fill}}});
  }
  return pairs;
}

const Access &Memory::access_of(FunctionId function, const Statement &statement) {
  if (statement.view == View::Text)
    throw std::invalid_argument("the reference solver has no rule for characters");
  const auto [entry, added] = accesses_.try_emplace(&statement);
  Access &access = entry->second;
  if (added) {
    access = typed_.access_of(program_.functions[function], statement);
    if (premises_.unfiltered.contains(statement.origin))
      access.filters = false;
    if (premises_.in_any_plane.contains(statement.origin))
      access.plane = kAnyPlane;
  }
  return access;
}

Contents Memory::shift(const Contents &pointer, const Access &access) {
  const bool typed = access.view == View::Typed && model_.kind() != Model::Paper;
  Contents moved;
  const auto arrive = [&](const Location &from, Location to) {
    to.newest = from.newest && access.step.by.exact();
    const Object &object = program_.objects[to.object];
    const int64_t extent = std::abs(to.offsets.first) + to.offsets.span + to.offsets.inner_span;
    if (has_cells(object) && extent > 2 * object.size + 2 * program_.pointer_size)
      truncated_ = true;
    else
      moved.insert({to});
  };
  for (const Location &from : usable(pointer))
    if (!typed)
      arrive(from, access.step == Step{} ? from : model_.shift(from, access.step));
    else
      for (const Location &fitting : typed_.filter(from, access))
        arrive(from, typed_.advance(fitting, access));
  return moved;
}

/// lval(*p, A) ∩ S, where `pointer` is rval(p, A). `?` and null have no cells.
Memory::Reached Memory::lval(const Locations &pointer, const Access &access) {
  Reached reached;
  const auto reach = [&](const Region &region, PlaneId plane) {
    for (const Holder &cell : cells(region))
      reached.emplace(cell, plane);
  };
  for (const Location &target : pointer)
    if (target == kT)
      reach({kT}, kAnyPlane);
    else
      for (const Location &fitting : typed_.filter(target, access))
        if (auto footprint = model_.touch(fitting, access)) {
          if (!target.newest)
            reach(footprint->region, typed_.plane_at(fitting, access));
          footprint->region.location.newest = true;
          if (premises_.places.newest_sites.contains(target.object))
            reach(footprint->region, typed_.plane_at(fitting, access));
        }
  return reached;
}

/// What a load in `plane` finds in a cell. A copy takes all, and each address stays in its plane.
Contents Memory::seen(const Contents &held, PlaneId plane) {
  Contents found;
  for (const Value &value : held)
    if (plane == kCopyPlane)
      found.insert(value.stored_in || !is_address(value) ? value
                                                         : Value{value.location, kAnyPlane});
    else if (!value.stored_in || typed_.planes().meet(plane, value.stored_in))
      found.insert({value.location});
  return found;
}

/// What a store in `plane` leaves in a cell.
Contents Memory::kept(const Contents &values, PlaneId plane, const Access &store) {
  Planes &planes = typed_.planes();
  const bool narrow = store.size < program_.pointer_size;
  Contents left;
  // A copy that is given a plane brings only what meets it.
  const auto bring = [&](const Value &value) {
    if (!value.stored_in || planes.meet(plane, value.stored_in))
      left.insert(value);
  };
  for (const Value &value : values) {
    const auto &[location, stored_in] = value;
    if (narrow && !stored_in &&
        (store.view == View::Typed ? !is_address(value) : location.object == kNumber))
      continue;
    if (plane == kAnyPlane) {
      left.insert(value);
    } else if (store.is_copy()) {
      bring(stored_in || !is_address(value) ? value : Value{location, kAnyPlane});
      if (stored_in && store.converts && planes.meet(store.converts, stored_in))
        bring({location, store.plane});
    } else if (!stored_in) {
      left.insert(
          {location, is_address(value) || planes.has_pointer(plane) ? plane : kNumberPlane});
    }
  }
  return left;
}

/// Pointee of a load. Adds the cells that it looks at to `read`.
Contents Memory::load(const Locations &pointer, const Access &access, const Pairs &ain,
                      Holders &read) {
  Contents found;
  const bool narrow = access.size < program_.pointer_size;
  if ((narrow && !targets_of(pointer).empty()) || (pointer.contains({kNumber}) && !access.filters))
    found.insert({{kNumber}});
  if (narrow && access.view == View::Typed)
    return found;
  Locations known;
  // A load through T gives T, whatever T's members hold.
  for (const Location &target : pointer)
    for (const Location &fitting : typed_.filter(target, access))
      if (model_.shift(fitting, access.step) == kT)
        add(found, seen({Value{kT}}, access.is_copy() ? kCopyPlane : kAnyPlane));
      else
        known.insert(target);
  for (const auto &[cell, plane] : lval(known, access)) {
    read.insert(cell);
    add(found, seen(pointees(cell, ain), plane));
  }
  return found;
}

Contents Memory::first_operand(FunctionId function, const Statement &statement, const Pairs &ain) {
  Contents all = rval(statement.operands[0], ain);
  const Op op = statement.op;
  if (statement.view == View::Untyped ||
      (op != Op::Load && op != Op::Store && op != Op::Dereference))
    return all;
  Contents left;
  for (const Location &target : usable(all))
    for (const Location &fitting : typed_.filter(target, access_of(function, statement)))
      left.insert({fitting});
  return left;
}

/// lval(*p, Must(A)), less what the paper calls approx: the cells that a store surely overwrites.
/// The pointer must be one address before the filter, and survive it. Every plane is overwritten.
Holders Memory::must(const Locations &targets, const Access &store) {
  const auto is_first = [&](const Location &target) {
    return target.object == targets.begin()->object && target.offsets == targets.begin()->offsets;
  };
  if (store.weak || targets.empty() || !std::ranges::all_of(targets, is_first) ||
      typed_.filter(*targets.begin(), store).empty())
    return {};
  const auto footprint = model_.touch(*targets.begin(), store);
  if (!footprint || !footprint->definite)
    return {};
  Region region = footprint->region;
  region.location.newest = targets.begin()->newest;
  if (!region.location.newest && !is_one_cell(region.location.object))
    return {};
  return filter(cells(region), [&](const Holder &holder) {
    const int64_t within = holder.cell.location.offsets.first - region.location.offsets.first;
    return within >= 0 && within + holder.cell.size <= region.size;
  });
}

Extractors Memory::extract(Point point, const Statement &statement, const Pairs &given,
                           const Holders &lout) {
  const FunctionId function = point.function;
  const Pairs ain = narrowed(point, given);
  Extractors result;
  // What is read if a holder in Def is live afterwards: the paper's ref(rhs, A).
  Holders read;
  const auto &operands = statement.operands;
  switch (statement.op) {
  case Op::Assign:
  case Op::Allocate:
  case Op::Offset:
    result.def = result.kill = {{statement.results[0]}};
    for (const Operand &operand : operands) {
      refer(read, operand);
      add(result.pointee, rval(operand, ain));
    }
    if (statement.op == Op::Allocate)
      renew(operands[0].object(), ain, lout, result);
    if (statement.op == Op::Offset)
      result.pointee = shift(result.pointee, access_of(function, statement));
    if (statement.step.by != Offsets{} && result.pointee.erase({{kNull}}) != 0)
      result.pointee.insert({Location::near_null()});
    break;
  case Op::Load: {
    result.def = result.kill = {{statement.results[0]}};
    result.pointee =
        load(usable(rval(operands[0], ain)), access_of(function, statement), ain, read);
    if (const auto stored = premises_.places.repeated.find(point);
        stored != premises_.places.repeated.end()) {
      refer(read, stored->second);
      result.pointee.clear();
      for (const Location &location : usable(aged(rval(stored->second, ain))))
        result.pointee.insert({location});
    }
    if (const auto cut = premises_.ruled_out.find(statement.origin);
        cut != premises_.ruled_out.end())
      for (ObjectId object : cut->second)
        for (const Offsets &offsets : {Offsets(), Location::near_null().offsets})
          result.pointee.erase({{object, offsets}});
    refer(read, operands[0]);
    break;
  }
  case Op::Store: {
    const Access &access = access_of(function, statement);
    const Locations targets = targets_of(usable(rval(operands[0], ain)));
    // With no target the paper kills everything. The reached bit does that here.
    result.passes = statement.weak || !targets.empty();
    result.def = result.kill = must(targets, access);
    refer(result.ref, operands[0]);
    if (operands.size() > 1) {
      refer(read, operands[1]);
      result.pointee = aged(rval(operands[1], ain));
    }
    for (const auto &[cell, plane] : lval(targets, access)) {
      result.def.insert(cell);
      add(result.made[cell], kept(result.pointee, plane, access));
    }
    break;
  }
  case Op::Dereference:
  case Op::Use:
  case Op::Show:
  case Op::Alias:
    for (const Operand &operand : operands)
      refer(result.ref, operand);
    break;
  case Op::Test:
    if (premises_.places.tests.contains({function, point.block}))
      refer(result.ref, operands[0]);
    if (const Statement *load = tested_load(point))
      refer(result.ref, load->operands[0]);
    break;
  case Op::Nop:
  case Op::Phi:
    break;
  default:
    throw std::invalid_argument("the reference solver has no rule for the statement in line " +
                                std::to_string(statement.position.line));
  }
  if (!statement.results.empty() && statement.op != Op::Phi)
    result.made[{statement.results[0]}] = result.pointee;
  if (std::ranges::any_of(result.def, [&](const Holder &holder) { return lout.contains(holder); }))
    add(result.ref, read);
  return result;
}

} // namespace lfcpa::reference

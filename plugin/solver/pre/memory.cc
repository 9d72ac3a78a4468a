// The pre-analysis's loads, stores and escape.
#include "solver/pre/pre_analysis.h"

#include "ir/type_queries.h"
#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {

namespace {

template <class ByPlane, class Node>
void add_region(ByPlane &nodes, const Region &region, Node id) {
  auto &index = nodes[region.location.plane];
  if (!index)
    index = std::make_unique<RegionIndex<Node>>();
  index->add(region, id);
}

} // namespace

PreAnalysis::Accesses &PreAnalysis::accesses(ObjectId object) {
  auto &found = objects_[object].accesses;
  if (!found)
    found = std::make_unique<Accesses>();
  return *found;
}

bool PreAnalysis::outside_writes(ObjectId object) const {
  return escaped(object) && !program_.objects[object].read_only;
}

/// Calls `visit(NodeId)` for each region that overlaps this one, in a plane that meets its own.
template <class Visit>
void PreAnalysis::for_each_meeting(const ByPlane &nodes, const Region &region,
                                   const Visit &visit) const {
  const PlaneId own = region.location.plane ? region.location.plane : kAnyPlane;
  domain_.work += nodes.size() / 8;
  for (const auto &[plane, index] : nodes)
    if (domain_.typed.planes().meet(own, plane))
      domain_.work += index->for_each_overlap(region, visit);
}

/// What a region holds that no statement has put there.
LocationSet PreAnalysis::unwritten(const Region &region) const {
  const LocationSet initial = domain_.initial.of(region);
  return outside_writes(region.location.object) ? domain_.sets.join(initial, domain_.unknown)
                                                : initial;
}

LocationSet PreAnalysis::contents(const Region &region) const {
  if (const auto read = read_nodes_.find(region); read != read_nodes_.end())
    return values_[read->second];
  const ObjectId object = region.location.object;
  const PlaneId plane = region.location.plane ? region.location.plane : kAnyPlane;
  LocationSet all = LocationSet::Empty;
  const auto add = [&](LocationSet set) { all = domain_.sets.join(all, domain_.seen(set, plane)); };
  add(unwritten(region));
  if (!program_.objects[object].read_only)
    add(values_[anywhere_]);
  if (const auto &known = objects_[object].accesses)
    for_each_meeting(known->writes, region, [&](NodeId write) { add(values_[write]); });
  return all;
}

LocationSet PreAnalysis::lent(const Region &region) const {
  LocationSet all = LocationSet::Empty;
  if (const auto members = lent_.find(region.location.object); members != lent_.end())
    for (const Region &member : members->second)
      if (overlaps(region.location.offsets, region.size, member.location.offsets, member.size))
        all = domain_.sets.join(all, domain_.sets.in_plane(member.location.plane, domain_.unknown));
  return all;
}

LocationSet PreAnalysis::contents(ObjectId object) const {
  return has_cells(program_.objects[object]) && domain_.sets.stand_in(object) == object
             ? contents({{object, {}}, kEndless})
             : LocationSet::Empty;
}

bool PreAnalysis::written(const Region &region) const {
  const ObjectId object = region.location.object;
  bool found = outside_writes(object) ||
               (values_[anywhere_] != LocationSet::Empty && !program_.objects[object].read_only);
  if (const auto &known = objects_[object].accesses; known && !found)
    for_each_meeting(known->writes, {{object, region.location.offsets}, region.size},
                     [&](NodeId) { found = true; });
  return found;
}

std::pair<std::vector<Region>, std::vector<Region>> PreAnalysis::accessed(ObjectId object) const {
  const auto list = [&](const ByPlane &nodes) {
    std::vector<Region> all;
    for (const auto &[plane, index] : nodes)
      index->for_each([&](const Offsets &offsets, int64_t size) {
        all.push_back({{object, offsets}, size});
      });
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  };
  const auto &known = objects_[object].accesses;
  if (!known)
    return {};
  return {list(known->reads), list(known->writes)};
}

PreAnalysis::NodeId PreAnalysis::read_node(const Region &region) {
  const auto [entry, added] = read_nodes_.try_emplace(region, NodeId(nodes_.size()));
  const NodeId id = entry->second;
  if (!added)
    return id;
  add_node(region.location.plane);
  Accesses &known = accesses(region.location.object);
  add_region(known.reads, region, id);
  flow(unwritten(region), id);
  for_each_meeting(known.writes, region, [&](NodeId write) { connect(write, id); });
  if (domain_.model.kind() == Model::Paper && !program_.objects[region.location.object].read_only)
    connect(anywhere_, id);
  return id;
}

PreAnalysis::NodeId PreAnalysis::write_node(const Region &region) {
  const auto [entry, added] = write_nodes_.try_emplace(region, NodeId(nodes_.size()));
  const NodeId id = entry->second;
  if (!added)
    return id;
  add_node();
  Accesses &known = accesses(region.location.object);
  add_region(known.writes, region, id);
  for_each_meeting(known.reads, region, [&](NodeId read) { connect(id, read); });
  if (escaped(region.location.object))
    connect(id, escaping_);
  return id;
}

bool PreAnalysis::polls(UseId id, LocationSet pointer) {
  Use &use = uses_[id];
  if (!use.polled && domain_.sets.object_count(pointer) > limits::kObjectsWithEdges) {
    use.polled = true;
    polled_.push_back(id);
  }
  return use.polled;
}

void PreAnalysis::load(UseId id, bool polling) {
  LocationSets &sets = domain_.sets;
  Use &use = uses_[id];
  const LocationSet given = value(use.function, use.statement->operands[0]);
  const LocationSet pointer = domain_.loaded_through(given, *use.access);
  const NodeId result = node(use.function, use.statement->results[0]);
  flow(domain_.loaded_from_special(given, *use.access), result);
  if (polls(id, pointer) != polling)
    return;

  const Access access = sets.access(*use.access);
  const auto read = [&](const Location &location) {
    LocationSet found = LocationSet::Empty;
    domain_.lval(location, access, [&](const Footprint &footprint) {
      if (footprint.region.location.object == kAnywhere) {
        found = sets.of(kAnywhere);
        return;
      }
      const NodeId source = read_node(footprint.region);
      auto &successors = nodes_[source].successors;
      if (!polling && (successors.empty() || successors.back() != result))
        successors.push_back(result);
      found = sets.join(found, values_[source]);
    });
    return found;
  };
  if (polling) {
    const auto join = [&](LocationSet a, LocationSet b) { return sets.join(a, b); };
    flow(sets.fold<LocationSet>(load_fold_, *use.access, round_, pointer, read, join), result);
  } else {
    sets.for_each(sets.changed(pointer, std::exchange(use.seen, pointer)),
                  [&](const Location &location) { flow(read(location), result); });
  }
}

void PreAnalysis::store(UseId id, bool polling) {
  LocationSets &sets = domain_.sets;
  const Use &use = uses_[id];
  const Statement &statement = *use.statement;
  const LocationSet targets =
      sets.without(domain_.targets(value(use.function, statement.operands[0])), domain_.read_only);
  const LocationSet stored = statement.operands.size() > 1
                                 ? value(use.function, statement.operands[1])
                                 : LocationSet::Empty;
  // A store that brings nothing can still kill.
  const bool brings =
      domain_.kept(stored, kAnyPlane, sets.access(*use.access)) != LocationSet::Empty;
  const bool one_byte = statement.size == 1 && statement.view == View::Text &&
                        statement.operands.size() > 1 && sets.object_count(targets) == 1;
  if (!brings && !one_byte && (statement.weak || statement.size < program_.pointer_size))
    return;
  if (polls(id, targets) != polling)
    return;
  if (polling) {
    LocationSet &all = polled_stores_[{targets, *use.access}];
    all = sets.join(all, stored);
  } else {
    write(targets, *use.access, stored);
  }
}

void PreAnalysis::write(LocationSet targets, AccessId id, LocationSet value) {
  const Access access = domain_.sets.access(id);
  const auto write_one = [&](const Location &location) {
    if (location.object == kAnywhere || location.object == kUnknown)
      flow(domain_.kept(value, kAnyPlane, access),
           location.object == kUnknown ? escaping_ : anywhere_);
    domain_.lval(location, access, [&](Footprint footprint) {
      Location &at = footprint.region.location;
      const LocationSet kept = domain_.kept(value, at.plane, access);
      at.plane = access.is_copy() ? kCopyPlane : at.plane;
      if (at.object == kAnywhere)
        flow(kept, anywhere_);
      else if (!program_.objects[at.object].read_only)
        flow(kept, write_node(footprint.region));
    });
    return false;
  };
  domain_.sets.fold<bool>(store_fold_, id, static_cast<uint32_t>(value), targets, write_one,
                          std::logical_or());
}

void PreAnalysis::find_addresses() {
  for (const Object &object : program_.objects)
    for (const Initializer &initializer : object.initializers)
      objects_[initializer.target].address_taken = true;
  for (FunctionId function : program_.functions.ids())
    for_each_statement(program_, function, [&](Point, const Statement &statement) {
      const bool direct = statement.op == Op::Load || statement.op == Op::Store ||
                          statement.op == Op::Dereference || statement.op == Op::Call;
      for (size_t i = direct ? 1 : 0; i < statement.operands.size(); ++i)
        if (const ObjectId object = statement.operands[i].object())
          objects_[object].address_taken = true;
    });
}

/// Gives outside code an operand of a `Call` or an `Escape`.
void PreAnalysis::hand_over(FunctionId function, const Statement &statement, size_t operand) {
  const Operand pointer = statement.operands[operand];
  if (statement.view != View::Typed)
    return connect(function, pointer, outside_.node);
  TypeId declared;
  if (pointer.reg())
    declared = program_.functions[function].registers[pointer.reg()].type;
  else if (statement.op == Op::Call && is_kind(program_, statement.type, TypeKind::Function) &&
           statement.operands.size() == program_.types[statement.type].members.size() + 1)
    declared = program_.types[statement.type].members[operand - 1].type;
  const TypeId target = target_type(program_, declared);
  const bool to_number = is_number_type(program_, target) && size_of(program_, target) > 1;
  connect(function, pointer, handed_[to_number ? 1 : 0].node);
}

void PreAnalysis::lend(const Location &pointer, bool to_number) {
  const auto member = domain_.typed.lone_member(pointer, to_number);
  if (!member || program_.objects[pointer.object].read_only)
    return flow(domain_.sets.of(pointer), outside_.node);
  // An array of numbers in a firm object may be storage, and narrow numbers are no addresses.
  Region read = *member;
  if (program_.objects[pointer.object].firm)
    read.location.plane = kAnyPlane;
  Region written = *member;
  if (written.size != program_.pointer_size)
    written.location.plane = kBytePlane;
  std::vector<Region> &members = lent_[pointer.object];
  if (std::ranges::count(members, written) == 0)
    members.push_back(written);
  connect(read_node(read), outside_.node);
  flow(domain_.sets.in_plane(written.location.plane, domain_.unknown), write_node(written));
}

void PreAnalysis::escape(ObjectId id) {
  const Object &object = program_.objects[id];
  if (id == kAnywhere)
    for (ObjectId other : program_.objects.ids())
      if (other != id && address_taken(other))
        escape(other);
  if (object.kind == ObjectKind::Special || std::exchange(objects_[id].escaped, true))
    return;
  if (object.kind == ObjectKind::Function) {
    if (object.function)
      enter_from_outside(object.function);
    return;
  }
  flow(domain_.initial.of(id), escaping_);
  // What is stored through T may land in this object.
  if (outside_writes(id) && !std::exchange(anywhere_escapes_, true))
    connect(anywhere_, escaping_);
  if (const auto &known = objects_[id].accesses) {
    const Region all{{id, Offsets::at(-kEndless / 2)}, 2 * kEndless};
    for_each_meeting(known->writes, all, [&](NodeId write) { connect(write, escaping_); });
    if (outside_writes(id))
      for_each_meeting(known->reads, all, [&](NodeId read) { flow(domain_.unknown, read); });
  }
}

} // namespace lfcpa

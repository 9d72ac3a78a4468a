// The pre-analysis's loads, stores and escape.
#include "solver/pre_analysis.h"

namespace lfcpa {
namespace {

/// An access through more objects than this is polled and gets no edges.
constexpr uint32_t kMostWithEdges = 16;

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

LocationSet PreAnalysis::contents(const Region &region) const {
  const ObjectId object = region.location.object;
  LocationSets &sets = domain_.sets;
  if (is_folded(object))
    return domain_.unknown;
  LocationSet all = domain_.initial.of(region);
  if (outside_writes(object))
    all = sets.join(all, domain_.unknown);
  if (!program_.objects[object].read_only)
    all = sets.join(all, nodes_[anywhere_].value);
  if (const auto &known = objects_[object].accesses)
    domain_.work += known->writes.for_each_overlap(
        region, [&](const Region &, NodeId write) { all = sets.join(all, nodes_[write].value); });
  return all;
}

LocationSet PreAnalysis::contents(ObjectId object) const {
  return has_cells(program_.objects[object]) ? contents({{object, {}}, kEndless})
                                             : LocationSet::Empty;
}

bool PreAnalysis::written(const Region &region) const {
  const ObjectId object = region.location.object;
  bool found = outside_writes(object) || (nodes_[anywhere_].value != LocationSet::Empty &&
                                          !program_.objects[object].read_only);
  if (const auto &known = objects_[object].accesses; known && !found)
    known->writes.for_each_overlap(region, [&](const Region &, NodeId) { found = true; });
  return found;
}

std::pair<std::vector<Region>, std::vector<Region>> PreAnalysis::accessed(ObjectId object) const {
  std::pair<std::vector<Region>, std::vector<Region>> regions;
  if (const auto &known = objects_[object].accesses) {
    known->reads.for_each([&](const Region &region, NodeId) { regions.first.push_back(region); });
    known->writes.for_each([&](const Region &region, NodeId) { regions.second.push_back(region); });
  }
  return regions;
}

PreAnalysis::NodeId PreAnalysis::read_node(const Region &region) {
  const auto [entry, added] = read_nodes_.try_emplace(region, NodeId(nodes_.size()));
  const NodeId id = entry->second;
  if (added) {
    nodes_.add({});
    accesses(region.location.object).reads.add(region, id);
    flow(contents(region), id);
    if (domain_.model.kind() == Model::Paper && !program_.objects[region.location.object].read_only)
      connect(anywhere_, id);
  }
  return id;
}

PreAnalysis::NodeId PreAnalysis::write_node(const Region &region) {
  const auto [entry, added] = write_nodes_.try_emplace(region, NodeId(nodes_.size()));
  const NodeId id = entry->second;
  if (added) {
    nodes_.add({});
    // What is stored in a folded object only escapes.
    if (!is_folded(region.location.object)) {
      nodes_[id].written = static_cast<uint32_t>(written_.size());
      written_.push_back(region);
    }
    accesses(region.location.object).writes.add(region, id);
    if (escaped(region.location.object))
      connect(id, outside_);
  }
  return id;
}

void PreAnalysis::load(UseId id, bool polling) {
  LocationSets &sets = domain_.sets;
  Use &use = uses_[id];
  const LocationSet pointer = value(use.function, use.statement->operands[0]);
  const NodeId result = node(use.function, use.statement->results[0]);
  flow(domain_.loaded_from_special(pointer), result);
  if (!use.polled && sets.object_count(pointer) > kMostWithEdges) {
    use.polled = true;
    polled_.push_back(id);
  }
  if (use.polled != polling)
    return;

  const Access access = sets.access(use.access);
  const auto read = [&](const Location &location) {
    const auto footprint = domain_.model.touch(location, access);
    if (!footprint)
      return LocationSet::Empty;
    if (footprint->region.location.object == kAnywhere)
      return sets.of(kAnywhere);
    const NodeId source = read_node(footprint->region);
    auto &successors = nodes_[source].successors;
    if (!polling && (successors.empty() || successors.back() != result))
      successors.push_back(result);
    return nodes_[source].value;
  };
  if (polling) {
    const auto join = [&](LocationSet a, LocationSet b) { return sets.join(a, b); };
    flow(sets.fold<LocationSet>(load_fold_, use.access, round_, pointer, read, join), result);
  } else {
    sets.for_each(sets.changed(pointer, std::exchange(use.seen, pointer)),
                  [&](const Location &location) { flow(read(location), result); });
  }
}

void PreAnalysis::store(UseId id, bool polling) {
  LocationSets &sets = domain_.sets;
  Use &use = uses_[id];
  const Statement &statement = *use.statement;
  const LocationSet targets =
      sets.without(domain_.targets(value(use.function, statement.operands[0])), read_only_);
  if (!use.polled && sets.object_count(targets) > kMostWithEdges) {
    use.polled = true;
    polled_.push_back(id);
  }
  LocationSet stored = LocationSet::Empty;
  if (statement.operands.size() > 1)
    stored = domain_.stored(value(use.function, statement.operands[1]), statement.size);
  // A store that brings nothing can still kill.
  if (use.polled != polling || (stored == LocationSet::Empty && statement.weak))
    return;

  if (polling) {
    LocationSet &all = polled_stores_[{targets, use.access}];
    all = sets.join(all, stored);
  } else {
    write(targets, use.access, stored);
  }
}

void PreAnalysis::write(LocationSet targets, AccessId id, LocationSet stored) {
  const Access access = domain_.sets.access(id);
  const auto write_one = [&](const Location &location) {
    const auto footprint = domain_.model.touch(location, access);
    const ObjectId object = footprint ? footprint->region.location.object : location.object;
    if (object == kAnywhere)
      flow(stored, anywhere_);
    else if (object == kUnknown)
      flow(stored, outside_);
    else if (footprint && !program_.objects[object].read_only)
      flow(stored, write_node(footprint->region));
    return false;
  };
  domain_.sets.fold<bool>(store_fold_, id, static_cast<uint32_t>(stored), targets, write_one,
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

void PreAnalysis::escape_new_objects() {
  LocationSets &sets = domain_.sets;
  const LocationSet all = nodes_[outside_].value;
  sets.for_each_object(sets.without(all, std::exchange(escaped_seen_, all)),
                       [&](ObjectId object) { escape(object); });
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
  flow(domain_.initial.of(id), outside_);
  // What is stored through T may land in this object.
  if (outside_writes(id) && !std::exchange(anywhere_escapes_, true))
    connect(anywhere_, outside_);
  if (const auto &known = objects_[id].accesses) {
    known->writes.for_each([&](const Region &, NodeId write) { connect(write, outside_); });
    if (outside_writes(id))
      known->reads.for_each([&](const Region &, NodeId read) { flow(domain_.unknown, read); });
  }
}

} // namespace lfcpa

// Merging objects: how the pre-analysis affords a program whose pointers have hundreds of targets.
//
// Such sets come from an allocator, a container or a union that mixes all that passes through it.
// Keeping each target's members apart then costs targets times members, and gains little, since
// they are all written together. So past the first part of its budget, the blocks in each such set
// become one object, in which planes still keep the members apart. An answer lists them all, and is
// marked.
//
// If that object then escapes, most of the program is *flooded*: its pointers hold `unknown`, and
// with it every table and function that has escaped. Large sets then leave those to `unknown`.
#include "ir/library.h"
#include "solver/limits.h"
#include "solver/pre/pre_analysis.h"

#include <boost/pending/disjoint_sets.hpp>

namespace lfcpa {
namespace {

/// A firm object is in few sets once types have filtered them, and would be in all that hold the
/// merged one. So it stays apart for this many rounds, which is mostly enough.
constexpr uint32_t kRoundsWithoutFirm = 3;

} // namespace

void PreAnalysis::merge_objects() {
  LocationSets &sets = domain_.sets;
  // What has escaped, and literals, are kept apart from the rest.
  std::array<std::vector<LocationSet>, 3> kinds;
  for (ObjectId id : program_.objects.ids()) {
    const Object &object = program_.objects[id];
    if (!has_cells(object) || sets.stand_in(id) != id ||
        (object.firm && merges_ < kRoundsWithoutFirm))
      continue;
    if (object.kind == ObjectKind::String)
      kinds[2].push_back(sets.of(id));
    else if (!object.read_only && object.defined && !is_library_memory(object))
      kinds[escaped(id) ? 1 : 0].push_back(sets.of(id));
  }

  boost::disjoint_sets_with_storage<> classes(program_.objects.size());
  std::vector<bool> joined(program_.objects.size());
  boost::unordered_flat_set<LocationSet> seen;
  for (const std::vector<LocationSet> &kind : kinds) {
    const LocationSet blocks = sets.join(kind);
    for (UseId id : polled_) {
      const Use &use = uses_[id];
      const LocationSet pointer = value(use.function, use.statement->operands[0]);
      if (sets.object_count(sets.only(blocks, pointer)) <= limits::kObjectsBesideMerged ||
          sets.access(*use.access).view != View::Typed)
        continue;
      // Many literals are cheap, unless they go wherever a merged block goes.
      if (&kind == &kinds[2] &&
          sets.without(sets.only(pointer, sets.merged()), blocks) == LocationSet::Empty)
        continue;
      const LocationSet all = sets.only(blocks, domain_.filter(pointer, *use.access));
      const bool has_merged = sets.only(all, sets.merged()) != LocationSet::Empty;
      if (sets.object_count(all) <=
              (has_merged ? limits::kObjectsBesideMerged : limits::kObjectsToMerge) ||
          !seen.insert(all).second)
        continue;
      ObjectId first;
      sets.for_each_object(all, [&](ObjectId object) {
        classes.union_set((first = first ? first : object).index, object.index);
        joined[object.index] = true;
      });
    }
  }

  // A block that may hold anything stands in for the others: if one does already, that one.
  std::vector<ObjectId> stand_ins(joined.size());
  for (ObjectId id : program_.objects.ids())
    if (const Object &object = program_.objects[id];
        joined[id.index] &&
        (object.kind == ObjectKind::String ||
         (object.kind == ObjectKind::Heap && !object.firm && object.size >= kEndless)))
      if (ObjectId &own = stand_ins[classes.find_set(id.index)];
          !own || (sets.is_merged(id) && !sets.is_merged(own)))
        own = id;
  std::vector<std::pair<ObjectId, ObjectId>> merges;
  for (ObjectId id : program_.objects.ids())
    if (const ObjectId stand_in = stand_ins[classes.find_set(id.index)];
        joined[id.index] && stand_in && (id != stand_in || !sets.is_merged(id)))
      merges.emplace_back(id, stand_in);
  if (merges.empty())
    return;
  std::vector<LocationSet> fresh;
  for (const auto &[id, stand_in] : merges)
    fresh.push_back(sets.of(id));
  const LocationSet members = sets.unmerged(sets.join(fresh));
  sets.merge_objects(merges);
  rename_merged(sets.join(fresh), members);
}

void PreAnalysis::watch_for_flood() {
  LocationSets &sets = domain_.sets;
  const LocationSet flood = sets.only(sets.merged(), values_[outside_.node]);
  if (flooded_ || flood == LocationSet::Empty)
    return;
  size_t large = 0;
  size_t in_flood = 0;
  for (const Use &use : uses_)
    if ((use.statement->op == Op::Load || use.statement->op == Op::Store) &&
        !is_put_off(*use.statement)) {
      const LocationSet pointer = value(use.function, use.statement->operands[0]);
      const bool merged = sets.only(pointer, sets.merged()) != LocationSet::Empty;
      large += merged || use.polled ? 1 : 0;
      in_flood +=
          merged && sets.holds(pointer, kUnknown) && sets.only(pointer, flood) != LocationSet::Empty
              ? 1
              : 0;
    }
  flooded_ = static_cast<double>(in_flood) > limits::kShareInFlood * static_cast<double>(large);
  enqueue(outside_.node);
}

LocationSet PreAnalysis::abridge(LocationSet set, Node &node) {
  LocationSets &sets = domain_.sets;
  if (!node.abridged && (sets.object_count(sets.bare(set)) <= limits::kObjectsBesideUnknown ||
                         !sets.holds(set, kUnknown)))
    return set;
  domain_.overflowed = node.abridged = true;
  return sets.join(sets.without(set, covered_), domain_.approximated);
}

/// All that was found so far still holds, under the new names. The objects that have just been
/// merged lose their nodes, and what touched them is done again. `members` has them too, and
/// all that they stood for.
void PreAnalysis::rename_merged(LocationSet fresh, LocationSet members) {
  LocationSets &sets = domain_.sets;
  for (UseId id : uses_.ids()) {
    Use &use = uses_[id];
    const Statement &statement = *use.statement;
    const auto names_fresh = [&](const Operand &operand) {
      return operand.reg() ? sets.only(value(use.function, operand), fresh) != LocationSet::Empty
                           : operand.object() && sets.holds(members, operand.object());
    };
    if (statement.op == Op::Call || statement.op == Op::Spawn || is_put_off(statement) ||
        !(computes(statement.op) ? std::ranges::any_of(statement.operands, names_fresh)
                                 : names_fresh(statement.operands[0])))
      continue;
    use.seen = LocationSet::Empty;
    use.polled = false;
    if (!std::exchange(use.waits, true))
      waiting_.push_back(id);
  }
  std::erase_if(polled_, [&](UseId id) { return !uses_[id].polled; });
  for (RegionNodes *regions : {&read_nodes_, &write_nodes_})
    erase_if(*regions, [&](const auto &entry) {
      const bool merged = sets.holds(fresh, entry.first.location.object);
      if (merged) {
        values_[entry.second] = LocationSet::Empty;
        nodes_[entry.second].successors = {};
      }
      return merged;
    });
  for (NodeId id : nodes_.ids()) {
    values_[id] = sets.renamed(values_[id]);
    nodes_[id].sent = sets.renamed(nodes_[id].sent);
  }
  // What was lent or had escaped comes again through these nodes.
  sets.for_each_object(fresh, [&](ObjectId id) {
    objects_[id].accesses.reset();
    objects_[id].escaped = false;
    lent_.erase(id);
  });
  for (Watched *watched : {&outside_, &handed_[0], &handed_[1]}) {
    watched->seen = LocationSet::Empty;
    enqueue(watched->node);
  }
  // The cache of what was stored knew the old nodes.
  store_fold_ = sets.new_fold();
  sets.for_each_object(members, [&](ObjectId id) {
    const Region all{{sets.stand_in(id), {}, kCopyPlane}, kEndless};
    if (!program_.objects[id].read_only)
      flow(sets.join(domain_.initial.of(id), domain_.approximated), write_node(all));
  });
}

} // namespace lfcpa

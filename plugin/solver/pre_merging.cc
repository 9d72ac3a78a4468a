// Merging objects: how the pre-analysis affords a program whose pointers have hundreds of targets.
//
// Such sets come from an allocator, a container or a union that mixes all that passes through it.
// Keeping each target's members apart then costs targets times members, and gains little, since
// they are all written together. So past the first part of its budget, the blocks in each such set
// become one object, in which planes still keep the members apart. An answer lists them all, and is
// marked.
#include "ir/library.h"
#include "solver/limits.h"
#include "solver/pre_analysis.h"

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

  // A block that may hold anything stands in for the others.
  std::vector<ObjectId> stand_ins(joined.size());
  for (ObjectId id : program_.objects.ids())
    if (const Object &object = program_.objects[id];
        joined[id.index] &&
        (object.kind == ObjectKind::String ||
         (object.kind == ObjectKind::Heap && !object.firm && object.size >= kEndless)))
      if (ObjectId &own = stand_ins[classes.find_set(id.index)]; !own)
        own = id;
  std::vector<std::pair<ObjectId, ObjectId>> merges;
  for (ObjectId id : program_.objects.ids())
    if (const ObjectId stand_in = stand_ins[classes.find_set(id.index)];
        joined[id.index] && stand_in)
      merges.emplace_back(id, stand_in);
  if (merges.empty())
    return;
  sets.merge_objects(merges);
  rename_merged();
}

/// All that was found so far still holds, under the new names. The merged objects lose their nodes,
/// and every access is made again.
void PreAnalysis::rename_merged() {
  LocationSets &sets = domain_.sets;
  for (RegionNodes *regions : {&read_nodes_, &write_nodes_})
    erase_if(*regions, [&](const auto &entry) {
      const bool merged = sets.holds(sets.merged(), entry.first.location.object);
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
  sets.for_each_object(sets.merged(), [&](ObjectId id) {
    objects_[id].accesses.reset();
    objects_[id].escaped = false;
    lent_.erase(id);
  });
  for (Watched *watched : {&outside_, &handed_[0], &handed_[1]}) {
    watched->seen = LocationSet::Empty;
    enqueue(watched->node);
  }
  sets.for_each_object(sets.merged(), [&](ObjectId id) {
    const Region all{{sets.stand_in(id), {}, kCopyPlane}, kEndless};
    if (!program_.objects[id].read_only)
      flow(sets.join(domain_.initial.of(id), domain_.approximated), write_node(all));
  });
  // The caches of what was stored, and of the planes of accesses, knew the old nodes.
  store_fold_ = sets.new_fold();
  polled_.clear();
  for (UseId id : uses_.ids())
    if (Use &use = uses_[id]; use.statement->op != Op::Call && use.statement->op != Op::Spawn) {
      use.seen = LocationSet::Empty;
      use.polled = false;
      if (!std::exchange(use.waits, true))
        waiting_.push_back(id);
    }
}

} // namespace lfcpa

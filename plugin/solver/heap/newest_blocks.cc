#include "solver/heap/newest_blocks.h"

#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// Memory keeps no mark. Nor does arithmetic by a variable amount, which may be the distance to
/// another block of the site.
bool keeps_newest(const Statement &statement, size_t operand) {
  if (statement.op == Op::Store)
    return operand == 0;
  if (statement.op == Op::Offset)
    return statement.operands.size() == 1 && statement.step.by.exact();
  return statement.op == Op::Assign || !computes(statement.op);
}

} // namespace

NewestBlocks::NewestBlocks(Domain &domain, const PreAnalysis &pre, const ContextGraph &flat,
                           const Sharing &sharing)
    : sets_(domain.sets), program_(domain.program), pre_(pre), runs_(program_.functions.size()) {
  if (domain.model.kind() == Model::Paper)
    return;
  find_sites(sharing);
  if (sites_ != LocationSet::Empty)
    find_runs(flat, sharing);
}

void NewestBlocks::find_sites(const Sharing &sharing) {
  // A model can also name a block that no statement makes.
  Table<ObjectId, bool> named(program_.objects.size());
  for (const Object &object : program_.objects)
    for (const Initializer &initializer : object.initializers)
      named[initializer.target] = true;
  for (FunctionId function : pre_.reachable())
    for_each_statement(program_, function, [&](Point, const Statement &statement) {
      for (const Operand &operand : statement.operands)
        if (operand.object() && statement.op != Op::Allocate)
          named[operand.object()] = true;
    });
  std::vector<LocationSet> found;
  for (ObjectId id : program_.objects.ids()) {
    const Sharing::OfObject &shared = sharing.objects[id];
    if (!program_.objects[id].one_block || named[id] || shared.one_cell || shared.concurrent ||
        sets_.is_merged(id))
      continue;
    if (const auto [reads, writes] = pre_.accessed(id);
        !writes.empty() && reads.size() + writes.size() <= limits::kRegionsCut)
      found.push_back(sets_.of(id));
  }
  sites_ = sets_.join(found);
}

void NewestBlocks::find_runs(const ContextGraph &flat, const Sharing &sharing) {
  const auto component = [&](ContextId id) {
    return sharing.functions[flat.contexts[id].function].component;
  };
  const auto allocated = [&](const Statement &statement) {
    return statement.op == Op::Allocate ? sets_.only(sets_.of(statement.operands[0]), sites_)
                                        : LocationSet::Empty;
  };
  std::vector<ContextId> callees_first;
  for (ContextId id : flat.contexts.ids())
    callees_first.push_back(id);
  std::ranges::sort(callees_first, {}, component);
  std::vector<LocationSet> during(flat.contexts.size());
  for (ContextId id : callees_first) {
    LocationSet &own = during[component(id)];
    for (const CallEdge &edge : flat.contexts[id].callees)
      own = sets_.join(own, during[component(edge.callee)]);
    for_each_statement(program_, flat.contexts[id].function, [&](Point, const Statement &each) {
      own = sets_.join(own, allocated(each));
    });
  }

  // What an entry point does to any other block is nothing to the code that it interrupts.
  std::vector<LocationSet> by_entries;
  for (ContextId id : flat.contexts.ids())
    if (flat.contexts[id].is_entry() && flat.contexts[id].function != program_.start)
      by_entries.push_back(during[component(id)]);
  std::vector<LocationSet> lasting;
  sets_.for_each_object(sets_.join(by_entries), [&](ObjectId id) {
    if (sharing.objects[id].retained || pre_.escaped(id))
      lasting.push_back(sets_.of(id));
  });
  const LocationSet outside = sets_.join(lasting);

  for (const Context &context : flat.contexts) {
    Runs &runs = runs_[context.function];
    for_each_statement(program_, context.function, [&](Point at, const Statement &each) {
      LocationSet sites = allocated(each);
      bool exposes = each.op == Op::Yield;
      if (each.op == Op::Call) {
        exposes = pre_.calls_outside(each, pre_.value(at.function, each.operands[0]));
        for (const CallEdge &edge : context.callees_at(at.block, at.index)) {
          sites = sets_.join(sites, during[component(edge.callee)]);
          exposes = exposes || sharing.functions[flat.contexts[edge.callee].function].exposes;
        }
      }
      sites = exposes ? sets_.join(sites, outside) : sites;
      if (sites != LocationSet::Empty)
        runs.at.emplace_back(at, sites);
      runs.all = sets_.join(runs.all, sites);
    });
  }
}

bool NewestBlocks::can_be_newest(FunctionId function, const Operand &operand) const {
  if (!operand.reg() || sites_ == LocationSet::Empty)
    return false;
  const auto definition = pre_.shape(function).definition(function, operand);
  return !definition || statement_at(program_, *definition).op != Op::Load;
}

bool NewestBlocks::runs_between(Point begin, uint32_t end, LocationSet sites) const {
  const auto &all = runs_[begin.function].at;
  for (auto run = std::ranges::lower_bound(all, begin, {}, &std::pair<Point, LocationSet>::first);
       run != all.end() && run->first.block == begin.block && run->first.index < end; ++run)
    if (sets_.only(sites, run->second) != LocationSet::Empty)
      return true;
  return false;
}

/// Walks back from the use to the register's definition.
bool NewestBlocks::has_aged(Point use, const Operand &operand) const {
  const FunctionId id = use.function;
  if (runs_[id].at.empty() || !can_be_newest(id, operand))
    return false;
  const auto &blocks = program_.functions[id].blocks;
  const LocationSet held = sets_.bare(pre_.value(id, operand));
  const Shape &shape = pre_.shape(id);
  const std::optional<Point> definition = shape.definition(id, operand);
  boost::unordered_flat_set<BlockId> seen;
  for (boost::container::small_vector<Point, 8> pending{use}; !pending.empty();) {
    const Point end = pending.back();
    pending.pop_back();
    const bool defines =
        definition && definition->block == end.block && definition->index < end.index;
    if (runs_between({id, end.block, defines ? definition->index + 1 : 0}, end.index, held))
      return true;
    if (defines)
      continue;
    if (seen.empty() && sets_.only(held, runs_[id].all) == LocationSet::Empty)
      return false;
    for (BlockId from : blocks[end.block].predecessors) {
      // After a `longjmp`, a register can hold what it got at any later point.
      if (seen.size() > limits::kBlocksToDefinition ||
          std::ranges::count(blocks[from].on_jump, end.block) != 0)
        return true;
      if (shape.visits(from) && seen.insert(from).second)
        pending.push_back({id, from, static_cast<uint32_t>(blocks[from].statements.size())});
    }
  }
  return false;
}

bool NewestBlocks::loses_mark(Point at, size_t operand) const {
  const Statement &statement = statement_at(program_, at);
  const Operand &value = statement.operands[operand];
  if (!can_be_newest(at.function, value))
    return false;
  if (statement.op == Op::Phi) {
    const auto &blocks = program_.functions[at.function].blocks;
    const BlockId from = blocks[at.block].predecessors[operand];
    return has_aged({at.function, from, static_cast<uint32_t>(blocks[from].statements.size())},
                    value);
  }
  return !keeps_newest(statement, operand) || has_aged(at, value);
}

LocationSet NewestBlocks::at(Point use, const Operand &operand, LocationSet set) const {
  const LocationSet aged = sets_.aged(set);
  return aged != set && has_aged(use, operand) ? aged : set;
}

} // namespace lfcpa

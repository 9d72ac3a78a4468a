#include "reasons/stores.h"

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

namespace lfcpa::cli {
namespace {

constexpr size_t kMaxWork = 2'000'000;

} // namespace

class StoreFinder::Walk {
public:
  /// `cell` is set where the load reads one region, which a store can then overwrite.
  Walk(StoreFinder &finder, const std::set<size_t> &candidates, std::optional<Region> cell)
      : finder_(finder), solution_(finder.solution_), program_(solution_.program()),
        candidates_(candidates), cell_(cell) {}

  Suppliers run(Occurrence load) {
    push({load, false});
    for (; !pending_.empty() && finder_.work_ < kMaxWork; pending_.pop_front())
      visit(pending_.front());
    return pending_.empty() ? found_ : Suppliers();
  }

private:
  /// The statements of a block before a point.
  struct Stretch {
    Occurrence end;
    /// In a callee that the walk went into: it leaves only to the call that it came by.
    bool descended;
    auto operator<=>(const Stretch &) const = default;
  };

  void push(const Stretch &stretch) {
    if (seen_.insert(stretch).second)
      pending_.push_back(stretch);
  }

  bool overwrites(Occurrence at, const Statement &store) const {
    if (!cell_ || store.weak || !cell_->location.offsets.exact())
      return false;
    const Object &object = program_.objects[cell_->location.object];
    const Pointees pointer = finder_.set_of(at, store.operands[0]);
    // One target, with at most null and `?` beside it.
    if (object.kind == ObjectKind::Heap || object.many || pointer.holds(kUnknown) ||
        pointer.locations.size() > 3)
      return false;
    const std::vector<Footprint> written = finder_.footprints(at);
    if (written.size() != 1 || !written[0].definite)
      return false;
    const Region &region = written[0].region;
    const int64_t distance = cell_->location.offsets.first - region.location.offsets.first;
    return region.location.object == cell_->location.object && distance >= 0 &&
           distance + cell_->size <= region.size;
  }

  /// Whether the call has a body to walk through. The walk goes on before it once that is done.
  bool descend(const Stretch &before_call) {
    const std::vector<ContextId> callees = finder_.callees(before_call.end);
    finder_.work_ += callees.size();
    for (ContextId callee : callees) {
      if (passed_.contains(callee)) {
        push(before_call);
        continue;
      }
      waiting_[callee].push_back(before_call);
      if (waiting_[callee].size() == 1)
        for (Point exit : finder_.exits(callee))
          push({{callee, exit}, true});
    }
    return !callees.empty();
  }

  void leave(ContextId context, bool descended) {
    if (descended) {
      passed_.insert(context);
      for (const Stretch &stretch : waiting_[context])
        push(stretch);
      return;
    }
    finder_.work_ += solution_.callers(context).size();
    found_.initial |= solution_.is_entry(context);
    for (const CallEdge &edge : solution_.callers(context))
      push({{edge.caller, edge.call}, false});
  }

  void visit(Stretch stretch) {
    Occurrence &at = stretch.end;
    const Function &function = program_.functions[at.point.function];
    const Block &block = function.blocks[at.point.block];
    while (at.point.index > 0) {
      ++finder_.work_;
      const Statement &statement = block.statements[--at.point.index];
      if (statement.op == Op::Store) {
        if (const auto group = finder_.group_of_.find(at); group != finder_.group_of_.end() &&
                                                           candidates_.contains(group->second) &&
                                                           reported_.insert(at).second)
          found_.stores.push_back(at);
        if (overwrites(at, statement))
          return;
      } else if (statement.op == Op::Call && descend(stretch)) {
        return;
      }
    }
    if (at.point.block == BlockId(0))
      leave(at.context, stretch.descended);
    for (BlockId from : block.predecessors) {
      const auto size = static_cast<uint32_t>(function.blocks[from].statements.size());
      if (solution_.reached({at.point.function, from, 0}, at.context))
        push({{at.context, {at.point.function, from, size}}, stretch.descended});
    }
  }

  StoreFinder &finder_;
  const Solution &solution_;
  const Program &program_;
  /// Groups of stores.
  const std::set<size_t> &candidates_;
  std::optional<Region> cell_;
  std::deque<Stretch> pending_;
  std::set<Stretch> seen_;
  /// The callees that the walk has got through from an exit to the entry, and who waits for that.
  std::set<ContextId> passed_;
  std::map<ContextId, std::vector<Stretch>> waiting_;
  std::set<Occurrence> reported_;
  Suppliers found_;
};

StoreFinder::StoreFinder(const Solution &solution, ObjectId pointee, bool coarse, bool any_plane)
    : solution_(solution), touches_(solution, any_plane), coarse_(coarse) {
  const Program &program = solution.program();
  std::map<Reach, size_t> known;
  for (FunctionId function : program.functions.ids())
    for_each_statement(program, function, [&](Point point, const Statement &store) {
      if (store.op != Op::Store || store.operands.size() < 2 ||
          (store.operands[1].reg() &&
           !solution.pre_analysis(function, store.operands[1]).holds(pointee)))
        return;
      for (ContextId context : solution.contexts(function)) {
        const Occurrence occurrence{context, point};
        if (solution.function_of(context) != function ||
            !set_of(occurrence, store.operands[1]).holds(pointee))
          continue;
        const Pointees pointer = set_of(occurrence, store.operands[0]);
        const auto [group, added] =
            known.try_emplace({pointer.id, touches_.access_at(point)}, groups_.size());
        if (added) {
          groups_.push_back({pointer, touches_.access_at(point)});
          for (const Footprint &written : footprints(occurrence))
            groups_.back().anywhere |= written.region.location.object == kAnywhere;
        }
        groups_[group->second].stores.push_back(occurrence);
        group_of_.emplace(occurrence, group->second);
      }
    });
}

Pointees StoreFinder::set_of(Occurrence user, Operand operand) const {
  return coarse_ ? solution_.pre_analysis(user.point.function, operand)
                 : solution_.pointees(user.point, operand, {}, user.context).value_or(Pointees());
}

std::vector<Footprint> StoreFinder::footprints(Occurrence access) {
  const Statement &statement = statement_at(solution_.program(), access.point);
  const Access way = touches_.access_at(access.point);
  std::vector<Footprint> result;
  for (const Location &pointer : set_of(access, statement.operands[0]).locations)
    if (const auto footprint = touches_.touch(pointer, way))
      result.push_back(*footprint);
  return result;
}

std::vector<ContextId> StoreFinder::callees(Occurrence call) const {
  std::vector<ContextId> result;
  for (const CallEdge &edge :
       with_key(solution_.callees(call.context), call.point, &CallEdge::call))
    result.push_back(edge.callee);
  return result;
}

std::vector<Point> StoreFinder::exits(ContextId context) const {
  const FunctionId function = solution_.function_of(context);
  const auto &blocks = solution_.program().functions[function].blocks;
  std::vector<Point> result;
  for (BlockId id : blocks.ids()) {
    const auto &statements = blocks[id].statements;
    const Op last = statements.empty() ? Op::Nop : statements.back().op;
    const Point point{function, id, static_cast<uint32_t>(statements.size() - 1)};
    if ((last == Op::Return || last == Op::Throw || last == Op::Jump) &&
        solution_.reached(point, context))
      result.push_back(point);
  }
  return result;
}

bool StoreFinder::meets(const Group &group, const Pointees &pointer, const Access &access) {
  std::pair few{pointer.locations, access};
  std::pair many{group.pointer.locations, group.access};
  if (few.first.size() > many.first.size())
    std::swap(few, many);
  for (const Location &one : few.first)
    for (const Location &other : with_key(many.first, one.object, &Location::object))
      if (const auto a = touches_.touch(one, few.second), b = touches_.touch(other, many.second);
          a && b && touches_.meet(a->region, b->region))
        return true;
  return group.anywhere;
}

const std::set<size_t> &StoreFinder::groups_read(Occurrence load) {
  const Statement &statement = statement_at(solution_.program(), load.point);
  const Pointees pointer = set_of(load, statement.operands[0]);
  const Access access = touches_.access_at(load.point);
  const auto [found, added] = groups_read_.try_emplace({pointer.id, access});
  for (size_t group = 0; added && group < groups_.size(); ++group)
    if (meets(groups_[group], pointer, access))
      found->second.insert(found->second.end(), group);
  return found->second;
}

Suppliers StoreFinder::suppliers(Occurrence load) {
  const std::set<size_t> &candidates = groups_read(load);
  if (!candidates.empty() && !coarse_ && work_ < kMaxWork) {
    const std::vector<Footprint> read = footprints(load);
    const auto cell = read.size() == 1 ? std::optional(read[0].region) : std::nullopt;
    if (Suppliers found = Walk(*this, candidates, cell).run(load); !found.stores.empty())
      return found;
  }
  Suppliers all{.initial = true};
  for (size_t index : candidates)
    if (Group &group = groups_[index]; !std::exchange(group.listed, true))
      all.stores.insert(all.stores.end(), group.stores.begin(), group.stores.end());
  std::ranges::sort(all.stores);
  return all;
}

} // namespace lfcpa::cli

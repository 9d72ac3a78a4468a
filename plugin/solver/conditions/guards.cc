#include "solver/conditions/guards.h"

#include "ir/origins.h"
#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {
namespace {

bool is_access(const Statement &statement) {
  return statement.op == Op::Dereference && !is_added(statement) && statement.size > 0 &&
         statement.size < kEndless;
}

} // namespace

/// Visits the blocks in the order of their numbers, and so each after those that dominate it.
class Guards::Finder {
public:
  Finder(Guards &found, const Program &program, const PreAnalysis &pre, FunctionId id,
         const ByFunction &callees)
      : found_(found), program_(program), pre_(pre), id_(id), function_(program.functions[id]),
        shape_(pre.shape(id)), callees_(callees), first_(found.first_) {}

  void run() {
    number_statements();
    std::vector<BlockId> order = shape_.order;
    std::ranges::sort(order, {}, [&](BlockId block) { return first_[block]; });
    found_.accessed_lanes_.assign(function_.parameters.size(), Accessed::Near);
    for (BlockId block : order)
      add_block(block);
  }

private:
  RegisterId value_of(const Operand &operand) const {
    return operand.reg() ? found_.repeats_.first(operand.reg()) : RegisterId();
  }

  void number_statements() {
    std::vector<uint32_t> order;
    for (BlockId block : shape_.order)
      order.push_back(block.index);
    const std::vector<uint32_t> dominators = immediate_dominators(control_flow(function_), order);
    const auto dominator = [&](BlockId block) { return BlockId(dominators[block.index]); };
    const auto own = [&](BlockId block) {
      return static_cast<uint32_t>(function_.blocks[block].statements.size() + 1);
    };
    Table<BlockId, uint32_t> sizes(function_.blocks.size());
    for (auto block = shape_.order.rbegin(); block != shape_.order.rend(); ++block) {
      sizes[*block] += own(*block);
      if (block->index != 0)
        sizes[dominator(*block)] += sizes[*block];
    }
    first_.resize(sizes.size());
    ends_.resize(sizes.size());
    for (BlockId block : shape_.order) {
      if (block.index != 0) {
        uint32_t &next = ends_[dominator(block)];
        first_[block] = std::exchange(next, next + sizes[block]);
      }
      ends_[block] = first_[block] + own(block);
    }
  }

  void add_block(BlockId id) {
    const Block &block = function_.blocks[id];
    block_ = id;
    next_ = 0;
    steps_.clear();
    end_ = ends_[id];
    if (block.predecessors.size() == 1)
      enter_branch(block.predecessors[0]);
    // A handler can be entered from before an access.
    if (!block.on_throw.empty())
      end_ = first_[id] + static_cast<uint32_t>(block.statements.size()) + 1;
    for (const Statement &statement : block.statements) {
      ++next_;
      if (statement.op == Op::Test && block.on_throw.empty() && is_followed(statement))
        add_branch(statement);
      else if (statement.op == Op::Offset && statement.operands[0].reg())
        steps_.emplace(value_of(statement.operands[0]), statement.results[0]);
      else if (is_access(statement))
        add_access(statement.operands[0], statement.step.by);
      else if (const FunctionId callee = only_callee(program_, statement))
        add_call(statement, callees_[callee].get());
      else if (statement.op == Op::Return)
        add_return();
    }
  }

  GuardId innermost(const Operand &operand) const { return found_.at(block_, next_, operand); }

  GuardId add(Guard guard, const Operand &of) {
    if (const GuardId outer = innermost(of); outer && found_[outer].depth < limits::kNestedGuards) {
      guard.outer = outer;
      guard.accessed = std::max(guard.accessed, found_[outer].accessed);
      guard.depth = found_[outer].depth + 1;
    }
    return found_.guards_.add(guard);
  }

  void begin(GuardId guard, RegisterId value) {
    found_.guards_[guard].end = end_;
    found_.by_value_[{value, first_[block_] + next_}] = guard;
  }

  /// A pointer that can hold nothing at all shows a pun, and says nothing about the branch.
  bool is_followed(const Statement &test) const {
    return value_of(test.operands[0]) != value_of(test.operands[1]) &&
           std::ranges::none_of(test.operands, [&](const Operand &operand) {
             return pre_.value(id_, operand) == LocationSet::Empty;
           });
  }

  void add_branch(const Statement &test) {
    Branch branch{&test, {}};
    for (size_t edge = 0; edge < 2; ++edge)
      for (size_t side = 0; side < 2; ++side)
        if (test.operands[side].reg())
          branch.guards[edge][side] =
              add({edge == 0 ? Guard::Kind::Equal : Guard::Kind::Unequal, test.operands[1 - side]},
                  test.operands[side]);
    found_.branches_.emplace(block_, branch);
  }

  void enter_branch(BlockId from) {
    const Branch *before = found_.branch(from);
    const size_t edge = before && function_.blocks[from].successors[0] == block_ ? 0 : 1;
    for (size_t side = 0; before && side < 2; ++side)
      if (const GuardId guard = before->guards[edge][side])
        begin(guard, value_of(before->test->operands[side]));
  }

  /// Also marks what has been computed from the value. False if there was nothing new.
  bool mark(RegisterId value, Accessed how) {
    const size_t before = found_.guards_.size();
    for (std::vector<RegisterId> pending{value}; !pending.empty();) {
      const RegisterId each = pending.back();
      pending.pop_back();
      if (found_.accessed(innermost(Operand::of(each))) >= how)
        continue;
      begin(add({.kind = Guard::Kind::Accessed, .accessed = how}, Operand::of(each)), each);
      for (auto [step, last] = steps_.equal_range(each); step != last; ++step)
        pending.push_back(step->second);
    }
    return found_.guards_.size() != before;
  }

  /// An access at `pointer` + `by` is also one through the pointers that this was computed from.
  void add_access(Operand pointer, Offsets by) {
    for (int steps = 0; pointer.reg() && steps <= limits::kStepsToAccess; ++steps) {
      const RegisterId value = value_of(pointer);
      const bool near = by.exact() && std::abs(by.first) < kNullPage;
      const std::optional<Point> definition = shape_.definition(id_, Operand::of(value));
      if (!mark(value, near ? Accessed::Near : Accessed::Far) || !definition ||
          statement_at(program_, *definition).op != Op::Offset)
        return;
      const Statement &offset = statement_at(program_, *definition);
      by = by + (offset.operands.size() == 1 ? offset.step.by : Offsets::every(1));
      pointer = offset.operands[0];
    }
  }

  /// Within a recursion, the callee's guards may not be known yet.
  void add_call(const Statement &call, const Guards *callee) {
    const size_t lanes = callee ? callee->accessed_lanes_.size() : 0;
    for (size_t lane = 0; lane < std::min(lanes, call.operands.size() - 1); ++lane)
      if (const Accessed how = callee->accessed_lanes_[lane]; how != Accessed::No)
        add_access(call.operands[lane + 1], how == Accessed::Near ? Offsets() : Offsets::every(1));
  }

  void add_return() {
    for (size_t lane = 0; lane < function_.parameters.size(); ++lane) {
      Accessed &how = found_.accessed_lanes_[lane];
      how = std::min(how, found_.accessed(innermost(Operand::of(function_.parameters[lane]))));
    }
  }

  Guards &found_;
  const Program &program_;
  const PreAnalysis &pre_;
  FunctionId id_;
  const Function &function_;
  const Shape &shape_;
  const ByFunction &callees_;
  /// The number of each block's first statement, and that past all that the block dominates.
  Table<BlockId, uint32_t> &first_;
  Table<BlockId, uint32_t> ends_;

  /// A new guard holds from just before statement `next_` of this block, up to the number `end_`.
  BlockId block_;
  uint32_t next_ = 0;
  uint32_t end_ = 0;
  /// What the block has computed from each value so far, as `*p++` does before its access.
  std::multimap<RegisterId, RegisterId> steps_;
};

Guards::Guards(const Domain &domain, const PreAnalysis &pre, FunctionId id, Repeats repeats,
               const ByFunction &callees)
    : function_(domain.program.functions[id]), repeats_(std::move(repeats)) {
  // After a `longjmp`, a register can hold what it got past the place where control lands.
  if (domain.model.kind() != Model::Paper && !domain.program.null_is_valid &&
      std::ranges::all_of(function_.blocks,
                          [](const Block &block) { return block.on_jump.empty(); }))
    Finder(*this, domain.program, pre, id, callees).run();
}

GuardId Guards::at(BlockId block, uint32_t index, const Operand &operand) const {
  if (!operand.reg() || by_value_.empty())
    return {};
  const RegisterId value = repeats_.first(operand.reg());
  const uint32_t place = first_[block] + index;
  auto last = by_value_.upper_bound({value, place});
  GuardId id =
      last != by_value_.begin() && (--last)->first.first == value ? last->second : GuardId();
  while (id && guards_[id].end <= place)
    id = guards_[id].outer;
  return id;
}

GuardId Guards::on_edge(BlockId from, BlockId to, const Operand &operand) const {
  const Block &block = function_.blocks[from];
  if (const Branch *own = operand.reg() ? branch(from) : nullptr)
    for (size_t side = 0; side < 2; ++side)
      if (const RegisterId tested = own->test->operands[side].reg();
          tested && repeats_.first(tested) == repeats_.first(operand.reg()))
        return own->guards[block.successors[0] == to ? 0 : 1][side];
  return at(from, block.on_throw.empty() ? static_cast<uint32_t>(block.statements.size()) : 0,
            operand);
}

const Guards::Branch *Guards::branch(BlockId block) const {
  const auto found = branches_.find(block);
  return found == branches_.end() ? nullptr : &found->second;
}

} // namespace lfcpa

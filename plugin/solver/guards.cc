#include "solver/guards.h"

#include "ir/origins.h"
#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {
namespace {

bool shows_valid(const Statement &statement) {
  const Offsets &by = statement.step.by;
  return statement.op == Op::Dereference && !is_added(statement) && statement.operands[0].reg() &&
         statement.size > 0 && statement.size < kEndless && by.exact() &&
         std::abs(by.first) < kNullPage;
}

} // namespace

Guards::Guards(const Domain &domain, const PreAnalysis &pre, FunctionId id, Repeats repeats)
    : program_(domain.program), pre_(pre), id_(id), function_(program_.functions[id]),
      repeats_(std::move(repeats)) {
  // After a `longjmp`, a register can hold what it got past the place where control lands.
  if (domain.model.kind() == Model::Paper || program_.null_is_valid ||
      std::ranges::any_of(function_.blocks,
                          [](const Block &block) { return !block.on_jump.empty(); }))
    return;
  const Shape &shape = pre.shape(id);
  const Table<BlockId, uint32_t> ends = number_statements(shape);
  std::vector<BlockId> order = shape.order;
  std::ranges::sort(order, {}, [&](BlockId block) { return first_[block]; });
  for (BlockId block : order)
    add_block(block, ends);
}

/// Fills `first_`, and gives the number past all that each block dominates.
Table<BlockId, uint32_t> Guards::number_statements(const Shape &shape) {
  std::vector<uint32_t> order;
  for (BlockId block : shape.order)
    order.push_back(block.index);
  const std::vector<uint32_t> dominator = immediate_dominators(control_flow(function_), order);
  const auto own = [&](BlockId block) {
    return static_cast<uint32_t>(function_.blocks[block].statements.size() + 1);
  };
  Table<BlockId, uint32_t> sizes(function_.blocks.size());
  for (auto block = shape.order.rbegin(); block != shape.order.rend(); ++block) {
    sizes[*block] += own(*block);
    if (block->index != 0)
      sizes[BlockId(dominator[block->index])] += sizes[*block];
  }
  first_.resize(sizes.size());
  Table<BlockId, uint32_t> ends(sizes.size());
  for (BlockId block : shape.order) {
    if (block.index != 0) {
      uint32_t &next = ends[BlockId(dominator[block.index])];
      first_[block] = std::exchange(next, next + sizes[block]);
    }
    ends[block] = first_[block] + own(block);
  }
  return ends;
}

void Guards::add_block(BlockId id, const Table<BlockId, uint32_t> &ends) {
  const Block &block = function_.blocks[id];
  if (const Branch *before =
          block.predecessors.size() == 1 ? branch(block.predecessors[0]) : nullptr) {
    const size_t edge = function_.blocks[block.predecessors[0]].successors[0] == id ? 0 : 1;
    for (size_t side = 0; side < 2; ++side)
      if (const GuardId guard = before->guards[edge][side]) {
        guards_[guard].end = ends[id];
        by_value_[{repeats_.first(before->test->operands[side].reg()), first_[id]}] = guard;
      }
  }
  // A handler can be entered from before the access.
  const auto size = static_cast<uint32_t>(block.statements.size());
  const uint32_t end = block.on_throw.empty() ? ends[id] : first_[id] + size + 1;
  for (uint32_t index = 0; index < size; ++index) {
    const Statement &statement = block.statements[index];
    if (statement.op == Op::Test && block.on_throw.empty() && is_followed(statement))
      add_branch(id, index);
    if (!shows_valid(statement))
      continue;
    const GuardId outer = at(id, index, statement.operands[0]);
    if (outer && guards_[outer].accessed)
      continue;
    by_value_[{repeats_.first(statement.operands[0].reg()), first_[id] + index + 1}] =
        add(Guard::Kind::Accessed, {}, outer);
    guards_.back().end = end;
  }
}

/// A pointer that can hold nothing at all shows a pun, and says nothing about the branch.
bool Guards::is_followed(const Statement &test) const {
  const auto value = [&](const Operand &operand) {
    return operand.reg() ? repeats_.first(operand.reg()) : RegisterId();
  };
  return value(test.operands[0]) != value(test.operands[1]) &&
         std::ranges::none_of(test.operands, [&](const Operand &operand) {
           return pre_.value(id_, operand) == LocationSet::Empty;
         });
}

GuardId Guards::add(Guard::Kind kind, const Operand &other, GuardId outer) {
  Guard guard{kind, other, {}, kind == Guard::Kind::Accessed};
  if (outer && guards_[outer].depth < limits::kNestedGuards) {
    guard.outer = outer;
    guard.accessed |= guards_[outer].accessed;
    guard.depth = guards_[outer].depth + 1;
  }
  return guards_.add(guard);
}

void Guards::add_branch(BlockId id, uint32_t index) {
  const Statement &test = function_.blocks[id].statements[index];
  Branch branch{&test, {}};
  for (size_t edge = 0; edge < 2; ++edge)
    for (size_t side = 0; side < 2; ++side)
      if (test.operands[side].reg())
        branch.guards[edge][side] =
            add(edge == 0 ? Guard::Kind::Equal : Guard::Kind::Unequal, test.operands[1 - side],
                at(id, index, test.operands[side]));
  branches_.emplace(id, branch);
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

// What is known of a register at a point, because of the way that control came there.
//
//   if (p != NULL)     within the branch, p is not null
//     p->count++;      and from here on it is not `?` either, or control would have stopped
//
// A register has one set in a context. A *guard* narrows that set where it is used. Each guard
// holds in the code that its test or access dominates, so the guards of one value nest.
#pragma once

#include "solver/repeats.h"

#include <map>

namespace lfcpa {

using GuardId = Id<struct GuardTag>;

struct Guard {
  enum class Kind : uint8_t { Accessed, Equal, Unequal };
  Kind kind;
  /// What the value was compared with.
  Operand other;
  /// The next guard of the same value, which holds wherever this one does.
  GuardId outer;
  /// This guard or an outer one is `Accessed`.
  bool accessed = false;
  /// How many guards are around it.
  uint8_t depth = 0;
  /// Where it stops holding, in a numbering of the statements that follows the dominator tree.
  uint32_t end = 0;
};

class Guards {
public:
  Guards(const Domain &domain, const PreAnalysis &pre, FunctionId id, Repeats repeats);

  /// A block's `Test`, and the guards of its two operands on each edge, the equal one first.
  struct Branch {
    const Statement *test;
    std::array<std::array<GuardId, 2>, 2> guards;
  };

  const Repeats &repeats() const { return repeats_; }
  const Guard &operator[](GuardId id) const { return guards_[id]; }
  /// The innermost guard of an operand just before a statement.
  GuardId at(BlockId block, uint32_t index, const Operand &operand) const;
  /// The same on the way from one block to another, as a φ needs it.
  GuardId on_edge(BlockId from, BlockId to, const Operand &operand) const;
  /// Null unless the block ends in a test that is followed.
  const Branch *branch(BlockId block) const;

private:
  Table<BlockId, uint32_t> number_statements(const Shape &shape);
  void add_block(BlockId id, const Table<BlockId, uint32_t> &ends);
  GuardId add(Guard::Kind kind, const Operand &other, GuardId outer);
  void add_branch(BlockId id, uint32_t index);
  bool is_followed(const Statement &test) const;

  const Program &program_;
  const PreAnalysis &pre_;
  FunctionId id_;
  const Function &function_;
  Repeats repeats_;
  Table<BlockId, uint32_t> first_;
  Table<GuardId, Guard> guards_;
  /// By the first register of a value, and then by where they begin.
  std::map<std::pair<RegisterId, uint32_t>, GuardId> by_value_;
  std::map<BlockId, Branch> branches_;
};

} // namespace lfcpa

// What is known of a register at a point, because of the way that control came there.
//
//   if (p != NULL)     within the branch, p is not null
//     p->count++;      and from here on it is not `?` either, or control would have stopped
//
// The same holds after `count (p)`, if that function never returns without such an access. After
// `p[i]` it is only not `?`, since null plus any amount can be an address.
//
// A register has one set in a context. A *guard* narrows that set where it is used. Each guard
// holds in the code that its test or access dominates, so the guards of one value nest.
#pragma once

#include "solver/conditions/repeats.h"

#include <map>

namespace lfcpa {

using GuardId = Id<struct GuardTag>;

/// How a pointer has been accessed: far from where it points, or within a page.
enum class Accessed : uint8_t { No, Far, Near };

struct Guard {
  enum class Kind : uint8_t { Accessed, Equal, Unequal };
  Kind kind;
  /// What the value was compared with.
  Operand other;
  /// The next guard of the same value, which holds wherever this one does.
  GuardId outer;
  /// The most that this guard or an outer one says.
  Accessed accessed = Accessed::No;
  /// How many guards are around it.
  uint8_t depth = 0;
  /// Where it stops holding, in a numbering of the statements that follows the dominator tree.
  uint32_t end = 0;
};

class Guards {
public:
  using ByFunction = Table<FunctionId, std::unique_ptr<Guards>>;

  /// `callees` has the guards of other functions, as far as they have been found.
  Guards(const Domain &domain, const PreAnalysis &pre, FunctionId id, Repeats repeats,
         const ByFunction &callees);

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
  class Finder;

  Accessed accessed(GuardId id) const { return id ? guards_[id].accessed : Accessed::No; }

  const Function &function_;
  Repeats repeats_;
  Table<BlockId, uint32_t> first_;
  Table<GuardId, Guard> guards_;
  /// By the first register of a value, and then by where they begin.
  std::map<std::pair<RegisterId, uint32_t>, GuardId> by_value_;
  std::map<BlockId, Branch> branches_;
  /// How each parameter has been accessed wherever the function returns.
  boost::container::small_vector<Accessed, 8> accessed_lanes_;
};

} // namespace lfcpa

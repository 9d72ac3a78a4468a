// What the solver works out about a function from its text alone.
//
// This is also where widening is decided. In `for (p = q; *p; p++)` the addition lies on a cycle
// of values that gains 8 bytes each time round, so its step becomes "8 plus any multiple of 8".
// A cycle that gains nothing, such as from a member to its container and back, is left exact.
#pragma once

#include "ir/graph.h"
#include "memory/domain.h"

namespace lfcpa {

/// The ways out of a function.
enum Exit : uint8_t { kReturns, kThrows, kJumps, kExits };

struct Shape {
  Shape(Domain &domain, const Function &function);

  /// The interned step of an `Offset`, widened, or the access of a `Load`, `Store` or
  /// `Dereference`.
  AccessId access(BlockId block, uint32_t index) const {
    return accesses[first_statement[block] + index];
  }

  AccessId &access(BlockId block, uint32_t index) {
    return accesses[first_statement[block] + index];
  }

  /// The statement that defines an operand; none for a parameter or a constant.
  std::optional<Point> definition(FunctionId function, const Operand &operand) const {
    const RegisterId reg = operand.reg();
    if (!reg || defined_at[reg] == UINT32_MAX)
      return std::nullopt;
    return Point{function, definer[reg], defined_at[reg]};
  }

  bool visits(BlockId block) const { return rank[block] != UINT32_MAX; }

  /// The blocks that the entry reaches, in the order in which to visit them.
  std::vector<BlockId> order;
  /// Each block's place in `order`.
  Table<BlockId, uint32_t> rank;
  /// Statements, and the edges into blocks, are numbered through the function.
  Table<BlockId, uint32_t> first_statement;
  Table<BlockId, uint32_t> first_edge;
  uint32_t edge_count = 0;
  std::vector<AccessId> accesses;
  /// The block that defines a register: the entry for a parameter, none if nothing does.
  Table<RegisterId, BlockId> definer;
  Table<RegisterId, uint32_t> defined_at;
};

/// The blocks of a function, with the edges of exceptions and jumps.
Graph control_flow(const Function &function);

/// The size of a function, for budgets. What a question adds does not count.
uint64_t statement_count(const Function &function);

/// The number of the edge from one block to another.
uint32_t edge_number(const Function &function, const Shape &shape, BlockId from, BlockId to);

} // namespace lfcpa

// Finds pool allocators by their shape: functions that hand out one piece after another of memory
// that they own.
//
//   void *take(struct arena *a, size_t n) { void *p = a->top; a->top += n; return p; }
//   void *take(size_t n) { void *p = ram + used; used += n; return p; }
//   void *take(void) { struct slot *p = unused; unused = p->next; return p; }
//
// A stack, a queue and a parser have these shapes too. What sets a pool apart is that its memory is
// reached only through the blocks. So each pointer to that memory is followed from where it is
// made, and if any other code reads or writes through one, the function stays an ordinary one.
#pragma once

#include "ir/wrappers/detect.h"

namespace lfcpa {

/// What the blocks of a function start with.
enum class Pool : uint8_t {
  /// It is no pool allocator.
  None,
  Uninitialized,
  /// Its memory may be zeroed.
  Zeroed,
  /// What the allocator wrote there, or what a block held when it was given back.
  Used,
};

struct Pools {
  Table<FunctionId, Pool> allocators;
  /// The loads and stores of each link of a free list that nothing else uses.
  std::vector<std::vector<const Statement *>> links;
};

/// Only among the functions that trust types.
Pools find_pools(const Program &program, const Wrappers &wrappers);

/// Keeps the values of each link in one cell, apart from the blocks. Otherwise every block that was
/// given back would hold all the others. `program` must be as `find_pools` saw it.
void separate_links(Program &program, const Pools &pools);

} // namespace lfcpa

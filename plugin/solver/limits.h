// Every threshold of the memory model and the solver, with its reason.
//
// Work is counted in units: a statement visited, or a trie node touched. It is never timed, so
// every result repeats.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lfcpa::limits {

// The model. These hold at every budget.

/// How many offsets of one object a set keeps apart, so that `p = p + 1` ends. Heap objects get
/// fewer: their cells are never killed, and a pool's offsets have no end.
constexpr size_t kOffsetsOfObject = 16;
constexpr size_t kOffsetsOfHeapObject = 8;
/// How many members the saturated addresses of one object remember, before they can be any.
constexpr size_t kMembersOfPointer = 8;
/// A type with more scalars than this, arrays counted once, is not trusted: nested structs can have
/// exponentially many.
constexpr size_t kLeavesOfType = 4096;
/// A struct with this many scalars that another one starts with is taken for its base.
constexpr size_t kMembersOfBase = 4;
/// An object of up to this many words has a cell for each, in case a context is more exact about
/// an address than the pre-analysis was.
constexpr int64_t kWordsCutEagerly = 16;
/// An object that is never killed, and accessed in more ways than this, is layered and not cut. The
/// sets are the same, and a wide store stays cheap.
constexpr size_t kRegionsCut = 96;
/// Cutting by strides is quadratic. Past these, cells get coarser, and what is read is marked.
constexpr int64_t kPeriodOfCells = 1 << 16;
constexpr size_t kCutsInPeriod = 256;
constexpr size_t kStridedRegions = 128;
constexpr size_t kRegionComparisons = 1 << 18;

/// How many words of memory a stretch of code remembers, so that loading one again gives the same.
constexpr size_t kWordsRemembered = 8;
/// How many tests of one pointer apply at once, so that a long chain of `else if` stays cheap.
constexpr uint8_t kNestedGuards = 32;
/// Through how many additions an access tells of the pointer that they started from.
constexpr int kStepsToAccess = 4;
/// An address is no longer taken for that of a newest block once more basic blocks than this lie
/// between its register's definition and the use.
constexpr size_t kBlocksToDefinition = 256;
/// A block belongs to a function if only these many calls lie between them, and the function's
/// arguments and results lead to no more than these many other objects.
constexpr int kCallsToOwner = 8;
constexpr uint32_t kObjectsAroundOwner = 64;

// The budget, and the three ways of giving up precision for it.

/// The default budget: enough for any small program to be exact, and otherwise a small part of what
/// compiling a statement takes.
constexpr uint64_t kBaseBudget = 6'000'000;
constexpr uint64_t kBudgetPerStatement = 400;

/// 1. Objects are followed flow-sensitively, cheapest first, until their estimated costs add up to
/// this many budgets. The estimate is a worst case, far above what most objects cost.
constexpr uint64_t kBudgetsForObjects = 1;
/// What the outside world's calls leave behind gets this many rounds to settle, for the same
/// reason.
constexpr int kWorldRounds = 6;

/// 2. A function may take this many times its share, by size, of the work that is left, since most
/// take far less than theirs. Past that its contexts are merged.
constexpr double kSharesOfFunction = 8;
/// A recursion that does not settle quickly has exponentially many contexts, so it gets less.
constexpr double kSharesOfRecursion = 0.25;
/// None gets more of it than this, so that there is enough to solve the merged context.
constexpr double kLargestShare = 0.125;
/// Added to each function's size: a small helper has the most to gain from its contexts.
constexpr uint64_t kSizeOfAnyFunction = 32;

/// 3. The pre-analysis has a budget of its own, which a small `budget` does not lower. Past the
/// first part of it, blocks that are accessed many at a time are merged, and again after each half
/// as much.
constexpr uint64_t kBaseWorkApart = 3'000'000;
constexpr uint64_t kWorkApartPerStatement = 15;
constexpr uint32_t kRoundsOfMerging = 64;
/// How many they must be; smaller sets are cheap, and are the ones worth reading. Beside a merged
/// object, a set is not worth reading anyway.
constexpr uint32_t kObjectsToMerge = 48;
constexpr uint32_t kObjectsBesideMerged = 8;
/// A program is flooded once more than this share of its large sets lead to merged memory that has
/// escaped. A set with `unknown` then lists what has escaped only up to this many objects.
constexpr double kShareInFlood = 0.5;
constexpr uint32_t kObjectsBesideUnknown = 16;
/// Without planes merging would lose too much, and so does not happen. Past the whole budget the
/// members of large sets escape instead, which brings `unknown` into a closed program.
constexpr uint64_t kBasePreBudget = 50'000'000;
constexpr uint64_t kPreBudgetPerStatement = 400;
/// How many objects a set may then hold. It shrinks to the second number while the work goes on.
constexpr uint32_t kFirstLargestSet = 512;
constexpr uint32_t kLastLargestSet = 8;

// Speed alone. These change no set.

/// In the pre-analysis, an access through more objects than this gets no edges but is repeated once
/// a round, so that sets with a subset in common share the work.
constexpr uint32_t kObjectsWithEdges = 16;
/// In a set of more objects than this, those that no step can move are handled once for all steps.
constexpr uint32_t kObjectsUnsplit = 8;
/// The dump's liveness keeps this many demands on one context apart, for this much work. Past that
/// more pointers are shown as live.
constexpr size_t kDemandsOnContext = 64;
constexpr uint64_t kWorkOnDemands = 10'000'000;
/// How deep it solves a new callee before the caller goes on; the machine's stack is finite.
constexpr int kLivenessDepth = 64;

} // namespace lfcpa::limits

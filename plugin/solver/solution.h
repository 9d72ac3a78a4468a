// The solver's whole interface: `solve` a prepared program, then ask the `Solution`.
//
// Questions that take a `ContextId` answer for that context, or by default for the union of all
// contexts that reach the point. A question about a function covers its per-call copies too.
#pragma once

#include "memory/location.h"

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace lfcpa {

using ContextId = Id<struct ContextTag>;

struct SolverOptions {
  Model model = Model::Addressable;
  /// Units of work before precision is given up; 0 for no limit. The default grows with the
  /// program.
  std::optional<uint64_t> budget;
  /// Off, every pointer counts as live everywhere. The sets stay the same.
  bool liveness = true;
  /// Keeps the states that `Solution::facts` needs, which costs memory.
  bool keep_facts = false;
  /// Registers to treat as used where they are defined.
  std::vector<std::pair<FunctionId, RegisterId>> keep_live;
};

/// A points-to set. It stays valid as long as its `Solution`.
struct Pointees {
  /// Sorted. `kNumber` is reported as `kUnknown`, with `number` set.
  std::span<const Location> locations;
  /// A fallback went into it: it is sound, but may be larger than the equations give.
  bool approximated = false;
  /// It can be a plain number, which need not be the address of anything that escaped.
  bool number = false;
  /// Equal for equal answers of one solution: a key for caches.
  uint32_t id = 0;

  bool holds(ObjectId object) const;
};

enum class AliasResult : uint8_t { No, May, Must };

/// Which fallbacks a function's answers rest on.
struct Fallbacks {
  /// Calls with different values share one context.
  bool merged_contexts = false;
  /// It reads memory whose flow-sensitivity was given up.
  bool flow_insensitive_memory = false;
  /// Its answers are those of the pre-analysis.
  bool pre_analysis = false;
  /// It gets an approximated value, or can run after a store or a call through one.
  bool after_approximation = false;

  /// If not, the function is exact: each of its sets is what `budget=0` gives.
  bool any() const {
    return merged_contexts || flow_insensitive_memory || pre_analysis || after_approximation;
  }
};

/// A call in one context, and a context that it enters.
struct CallEdge {
  ContextId caller;
  Point call;
  ContextId callee;
};

/// The objects that a call can read and write, through all that it calls. Both are sorted, and
/// hold `kUnknown` for all that has escaped. They cover data of any type, not pointers alone.
struct Effects {
  std::vector<ObjectId> reads;
  std::vector<ObjectId> writes;
};

/// Something that holds a pointer: a register of the function, or else a cell of memory.
struct Holder {
  RegisterId reg;
  Region cell;
  auto operator<=>(const Holder &) const = default;
};

/// The paper's values at one statement. All lists are sorted.
struct Facts {
  using Pairs = std::vector<std::pair<Holder, Pointees>>;
  bool reached = false;
  std::vector<Holder> def, kill, ref;
  Pointees pointee;
  std::vector<Holder> lin, lout;
  Pairs ain, aout;
};

struct SolverCounts {
  /// Contexts that the final solution reaches, and all that were made on the way.
  uint64_t contexts = 0;
  uint64_t contexts_made = 0;
  uint64_t work = 0;
  uint64_t pre_analysis_work = 0;
  uint64_t budget = 0;
};

/// Where the work went, and where precision was given up.
struct Trace {
  struct Spent {
    uint64_t work = 0;
    uint32_t contexts = 0;
    bool merged = false;
  };
  /// The name of each phase that ran, and its work.
  std::vector<std::pair<const char *, uint64_t>> phases;
  Table<FunctionId, Spent> functions;
  /// The objects that have the pre-analysis's sets for the budget's sake.
  std::vector<ObjectId> flow_insensitive;
  /// Those that the pre-analysis has merged with others. Both lists are sorted.
  std::vector<ObjectId> merged;
  /// The statements where types would have left nothing, and were not trusted.
  std::vector<Point> puns;
  /// The budget ran out, so every answer is the pre-analysis's.
  bool exhausted = false;
  /// Merged memory has escaped, so large sets leave the escaped objects to `unknown`.
  bool flooded = false;
  /// The pre-analysis passed its own budget.
  bool overflowed = false;
};

class Solution {
public:
  struct Data;
  explicit Solution(std::unique_ptr<Data> data);
  Solution(Solution &&) noexcept;
  Solution &operator=(Solution &&) noexcept;
  ~Solution();

  const Program &program() const;
  Model model() const;
  SolverCounts counts() const;
  const Trace &trace() const;

  /// Empty for a function that no entry point reaches.
  std::span<const ContextId> contexts(FunctionId function) const;
  /// The function itself, or the per-call copy of it, that a context belongs to.
  FunctionId function_of(ContextId context) const;
  /// Whether the program's start, a thread or the outside world enters the context.
  bool is_entry(ContextId context) const;
  std::span<const CallEdge> callers(ContextId context) const;
  /// Sorted by call.
  std::span<const CallEdge> callees(ContextId context) const;
  Fallbacks fallbacks(FunctionId function) const;
  bool reached(Point at, ContextId context = {}) const;

  /// The set of `pointer` + `step`; empty if `at` is not reached. No value where the pointer is
  /// dead, which is not the same as pointing to nothing. If the statement accesses or calls through
  /// the pointer, the set lacks what its types rule out.
  std::optional<Pointees> pointees(Point at, Operand pointer, const Step &step = {},
                                   ContextId context = {}) const;
  /// The set of a register wherever it is defined.
  std::optional<Pointees> pointees(FunctionId function, RegisterId reg,
                                   ContextId context = {}) const;
  /// What the flow- and context-insensitive pre-analysis gives. Nothing is dead there.
  Pointees pre_analysis(FunctionId function, Operand pointer, const Step &step = {}) const;
  /// The same, less what the types of a statement rule out.
  Pointees pre_analysis(Point at, Operand pointer, const Step &step = {}) const;
  /// All that a region of memory holds at any time, by the pre-analysis.
  Pointees contents(const Region &region) const;
  /// Whether two pointers can be the same address, compared context by context. No value if
  /// either is dead.
  std::optional<AliasResult> alias(Point at, Operand a, Operand b, ContextId context = {}) const;
  Effects effects(Point call, ContextId context = {}) const;

  /// Whether the outside world can hold its address, so that `kUnknown` overlaps it.
  bool escaped(ObjectId object) const;
  /// Whether an address in it stands for one cell at run time, as a strong update needs.
  bool one_cell(ObjectId object) const;

  /// The facts of each statement of a block, in one context. Needs `SolverOptions::keep_facts`.
  /// Cells that only pass through the context unread and unwritten bypass it, and are not listed.
  std::vector<Facts> facts(ContextId context, BlockId block) const;

private:
  std::unique_ptr<Data> data_;
};

/// `program` must have been through `prepare`, and must outlive the result.
Solution solve(const Program &program, const SolverOptions &options);

} // namespace lfcpa

// The worst-case depth of each stack of a program. docs/firmware.md says what the figures mean.
//
// The solution knows who calls whom, but in the source. The compiler's records know the frames and
// the calls that are left after inlining and cloning, but not where a pointer leads. So:
//
//   code.h      the final functions, and which functions of the source each one runs
//   sites.h     the calls of the source in one context
//   starts.h    where a stack starts: `main`, threads, tasks, handlers
//   graph.h     one node for each final function in each context
//   longest.h   the deepest path through that graph
#pragma once

#include "elf/load.h"
#include "names/names.h"
#include "solver/solution.h"

#include <map>

namespace lfcpa::cli {

/// What the user knows and the program does not say.
struct StackBounds {
  /// The bytes of a function's own frame; for code without a record, with all that it calls.
  std::map<std::string, uint64_t> frames;
  /// How many activations of a function can be on one stack at once.
  std::map<std::string, uint64_t> recursion;
  /// The depth of the unknown targets of the calls at a `FILE:LINE`, or in a function.
  std::map<std::string, uint64_t> calls;
  /// In place of the target's `Interruption`.
  std::optional<uint64_t> interrupt;
  std::optional<uint64_t> context_switch;
};

/// The most that a bound can be, so that sums of them are far from overflowing.
constexpr uint64_t kMostStackBound = UINT32_MAX;

enum class GapKind : uint8_t { Recursion, VariableFrame, Assembly, NoFrame, UnknownTarget };

/// A reason why a depth is only a lower bound.
struct StackGap {
  GapKind kind = GapKind::NoFrame;
  std::string function;
  Position position;
  std::string text;
  /// The option that closes the gap, such as `--frame puts=BYTES`.
  std::string option;
};

struct StackStep {
  std::string function;
  /// The frame, and how often it is on the stack: never where a tail call has replaced it.
  uint64_t bytes = 0;
  uint64_t times = 1;
  /// The call that leads here, and the inlined function that it is written in, if any.
  Position call;
  std::string inlined;
  bool indirect = false;
  /// `bytes` is the user's figure.
  bool given = false;
};

enum class StackKind : uint8_t {
  Main,
  /// The entry point of the ELF file.
  Reset,
  Thread,
  Task,
  Handler,
  /// A constructor, a destructor, or whatever else code that is not analysed can call.
  Entry,
};

const char *kind_name(StackKind kind);

struct Stack {
  StackKind kind = StackKind::Entry;
  std::string name;
  /// The call that starts a thread or task.
  Position started;
  /// The sum of the path.
  uint64_t bytes = 0;
  std::vector<StackStep> path;
  /// Empty if `bytes` is an upper bound.
  std::vector<StackGap> gaps;
};

struct Stacks {
  /// By kind, and then the deepest first.
  std::vector<Stack> stacks;
  /// For a program with handlers: its main stack, if they all interrupt each other there.
  std::optional<Stack> nested;
  /// Reached calls whose pointer holds no function in any context. They count as nothing.
  std::vector<Position> without_target;
  /// There are tasks or handlers, but no figure for what an interrupt pushes.
  bool lacks_interrupts = false;
  std::vector<std::string> warnings;
};

/// `loaded` is what `solution` solved. Throws a `Failure` if the records cannot be read.
Stacks measure_stacks(const Input &input, const Loaded &loaded, const Solution &solution,
                      const Names &names, const StackBounds &bounds);

} // namespace lfcpa::cli

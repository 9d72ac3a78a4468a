// What the compiler made of a unit in the end: each function's frame, and the calls in its code.
//
// The IR is the source, before any optimization. These records tie the two together again, for
// `lfcpa stack`. `embed` stores them in a section of their own, which docs/format.md describes.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

constexpr const char *kFramesSectionName = ".lfcpa.frames";

/// Enough to find a function in the IR. A clone's names are those of its original, with a suffix
/// that starts with a dot.
struct CompiledName {
  std::string symbol;
  /// The IR has this in place of a local symbol that GCC had not yet chosen.
  std::string name;
  uint32_t line = 0;
  auto operator<=>(const CompiledName &) const = default;
};

enum class Binding : uint8_t { Local, Weak, Strong };

enum class CallForm : uint8_t {
  /// Of a symbol, as a call in the source asks for.
  Named,
  /// Of a symbol that the source need not show: a builtin, the compiler's helper, or in assembly.
  Helper,
  Pointer,
  /// A function whose address the code loads, and which a `Pointer` call may be a long call of.
  Loaded,
};

struct CompiledCall {
  CallForm form = CallForm::Named;
  /// The caller's frame is gone by then.
  bool tail = false;
  /// Empty for `Pointer`.
  std::string symbol;
  auto operator<=>(const CompiledCall &) const = default;
};

/// Why a frame can be larger than its `bytes`.
enum class FrameDoubt : uint8_t {
  None,
  /// `alloca`, or an array of variable length.
  Variable,
  /// Inline assembly moves the stack pointer, or jumps through a register.
  Assembly,
  /// The compiler's back end does not count its frames.
  Unmeasured,
};

struct CompiledFunction {
  CompiledName name;
  Binding binding = Binding::Local;
  /// All that it puts below the stack pointer that its caller had before the call.
  uint64_t bytes = 0;
  FrameDoubt doubt = FrameDoubt::None;
  std::set<CompiledCall> calls;
};

struct CompiledAlias {
  CompiledName name;
  Binding binding = Binding::Local;
  std::string target;
};

/// The bytes that an interrupted stack gets; 0 where that is not known for the target.
struct Interruption {
  /// By the processor itself.
  uint64_t pushed = 0;
  /// By a kernel, as it saves the other registers to switch tasks.
  uint64_t saved = 0;
  auto operator<=>(const Interruption &) const = default;
};

/// What one run of the compiler has to say. With `-flto`, several runs have a share in a function.
struct Frames {
  /// The main source file; empty at the link.
  std::string unit;
  /// This run generated code, if only for no function.
  bool final = false;
  Interruption interruption;
  std::vector<CompiledFunction> functions;
  std::vector<CompiledAlias> aliases;
  /// The second was inlined into the first.
  std::set<std::pair<CompiledName, CompiledName>> inlined;
  /// Functions that were found identical to another, so that one body serves both.
  std::set<CompiledName> folded;
};

std::string write_frames(const Frames &frames);

/// The records of a section that may hold any bytes. Throws `FormatError`.
std::vector<Frames> read_frames(std::string_view section);

} // namespace lfcpa

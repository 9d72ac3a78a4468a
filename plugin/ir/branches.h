// What assembler text does to control and to the stack, for any of the usual processors.
//
// GCC does not see the calls in inline assembly, nor those that a back end prints as part of some
// other instruction, such as `bl __gnu_thumb1_case_uqi` for a switch.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <string_view>

namespace lfcpa {

using IsRegister = std::function<bool(const std::string &)>;

/// The symbols that `text` calls or jumps to, and does not define.
std::set<std::string> branch_targets(std::string_view text, const IsRegister &is_register);

/// Whether the template of an `asm` may push, move the stack pointer, or call through a register.
bool may_use_stack(std::string_view text, const IsRegister &is_register);

} // namespace lfcpa

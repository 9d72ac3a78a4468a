#include "ir/instructions.h"

#include <algorithm>
#include <array>
#include <cctype>

namespace lfcpa {
namespace {

constexpr std::array<std::string_view, 11> kUpdates = {
    "add", "and", "cmpxchg", "dec", "inc", "neg", "or", "sub", "xadd", "xchg", "xor"};
constexpr std::array<std::string_view, 9> kOthers = {"lock", "sete", "setne", "setz", "setnz",
                                                     "sets", "setc", "setg",  "setl"};

bool is_instruction(std::string_view word) {
  const auto among = [](std::string_view name, const auto &names) {
    return std::ranges::find(names, name) != names.end();
  };
  const bool sized = word.ends_with('b') || word.ends_with('w') || word.ends_with('l');
  return among(word, kOthers) || among(word, kUpdates) ||
         (sized && among(word.substr(0, word.size() - 1), kUpdates));
}

/// `%1`, `%[name]` or `$1`. A modifier, a named register or an address is none of these.
bool is_operand(std::string_view word) {
  const auto all = [](std::string_view part, auto test) {
    return !part.empty() && std::ranges::all_of(part, test);
  };
  if (word.starts_with("%[") && word.ends_with(']'))
    return all(word.substr(2, word.size() - 3),
               [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
  return (word.starts_with('%') || word.starts_with('$')) &&
         all(word.substr(1), [](unsigned char c) { return std::isdigit(c) != 0; });
}

} // namespace

bool only_updates_operands(std::string_view text) {
  bool any = false;
  while (!text.empty()) {
    const size_t length = std::min(text.find_first_of(" \t\n;,"), text.size());
    const std::string_view word = text.substr(0, length);
    if (is_instruction(word))
      any = true;
    else if (!word.empty() && !is_operand(word))
      return false;
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return any;
}

} // namespace lfcpa

#include "ir/branches.h"

#include <algorithm>
#include <cctype>
#include <vector>

namespace lfcpa {
namespace {

using Words = std::initializer_list<std::string_view>;

struct Instruction {
  std::string mnemonic;
  std::string_view operands;
};

bool is_among(std::string_view word, Words words) { return std::ranges::count(words, word) != 0; }

bool is_symbol_letter(unsigned char letter) {
  return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter == '$' ||
         letter >= 0x80;
}

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r") + 1);
}

std::string_view leading_symbol(std::string_view text) {
  return text.substr(0, std::ranges::find_if_not(text, is_symbol_letter) - text.begin());
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char &letter : result)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return result;
}

/// `#` also marks a constant on ARM, and `@` a relocation on x86; neither has a blank after it
/// then.
std::string_view without_comment(std::string_view line) {
  for (const char *sign : {"//", "/*", " @", "\t@", "# "})
    line = line.substr(0, line.find(sign));
  return line;
}

/// Calls `visit` with each instruction, and gives the labels.
template <class Visit>
std::set<std::string_view> each_instruction(std::string_view text, Visit visit) {
  std::set<std::string_view> labels;
  for (size_t end = 0; !text.empty(); text.remove_prefix(std::min(end + 1, text.size()))) {
    end = std::min(text.find_first_of("\n;"), text.size());
    std::string_view line = without_blanks(text.substr(0, end));
    std::string_view word = leading_symbol(line);
    for (; line.substr(word.size()).starts_with(':'); word = leading_symbol(line)) {
      labels.insert(word);
      line = without_blanks(line.substr(word.size() + 1));
    }
    // A `;` in a string ends nothing.
    if (word.starts_with('.') && line.find('"') != std::string_view::npos)
      end = std::min(text.find('\n'), text.size());
    else if (!word.empty() && !word.starts_with('.'))
      visit(Instruction{lower_case(word.substr(0, word.find('.'))), line.substr(word.size())});
  }
  return labels;
}

bool is_branch(std::string_view mnemonic) {
  if (mnemonic.starts_with('j') || mnemonic.starts_with("call") ||
      is_among(mnemonic, {"rcall", "icall", "eicall", "rjmp", "ijmp", "tail", "br", "blr", "bra",
                          "bsr", "brasl", "basr", "bal"}))
    return true;
  return mnemonic.starts_with('b') &&
         std::ranges::any_of(Words{"b", "bl", "bx", "blx"}, [&](std::string_view stem) {
           return mnemonic.starts_with(stem) &&
                  is_among(mnemonic.substr(stem.size()),
                           {"", "eq", "ne", "cs", "hs", "cc", "lo", "mi", "pl", "vs", "vc", "hi",
                            "ls", "ge", "lt", "gt", "le"});
         });
}

std::string_view first_operand(std::string_view operands) {
  operands = without_comment(operands);
  return without_blanks(operands.substr(0, operands.find(',')));
}

std::string_view last_operand(std::string_view operands) {
  operands = without_comment(operands);
  return without_blanks(operands.substr(operands.rfind(',') + 1));
}

/// Empty unless the operand is one symbol, perhaps with `@PLT` or `(PLT)`.
std::string_view symbol_in(std::string_view operand, const IsRegister &is_register) {
  const std::string_view symbol = leading_symbol(operand);
  const std::string_view rest = operand.substr(symbol.size());
  const bool alone = rest.empty() || rest.starts_with('@') || rest == "(PLT)";
  return alone && !is_register(lower_case(symbol)) ? symbol : std::string_view();
}

/// `$L3`, `.L3`, `1f`, and an `asm goto`'s `%l0`, or a label with `%=`.
bool is_local_label(std::string_view operand) {
  return !operand.empty() &&
         (operand[0] == '.' || operand[0] == '$' || std::isdigit(operand[0] & 0xff) != 0 ||
          operand.starts_with("%l") || operand.find("%=") != std::string_view::npos);
}

bool moves_stack_pointer(const Instruction &instruction) {
  const std::string operands = lower_case(without_comment(instruction.operands));
  const std::string_view mnemonic = instruction.mnemonic;
  if (mnemonic.starts_with("push") || is_among(mnemonic, {"vpush", "enter"}))
    return true;
  // What takes from the stack only undoes a push.
  if (mnemonic.starts_with("ldm") || mnemonic.starts_with("vldm") || mnemonic.starts_with("cmp"))
    return false;
  return is_among(first_operand(operands), {"sp", "sp!", "r13", "r13!", "rsp", "esp", "$sp"}) ||
         is_among(last_operand(operands), {"%rsp", "%esp", "%%rsp", "%%esp"}) ||
         (operands.find("[sp") != std::string::npos && operands.ends_with('!'));
}

bool jumps_through_register(const Instruction &instruction, const IsRegister &is_register) {
  const std::string target = lower_case(last_operand(instruction.operands));
  if (is_among(target, {"lr", "r14", "ra", "$ra", "x30"}))
    return false;
  if (!is_branch(instruction.mnemonic))
    return lower_case(first_operand(instruction.operands)) == "pc";
  return !is_local_label(target) && symbol_in(target, is_register).empty();
}

} // namespace

std::set<std::string> branch_targets(std::string_view text, const IsRegister &is_register) {
  std::set<std::string> targets;
  const auto labels = each_instruction(text, [&](const Instruction &instruction) {
    if (!is_branch(instruction.mnemonic))
      return;
    const std::string_view symbol = symbol_in(last_operand(instruction.operands), is_register);
    if (!symbol.empty() && !is_local_label(symbol))
      targets.emplace(symbol);
  });
  std::erase_if(targets, [&](const std::string &symbol) { return labels.contains(symbol); });
  return targets;
}

bool may_use_stack(std::string_view text, const IsRegister &is_register) {
  bool found = false;
  each_instruction(text, [&](const Instruction &instruction) {
    found |= moves_stack_pointer(instruction) || jumps_through_register(instruction, is_register);
  });
  return found;
}

} // namespace lfcpa

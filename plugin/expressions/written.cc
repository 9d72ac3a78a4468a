#include "expressions/written.h"

#include "expressions/expression.h"

#include <algorithm>
#include <cctype>
#include <set>

namespace lfcpa::cli {
namespace {

/// A generated table can put thousands of names on a line.
constexpr size_t kMaxTokens = 400;

bool is_space(char c) { return std::isspace(static_cast<unsigned char>(c)) != 0; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

size_t token_length(std::string_view rest) {
  if (is_word_byte(rest[0]))
    return std::ranges::find_if_not(rest, is_word_byte) - rest.begin();
  if (rest.starts_with("//"))
    return rest.size();
  if (rest.starts_with("/*"))
    return std::min(rest.find("*/", 2), rest.size() - 2) + 2;
  if (rest[0] == '"' || rest[0] == '\'') {
    size_t end = 1;
    while (end < rest.size() && rest[end] != rest[0])
      end += rest[end] == '\\' ? 2 : 1;
    return std::min(end + 1, rest.size());
  }
  return rest.starts_with("->") || rest.starts_with("::") || rest.starts_with("&&") ? 2 : 1;
}

bool is_keyword(std::string_view word) {
  static const std::set<std::string_view> keywords{
      "break",  "case",   "char",   "const", "continue", "do",   "double", "else",
      "float",  "for",    "goto",   "if",    "int",      "long", "return", "short",
      "sizeof", "static", "struct", "union", "unsigned", "void", "while",  "switch"};
  return keywords.contains(word);
}

class Scanner {
public:
  explicit Scanner(std::string_view line) : line_(line) {
    while (!line.empty() && tokens_.size() < kMaxTokens) {
      const std::string_view token = line.substr(0, token_length(line));
      if (!is_space(token[0]) && !token.starts_with("//") && !token.starts_with("/*"))
        tokens_.push_back(token);
      line.remove_prefix(token.size());
    }
  }

  std::vector<Written> run() {
    for (size_t first = 0; first < tokens_.size(); ++first) {
      const std::string_view before = at(first - 1);
      if (is_name(first) && before != "." && before != "->" && before != "::") {
        size_t last = first;
        while (at(last + 1) == "::" && is_name(last + 2))
          last += 2;
        add(first, last);
        add_postfixes(first, last);
      } else if (at(first) == "(" && !ends_operand(first - 1)) {
        add_postfixes(first, closing(first, ")"));
      }
    }
    return std::move(found_);
  }

private:
  std::string_view at(size_t index) const { return index < tokens_.size() ? tokens_[index] : ""; }

  bool is_name(size_t index) const {
    const std::string_view token = at(index);
    return !token.empty() && is_word_byte(token[0]) && !is_digit(token[0]) && !is_keyword(token);
  }

  /// A `)` can also end a cast or a condition, so it does not count.
  bool ends_operand(size_t index) const { return is_name(index) || at(index) == "]"; }

  /// Past the last token if the bracket stays open.
  size_t closing(size_t open, std::string_view bracket) const {
    size_t index = open + 1;
    for (size_t depth = 1; index < tokens_.size(); ++index) {
      depth += at(index) == at(open) ? 1 : 0;
      if (at(index) == bracket && --depth == 0)
        break;
    }
    return index;
  }

  void add_postfixes(size_t first, size_t last) {
    for (;;) {
      if ((at(last + 1) == "." || at(last + 1) == "->") && is_name(last + 2))
        last += 2;
      else if (at(last + 1) == "[" && closing(last + 1, "]") < tokens_.size())
        last = closing(last + 1, "]");
      else
        return;
      add(first, last);
    }
  }

  void add(size_t first, size_t last) {
    found_.push_back({begin(first), end(last), begin(last), end(last)});
    // These bind to the whole chain, and not to its start.
    if (const std::string_view next = at(last + 1); next == "." || next == "->" || next == "[")
      return;
    for (; (at(first - 1) == "*" || at(first - 1) == "&") && !ends_operand(first - 2); --first)
      found_.push_back({begin(first - 1), end(last), begin(first - 1), end(first - 1)});
  }

  size_t begin(size_t index) const { return tokens_[index].data() - line_.data(); }
  size_t end(size_t index) const { return begin(index) + tokens_[index].size(); }

  std::string_view line_;
  std::vector<std::string_view> tokens_;
  std::vector<Written> found_;
};

} // namespace

std::vector<Written> written_expressions(std::string_view line) { return Scanner(line).run(); }

std::string expression_key(std::string_view text) {
  std::string key;
  bool spaced = false;
  for (char c : text) {
    if (!is_space(c)) {
      if (spaced && !key.empty() && is_word_byte(key.back()) && is_word_byte(c))
        key += ' ';
      key += c;
    }
    spaced = is_space(c);
  }
  return key;
}

std::string key_with_any_index(std::string_view text) {
  std::string key, index;
  size_t depth = 0;
  for (char c : expression_key(text)) {
    if (c == ']' && depth > 0 && --depth == 0)
      key += std::ranges::all_of(index, is_digit) ? index : "*";
    (depth == 0 ? key : index) += c;
    if (c == '[' && depth++ == 0)
      index.clear();
  }
  return key;
}

} // namespace lfcpa::cli

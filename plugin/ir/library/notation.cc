#include "ir/library/notation.h"

#include <algorithm>
#include <charconv>

namespace lfcpa {
namespace {

using Kind = Term::Kind;

constexpr std::string_view kSpaces = " \t\r\n";
constexpr std::string_view kNameCharacters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
/// Each level of a term is a frame of the parser, and of all that reads its result.
constexpr int kMaxDepth = 100;
constexpr int64_t kMaxIndex = 1'000'000;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

class Parser {
public:
  explicit Parser(std::string_view text) : rest_(text) {}

  Actions actions() {
    Actions all;
    while (!at_end()) {
      all.push_back(action());
      if (!at_end())
        expect(";");
    }
    return all;
  }

private:
  bool at_end() {
    const size_t spaces = rest_.find_first_not_of(kSpaces);
    if (spaces == std::string_view::npos)
      return true;
    rest_.remove_prefix(spaces);
    return false;
  }

  bool accept(std::string_view token) {
    if (at_end() || !rest_.starts_with(token))
      return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  [[noreturn]] void fail(const std::string &wanted) {
    const std::string found =
        at_end() ? "at the end of the model"
                 : "before '" + std::string(rest_.substr(0, rest_.find_first_of(kSpaces))) + "'";
    throw BadModel(rest_.data(), "expected " + wanted + " " + found);
  }

  void expect(std::string_view token) {
    if (!accept(token))
      fail("'" + std::string(token) + "'");
  }

  int64_t integer() {
    const int base = accept("0x") ? 16 : 10;
    int64_t value = 0;
    const auto [end, error] =
        std::from_chars(rest_.data(), rest_.data() + rest_.size(), value, base);
    if (error != std::errc())
      fail("an integer");
    rest_.remove_prefix(static_cast<size_t>(end - rest_.data()));
    return value;
  }

  int64_t index() {
    const char *start = rest_.data();
    const int64_t value = integer();
    if (value < -kMaxIndex || value > kMaxIndex)
      throw BadModel(start, "this index is too large");
    return value;
  }

  std::string_view name() {
    const std::string_view found =
        at_end() ? "" : rest_.substr(0, rest_.find_first_not_of(kNameCharacters));
    if (found.empty())
      fail("a name");
    rest_.remove_prefix(found.size());
    return found;
  }

  /// What stands between `<` and `>`.
  std::string_view words() {
    const char *first = name().data();
    const char *end = rest_.data();
    while (!accept(">")) {
      if (at_end() || kNameCharacters.find(rest_.front()) == std::string_view::npos)
        fail("'>'");
      name();
      end = rest_.data();
    }
    return {first, end};
  }

  void descend() {
    if (++depth_ > kMaxDepth)
      throw BadModel(rest_.data(), "this is nested too deeply");
  }

  Term action() {
    Term left = term();
    for (auto [token, kind] :
         {std::pair{"=", Kind::Set}, {"+=", Kind::Add}, {"?=", Kind::SetUnlessNull}})
      if (accept(token))
        return {.kind = kind, .start = left.start, .terms = {std::move(left), term()}};
    return left;
  }

  Term term() {
    Term first = postfix();
    if (accept("*"))
      return {.kind = Kind::Product, .start = first.start, .terms = {std::move(first), postfix()}};
    Term either{.kind = Kind::Either, .start = first.start, .terms = {std::move(first)}};
    while (accept("|"))
      either.terms.push_back(postfix());
    return either.terms.size() == 1 ? either.terms.front() : either;
  }

  Term postfix() {
    const int outer = depth_;
    descend();
    const char *start = at_end() ? nullptr : rest_.data();
    Term base = primary();
    base.start = start;
    while (accept("[")) {
      descend();
      const bool any = accept("*");
      Term word{
          .kind = any ? Kind::AnyWord : Kind::Word, .start = start, .number = any ? 0 : index()};
      word.terms.push_back(std::move(base));
      base = std::move(word);
      expect("]");
    }
    depth_ = outer;
    return base;
  }

  Term primary() {
    if (accept("$")) {
      const int64_t number = index();
      return {.kind = accept("..") ? Kind::Rest : Kind::Argument, .number = number};
    }
    if (accept("@"))
      return {.kind = accept("@") ? Kind::PrivateCell : Kind::Cell, .name = name()};
    if (accept("<"))
      return {.kind = Kind::Memory, .name = words()};
    if (!at_end() && (rest_.front() == '-' || is_digit(rest_.front())))
      return {.kind = Kind::Integer, .number = integer()};
    Term verb{.name = name()};
    if (accept("(") && !accept(")")) {
      verb.terms.push_back(term());
      while (accept(","))
        verb.terms.push_back(term());
      expect(")");
    }
    return verb;
  }

  std::string_view rest_;
  int depth_ = 0;
};

} // namespace

Actions parse_actions(std::string_view text) { return Parser(text).actions(); }

} // namespace lfcpa

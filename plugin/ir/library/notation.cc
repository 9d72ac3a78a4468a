#include "ir/library/notation.h"

#include <cctype>
#include <charconv>
#include <stdexcept>
#include <string>

namespace lfcpa {
namespace {

using Kind = Term::Kind;

class Parser {
public:
  explicit Parser(std::string_view text) : text_(text), rest_(text) {}

  std::vector<Term> actions() {
    std::vector<Term> all;
    while (!at_end()) {
      all.push_back(action());
      if (!at_end())
        expect(";");
    }
    return all;
  }

private:
  bool at_end() {
    while (!rest_.empty() && rest_.front() == ' ')
      rest_.remove_prefix(1);
    return rest_.empty();
  }

  bool accept(std::string_view token) {
    if (at_end() || !rest_.starts_with(token))
      return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  [[noreturn]] void fail(std::string_view wanted) const {
    throw std::logic_error("library model `" + std::string(text_) + "`: expected " +
                           std::string(wanted) + " before `" + std::string(rest_) + "`");
  }

  void expect(std::string_view token) {
    if (!accept(token))
      fail(token);
  }

  int64_t integer() {
    int64_t value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc())
      fail("an integer");
    rest_.remove_prefix(static_cast<size_t>(end - rest_.data()));
    return value;
  }

  std::string_view name() {
    const std::string_view found =
        rest_.substr(0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyz_"));
    if (found.empty())
      fail("a name");
    rest_.remove_prefix(found.size());
    return found;
  }

  Term action() {
    Term left = term();
    for (auto [token, kind] :
         {std::pair{"=", Kind::Set}, {"+=", Kind::Add}, {"?=", Kind::SetUnlessNull}})
      if (accept(token))
        return {.kind = kind, .terms = {std::move(left), term()}};
    return left;
  }

  Term term() {
    Term first = postfix();
    if (accept("*"))
      return {.kind = Kind::Product, .terms = {std::move(first), postfix()}};
    Term either{.kind = Kind::Either, .terms = {std::move(first)}};
    while (accept("|"))
      either.terms.push_back(postfix());
    return either.terms.size() == 1 ? either.terms.front() : either;
  }

  Term postfix() {
    Term base = primary();
    while (accept("[")) {
      const bool any = accept("*");
      Term word{.kind = any ? Kind::AnyWord : Kind::Word, .number = any ? 0 : integer()};
      word.terms.push_back(std::move(base));
      base = std::move(word);
      expect("]");
    }
    return base;
  }

  Term primary() {
    if (accept("$")) {
      const int64_t index = integer();
      return {.kind = accept("..") ? Kind::Rest : Kind::Argument, .number = index};
    }
    if (accept("@"))
      return {.kind = Kind::Cell, .name = name()};
    if (!at_end() && (rest_.front() == '-' || std::isdigit(rest_.front()) != 0))
      return {.kind = Kind::Integer, .number = integer()};
    Term verb{.name = name()};
    if (accept("(")) {
      verb.terms.push_back(term());
      while (accept(","))
        verb.terms.push_back(term());
      expect(")");
    }
    return verb;
  }

  std::string_view text_;
  std::string_view rest_;
};

} // namespace

std::vector<Term> parse_actions(std::string_view text) { return Parser(text).actions(); }

} // namespace lfcpa

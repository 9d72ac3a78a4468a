#include "expressions/expression.h"

#include "messages/failure.h"
#include "messages/text.h"

#include <cctype>
#include <charconv>

namespace lfcpa::cli {
namespace {

using Kind = Term::Kind;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

class Parser {
public:
  explicit Parser(const std::string &text) : text_(text) { advance(0); }

  std::vector<Term> parse() {
    sum();
    if (at_ != text_.size())
      fail(text_[at_] == '(' ? "calls are not supported"
                             : "unexpected " + in_quotes(text_.substr(at_, 16)));
    return std::move(terms_);
  }

private:
  [[noreturn]] void fail(const std::string &cause) const {
    constexpr size_t kShown = 60;
    const size_t from = at_ > kShown ? at_ - kShown : 0;
    throw Failure(Status::Usage, "bad expression: " + cause + "\n" +
                                     text_.substr(from, 2 * kShown) + "\n" +
                                     std::string(at_ - from, ' ') + "^");
  }

  /// Moves past a token and the space after it.
  void advance(size_t length) {
    at_ += length;
    token_end_ = at_;
    while (std::isspace(static_cast<unsigned char>(text_[at_])) != 0)
      ++at_;
  }

  bool accept(std::string_view token) {
    if (text_.compare(at_, token.size(), token) != 0)
      return false;
    advance(token.size());
    return true;
  }

  void expect(const std::string &token) {
    if (!accept(token))
      fail("expected " + in_quotes(token));
  }

  void emit(Kind kind, size_t begin, std::string name = {}, int64_t value = 0) {
    terms_.push_back({kind, std::move(name), value, begin, token_end_});
  }

  bool at_name() const { return is_word_byte(text_[at_]) && !is_digit(text_[at_]); }

  std::string word() {
    size_t end = at_;
    while (is_word_byte(text_[end]))
      ++end;
    std::string result = text_.substr(at_, end - at_);
    advance(result.size());
    return result;
  }

  std::string name() {
    if (!at_name())
      fail("expected a name");
    return word();
  }

  std::string qualified_name() {
    std::string result = name();
    while (accept("::"))
      result += "::" + name();
    return result;
  }

  int64_t integer() {
    const size_t begin = at_;
    std::string digits = word();
    digits.erase(digits.find_last_not_of("uUlL") + 1);
    const bool hex = digits.starts_with("0x") || digits.starts_with("0X");
    const int base = hex ? 16 : digits[0] == '0' ? 8 : 10;
    const char *last = digits.data() + digits.size();
    int64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data() + (hex ? 2 : 0), last, value, base);
    if (end == last && error == std::errc() && value <= kMaxInteger)
      return value;
    at_ = begin;
    fail(end == last ? "an integer is past the limit of 2^48" : "malformed integer");
  }

  void sum() {
    const size_t begin = at_;
    product();
    while (text_[at_] == '+' || text_[at_] == '-') {
      const Kind kind = text_[at_] == '+' ? Kind::Add : Kind::Subtract;
      refuse_increment();
      advance(1);
      product();
      emit(kind, begin);
    }
  }

  /// `--p` must not pass for a double negation.
  void refuse_increment() const {
    if (text_.compare(at_, 2, "++") == 0 || text_.compare(at_, 2, "--") == 0)
      fail("'++' and '--' are not supported");
  }

  void product() {
    const size_t begin = at_;
    unary();
    while (accept("*")) {
      unary();
      emit(Kind::Multiply, begin);
    }
  }

  /// Every cycle of the grammar passes through here, so this bounds the recursion.
  void unary() {
    if (depth_++ > kMaxExpressionDepth)
      fail("nested deeper than the limit of " + std::to_string(kMaxExpressionDepth));
    refuse_increment();
    const size_t begin = at_;
    Term prefix;
    if (accept("*"))
      prefix.kind = Kind::Star;
    else if (accept("&"))
      prefix.kind = Kind::AddressOf;
    else if (accept("-"))
      prefix.kind = Kind::Negate;
    else
      prefix = cast();
    if (at_ == begin) {
      postfix();
    } else if (prefix.kind == Kind::Star &&
               (at_ == text_.size() || text_[at_] == ']' || text_[at_] == ')')) {
      emit(Kind::AnyInteger, begin);
    } else {
      unary();
      emit(prefix.kind, begin, prefix.name, prefix.value);
    }
    --depth_;
  }

  /// Consumes nothing unless a cast follows. No expression ends in `*`, so no type names are
  /// needed to tell one from a parenthesis.
  Term cast() {
    const size_t begin = at_;
    std::vector<std::string> words;
    int64_t stars = 0;
    if (accept("(")) {
      while (at_name())
        if (std::string next = qualified_name(); next != "const" && next != "volatile")
          words.push_back(std::move(next));
      while (accept("*"))
        ++stars;
    }
    if (words.empty() || stars == 0 || !accept(")"))
      at_ = begin;
    return {Kind::Cast, join(words, " "), stars};
  }

  void postfix() {
    const size_t begin = at_;
    primary();
    for (;;) {
      if (accept(".")) {
        emit(Kind::Dot, begin, name());
      } else if (accept("->")) {
        emit(Kind::Arrow, begin, name());
      } else if (accept("[")) {
        sum();
        expect("]");
        emit(Kind::Index, begin);
      } else {
        return;
      }
    }
  }

  void primary() {
    const size_t begin = at_;
    if (accept("(")) {
      sum();
      expect(")");
      terms_.back().begin = begin;
      terms_.back().end = token_end_;
    } else if (is_digit(text_[at_])) {
      emit(Kind::Integer, begin, {}, integer());
    } else {
      emit(Kind::Name, begin, qualified_name());
    }
  }

  /// Its terminating zero is part of no token, which ends every scan.
  const std::string &text_;
  size_t at_ = 0;
  size_t token_end_ = 0;
  size_t depth_ = 0;
  std::vector<Term> terms_;
};

} // namespace

bool is_word_byte(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return std::isalnum(byte) != 0 || c == '_' || c == '$' || byte >= 0x80;
}

Expression parse_expression(const std::string &text) {
  if (text.size() > kMaxExpressionBytes)
    throw Failure(Status::Usage, "bad expression: longer than the limit of " +
                                     std::to_string(kMaxExpressionBytes) + " bytes");
  return {text, Parser(text).parse()};
}

} // namespace lfcpa::cli

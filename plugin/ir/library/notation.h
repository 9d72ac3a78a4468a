// The notation in which library models are written. A model is a list of actions:
//
//   strtol:    read($0); $1[0] ?= inside($0)
//   realloc:   p = new($1); merge(p, $0, $1); result = p
//
//   action  = term | term ("=" | "+=" | "?=") term
//   term    = postfix {"|" postfix} | postfix "*" postfix
//   postfix = primary {"[" (integer | "*") "]"}
//   primary = "$" integer [".."] | integer | "@" name | name | name "(" term {"," term} ")"
//
// `$0` is the first argument, `$-1` the last, `$2..` any from the third on. `p[2]` is the third
// word at p and `p[*]` any word of its object. `@name` is a word of the library's own state.
// `a | b` is either value. `=` replaces a value, `+=` may replace it, and `?=` replaces it unless
// the pointer is null. expand.cc says what each name means.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace lfcpa {

struct Term {
  enum class Kind : uint8_t {
    Argument,
    Rest,
    Integer,
    Cell,
    /// A variable, a constant, or a verb applied to `terms`.
    Name,
    Word,
    AnyWord,
    Either,
    Product,
    Set,
    Add,
    SetUnlessNull,
  };
  Kind kind = Kind::Name;
  /// Points into the text that was parsed.
  std::string_view name;
  int64_t number = 0;
  std::vector<Term> terms;
};

/// The text is part of the product, so a mistake in it throws `std::logic_error`.
std::vector<Term> parse_actions(std::string_view text);

} // namespace lfcpa

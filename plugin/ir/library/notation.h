// The notation in which library models are written. A model is a list of actions:
//
//   strtol:    read($0); $1[0] ?= inside($0)
//   realloc:   p = new($1); merge(p, $0, $1); result = p
//
//   action  = term | term ("=" | "+=" | "?=") term
//   term    = postfix {"|" postfix} | postfix "*" postfix
//   postfix = primary {"[" (integer | "*") "]"}
//   primary = "$" integer [".."] | integer | "@" ["@"] name | "<" words ">"
//           | name ["(" term {"," term} ")"]
//
// `$0` is the first argument, `$-1` the last, `$2..` any from the third on. `p[2]` is the third
// word at p and `p[*]` any word of its object. `@name` is a word of the library's own state, and
// `<name>` the address of memory that it owns. `a | b` is either value. `=` replaces a value, `+=`
// may replace it, and `?=` replaces it unless the pointer is null. docs/models.md says what each
// name means.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

struct Term {
  enum class Kind : uint8_t {
    Argument,
    Rest,
    Integer,
    Cell,
    /// `@@name`: a cell that no other library of a whole program has a way to.
    PrivateCell,
    Memory,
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
  /// Both point into the text that was parsed.
  const char *start = nullptr;
  std::string_view name;
  int64_t number = 0;
  std::vector<Term> terms;

  bool is(std::string_view word) const { return kind == Kind::Name && name == word; }
};

using Actions = std::vector<Term>;

/// A mistake in a model.
struct BadModel : std::logic_error {
  BadModel(const char *at, const std::string &message) : std::logic_error(message), at(at) {}
  /// Points into the text that was parsed.
  const char *at;
};

/// Reads the syntax alone; `check_actions` knows the names. Throws `BadModel`.
Actions parse_actions(std::string_view text);

} // namespace lfcpa

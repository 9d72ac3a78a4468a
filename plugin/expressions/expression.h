// The C expressions that `lfcpa query` takes, parsed without knowing any name or type.
//
//   sum      = product {("+" | "-") product}
//   product  = unary {"*" unary}
//   unary    = ("*" | "&" | "-") unary | "(" words "*"... ")" unary | "*" | postfix
//   postfix  = primary {"." name | "->" name | "[" sum "]"}
//   primary  = name {"::" name} | integer | "(" sum ")"
//
// The result is in postfix order, for a stack machine: `s->a[2]` is Name s, Arrow a, Integer 2,
// Index.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lfcpa::cli {

struct Term {
  enum class Kind : uint8_t {
    Name,
    Integer,
    /// The `*` of `a[*]` and `p + *`: an integer of any value.
    AnyInteger,
    Dot,
    Arrow,
    Star,
    AddressOf,
    Negate,
    /// To the type `name` followed by `value` stars.
    Cast,
    Index,
    Add,
    Subtract,
    Multiply,
  };
  Kind kind = Kind::Name;
  std::string name;
  int64_t value = 0;
  /// The text of the subexpression that this term completes, for messages.
  size_t begin = 0;
  size_t end = 0;
};

struct Expression {
  std::string text;
  std::vector<Term> terms;
};

constexpr size_t kMaxExpressionBytes = 4096;
constexpr size_t kMaxExpressionDepth = 256;
constexpr int64_t kMaxInteger = int64_t{1} << 48;

/// Whether it can be part of a name or number. Any byte of a UTF-8 sequence counts as a letter.
bool is_word_byte(char c);

/// Throws a `Failure` that points at the fault.
Expression parse_expression(const std::string &text);

} // namespace lfcpa::cli

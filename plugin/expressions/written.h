// The expressions that a line of source text spells, found without knowing any name or type.
//
// `n = *s->next[i];` has `n`, `s`, `s->next`, `s->next[i]`, `*s->next[i]` and
// `i`. What is no expression, such as the name of a type, fails later, when it is evaluated.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lfcpa::cli {

struct Written {
  /// The bytes of the line that it takes up.
  size_t begin = 0;
  size_t end = 0;
  /// Those that stand for it and for no other: its last name or bracket, or its `*`.
  size_t own_begin = 0;
  size_t own_end = 0;
};

/// Of expressions with the same own bytes, the one that ends first comes first.
std::vector<Written> written_expressions(std::string_view line);

/// Equal for texts that differ only in their spaces.
std::string expression_key(std::string_view text);

/// The same, with `*` for each index that is no number, as `Spelling` writes it.
std::string key_with_any_index(std::string_view text);

} // namespace lfcpa::cli

// Words for messages: lists, and what a misspelt name may have meant.
#pragma once

#include "report/text.h"

#include <string>
#include <string_view>
#include <vector>

namespace lfcpa::cli {

std::string join(const std::vector<std::string> &parts, std::string_view separator = ", ");

/// `a, b, c and 7 more`.
std::string abridged(std::vector<std::string> parts, size_t most);

inline std::string in_quotes(const std::string &text) { return "'" + text + "'"; }

/// Insertions, deletions, replacements and swaps of neighbours, with case ignored.
size_t edit_distance(std::string_view a, std::string_view b);

/// The few candidates closest to `word`, best first. Those far behind the best are left out.
std::vector<std::string> nearest(const std::string &word, const std::vector<std::string> &choices);

/// A line to end a message with, such as `nearest members: next, text`; empty for no candidates.
std::string suggestion(const std::string &plural, const std::vector<std::string> &candidates);

/// With `?` for each control character but newline and tab, which a terminal would obey.
std::string printable(std::string text);

} // namespace lfcpa::cli

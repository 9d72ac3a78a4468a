#include "messages/text.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <set>

namespace lfcpa::cli {

std::string join(const std::vector<std::string> &parts, std::string_view separator) {
  std::string text;
  for (const std::string &part : parts) {
    if (&part != parts.data())
      text += separator;
    text += part;
  }
  return text;
}

std::string abridged(std::vector<std::string> parts, size_t most) {
  if (parts.size() <= most)
    return join(parts);
  const size_t rest = parts.size() - most;
  parts.resize(most);
  return join(parts) + " and " + std::to_string(rest) + " more";
}

size_t edit_distance(std::string_view a, std::string_view b) {
  // The work is the product of the lengths, and no one misspells beyond this.
  constexpr size_t kCompared = 128;
  a = a.substr(0, kCompared);
  b = b.substr(0, kCompared);
  const auto same = [&](size_t i, size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i - 1])) ==
           std::tolower(static_cast<unsigned char>(b[j - 1]));
  };
  std::vector<size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    std::swap(older, old);
    std::swap(old, row);
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
        row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

std::vector<std::string> nearest(const std::string &word, const std::vector<std::string> &choices) {
  constexpr size_t kMost = 5;
  std::set<std::pair<size_t, std::string>> ranked;
  for (const std::string &choice : choices) {
    if (choice.empty())
      continue;
    const bool abbreviates = word.size() >= 3 && choice.find(word) != std::string::npos;
    ranked.emplace(std::min(edit_distance(word, choice), abbreviates ? 2 : SIZE_MAX), choice);
  }
  std::vector<std::string> best;
  for (const auto &[distance, choice] : ranked) {
    if (best.size() == kMost || distance > ranked.begin()->first + 1)
      break;
    best.push_back(choice);
  }
  return best;
}

std::string suggestion(const std::string &plural, const std::vector<std::string> &candidates) {
  return candidates.empty() ? "" : "\nnearest " + plural + ": " + join(candidates);
}

std::string printable(std::string text) {
  for (char &c : text)
    if (std::iscntrl(static_cast<unsigned char>(c)) != 0 && c != '\n' && c != '\t')
      c = '?';
  return text;
}

} // namespace lfcpa::cli

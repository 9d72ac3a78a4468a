#include "ir/library/spelling.h"

#include <algorithm>
#include <cctype>
#include <iterator>
#include <set>
#include <utility>

namespace lfcpa {
namespace {

constexpr size_t kMostNames = 3;
constexpr size_t kLeastPercent = 30;

using Pairs = std::multiset<std::pair<int, int>>;

/// The pairs of neighbouring letters, with the name's two ends as letters.
Pairs pairs_of(std::string_view name) {
  Pairs pairs;
  int before = 0;
  for (const unsigned char letter : name)
    pairs.emplace(std::exchange(before, std::tolower(letter)), std::tolower(letter));
  pairs.emplace(before, 0);
  return pairs;
}

} // namespace

std::string nearest_names(std::string_view name, const std::vector<std::string> &known) {
  const Pairs wanted = pairs_of(name);
  std::set<std::pair<size_t, std::string_view>> ranked;
  for (const std::string &candidate : known) {
    const Pairs pairs = pairs_of(candidate);
    std::vector<Pairs::value_type> common;
    std::ranges::set_intersection(wanted, pairs, std::back_inserter(common));
    const size_t percent = 200 * common.size() / (wanted.size() + pairs.size());
    if (percent >= kLeastPercent)
      ranked.emplace(100 - percent, candidate);
  }
  std::string text;
  size_t count = 0;
  for (auto next = ranked.begin(); next != ranked.end() && count < kMostNames; ++next)
    text.append(count++ == 0 ? "; nearest: " : ", ").append(next->second);
  return text;
}

} // namespace lfcpa

// Counts that say how much was analysed, and how precisely. docs/dump.md defines each.
#pragma once

#include "solver/solution.h"

#include <string>
#include <vector>

namespace lfcpa {

struct Statistic {
  std::string key;
  uint64_t value = 0;
};

/// In the order of the line.
std::vector<Statistic> statistics(const Solution &solution);

/// `lfcpa: functions=3 exact=3 ...`, without a newline.
std::string statistics_line(const Solution &solution);

} // namespace lfcpa

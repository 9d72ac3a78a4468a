// Analyses a program in several ways, and writes the tables that the runtime checks a run against.
#pragma once

#include <set>

#include "unit.h"

namespace lfcpa::checker {

struct Settings {
  /// Where the tables go: one file for each of `types`, with that name.
  std::string folder = ".";
  /// `trust`, which is the product's default, and `ignore`. `prepare` gives each a program of its
  /// own, with its own heap objects, so each needs a run of its own.
  std::string types = "trust";
  /// The analyses that one run checks: `default`, a budget, a percentage of the work that the
  /// analysis before it did, `pre` for that one's pre-analysis, or, once, `contexts` for its sets
  /// by context.
  std::string budgets = "default";
  /// Faults: the line whose sets lose a pointee, or null, and that whose stores kill all targets.
  uint32_t drop = 0;
  uint32_t never_null = 0;
  uint32_t strong = 0;
  /// A line whose sites get the set of the first context in all the others.
  uint32_t swap = 0;

  /// Sets the member with that name. Throws if there is none.
  void set(const std::string &name, const std::string &value);
};

/// The hooks that the tables have a use for.
struct Needs {
  /// For the sites of all units in turn.
  std::vector<bool> sites;
  /// By function and origin: the calls that allocate or have redirects, in any copy.
  std::set<std::pair<FunctionId, uint32_t>> calls;
};

/// `program` has not been through `prepare`.
Needs tabulate(const Program &program, const std::vector<Unit> &units, const Settings &settings);

} // namespace lfcpa::checker

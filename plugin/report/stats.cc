// The size of a set is its number of objects, `null` and `?` aside. Offsets are not counted,
// because a coarser answer has fewer of them: `q[*]` would look better than `q[0], q[1]`.
#include "report/stats.h"

#include "report/uses.h"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>

namespace lfcpa {
namespace {

struct Shape {
  uint64_t objects = 0;
  bool unknown = false;
};

Shape shape_of(const Pointees &set) {
  Shape shape;
  ObjectId previous;
  for (const Location &location : set.locations) {
    const ObjectId object = location.object;
    if (object != previous && object != kNull && object != kUninitialized)
      ++shape.objects;
    shape.unknown = shape.unknown || object == kUnknown || object == kAnywhere;
    previous = object;
  }
  return shape;
}

/// Totals over the sets of one kind of use.
struct Tally {
  uint64_t sets = 0;
  uint64_t unknown = 0;
  uint64_t single = 0;
  uint64_t empty = 0;
  uint64_t objects = 0;

  void add(const Shape &shape) {
    ++sets;
    unknown += shape.unknown ? 1 : 0;
    single += shape.objects == 1 && !shape.unknown ? 1 : 0;
    empty += shape.objects == 0 ? 1 : 0;
    objects += shape.objects;
  }
};

/// Whether `set` has an object that `bound` neither holds nor stands for.
bool exceeds(const Solution &solution, const Pointees &set, const Pointees &bound) {
  if (bound.holds(kAnywhere))
    return false;
  const bool unknown = bound.holds(kUnknown);
  return std::ranges::any_of(set.locations, [&](const Location &location) {
    const ObjectId object = location.object;
    return object != kNull && object != kUninitialized && !bound.holds(object) &&
           !(unknown && solution.escaped(object));
  });
}

struct Precision {
  Tally derefs, calls, pre_derefs, pre_calls;
  uint64_t approximated = 0;
  uint64_t larger = 0;
};

Precision measure(const Solution &solution, const std::vector<FunctionId> &functions) {
  struct Comparison {
    Shape ours, pre;
    bool larger = false;
  };
  // Thousands of uses can share a set of thousands of members.
  boost::unordered_flat_map<std::pair<uint32_t, uint32_t>, Comparison> known;
  Precision result;
  for (FunctionId function : functions)
    for (const PointerUse &use : pointer_uses(solution, function)) {
      if (use.is_call() && !use.is_indirect_call())
        continue;
      const Pointees pre = solution.pre_analysis(function, use.pointer());
      const auto [entry, fresh] = known.try_emplace({use.pointees.id, pre.id});
      if (fresh)
        entry->second = {shape_of(use.pointees), shape_of(pre),
                         exceeds(solution, use.pointees, pre)};
      (use.is_call() ? result.calls : result.derefs).add(entry->second.ours);
      (use.is_call() ? result.pre_calls : result.pre_derefs).add(entry->second.pre);
      result.approximated += use.pointees.approximated ? 1 : 0;
      result.larger += entry->second.larger ? 1 : 0;
    }
  return result;
}

} // namespace

std::vector<Statistic> statistics(const Solution &solution) {
  const std::vector<FunctionId> functions = reached_functions(solution);
  uint64_t exact = 0, contexts = 0, merged = 0, flow_insensitive = 0, pre_analysis = 0;
  for (FunctionId function : functions) {
    const Fallbacks fallbacks = solution.fallbacks(function);
    exact += fallbacks.any() ? 0 : 1;
    merged += fallbacks.merged_contexts ? 1 : 0;
    flow_insensitive += fallbacks.flow_insensitive_memory ? 1 : 0;
    pre_analysis += fallbacks.pre_analysis ? 1 : 0;
    contexts += solution.contexts(function).size();
  }
  const Precision precision = measure(solution, functions);
  const SolverCounts counts = solution.counts();
  // No later key ends in one of the first six, so that a search for `unknown=` finds one field.
  return {
      {"functions", functions.size()},
      {"exact", exact},
      {"contexts", contexts},
      {"derefs", precision.derefs.sets},
      {"unknown", precision.derefs.unknown},
      {"single", precision.derefs.single},
      {"empty", precision.derefs.empty},
      {"targets", precision.derefs.objects},
      {"icalls", precision.calls.sets},
      {"unknown_icalls", precision.calls.unknown},
      {"single_icalls", precision.calls.single},
      {"empty_icalls", precision.calls.empty},
      {"targets_icalls", precision.calls.objects},
      {"unknown_pre", precision.pre_derefs.unknown},
      {"single_pre", precision.pre_derefs.single},
      {"targets_pre", precision.pre_derefs.objects},
      {"unknown_icalls_pre", precision.pre_calls.unknown},
      {"single_icalls_pre", precision.pre_calls.single},
      {"targets_icalls_pre", precision.pre_calls.objects},
      {"larger", precision.larger},
      {"approximated", precision.approximated},
      {"fallback_merged", merged},
      {"fallback_memory", flow_insensitive},
      {"fallback_pre", pre_analysis},
      {"made", counts.contexts_made},
      {"work", counts.work},
      {"work_pre", counts.pre_analysis_work},
      {"budget", counts.budget},
      {"folded", counts.folded},
  };
}

std::string statistics_line(const Solution &solution) {
  std::string line = "lfcpa:";
  for (const Statistic &statistic : statistics(solution))
    line += " " + statistic.key + "=" + std::to_string(statistic.value);
  return line;
}

} // namespace lfcpa

// The size of a set is its number of objects, `null` and `?` aside. Offsets are not counted,
// because a coarser answer has fewer of them: `q[*]` would look better than `q[0], q[1]`.
#include "report/stats.h"

#include "ir/hierarchy.h"
#include "report/overlap.h"
#include "report/signatures.h"
#include "report/uses.h"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>

namespace lfcpa {
namespace {

struct Shape {
  uint64_t objects = 0;
  uint64_t functions = 0;
  bool unknown = false;
  bool null = false;
  bool uninitialized = false;
};

Shape shape_of(const Program &program, const Pointees &set) {
  const std::vector<ObjectId> objects = objects_in(set);
  const auto is_function = [&](ObjectId object) {
    return program.objects[object].kind == ObjectKind::Function;
  };
  return {objects.size(), static_cast<uint64_t>(std::ranges::count_if(objects, is_function)),
          set.holds(kUnknown) || set.holds(kAnywhere), set.holds(kNull), set.holds(kUninitialized)};
}

/// Totals over the sets of one kind of use.
struct Tally {
  uint64_t sets = 0;
  uint64_t unknown = 0;
  uint64_t single = 0;
  uint64_t empty = 0;
  uint64_t objects = 0;
  uint64_t functions = 0;
  uint64_t null = 0;
  uint64_t uninitialized = 0;

  void add(const Shape &shape) {
    ++sets;
    unknown += shape.unknown ? 1 : 0;
    single += shape.objects == 1 && !shape.unknown ? 1 : 0;
    empty += shape.objects == 0 ? 1 : 0;
    objects += shape.objects;
    functions += shape.functions;
    null += shape.null ? 1 : 0;
    uninitialized += shape.uninitialized ? 1 : 0;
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

/// The measures of one analysis: ours, or the pre-analysis at the same places.
struct Measures {
  Tally derefs, calls;
  /// Each dereference once for each context that reaches it.
  Tally in_contexts;
  Overlap overlap;
};

class Precision {
public:
  Measures ours, pre;
  Tally virtual_calls;
  uint64_t by_signature = 0;
  uint64_t by_hierarchy = 0;
  uint64_t beyond_hierarchy = 0;
  uint64_t approximated = 0;
  uint64_t larger = 0;

  explicit Precision(const Solution &solution)
      : solution_(solution), signatures_(solution.program()), hierarchy_(solution.program()) {}

  void add(const PointerUse &use) {
    const Pointees bound = solution_.pre_analysis(use.point, use.pointer());
    const auto [entry, fresh] = exceeding_.try_emplace({use.pointees.id, bound.id});
    if (fresh)
      entry->second = exceeds(solution_, use.pointees, bound);
    larger += entry->second ? 1 : 0;
    approximated += use.pointees.approximated ? 1 : 0;
    if (use.is_call()) {
      ours.calls.add(shape(use.pointees));
      pre.calls.add(shape(bound));
      by_signature += signatures_.matches(use.statement->type);
      if (is_virtual_call(*use.statement))
        add_virtual_call(use);
    } else {
      add_dereference(use, bound);
    }
  }

private:
  Shape shape(const Pointees &set) {
    const auto [entry, fresh] = shapes_.try_emplace(set.id);
    if (fresh)
      entry->second = shape_of(solution_.program(), set);
    return entry->second;
  }

  void add_virtual_call(const PointerUse &use) {
    const std::vector<ObjectId> &allowed = hierarchy_.targets(*use.statement);
    const auto is_beyond = [&](const Location &target) {
      return solution_.program().objects[target.object].kind == ObjectKind::Function &&
             !std::ranges::binary_search(allowed, target.object);
    };
    virtual_calls.add(shape(use.pointees));
    by_hierarchy += allowed.size();
    beyond_hierarchy += std::ranges::any_of(use.pointees.locations, is_beyond) ? 1 : 0;
  }

  void add_dereference(const PointerUse &use, const Pointees &bound) {
    ours.derefs.add(shape(use.pointees));
    pre.derefs.add(shape(bound));
    ours.overlap.add(use.pointees, use.statement->writes);
    pre.overlap.add(bound, use.statement->writes);
    for (ContextId context : solution_.contexts(use.point.function))
      if (solution_.reached(use.point, context))
        if (const auto set = solution_.pointees(use.point, use.pointer(), {}, context)) {
          ours.in_contexts.add(shape(*set));
          pre.in_contexts.add(shape(bound));
        }
  }

  const Solution &solution_;
  SignatureMatching signatures_;
  ClassHierarchy hierarchy_;
  // Thousands of uses can share a set of thousands of members.
  boost::unordered_flat_map<uint32_t, Shape> shapes_;
  boost::unordered_flat_map<std::pair<uint32_t, uint32_t>, bool> exceeding_;
};

} // namespace

std::vector<Statistic> statistics(const Solution &solution) {
  const std::vector<FunctionId> functions = reached_functions(solution);
  uint64_t exact = 0, contexts = 0, merged = 0, flow_insensitive = 0, pre_analysis = 0;
  Precision precision(solution);
  for (FunctionId function : functions) {
    for (const PointerUse &use : pointer_uses(solution, function))
      if (!use.is_call() || use.is_indirect_call())
        precision.add(use);
    const Fallbacks fallbacks = solution.fallbacks(function);
    exact += fallbacks.any() ? 0 : 1;
    merged += fallbacks.merged_contexts ? 1 : 0;
    flow_insensitive += fallbacks.flow_insensitive_memory ? 1 : 0;
    pre_analysis += fallbacks.pre_analysis ? 1 : 0;
    contexts += solution.contexts(function).size();
  }
  const Measures &ours = precision.ours, &pre = precision.pre;
  const SolverCounts counts = solution.counts();
  // No later key ends in one of the first six, so that a search for `unknown=` finds one field.
  return {
      {"functions", functions.size()},
      {"exact", exact},
      {"contexts", contexts},
      {"derefs", ours.derefs.sets},
      {"unknown", ours.derefs.unknown},
      {"single", ours.derefs.single},
      {"empty", ours.derefs.empty},
      {"targets", ours.derefs.objects},
      {"icalls", ours.calls.sets},
      {"unknown_icalls", ours.calls.unknown},
      {"single_icalls", ours.calls.single},
      {"empty_icalls", ours.calls.empty},
      {"targets_icalls", ours.calls.objects},
      {"unknown_pre", pre.derefs.unknown},
      {"single_pre", pre.derefs.single},
      {"targets_pre", pre.derefs.objects},
      {"unknown_icalls_pre", pre.calls.unknown},
      {"single_icalls_pre", pre.calls.single},
      {"targets_icalls_pre", pre.calls.objects},
      {"larger", precision.larger},
      {"approximated", precision.approximated},
      {"fallback_merged", merged},
      {"fallback_memory", flow_insensitive},
      {"fallback_pre", pre_analysis},
      {"made", counts.contexts_made},
      {"work", counts.work},
      {"work_pre", counts.pre_analysis_work},
      {"budget", counts.budget},
      {"folded", 0},
      {"pairs", ours.overlap.pairs()},
      {"overlap", ours.overlap.overlapping_pairs(solution)},
      {"overlap_pre", pre.overlap.overlapping_pairs(solution)},
      {"callees", ours.calls.functions},
      {"callees_pre", pre.calls.functions},
      {"callees_signature", precision.by_signature},
      {"null", ours.derefs.null},
      {"null_pre", pre.derefs.null},
      {"undefined", ours.derefs.uninitialized},
      {"undefined_pre", pre.derefs.uninitialized},
      {"derefs_context", ours.in_contexts.sets},
      {"targets_context", ours.in_contexts.objects},
      {"targets_context_pre", pre.in_contexts.objects},
      {"null_context", ours.in_contexts.null},
      {"null_context_pre", pre.in_contexts.null},
      {"undefined_context", ours.in_contexts.uninitialized},
      {"undefined_context_pre", pre.in_contexts.uninitialized},
      {"vcalls", precision.virtual_calls.sets},
      {"unknown_vcalls", precision.virtual_calls.unknown},
      {"single_vcalls", precision.virtual_calls.single},
      {"callees_vcalls", precision.virtual_calls.functions},
      {"callees_hierarchy", precision.by_hierarchy},
      {"beyond_hierarchy", precision.beyond_hierarchy},
  };
}

std::string statistics_line(const Solution &solution) {
  std::string line = "lfcpa:";
  for (const Statistic &statistic : statistics(solution))
    line += " " + statistic.key + "=" + std::to_string(statistic.value);
  return line;
}

} // namespace lfcpa

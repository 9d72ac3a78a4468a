// The checker's plugin: analyses a unit as the product does, then instruments it. A program has
// one such unit, or one link under -flto -flto-partition=none, and is linked with the runtime.
//
// Options, as -fplugin-arg-checker-NAME=VALUE:
//   budgets=LIST   the analyses to check, all in one run: `default`, a budget, a percentage of the
//                  work that the analysis before it did, `pre` for that one's pre-analysis, or
//                  `large` to fold and defer all that a large program would
//   late           run on optimized code, where `optimize` does; needed with -flto
//   drop=LINE      lose a pointee of the accesses on that line
//   strong=LINE    let the stores on that line kill all their targets
#include "ir/prepare.h"

#include <cstdio>
#include <fmt/format.h>
#include <stdexcept>

#include "faults.h"
#include "instrument.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

namespace lfcpa::checker {
namespace {

struct Settings {
  std::string budgets = "default";
  bool late = false;
  uint32_t drop = 0;
  uint32_t strong = 0;
};

Settings parse(std::span<const plugin_argument> arguments) {
  Settings settings;
  for (const plugin_argument &argument : arguments) {
    const std::string name = argument.key;
    const std::string value = argument.value ? argument.value : "";
    if (name == "budgets")
      settings.budgets = value;
    else if (name == "late")
      settings.late = true;
    else if (name == "drop")
      settings.drop = std::stoul(value);
    else if (name == "strong")
      settings.strong = std::stoul(value);
    else
      throw std::invalid_argument("unknown option " + name);
  }
  return settings;
}

SolverOptions solver_options(const std::string &budget, const std::optional<Solution> &previous) {
  if (budget == "default")
    return {};
  if (budget == "large")
    return {.defer_after = 0, .fold_all = true};
  if (!budget.ends_with('%'))
    return {.budget = std::stoull(budget)};
  return {.budget = previous.value().counts().work * std::stoull(budget) / 100 + 1};
}

/// What is known before the program runs, in the form of the runtime's counts.
void print_counts(const std::string &name, const Solution &solution,
                  const std::vector<Answer> &answers) {
  std::map<std::string, size_t> counts;
  for (const Answer &answer : answers) {
    counts["sites"] += answer.pointees ? 1 : 0;
    counts["unknown_sites"] += answer.pointees && answer.pointees->holds(kUnknown) ? 1 : 0;
  }
  for (FunctionId function : solution.program().functions.ids()) {
    const Fallbacks fallbacks = solution.fallbacks(function);
    counts["merged_contexts"] += fallbacks.merged_contexts ? 1 : 0;
    counts["flow_insensitive_memory"] += fallbacks.flow_insensitive_memory ? 1 : 0;
    counts["pre_analysis"] += fallbacks.pre_analysis ? 1 : 0;
  }
  std::string line = "lfcpa-check " + name + ":";
  for (const auto &[key, count] : counts)
    line += fmt::format(" {}={}", key, count);
  fprintf(stderr, "%s\n", line.c_str());
}

void check_unit(const Settings &settings) {
  Translation translation = translate();
  if (!translation.failures.empty())
    throw std::runtime_error("not translated: " + translation.failures.front().reason);
  prepare(translation.program);
  if (settings.strong != 0)
    make_updates_strong(translation.program, settings.strong);
  const std::vector<Site> sites = find_sites(translation);
  const std::vector<ObjectId> statics = static_objects(translation);
  Tables tables(translation, sites, statics);
  std::optional<Solution> solution;
  std::istringstream budgets(settings.budgets);
  for (std::string budget; std::getline(budgets, budget, ',');) {
    if (budget != "pre")
      solution = solve(translation.program, solver_options(budget, solution));
    std::vector<Answer> answers;
    answers.reserve(sites.size());
    for (const Site &site : sites)
      answers.push_back((budget == "pre" ? pre_analysis_answer : answer)(solution.value(), site));
    if (settings.drop != 0)
      drop_pointees(sites, answers, settings.drop);
    print_counts(budget, solution.value(), answers);
    tables.add_analysis(budget, solution.value(), answers);
  }
  instrument(translation, sites, statics, tables);
}

const pass_data kPassData = {SIMPLE_IPA_PASS, "*checker", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0};

class Pass : public simple_ipa_opt_pass {
public:
  explicit Pass(Settings settings)
      : simple_ipa_opt_pass(kPassData, g), settings_(std::move(settings)) {}

  unsigned execute(function * /*none*/) override {
    try {
      check_unit(settings_);
    } catch (const std::exception &failure) {
      fatal_error(UNKNOWN_LOCATION, "checker: %s", failure.what());
    }
    return 0;
  }

private:
  Settings settings_;
};

} // namespace
} // namespace lfcpa::checker

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version * /*version*/) {
  using namespace lfcpa::checker;
  try {
    const Settings settings = parse({plugin->argv, static_cast<size_t>(plugin->argc)});
    register_pass_info position{new Pass(settings),
                                settings.late ? "simdclone" : "build_ssa_passes", 1,
                                settings.late ? PASS_POS_INSERT_BEFORE : PASS_POS_INSERT_AFTER};
    register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, nullptr, &position);
    return 0;
  } catch (const std::exception &failure) {
    error("checker: %s", failure.what());
    return 1;
  }
}

#include "tabulate.h"

#include "ir/prepare.h"

#include <cstdio>
#include <fstream>
#include <sstream>

#include "faults.h"
#include "tables.h"

namespace lfcpa::checker {
namespace {

std::vector<std::string> split(const std::string &list) {
  std::vector<std::string> words;
  std::istringstream text(list);
  for (std::string word; std::getline(text, word, ',');)
    words.push_back(word);
  return words;
}

TypeRules type_rules(const std::string &types) {
  if (types != "trust" && types != "ignore")
    throw std::invalid_argument("types are trust or ignore, not " + types);
  return types == "trust" ? TypeRules::ByUnit : TypeRules::Ignore;
}

SolverOptions solver_options(const std::string &budget, const std::optional<Solution> &previous) {
  if (budget == "default")
    return {};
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
    line += " " + key + "=" + std::to_string(count);
  fprintf(stderr, "%s\n", line.c_str());
}

/// A site that only some contexts make a claim about needs its hook too.
void add_contexts(Tables &tables, const Solution &solution, const std::vector<Question> &asked,
                  const Settings &settings, Needs &needs) {
  tables.add_entries(solution);
  for (size_t site = 0; site < asked.size(); ++site) {
    const std::optional<Point> &point = asked[site].point;
    if (!point || asked[site].site->kind == SiteKind::Block)
      continue;
    const auto contexts = solution.contexts(point->function);
    for (size_t index = 0; contexts.size() > 1 && index < contexts.size(); ++index) {
      const bool swapped = asked[site].site->line == settings.swap;
      const Answer own = answer(solution, asked[site], contexts[swapped ? 0 : index]);
      tables.add_own_set(contexts[index], site, own);
      needs.sites[site] = needs.sites[site] || own.absent != CHECK_NO_CLAIM;
    }
  }
}

void tabulate_for(const std::string &types, Program program, const std::vector<Unit> &units,
                  const Settings &settings, Needs &needs) {
  const size_t source_objects = program.objects.size();
  prepare(program, {.types = type_rules(types)});
  if (settings.strong != 0)
    make_updates_strong(program, settings.strong);
  const std::vector<Question> asked = questions(program, units);
  needs.sites.resize(asked.size());
  std::optional<Tables> made;
  std::optional<Solution> solution;
  for (const std::string &budget : split(settings.budgets)) {
    if (budget != "pre" && budget != "contexts")
      solution = solve(program, solver_options(budget, solution));
    Tables &tables = made ? *made : made.emplace(solution.value(), source_objects, units);
    std::vector<Answer> answers;
    for (const Question &question : asked)
      answers.push_back(budget == "pre" ? pre_analysis_answer(solution.value(), question)
                                        : answer(solution.value(), question));
    drop_pointees(asked, answers, settings.drop);
    deny_null(asked, answers, settings.never_null);
    for (size_t site = 0; site < answers.size(); ++site)
      needs.sites[site] = needs.sites[site] || answers[site].absent != CHECK_NO_CLAIM;
    print_counts(types + "/" + budget, solution.value(), answers);
    tables.add_analysis(types + "/" + budget, solution.value(), answers);
    if (budget == "contexts")
      add_contexts(tables, solution.value(), asked, settings, needs);
  }
  const Tables &tables = made.value();
  needs.calls.insert(tables.listed_calls().begin(), tables.listed_calls().end());
  const std::string path = settings.folder + "/" + types;
  if (std::ofstream file(path, std::ios::binary); !(file << tables.bytes() << std::flush))
    throw std::runtime_error("cannot write " + path);
}

} // namespace

void Settings::set(const std::string &name, const std::string &value) {
  if (name == "folder")
    folder = value;
  else if (name == "types")
    types = value;
  else if (name == "budgets")
    budgets = value;
  else if (name == "drop")
    drop = std::stoul(value);
  else if (name == "never_null")
    never_null = std::stoul(value);
  else if (name == "swap")
    swap = std::stoul(value);
  else if (name == "strong")
    strong = std::stoul(value);
  else
    throw std::invalid_argument("unknown option " + name);
}

Needs tabulate(const Program &program, const std::vector<Unit> &units, const Settings &settings) {
  Needs needs;
  for (const std::string &types : split(settings.types))
    tabulate_for(types, program, units, settings, needs);
  return needs;
}

} // namespace lfcpa::checker

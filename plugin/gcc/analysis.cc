#include "gcc/analysis.h"

#include "gcc/crashes.h"
#include "gcc/isolate.h"
#include "ir/emit.h"
#include "ir/interrupts.h"
#include "ir/tables.h"

#include "gcc/marks.h"
#include "gcc/probes.h"
#include "gcc/translate/symbols.h"
#include "gcc/writeback/writeback.h"

namespace lfcpa {
namespace {

constexpr const char *kNoAnswers = "; every answer is unknown";

/// The matter is the plugin's, so it must not stop a build that has `-Werror`.
void warn(location_t at, const std::string &text) {
  const bool as_error = versions::exchange_werror(false);
  warning_at(at, 0, "lfcpa: %s", text.c_str());
  versions::exchange_werror(as_error);
}

void warn_of_failure(location_t at, const std::string &activity, const char *reason,
                     const char *consequence) {
  warn(at, "internal failure while " + activity + ": " + reason + consequence);
}

bool guarded(const char *activity, const char *consequence, const std::function<void()> &work) {
  try {
    stop_on_crash(activity, work);
    return true;
  } catch (const std::exception &error) {
    warn_of_failure(UNKNOWN_LOCATION, activity, error.what(), consequence);
  } catch (...) {
    warn_of_failure(UNKNOWN_LOCATION, activity, "an unknown exception", consequence);
  }
  return false;
}

bool compiler_acts(const Options &options) {
  return options.changes_code() || writeback::wants_solution();
}

/// Adds what the linker, the hardware and the unit's assembly do.
void apply_marks(Translation &translation, const Options &options) {
  Program &program = translation.program;
  Marks marks = find_marks(translation);
  expose_to_assembly(program, marks);
  if (!compiler_acts(options)) {
    // At the link of -flto, an object file without GIMPLE can add entries.
    if (program.closed && flag_whole_program)
      bind_tables(program, tables_by_section(program, marks), marks);
    add_context_switch(program, marks);
  }
  start_interrupts(program, marks);
}

/// GCC takes a name's set to hold wherever it moves the definition, also out of a branch.
void forget_tests(Program &program) {
  for (Function &function : program.functions)
    each_statement(function, [](Statement &statement) {
      if (statement.op == Op::Test)
        statement = {.origin = statement.origin};
    });
}

/// A compiler acts on the sets that it is handed, so those rest on types only if the user says so.
bool prepare_or_complain(Program &program, const Options &options) {
  PrepareOptions prepared = options.prepare;
  if (prepared.types == TypeRules::ByUnit &&
      (options.solver.model == Model::Paper || compiler_acts(options)))
    prepared.types = TypeRules::Ignore;
  if (options.changes_code())
    forget_tests(program);
  // A client can ask about the locals of any function, and a copy has its own.
  prepared.makers = !writeback::wants_solution();
  try {
    for (const std::string &text : prepare(program, prepared))
      warn(UNKNOWN_LOCATION, text);
    return true;
  } catch (const BadOption &mistake) {
    error_at(UNKNOWN_LOCATION, "lfcpa: %s", mistake.what());
    return false;
  }
}

} // namespace

bool guarded(const char *activity, const std::function<void()> &work) noexcept {
  return guarded(activity, "", work);
}

void recoverable(const char *activity, const std::function<void()> &work) noexcept {
  if (const auto crash = undo_on_crash(activity, [&] { guarded(activity, work); }))
    warn_of_failure(UNKNOWN_LOCATION, activity, crash->c_str(), "");
}

void warn_of_crash(const std::string &reason) {
  warn_of_failure(UNKNOWN_LOCATION, "analysing", reason.c_str(), kNoAnswers);
}

void warn_of_failures(const Translation &translation) {
  for (const Failure &failure : translation.failures)
    warn_of_failure(DECL_SOURCE_LOCATION(failure.node->decl),
                    "translating '" + source_name(failure.node->decl) + "'", failure.reason.c_str(),
                    "; it is treated as outside code");
}

std::unique_ptr<Analysis> analyse(const Options &options, const BeforeSolving &before_solving) {
  auto analysis = std::make_unique<Analysis>();
  const auto work = [&] {
    analysis->translation =
        translate({.probes = !symtab->global_info_ready, .consumes_bodies = is_isolated()});
    warn_of_failures(analysis->translation);
    apply_marks(analysis->translation, options);
    // The note of a probe needs its statement.
    if (is_isolated() && !has_probes(analysis->translation.program))
      drop_sources(analysis->translation);
    if (!prepare_or_complain(analysis->translation.program, options))
      return;
    SolverOptions solver = options.solver;
    if (before_solving)
      before_solving(analysis->translation, solver);
    analysis->solution = solve(analysis->translation.program, solver);
  };
  if (const auto crash =
          undo_on_crash("analysing", [&] { guarded("analysing", kNoAnswers, work); }))
    warn_of_crash(*crash);
  return analysis;
}

} // namespace lfcpa

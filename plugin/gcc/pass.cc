// For a unit, the pass runs after `build_ssa_passes`, where bodies are in SSA form and still true
// to the source. With `-flto` it runs at the link instead, after `whole-program` has applied the
// linker's resolution and before any other pass decides anything.
#include "gcc/pass.h"

#include "gcc/crashes.h"
#include "gcc/isolate.h"
#include "report/dump.h"
#include "report/json.h"
#include "report/output.h"
#include "report/stats.h"
#include "report/trace.h"

#include <system_error>

#include "gcc/probes.h"
#include "gcc/writeback/writeback.h"

#include <langhooks.h>

namespace lfcpa {
namespace {

void write_dump(const Analysis &analysis, const Names *names) {
  const std::string text =
      analysis.solution && names
          ? dump_text(*analysis.solution, *names, {.details = (dump_flags & TDF_DETAILS) != 0})
          : "The analysis failed: every answer is unknown.\n";
  if (fwrite(text.data(), 1, text.size(), dump_file) != text.size() || fflush(dump_file) != 0)
    error_at(UNKNOWN_LOCATION, "lfcpa: cannot write the dump %qs: %m", dump_file_name);
}

void write_json(const Solution &solution, const Names &names, const Options &options) {
  const std::string path =
      options.json_file.empty() ? std::string(aux_base_name) + ".lfcpa.json" : options.json_file;
  const std::string text = json_text(solution, names);
  try {
    write_file(path, text);
  } catch (const std::system_error &failure) {
    error_at(UNKNOWN_LOCATION, "lfcpa: %s", failure.what());
  }
}

void report(const Analysis &analysis, const Options &options) {
  const Program &program = analysis.translation.program;
  std::optional<Names> names;
  if (analysis.solution && (dump_file || options.json || options.trace || has_probes(program)))
    guarded("naming objects", [&] { names.emplace(program, options.solver.model); });
  guarded("answering probes", [&] { emit_probe_notes(analysis, names ? &*names : nullptr); });
  if (dump_file)
    guarded("writing the dump", [&] { write_dump(analysis, names ? &*names : nullptr); });
  if (!analysis.solution)
    return;
  if (options.json && names)
    guarded("writing JSON", [&] { write_json(*analysis.solution, *names, options); });
  if (options.trace && names)
    guarded("tracing", [&] { fputs(trace_text(*analysis.solution, *names).c_str(), stderr); });
  if (options.stats)
    guarded("counting",
            [&] { fprintf(stderr, "%s\n", statistics_line(*analysis.solution).c_str()); });
}

void solve_and_report(Options options) {
  options.solver.keep_facts = dump_file != nullptr;
  std::unique_ptr<Analysis> analysis = analyse(options, writeback::before_solving);
  report(*analysis, options);
  writeback::after_solving(std::move(analysis));
}

void report_no_answers(const Options &options) {
  auto analysis = std::make_unique<Analysis>(Analysis{translate()});
  report(*analysis, options);
  writeback::after_solving(std::move(analysis));
}

/// Says how `work` crashed, if it did. Attributes and clients of the API need the bodies in the
/// compiler's own process.
std::optional<std::string> attempt(const char *activity, const std::function<void()> &work) {
  const auto guarded_work = [&] { guarded(activity, work); };
  return in_lto_p && !writeback::wants_solution() ? run_isolated(guarded_work)
                                                  : undo_on_crash(activity, guarded_work);
}

void run(const Options &options) {
  if (const auto crash = attempt("analysing", [&] { solve_and_report(options); })) {
    warn_of_crash(*crash);
    attempt("reporting", [&] { report_no_answers(options); });
  }
}

/// `embed` leaves the solving to the `lfcpa` command, unless something here needs the answers.
bool wants_solution(const Options &options) {
  return !options.embed || options.dump || options.stats || options.trace || options.json ||
         writeback::wants_solution();
}

template <class Base>
class AnalysisPass : public Base {
public:
  explicit AnalysisPass(const Options &options) : options_(&options) {}

  bool gate(function * /*unused*/) override {
    return (in_lto_p ? !flag_ltrans : !flag_generate_lto) && wants_solution(*options_);
  }

  unsigned execute(function * /*unused*/) override {
    guarded("analysing", [&] { run(*options_); });
    // GCC would add every function's GIMPLE to an open dump. It still closes the file.
    set_dump_file(nullptr);
    return 0;
  }

private:
  const Options *options_;
};

constexpr pass_data describe_pass(opt_pass_type type) {
  return {type, "lfcpa", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0};
}

/// A pass among the regular IPA passes must be one too. This one has no summaries or transforms.
class LinkTimePass : public ipa_opt_pass_d {
public:
  LinkTimePass()
      : ipa_opt_pass_d(describe_pass(IPA_PASS), g, nullptr, nullptr, nullptr, nullptr, nullptr,
                       nullptr, 0, nullptr, nullptr) {}
};

class UnitPass : public simple_ipa_opt_pass {
public:
  UnitPass() : simple_ipa_opt_pass(describe_pass(SIMPLE_IPA_PASS), g) {}
};

} // namespace

bool is_link_time() { return std::string_view(lang_hooks.name) == "GNU GIMPLE"; }

void register_analysis_pass(const char *plugin, const Options &options) {
  // GCC's pass manager owns the pass.
  register_pass_info where{nullptr, "build_ssa_passes", 1, PASS_POS_INSERT_AFTER};
  if (is_link_time()) {
    where.pass = new AnalysisPass<LinkTimePass>(options);
    where.reference_pass_name = "whole-program";
  } else {
    where.pass = new AnalysisPass<UnitPass>(options);
  }
  register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &where);
  // GCC reads its dump flags before it loads plugins, so the flag has to be given again.
  if (options.dump)
    g->get_dumps()->dump_switch_p(options.details ? "ipa-lfcpa-details" : "ipa-lfcpa");
}

} // namespace lfcpa

#include "cli/analysis.h"

#include "messages/failure.h"
#include "messages/progress.h"
#include "messages/tell.h"
#include "messages/text.h"
#include "report/stats.h"
#include "report/trace.h"

#include <cstdio>

namespace lfcpa::cli {
namespace {

namespace fs = std::filesystem;

/// How many folders above the program can be the top of a tree that has moved with it.
constexpr int kFoldersAbove = 3;

/// Which functions keep `--types ignore` although nobody asked for it; empty if none does.
std::string untrusted(const Program &program) {
  std::vector<std::string> parts;
  for (const auto &[aliasing, cause] :
       {std::pair{Aliasing::Waived, " built with -fno-strict-aliasing"},
        {Aliasing::Unrecorded, " embedded in format 1, by an older plugin"}})
    if (const auto count =
            std::ranges::count_if(program.functions, [aliasing = aliasing](const Function &each) {
              return !each.synthetic && each.aliasing == aliasing;
            }))
      parts.push_back(counted(count, "function") + cause);
  if (parts.empty())
    return {};
  return "types are not trusted in " + join(parts) +
         "\nsets are larger for it; --types trust relies on types there too, and --types ignore "
         "nowhere";
}

} // namespace

std::vector<std::string> linked_files(const Input &input) {
  std::vector<std::string> files = {input.path};
  files.insert(files.end(), input.libraries.begin(), input.libraries.end());
  return files;
}

SourceSearch source_search(const Setup &setup) {
  SourceSearch search{setup.source_roots};
  std::error_code error;
  fs::path folder = fs::weakly_canonical(setup.input.path, error).parent_path();
  for (int up = 0; up <= kFoldersAbove && folder.has_relative_path(); ++up) {
    search.guesses.push_back(folder);
    folder = folder.parent_path();
  }
  search.guesses.emplace_back(".");
  for (const std::string &file : linked_files(setup.input))
    if (const fs::file_time_type written = fs::last_write_time(file, error); !error)
      search.built = std::max(search.built.value_or(written), written);
  return search;
}

Analysis::Analysis(const Setup &setup) : setup_(setup), loaded_(load(setup.input)) {
  // `load` has told these.
  for (const std::string &text : loaded_.notes)
    notes_.push_back({"note", text});
  if (!loaded_.coverage.complete())
    note("note",
         describe(loaded_.coverage) +
             (setup.input.closed ? "\nthat code is the outside world; it is assumed to name "
                                   "none of the program's symbols"
                                 : "\nthat code is the outside world, and may use any external "
                                   "symbol; --closed assumes that it names none"));
}

void Analysis::note(const std::string &kind, const std::string &text) {
  tell(kind, text);
  notes_.push_back({kind, text});
}

void Analysis::prepare() {
  if (setup_.solver.model == Model::Paper && setup_.prepare.types == TypeRules::ByUnit)
    setup_.prepare.types = TypeRules::Ignore;
  if (const std::string text = untrusted(loaded_.program);
      !text.empty() && setup_.prepare.types == TypeRules::ByUnit)
    note("note", text);
  std::vector<std::string> warnings;
  try {
    const Progress progress("preparing the program");
    warnings = lfcpa::prepare(loaded_.program, setup_.prepare);
  } catch (const BadOption &error) {
    throw Failure(Status::Usage, error.what());
  }
  for (const std::string &warning : warnings)
    note("warning", warning);
}

void Analysis::solve() {
  {
    const Progress progress("analysing " + counted(loaded_.program.functions.size(), "function"));
    solution_ = lfcpa::solve(loaded_.program, setup_.solver);
    names_.emplace(loaded_.program, setup_.solver.model);
  }
  if (setup_.trace)
    std::fputs(trace_text(*solution_, *names_).c_str(), stderr);
  if (setup_.stats)
    std::fprintf(stderr, "%s\n", statistics_line(*solution_).c_str());
}

} // namespace lfcpa::cli

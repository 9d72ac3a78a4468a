#include "cli/analysis.h"

#include "cli/commands.h"
#include "messages/failure.h"
#include "messages/progress.h"
#include "messages/text.h"

namespace lfcpa::cli {

Analysis analyse(Program &program, const AnalysisOptions &options) {
  const Progress progress("analysing " + counted(program.functions.size(), "function"));
  PrepareOptions prepared = options.prepare;
  if (options.solver.model == Model::Paper && prepared.types == TypeRules::ByUnit)
    prepared.types = TypeRules::Ignore;
  try {
    for (const std::string &warning : prepare(program, prepared))
      tell("warning", warning);
  } catch (const BadOption &error) {
    throw Failure(Status::Usage, error.what());
  }
  return {solve(program, options.solver), Names(program, options.solver.model)};
}

} // namespace lfcpa::cli

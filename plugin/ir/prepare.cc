#include "ir/prepare.h"

#include "ir/aliases.h"
#include "ir/copies.h"
#include "ir/copy_helpers.h"
#include "ir/heap.h"
#include "ir/interrupts.h"
#include "ir/kernel.h"
#include "ir/library/apply.h"
#include "ir/library/unmatched.h"
#include "ir/start.h"
#include "ir/unset.h"
#include "ir/views.h"
#include "ir/wrappers/allocators.h"

namespace lfcpa {

namespace {

void decide_trust(Program &program, TypeRules rules) {
  for (Function &function : program.functions) {
    function.trusts_types = rules == TypeRules::ByUnit ? function.aliasing == Aliasing::Strict
                                                       : rules == TypeRules::Trust;
    program.trusts_types |= function.trusts_types;
  }
}

} // namespace

std::vector<std::string> prepare(Program &program, const PrepareOptions &options) {
  const UserModels user_models(options.model_files);
  std::vector<std::string> warnings = unmatched_names(program, user_models, options.allocators);
  for (std::string &warning : start_named_interrupts(program, options.interrupts))
    warnings.push_back(std::move(warning));
  decide_trust(program, options.types);
  resolve_aliases(program);
  Runtime runtime(program);
  apply_models(program, runtime, user_models);
  model_kernel(program, runtime);
  build_start(program, runtime);
  runtime.finish();
  drop_calls_behind_unset_pointers(program);
  show_copies_at_calls(program);
  separate_allocations(program, options);
  separate_queues(program);
  close_copies(program);
  choose_views(program);
  mark_blocks(program);
  mark_passing_vtables(program);
  if (options.wrappers && options.makers) {
    separate_makers(program);
    separate_inline_functions(program);
  }
  find_first_values(program);
  return warnings;
}

} // namespace lfcpa

#include "ir/prepare.h"

#include "ir/aliases.h"
#include "ir/copies.h"
#include "ir/library/apply.h"
#include "ir/start.h"
#include "ir/wrappers/allocators.h"

namespace lfcpa {

void prepare(Program &program, const PrepareOptions &options) {
  resolve_aliases(program);
  Runtime runtime(program);
  const bool calls_outside = apply_models(program, runtime);
  build_start(program, runtime, calls_outside);
  runtime.finish(calls_outside || !program.closed);
  separate_allocations(program, options);
  close_copies(program);
}

} // namespace lfcpa

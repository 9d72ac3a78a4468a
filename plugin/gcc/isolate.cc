#include "gcc/isolate.h"

#include "gcc/crashes.h"

#include <csignal>
#include <cstdlib>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "gcc/gcc.h"

#include <diagnostic.h>

namespace lfcpa {
namespace {

/// What the copy leaves in shared memory. Its exit status is lost if SIGCHLD is ignored.
struct Outcome {
  bool finished = false;
  int errors = 0;
};

bool in_copy = false;

[[noreturn]] void run_in_copy(const std::function<void()> &work, Outcome &outcome) {
  in_copy = true;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // GCC's handler would ask for a bug report, and remove the compiler's output files.
  die_on_crash();
  const int earlier_errors = errorcount;
  work();
  outcome = {true, errorcount - earlier_errors};
  // Diagnostics in JSON are held back until this.
  diagnostic_finish(global_dc);
  fflush(nullptr);
  _exit(EXIT_SUCCESS);
}

} // namespace

bool is_isolated() { return in_copy; }

std::optional<std::string> run_isolated(const std::function<void()> &work) {
  void *shared =
      mmap(nullptr, sizeof(Outcome), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  fflush(nullptr);
  const pid_t copy = shared == MAP_FAILED ? -1 : fork();
  if (copy == 0)
    run_in_copy(work, *new (shared) Outcome);
  int status = 0;
  Outcome outcome{.finished = true};
  if (copy < 0) {
    work();
  } else {
    while (waitpid(copy, &status, 0) < 0 && errno == EINTR)
      continue;
    outcome = *static_cast<const Outcome *>(shared);
  }
  if (shared != MAP_FAILED)
    munmap(shared, sizeof(Outcome));
  errorcount += outcome.errors;
  if (outcome.finished)
    return std::nullopt;
  return WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it ended early";
}

} // namespace lfcpa

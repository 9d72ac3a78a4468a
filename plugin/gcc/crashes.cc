#include "gcc/crashes.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string_view>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

namespace lfcpa {
namespace {

constexpr std::array kCrashSignals{SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};

/// A copy of the compiler that sleeps until it is sent the number of a signal.
struct Spare {
  pid_t process = -1;
  int socket = -1;
};

Spare spare;
/// Null while GCC's own handlers are in place.
const char *current_activity = nullptr;
bool watched = false;

int wait_for(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, 0) < 0)
    if (errno != EINTR)
      return W_EXITCODE(EXIT_FAILURE, 0);
  return status;
}

/// The driver waits for this process, which therefore stays, and passes on the spare's result.
void hand_over(int crash) {
  signal(SIGCHLD, SIG_DFL);
  if (send(spare.socket, &crash, sizeof crash, MSG_NOSIGNAL) != sizeof crash)
    return;
  const int status = wait_for(spare.process);
  if (WIFSIGNALED(status)) {
    signal(WTERMSIG(status), SIG_DFL);
    raise(WTERMSIG(status));
  }
  _exit(WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE);
}

/// It allocates nothing, and does not use GCC's diagnostics.
[[noreturn]] void on_crash(int crash) {
  if (spare.process > 0)
    hand_over(crash);
  for (const std::string_view part :
       {"lfcpa: fatal error: the plugin crashed while ", current_activity,
        "\nlfcpa: the compiler's memory may be damaged, so the compilation stops; "
        "build this unit without the plugin, and please report the crash\n"})
    if (write(STDERR_FILENO, part.data(), part.size()) < 0)
      break;
  _exit(EXIT_FAILURE);
}

/// While the outermost of these lives, the handlers are ours instead of GCC's.
class Handlers {
public:
  explicit Handlers(const char *activity) : outer_(std::exchange(current_activity, activity)) {
    if (outer_ != nullptr)
      return;
    static std::array<char, 1 << 16> room;
    const stack_t stack{.ss_sp = room.data(), .ss_size = room.size()};
    sigaltstack(&stack, &stack_before_);
    struct sigaction action {};
    action.sa_handler = on_crash;
    action.sa_flags = SA_ONSTACK;
    for (size_t i = 0; i < kCrashSignals.size(); ++i)
      sigaction(kCrashSignals[i], &action, &actions_before_[i]);
  }
  Handlers(const Handlers &) = delete;
  Handlers &operator=(const Handlers &) = delete;

  ~Handlers() {
    if (outer_ == nullptr) {
      for (size_t i = 0; i < kCrashSignals.size(); ++i)
        sigaction(kCrashSignals[i], &actions_before_[i], nullptr);
      sigaltstack(&stack_before_, nullptr);
    }
    current_activity = outer_;
  }

private:
  const char *outer_;
  stack_t stack_before_{};
  std::array<struct sigaction, kCrashSignals.size()> actions_before_{};
};

/// Returns 0 at once, with `spare` set if a process could be made. In that process it returns only
/// after a crash of this one, with the signal.
int make_spare() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0)
    return 0;
  // Both processes would write what is still in a buffer.
  fflush(nullptr);
  const pid_t process = fork();
  if (process != 0) {
    close(ends[1]);
    if (process > 0)
      spare = {process, ends[0]};
    else
      close(ends[0]);
    return 0;
  }
  close(ends[0]);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  int crash = 0;
  while (recv(ends[1], &crash, sizeof crash, 0) < 0 && errno == EINTR)
    continue;
  if (crash == 0)
    _exit(EXIT_SUCCESS);
  close(ends[1]);
  return crash;
}

struct DismissSpare {
  ~DismissSpare() {
    const Spare dismissed = std::exchange(spare, {});
    if (dismissed.process < 0)
      return;
    shutdown(dismissed.socket, SHUT_RDWR);
    close(dismissed.socket);
    wait_for(dismissed.process);
  }
};

} // namespace

void stop_on_crash(const char *activity, const std::function<void()> &work) {
  std::optional<Handlers> handlers;
  if (!watched)
    handlers.emplace(activity);
  work();
}

std::optional<std::string> undo_on_crash(const char *activity, const std::function<void()> &work) {
  if (watched || spare.process > 0) {
    work();
    return std::nullopt;
  }
  if (const int crash = make_spare())
    return strsignal(crash);
  const DismissSpare afterwards;
  stop_on_crash(activity, work);
  return std::nullopt;
}

void die_on_crash() {
  watched = true;
  for (int crash : kCrashSignals)
    signal(crash, SIG_DFL);
}

} // namespace lfcpa

#include "gcc/crashes.h"

#include <csetjmp>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace lfcpa {
namespace {

/// Where the innermost `with_crashes_thrown` goes on.
sigjmp_buf *landing = nullptr;
volatile sig_atomic_t caught = 0;

[[noreturn]] void on_crash(int signal) {
  caught = signal;
  siglongjmp(*landing, 1);
}

/// While the outermost of these lives, the handlers are ours instead of GCC's.
class Landing {
public:
  explicit Landing(sigjmp_buf &place) : outer_(std::exchange(landing, &place)) {
    if (outer_ != nullptr)
      return;
    static std::array<char, 1 << 16> spare;
    const stack_t stack{.ss_sp = spare.data(), .ss_size = spare.size()};
    sigaltstack(&stack, &stack_before_);
    struct sigaction action {};
    action.sa_handler = on_crash;
    action.sa_flags = SA_ONSTACK | SA_NODEFER;
    for (size_t i = 0; i < kCrashSignals.size(); ++i)
      sigaction(kCrashSignals[i], &action, &actions_before_[i]);
  }
  Landing(const Landing &) = delete;
  Landing &operator=(const Landing &) = delete;

  ~Landing() {
    landing = outer_;
    if (outer_ != nullptr)
      return;
    for (size_t i = 0; i < kCrashSignals.size(); ++i)
      sigaction(kCrashSignals[i], &actions_before_[i], nullptr);
    sigaltstack(&stack_before_, nullptr);
  }

private:
  sigjmp_buf *outer_;
  stack_t stack_before_{};
  std::array<struct sigaction, kCrashSignals.size()> actions_before_{};
};

} // namespace

void with_crashes_thrown(const std::function<void()> &work) {
  sigjmp_buf place;
  const Landing scope(place);
  if (sigsetjmp(place, 0) != 0)
    throw std::runtime_error(strsignal(caught));
  work();
}

} // namespace lfcpa

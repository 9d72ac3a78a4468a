#include "messages/progress.h"

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string_view>
#include <unistd.h>

namespace lfcpa::cli {
namespace {

void tick(const std::stop_token &stop, const std::string &activity) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any stopped;
  int width = 0;
  while (!stopped.wait_for(lock, stop, std::chrono::milliseconds(250),
                           [&] { return stop.stop_requested(); })) {
    const std::chrono::duration<double> taken = Clock::now() - start;
    width = std::fprintf(stderr, "\rlfcpa: %s... %.1f s", activity.c_str(), taken.count());
  }
  if (width > 0)
    std::fprintf(stderr, "\r%*s\r", width - 1, "");
}

} // namespace

Progress::Progress(const std::string &activity) {
  if (isatty(STDERR_FILENO) != 0)
    ticker_ = std::jthread(tick, activity);
}

bool is_capable_terminal(int descriptor) {
  const char *terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && terminal != nullptr && std::string_view(terminal) != "dumb";
}

} // namespace lfcpa::cli

// Keeps a crash of the plugin, such as a bad access or a full stack, from ending the compiler.
#pragma once

#include <array>
#include <csignal>
#include <functional>

namespace lfcpa {

inline constexpr std::array kCrashSignals{SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};

/// Runs `work`, and throws `std::runtime_error` if it crashes. What it had allocated is then lost.
void with_crashes_thrown(const std::function<void()> &work);

} // namespace lfcpa

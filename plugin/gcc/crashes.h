// What happens when the plugin crashes, as on a bad access or a full stack.
//
// The compiler's heap may be damaged by then, so the process that crashed never compiles on.
// Either a copy that was made before the work takes its place, or the compilation stops.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace lfcpa {

/// Runs `work`. A crash ends the compilation with an error that names `activity`, unless an
/// `undo_on_crash` is under way.
void stop_on_crash(const char *activity, const std::function<void()> &work);

/// Runs `work`. If it crashes, this returns the signal's name, in a process whose memory is as it
/// was before the call. What `work` printed or wrote to files stays. It costs a `fork`.
/// Within another such call it only runs `work`, and the outer call is the one that returns.
std::optional<std::string> undo_on_crash(const char *activity, const std::function<void()> &work);

/// For a process that another one watches: from now on, a crash just kills it.
void die_on_crash();

} // namespace lfcpa

// How the command fails: a message for the user, and an exit status for scripts.
#pragma once

#include <stdexcept>
#include <string>

namespace lfcpa::cli {

enum class Status {
  Answered = 0,
  /// The question names a file, line, variable, member or target that the program does not have.
  NotFound = 1,
  /// The command line or the expression is malformed.
  Usage = 2,
  /// The program cannot be read, has no IR, or is damaged.
  BadInput = 3,
  CannotWrite = 4,
  /// Out of memory, or a fault of ours.
  Internal = 5,
  /// A stack can be deeper than `--limit` allows.
  OverLimit = 6,
};

/// The message may go on over several lines, to say what to try instead.
class Failure : public std::runtime_error {
public:
  Failure(Status status, const std::string &message) : runtime_error(message), status_(status) {}
  Status status() const { return status_; }

private:
  Status status_;
};

} // namespace lfcpa::cli

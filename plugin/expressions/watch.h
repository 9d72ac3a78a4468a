// Asks for a pointer's set by adding statements to the program before it is solved.
//
// A dead pointer has no set, so a question must be a use. For `s->next` just before a line:
//
//   r1 = Assign  the versions of s that reach the line
//   r2 = Load    r1 + the offset of next
//        Use     r2
//
// These only read, so they change no other answer. `prepare` moves statements, and each `Use` is
// found again by an origin of its own.
#pragma once

#include "ir/program.h"

#include <map>

namespace lfcpa::cli {

/// No front end numbers its statements this high.
constexpr uint32_t kFirstAddedOrigin = 0x80000000;

/// One use of a pointer that a question is about.
struct Watch {
  /// As the source would spell it.
  std::string expression;
  TypeId type;
  FunctionId function;
  Position position;
  uint32_t origin = 0;
};

/// Statements to add. Points stay valid until `apply`.
class Insertions {
public:
  explicit Insertions(Program &program) : program_(&program) {}

  /// Adds `statement` with a new register for its result, which it returns.
  Operand compute(Point before, Statement statement);
  void watch(Point before, Operand pointer, Watch watch);

  /// Returns the watches, in the order that they were made.
  std::vector<Watch> apply();

private:
  Program *program_;
  std::map<Point, std::vector<Statement>> statements_;
  std::vector<Watch> watches_;
};

/// Where each watch's `Use` is in the prepared program.
std::vector<Point> locate(const Program &program, const std::vector<Watch> &watches);

} // namespace lfcpa::cli

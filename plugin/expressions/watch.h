// Asks for a pointer's set by adding statements to the program before it is solved.
//
// A dead pointer has no set, so a question must be a use. For `s->next` just before a line:
//
//   r1 = Assign  the versions of s that reach the line
//   r2 = Load    r1 + the offset of next
//        Use     r2
//
// These only read, and take no address that the program does not take, so they change no other
// answer. Questions at one point share their statements. `prepare` moves statements, so each one
// that a question needs is found again by an origin of its own.
#pragma once

#include "ir/origins.h"

#include <map>

namespace lfcpa::cli {

/// What is asked about an expression.
enum class Aspect : uint8_t {
  /// Its set just before a line, or before the operation at a column.
  Before,
  /// Its set where the line reads it.
  Read,
  /// The set that the line gives it.
  Assigned,
  /// The memory, or the variable, that it designates.
  Place,
};

struct Watch {
  Aspect aspect = Aspect::Before;
  /// The `expression_key` of what was asked.
  std::string question;
  /// As the source would spell it. A question about a struct has a watch for each pointer in it.
  std::string expression;
  TypeId type;
  Position position;
  FunctionId function;
  Operand pointer;
  /// Set for the place of a variable that is only ever in registers.
  VariableId variable;
  /// Of the `Use`, or for a place in memory of the `Dereference`.
  uint32_t origin = 0;
};

/// Statements to add. Points stay valid until `apply`.
class Insertions {
public:
  explicit Insertions(Program &program) : program_(&program) {}

  /// Adds `statement` with a new register for its result, which it returns.
  Operand compute(Point before, Statement statement);
  void watch(Point before, Operand pointer, Watch watch);
  /// `access` is a `Dereference`.
  void watch_place(Point before, Statement access, Watch watch);

  /// Returns the watches, in the order that they were made.
  std::vector<Watch> apply();

private:
  struct Added {
    std::vector<Statement> statements;
    /// One for all the pointers that are watched here; it comes last.
    Statement use;
  };

  Statement &find_or_add(Point before, Statement statement);

  Program *program_;
  std::map<Point, Added> added_;
  std::vector<Watch> watches_;
  uint32_t last_origin_ = kFirstAddedOrigin;
};

/// Where each watch's statement is in the prepared program.
std::vector<Point> locate(const Program &program, const std::vector<Watch> &watches);

/// Gives each `Use` its operands. Call it after `prepare`, which draws conclusions from uses.
void keep_live(Program &program, const std::vector<Watch> &watches);

/// The watched pointer in the prepared program, where an alias has become what it stands for.
Operand watched_pointer(const Program &program, const Watch &watch);

} // namespace lfcpa::cli

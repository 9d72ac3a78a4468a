#include "reasons/causes.h"

#include "report/text.h"

#include <algorithm>

namespace lfcpa::cli {

std::string describe(const Cause &cause, size_t others) {
  switch (cause.kind) {
  case CauseKind::NoBody:
    return cause.subject + " has no body or model";
  case CauseKind::Undefined:
    return cause.subject + " is defined outside the analysed code";
  case CauseKind::Exported:
    return "outside code can name " + cause.subject +
           (others == 0 ? "" : " and " + counted(others, "other symbol"));
  case CauseKind::Model:
    return cause.subject + " exchanges pointers with the outside world";
  case CauseKind::Startup:
    return "the program's arguments come from outside";
  case CauseKind::Assembly:
    return "assembly, or other code that the analysis cannot read";
  case CauseKind::FixedAddress:
    return "a fixed address, or a result of assembly, is used as a pointer";
  case CauseKind::MissingArgument:
    return "a call passes " + cause.subject + " too few arguments";
  case CauseKind::Cast:
    return "a number is cast to a pointer";
  case CauseKind::Number:
    return "memory that can hold a number is read as a pointer";
  case CauseKind::Fallback:
    return "the analysis gave up precision";
  default:
    return "no single cause was found";
  }
}

std::string advice(const Cause &cause, const Program &program, const Coverage &coverage) {
  const bool linked_in = std::ranges::count(coverage.symbols_without, cause.subject) != 0;
  switch (cause.kind) {
  case CauseKind::NoBody:
    return (linked_in ? "build its unit with embed"
                      : "build its library with embed and name it by --with") +
           std::string(", or describe it in a file for --models");
  case CauseKind::Undefined:
    return linked_in ? "build its unit with embed"
                     : "build its library with embed and name it by --with";
  case CauseKind::Exported:
    if (!program.closed)
      return "ask about a linked program that is all built with embed, or give --closed if no "
             "other code names its symbols";
    return program.start ? "export less, as by linking without -rdynamic, or name the libraries "
                           "that use it by --with"
                         : "ask about a program that uses this library, and name the library by "
                           "--with";
  case CauseKind::Model:
    return "if it does less in this program, describe it in a file for --models";
  case CauseKind::Assembly:
    return "move it into a function that is built without embed, and describe that in a file for "
           "--models";
  case CauseKind::MissingArgument:
    return "call the function through a pointer of its own type";
  case CauseKind::Cast:
  case CauseKind::Number:
    return "no option changes this; keep numbers and pointers in different variables";
  case CauseKind::Fallback:
    return "give a larger --budget, or 0 for no limit";
  case CauseKind::Untraced:
    return "ask with --why unknown about a pointer that this one comes from";
  default:
    return "no option changes this: that memory is not the program's";
  }
}

} // namespace lfcpa::cli

// Tells the statements that a question adds to a program from the program's own.
#pragma once

#include "ir/program.h"

namespace lfcpa {

/// No front end numbers its statements this high.
constexpr uint32_t kFirstAddedOrigin = 0x80000000;

inline bool is_added(const Statement &statement) { return statement.origin >= kFirstAddedOrigin; }

} // namespace lfcpa

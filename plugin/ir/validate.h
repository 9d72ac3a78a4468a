// Checks what the rest of the product takes for granted about the IR.
#pragma once

#include "ir/program.h"

#include <optional>
#include <string>

namespace lfcpa {

/// How deeply a type may nest, by its members and by its pointers, arrays and prototypes.
constexpr size_t kMaxTypeDepth = 2000;

/// The first thing that is wrong with a program, prepared or not. If there is none, every id is in
/// range, every statement has the operands of its `Op`, and every number is one that the
/// arithmetic on offsets can take. Takes linear time, apart from sorting each block's edges.
std::optional<std::string> find_defect(const Program &program);

} // namespace lfcpa

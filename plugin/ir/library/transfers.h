// Bytes that enter and leave the program: input, output, and what the kernel is handed.
//
// An address that leaves can come back. All that is written is kept in the cell `sent`, which
// input adds wherever it takes pointers to be declared. A program with a pipe of its own talks to
// itself, so there the cell `piped` comes back into any buffer.
//
// A size of `kEndless` is not known.
#pragma once

#include "ir/library/runtime.h"

namespace lfcpa {

/// May store numbers, and `unknown` where a pointer is declared.
void input(Emitter &out, Runtime &runtime, Operand pointer, int64_t bytes);

/// The declared pointers among the bytes escape, and any pointer there can be read back.
void output(Emitter &out, Runtime &runtime, Operand pointer, int64_t bytes);

/// Fills in one value of the type pointed to: numbers, and `address` in its pointers. `&s` is the
/// struct if `outermost`, and otherwise its first scalar.
void fill_in(Emitter &out, Runtime &runtime, Operand pointer, Operand address, bool outermost);

/// An argument of `ioctl` or its like, whose meaning depends on the others.
void give_to_kernel(Emitter &out, Runtime &runtime, Operand argument);

/// What a stream does beyond moving the bytes at `data`, if the program makes streams of its own.
void use_stream(Emitter &out, Runtime &runtime, const Operands &data);

} // namespace lfcpa

// The loads and stores that library models are made of. A size of `kEndless` is not known.
#pragma once

#include "ir/emit.h"

namespace lfcpa {

inline bool is_null(Operand operand) {
  return operand == Operand::integer(0) || operand.object() == kNull;
}

inline bool is_object_address(Operand operand) {
  return operand.object() && operand.index >= kSpecialObjects;
}

/// Whether the operand is known to be no object's address.
inline bool is_plain(Operand operand) {
  return !operand.reg() && !is_object_address(operand) && operand.object() != kUnknown;
}

inline int64_t word(const Emitter &out) { return out.program().pointer_size; }

/// The types that an operand is declared to point to, outermost first.
std::vector<TypeId> pointees(const Emitter &out, Operand pointer);

/// False for a constant, a floating-point value and a narrow integer.
bool may_be_pointer(const Emitter &out, Operand operand);

Operand moved(Emitter &out, Operand pointer, const Offsets &by);

/// An access that moves no pointer, for the sake of `Solution::effects`.
void touch(Emitter &out, Operand pointer, bool writes);

/// May store `value` in each word of the bytes.
Statement &store_run(Emitter &out, Operand pointer, int64_t bytes, Operand value);
/// Any word of the bytes.
Operand load_run(Emitter &out, Operand pointer, int64_t bytes);

/// As those two, but bytes of unknown length stay within a pointer-free array that they begin in.
void spread(Emitter &out, Operand pointer, int64_t bytes, Operand value);
Operand contents(Emitter &out, Operand pointer, int64_t bytes);

void fill(Emitter &out, Operand pointer, Operand byte, int64_t bytes);

Statement &copy(Emitter &out, Operand to, Operand from, int64_t bytes);

/// Any element of that size, from `base` on, may get the value of any other.
void permute(Emitter &out, Operand base, int64_t bytes);

/// Any of the arguments that a `va_list` among these stands for.
Operand listed_arguments(Emitter &out, const Operands &arguments);

/// Any of these that is declared to point to a function.
Operand functions_among(Emitter &out, const Operands &arguments);

} // namespace lfcpa

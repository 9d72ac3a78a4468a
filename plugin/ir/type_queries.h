// Questions about source types. Casts make any answer a guess, so `prepare` lets the answers
// choose among sound forms and nothing more.
#pragma once

#include "ir/program.h"

#include <functional>
#include <vector>

namespace lfcpa {

inline bool is_kind(const Program &program, TypeId type, TypeKind kind) {
  return type && program.types[type].kind == kind;
}

inline bool is_record(const Type &type) {
  return type.kind == TypeKind::Struct || type.kind == TypeKind::Union;
}
inline bool is_record(const Program &program, TypeId type) {
  return type && is_record(program.types[type]);
}

/// `kEndless` if the type is none, or its size is not known.
int64_t size_of(const Program &program, TypeId type);

/// What a pointer type points to; none for `void *` and for anything but a pointer.
TypeId target_type(const Program &program, TypeId pointer);

/// The innermost element of an array; any other type as it is.
TypeId element_type(const Program &program, TypeId type);

/// A value of `type` that begins `start` bytes into some outer value.
struct Part {
  TypeId type;
  int64_t start = 0;
};

/// The nested parts that hold the byte at `offset`, outermost first. An offset past the end is
/// taken to be in an array of `type`. Of a union's members, the first that is large enough counts.
std::vector<Part> parts_at(const Program &program, TypeId type, int64_t offset);

/// The types that an operand is declared to point to, outermost first: `&s` is also `&s.first`.
std::vector<TypeId> pointee_types(const Program &program, FunctionId function, Operand pointer);

/// Whether each type is, or has among its elements and members, one that passes `test`.
Table<TypeId, bool> types_with(const Program &program,
                               const std::function<bool(const Type &)> &test);
/// The same for pointers.
Table<TypeId, bool> types_with_pointers(const Program &program);

inline bool is_number_type(const Program &program, TypeId type) {
  return is_kind(program, type, TypeKind::Integer) || is_kind(program, type, TypeKind::Float);
}

/// What a register is declared to point to, unless that is `void` or bytes.
TypeId declared_target(const Program &program, const Register &reg);

/// Whether a register is declared as a number, although it may carry a pointer.
bool is_number(const Program &program, const Register &reg);

} // namespace lfcpa

// Which handler gets which exception.
//
// Each type that the program throws has a cell. A `throw` adds its object there, and a handler
// reads only the cells of the types that it can catch:
//
//   throw Plain{&a};           <thrown Plain> += heap@1
//   throw Other{&b};           <thrown Other> += heap@2
//   catch (Plain &e)           e = <thrown Plain>
//
// A cell is never cleared, so rethrowing and `std::exception_ptr` have nothing to move. What the
// library throws is kept the other way round, in a cell for each standard class that has a handler.
#pragma once

#include "ir/emit.h"
#include "ir/library/cxx_classes.h"

#include <set>

namespace lfcpa {

class Runtime;

class Exceptions {
public:
  /// Finds the types that the program throws and handles.
  Exceptions(const Program &program, CxxClasses &classes);

  /// Emits the effect of throwing the object, but for leaving.
  void raise(Emitter &out, Runtime &runtime, Operand object, Operand type_info) const;
  /// The same for an exception of the library's: of that class, or of any if it is null.
  void raise_standard(Emitter &out, Runtime &runtime, const LibraryClass *thrown) const;

  /// What a handler gets. `types` are as `handled_types` of the front end gives them, and
  /// `receiver` is the type of the pointer that takes the result.
  Operand caught(Emitter &out, Runtime &runtime, const Operands &types, TypeId receiver) const;

private:
  const CxxClasses &classes_;
  std::set<ObjectId> thrown_;
  /// In the order of `library_classes`.
  std::set<const LibraryClass *> handled_;
};

/// The exception that a function such as `std::__throw_bad_cast` is named for; null if none.
const LibraryClass *thrown_by(std::string_view symbol);

} // namespace lfcpa

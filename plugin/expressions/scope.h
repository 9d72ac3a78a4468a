// What a name means on a line, and which registers hold a variable there.
#pragma once

#include "elf/load.h"
#include "expressions/lines.h"

#include <optional>
#include <set>
#include <unordered_map>

namespace lfcpa::cli {

/// A variable or function: an object, or else a variable of the line's function that is only ever
/// in registers.
struct Binding {
  TypeId type;
  ObjectId object;
  VariableId variable;
  /// Within the object.
  int64_t offset = 0;
};

/// The names and types of a program. Making one takes time in proportion to the program.
class Scope {
public:
  /// With `suggests`, a `Failure` lists the nearest names, which is slow.
  Scope(Loaded &loaded, bool suggests);

  Program &program() const { return loaded_.program; }

  /// A parameter or local in scope, the innermost first. `f::x` is also a static local of any `f`.
  std::optional<Binding> find_local(const LineCode &code, const std::string &name) const;
  /// A global or function; one of the line's own unit first, then an external one, then any.
  std::optional<Binding> find_global(const LineCode &code, const std::string &name) const;
  /// False only if `name` means nothing there.
  bool may_know(const LineCode &code, const std::string &name) const;
  /// Throws a `Failure` with the names that would have been found.
  [[noreturn]] void no_such_variable(const LineCode &code, const std::string &name) const;

  /// A type by its C name, such as `struct node` or `unsigned long`. Throws a `Failure` with the
  /// nearest names.
  TypeId find_type(const std::string &name);
  TypeId pointer_to(TypeId target);
  bool holds_pointer(TypeId type) const;

private:
  std::span<const ObjectId> statics_called(const std::string &name) const;
  std::optional<Binding> find_in_frame(Position line, const std::string &name) const;

  Loaded &loaded_;
  bool suggests_;
  /// Globals, static locals and functions, by the last part of their names.
  std::unordered_map<std::string, std::vector<ObjectId>> statics_;
  std::vector<ObjectId> frames_;
  Table<TypeId, bool> holds_pointer_;
  /// Made when first needed.
  std::map<std::multiset<std::string>, TypeId> types_;
  std::map<TypeId, TypeId> pointers_;
};

/// The versions of a variable that can be its value at `point`, with `?` if a path assigns none.
/// GCC makes no φ for a variable that is dead, so there can be several.
std::vector<Operand> reaching_versions(const Function &function, VariableId variable, Point point);

struct FoundMember {
  int64_t offset = 0;
  TypeId type;
  /// Nothing follows it, so that an array of one element can stand for a longer one.
  bool last = false;
};

/// Looks into anonymous members and base classes too. Adds the names that it passed to `others`.
std::optional<FoundMember> find_member(const Program &program, TypeId aggregate,
                                       const std::string &name, std::vector<std::string> &others);

} // namespace lfcpa::cli

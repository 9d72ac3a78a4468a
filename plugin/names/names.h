// Source names for objects, locations and sets of them. Names are only for printing.
//
// With `struct { int n; int *p[4]; } o`, the location (o, 24) is `o.p[2]`, or `o.p.2` under
// `model=paper`. One address can have several names: (o, 0) is `o.n` to an `int *`, and `o` to a
// pointer of any other type. So each question takes the type that the pointer points to.
#pragma once

#include "memory/location.h"

#include <span>
#include <string>
#include <vector>

namespace lfcpa {

struct NamedLocation {
  std::string name;
  Location location;
};

class Names {
public:
  /// `program` must outlive the result. Takes time in proportion to the program: make one.
  Names(const Program &program, Model model);

  /// `a`, `main::x`, `heap@t.c:12`, `null`. Objects have equal names only where they stand for
  /// one thing of the source, such as a local in the per-call copies of an allocation wrapper.
  const std::string &object(ObjectId id) const { return objects_[id]; }
  const std::string &function(FunctionId id) const;

  /// An address, as seen by a pointer to `pointee`.
  std::string location(const Location &location, TypeId pointee = {}) const;
  /// The member or element that a region of memory is: `s.first` where `location` gives `s`.
  std::string cell(const Region &region) const;
  /// Its type; none where no member starts there.
  TypeId cell_type(const Region &region) const;

  /// The members of a set, sorted bytewise, each name once. A location that another covers is
  /// left out, and a stride over a struct is listed as the members that it reaches.
  std::vector<NamedLocation> members(std::span<const Location> set, TypeId pointee = {}) const;
  /// `{a, node.next, null}`.
  std::string set(std::span<const Location> set, TypeId pointee = {}) const;

  /// `t.c`, with as many of its folders as tell it from the program's other files.
  const std::string &file(FileId id) const { return files_[id]; }
  /// `t.c:12`; empty for no position.
  std::string position(Position position) const;
  /// `struct node *`; empty for no type.
  std::string type(TypeId id) const;

private:
  std::string part(ObjectId id, const std::string &designator) const;

  const Program *program_;
  Model model_;
  Table<FileId, std::string> files_;
  Table<ObjectId, std::string> objects_;
};

/// What a value of type `pointer` points to; none if that is no pointer type.
TypeId pointee_type(const Program &program, TypeId pointer);

/// What an operand of `function` points to by its type, where that is known.
TypeId pointee_type(const Program &program, FunctionId function, Operand pointer);

} // namespace lfcpa

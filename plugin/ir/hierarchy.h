// What the class hierarchy alone allows a virtual call to reach.
//
// A front end describes each polymorphic class by a *layout*: a type that no value has, named for
// the class's vtable. It has a member for the class and for each base, named for that one's vtable,
// at the offset where a pointer to such a subobject finds its functions. `struct C : A, B` gives
//
//   layout _ZTV1C { _ZTV1C at 16; _ZTV1A at 16; _ZTV1B at 48; }
//
// A virtual call has the layout of the class that declares the method as its `within`, and the
// offset of the method's slot as its `size`.
#pragma once

#include "ir/program.h"

#include <map>
#include <string>
#include <string_view>

namespace lfcpa {

inline std::string layout_name(std::string_view vtable) { return "layout " + std::string(vtable); }

inline bool is_virtual_call(const Statement &statement) {
  return statement.op == Op::Call && statement.within;
}

class ClassHierarchy {
public:
  explicit ClassHierarchy(const Program &program);

  /// The functions in that slot of each vtable that the program has for the class or for one
  /// derived from it. Sorted, and without the stand-ins for pure and deleted functions.
  const std::vector<ObjectId> &targets(const Statement &virtual_call);

private:
  struct AddressPoint {
    ObjectId vtable;
    int64_t offset = 0;
  };

  std::vector<ObjectId> find_targets(const std::string &layout, int64_t slot) const;

  const Program &program_;
  /// By the name of a layout: where an object of that class can point.
  std::multimap<std::string, AddressPoint> points_;
  /// By unqualified name, the functions in tables with no layout, such as those that are in place
  /// while a class with a virtual base is constructed.
  std::multimap<std::string_view, ObjectId> unplaced_;
  std::map<std::pair<TypeId, int64_t>, std::vector<ObjectId>> targets_;
};

} // namespace lfcpa

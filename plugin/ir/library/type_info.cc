#include "ir/library/type_info.h"

#include "ir/library/catalog.h"

#include <set>

namespace lfcpa {
namespace {

bool is_type_info(const Object &object) { return object.symbol.starts_with("_ZTI"); }

/// Calls `visit(ObjectId)` once for `first`, and once for each mention of a base below it.
template <class Visit>
void each_base(const Program &program, ObjectId first, Visit visit) {
  std::set<ObjectId> seen;
  for (std::vector<ObjectId> pending{first}; !pending.empty();) {
    const ObjectId id = pending.back();
    pending.pop_back();
    visit(id);
    if (seen.insert(id).second)
      for (const Initializer &initializer : program.objects[id].initializers)
        if (is_type_info(program.objects[initializer.target]))
          pending.push_back(initializer.target);
  }
}

bool has_many_bases(const Program &program, const Object &type_info) {
  return !type_info.initializers.empty() &&
         program.objects[type_info.initializers.front().target].symbol.find("__vmi_class") !=
             std::string::npos;
}

} // namespace

bool may_have_offset_base(const Program &program, ObjectId type_info) {
  if (!type_info || !is_type_info(program.objects[type_info]))
    return true;
  bool may = false;
  each_base(program, type_info, [&](ObjectId id) {
    const Object &base = program.objects[id];
    may = may || (base.defined ? has_many_bases(program, base) : !is_library_data(base.symbol));
  });
  return may;
}

bool is_repeated_base(const Program &program, ObjectId type_info) {
  bool repeated = false;
  for (ObjectId derived : program.objects.ids()) {
    if (!is_type_info(program.objects[derived]) ||
        !has_many_bases(program, program.objects[derived]))
      continue;
    // The base is there twice if it, or a class derived from it, is mentioned twice.
    std::set<ObjectId> mentioned;
    each_base(program, derived, [&](ObjectId id) {
      if (!mentioned.insert(id).second)
        each_base(program, id, [&](ObjectId base) { repeated = repeated || base == type_info; });
    });
  }
  return repeated;
}

} // namespace lfcpa

#include "ir/library/cxx_abi.h"

#include "ir/library/accesses.h"
#include "ir/library/catalog.h"
#include "ir/type_queries.h"

#include <algorithm>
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

/// False only if every base of the class, or of the class pointed to, is at offset 0.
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

/// Whether some class of the program has this one as a base more than once.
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

} // namespace

Operand downcast(Emitter &out, Operand pointer, Operand base, Operand hint) {
  const bool exact = hint.kind == Operand::Kind::Integer && hint.value >= 0 &&
                     hint.value < INT32_MAX && base.object() &&
                     !is_repeated_base(out.program(), base.object());
  return moved(out, pointer,
               exact ? Offsets::at(-hint.value) : Offsets::every(out.program().pointer_size));
}

Operand thrown(Emitter &out, Operand object, ObjectId type_info) {
  const Program &program = out.program();
  const bool known = type_info && is_type_info(program.objects[type_info]);
  const bool pointer = known && program.objects[type_info].symbol.starts_with("_ZTIP");
  Operands caught;
  if (!pointer)
    caught.push_back(object);
  if (pointer || !known)
    caught.push_back(out.load(object, {}, program.pointer_size));
  const Operand whole = out.any_of(caught);
  return may_have_offset_base(program, type_info) ? moved(out, whole, Offsets::every(1)) : whole;
}

bool may_catch_standard(const Program &program, TypeId pointer) {
  const TypeId caught = target_type(program, pointer);
  if (!caught)
    return true;
  constexpr std::string_view marks[] = {"exception", "bad_",    "_error", "out_of_range",
                                        "invalid_",  "failure", "_unwind"};
  const std::string &name = program.types[caught].name;
  return std::ranges::any_of(marks, [&](auto mark) { return name.find(mark) != name.npos; });
}

} // namespace lfcpa

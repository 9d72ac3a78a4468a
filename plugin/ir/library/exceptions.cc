#include "ir/library/exceptions.h"

#include "ir/library/accesses.h"
#include "ir/library/cxx_abi.h"
#include "ir/library/runtime.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// For what outside code throws, a model of the user's, or a `throw` of no known type.
constexpr std::string_view kAnyException = "exception";
/// For what the library throws, as a handler of no known class sees it.
constexpr std::string_view kStandardException = "standard_exception";

/// None unless the operand is the address of one.
ObjectId type_info_at(const Program &program, Operand operand) {
  const ObjectId id = operand.object();
  return id && is_type_info(program.objects[id]) ? id : ObjectId();
}

bool is_exception(const LibraryClass &known) {
  return derives_from(known, *class_tagged("exception"));
}

const LibraryClass *standard_class(const Program &program, ObjectId type_info) {
  const LibraryClass *known =
      type_info ? class_mangled(std::string_view(program.objects[type_info].symbol).substr(4))
                : nullptr;
  return known != nullptr && is_exception(*known) ? known : nullptr;
}

/// Outside code can catch these, and throw its own.
Operand cell_of(Runtime &runtime, ObjectId type_info) {
  std::string_view name = runtime.program().objects[type_info].name;
  if (constexpr std::string_view kPrefix = "typeinfo for "; name.starts_with(kPrefix))
    name.remove_prefix(kPrefix.size());
  return runtime.cell("thrown " + std::string(name));
}

Operand cell_of(Runtime &runtime, const LibraryClass &handled) {
  return runtime.private_cell(handled.name + " of the library");
}

void add_to(Emitter &out, Operand cell, Operand value) {
  out.store(cell, {}, word(out), value).weak = true;
}

bool is_library_class(std::string_view type_info) {
  return type_info.starts_with("_ZTIS") || type_info.starts_with("_ZTINSt") ||
         type_info.starts_with("_ZTIN10__cxxabiv1") || type_info.starts_with("_ZTIN9__gnu_cxx");
}

/// Whether a handler whose type is not recorded can catch what the library throws.
bool looks_standard(const Program &program, TypeId receiver) {
  const TypeId caught = target_type(program, receiver);
  if (!caught)
    return true;
  constexpr std::string_view marks[] = {"exception", "bad_",    "_error", "out_of_range",
                                        "invalid_",  "failure", "_unwind"};
  const std::string &name = program.types[caught].name;
  return std::ranges::any_of(marks, [&](auto mark) { return name.find(mark) != name.npos; });
}

} // namespace

const LibraryClass *thrown_by(std::string_view symbol) {
  const LibraryClass *best = nullptr;
  for (const LibraryClass &each : library_classes())
    if (is_exception(each) && symbol.find(each.tag()) != std::string_view::npos &&
        (best == nullptr || each.tag().size() > best->tag().size()))
      best = &each;
  return best;
}

Exceptions::Exceptions(const Program &program, CxxClasses &classes) : classes_(classes) {
  std::set<const LibraryClass *> named;
  for (const Function &function : program.functions)
    each_statement(function, [&](const Statement &call) {
      if (call.op != Op::Call || !call.operands[0].object())
        return;
      const std::string &callee = symbol_of(program.objects[call.operands[0].object()]);
      const ObjectId type =
          call.operands.size() > 2 ? type_info_at(program, call.operands[2]) : ObjectId();
      if (callee == "__cxa_begin_catch" || callee == "__cxa_get_exception_ptr")
        handled_.insert(standard_class(program, type));
      else if (type && (callee == "__cxa_throw" || callee == "__cxa_init_primary_exception"))
        thrown_.insert(type);
      else if (is_cxx(callee) &&
               (callee.find("_throw_") != callee.npos || callee.starts_with("__cxa_bad")))
        named.insert(thrown_by(callee));
    });
  handled_.erase(nullptr);
  for (const LibraryClass *handler : handled_) {
    classes.define_instance(*handler);
    for (const LibraryClass &each : library_classes())
      if ((named.contains(&each) || each.tag() == "bad_alloc") && derives_from(each, *handler))
        classes.define_instance(each);
  }
}

void Exceptions::raise(Emitter &out, Runtime &runtime, Operand object, Operand type_info) const {
  const ObjectId type = type_info_at(out.program(), type_info);
  if (!thrown_.contains(type)) {
    const Operand either = out.any_of({object, out.load(object, {}, word(out))});
    return add_to(out, runtime.cell(kAnyException), moved(out, either, Offsets::every(1)));
  }
  // The handler of a pointer gets the pointer itself.
  const Object &described = out.program().objects[type];
  const bool pointer = is_pointer_type_info(described);
  if (described.symbol == "_ZTIDn")
    object = out.any_of({object, Operand::address(kNull)});
  add_to(out, cell_of(runtime, type), pointer ? out.load(object, {}, word(out)) : object);
}

void Exceptions::raise_standard(Emitter &out, Runtime &runtime, const LibraryClass *thrown) const {
  add_to(out, runtime.cell(kStandardException), Operand::address(kUnknown));
  for (const LibraryClass *handler : handled_)
    if (thrown == nullptr || derives_from(*thrown, *handler))
      add_to(out, cell_of(runtime, *handler), classes_.instance(thrown ? *thrown : *handler));
}

Operand Exceptions::caught(Emitter &out, Runtime &runtime, const Operands &types,
                           TypeId receiver) const {
  const Program &program = out.program();
  const auto load = [&](Operand cell) { return out.load(cell, {}, word(out)); };
  const ObjectId handler = types.empty() ? ObjectId() : type_info_at(program, types.front());
  Operands all{load(runtime.cell(kAnyException))};
  for (ObjectId type : thrown_) {
    const auto takes_first = [&](Operand other) {
      const ObjectId earlier = type_info_at(program, other);
      return earlier && always_catches(program, type, earlier);
    };
    if (handler && std::any_of(types.begin() + 1, types.end(), takes_first))
      continue;
    for (const Offsets &part : caught_at(program, type, handler))
      all.push_back(moved(out, load(cell_of(runtime, type)), part));
  }
  if (const LibraryClass *standard = standard_class(program, handler); handled_.contains(standard))
    all.push_back(load(cell_of(runtime, *standard)));
  else if (handler ? is_library_class(program.objects[handler].symbol)
                   : looks_standard(program, receiver))
    all.push_back(load(runtime.cell(kStandardException)));
  return out.any_of(all);
}

} // namespace lfcpa

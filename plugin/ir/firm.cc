#include "ir/firm.h"

#include "ir/emit.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

bool is_firm(const Program &program, const Object &object) {
  if (!object.type || !object.defined || object.replaceable)
    return false;
  const TypeId element = element_type(program, object.type);
  const bool record = is_record(program, element);
  const bool whole = object.size == size_of(program, object.type) && object.size < kEndless;
  if (object.kind == ObjectKind::Heap)
    return whole && record;
  const bool storage = element != object.type && !record && !target_type(program, element);
  // A variable-length array is declared; a block of `alloca` has no name, and its type is a guess.
  return (whole || (record && object.kind == ObjectKind::Local && !object.name.empty())) &&
         !storage && (object.kind == ObjectKind::Global || object.kind == ObjectKind::Local);
}

/// The size that a call of an allocator asks for: the product of its integers. 0 if one of those is
/// not a constant. A literal 0 is a null pointer or a flag.
int64_t size_asked(const Program &program, const Function &function, const Statement &call) {
  int64_t size = 1;
  for (Operand argument : std::span(call.operands.data(), call.operands.size()).subspan(1)) {
    if (argument.reg() &&
        !is_kind(program, function.registers[argument.reg()].type, TypeKind::Pointer))
      return 0;
    if (argument.kind == Operand::Kind::Integer && argument.value != 0 &&
        __builtin_mul_overflow(size, argument.value, &size))
      return 0;
  }
  return size;
}

/// `p = spare ? spare : malloc (sizeof *p)`, where `spare` has another type, is how a free list
/// hands out blocks. The new one will come back on that list, and go out as anything.
void loosen_recycled(Program &program, const Function &function) {
  const auto definitions = definitions_of(function);
  const auto origin = [&](Operand value) { return origin_of(definitions, value); };
  const auto loosen = [&](const Statement &allocation, TypeId listed) {
    if (allocation.op == Op::Allocate)
      if (Object &block = program.objects[allocation.operands[0].object()]; block.type != listed)
        block.firm = false;
  };
  each_statement(function, [&](const Statement &phi) {
    if (phi.op != Op::Phi)
      return;
    const auto spare = std::ranges::find_if(phi.operands, [&](Operand value) {
      return origin(value) != nullptr && origin(value)->op == Op::Load;
    });
    if (spare == phi.operands.end())
      return;
    const TypeId listed = target_type(program, origin(*spare)->type);
    for (Operand value : phi.operands)
      if (const Statement *made = origin(value); made != nullptr && made->redirects)
        for (const Redirect &redirect : program.redirects[made->redirects])
          each_statement(program.functions[redirect.to],
                         [&](const Statement &inner) { loosen(inner, listed); });
      else if (made != nullptr)
        loosen(*made, listed);
  });
}

} // namespace

void mark_firm_objects(Program &program) {
  for (Object &object : program.objects)
    object.firm = is_firm(program, object);

  // The wrappers behind one call share its object, and each may ask for a size of its own.
  struct Asked {
    bool by_caller = false;
    bool exactly = false;
    bool vaguely = false;
    bool otherwise = false;
  };
  Table<ObjectId, Asked> asked(program.objects.size());
  const auto fits = [&](const Statement &allocation, int64_t size) {
    const Object &block = program.objects[allocation.operands[0].object()];
    return is_kind(program, block.type, TypeKind::Struct) && size_of(program, block.type) == size &&
           block.size >= kEndless;
  };
  Table<FunctionId, RedirectId> made_for(program.functions.size());
  for (RedirectId site : program.redirects.ids())
    for (const Redirect &redirect : program.redirects[site])
      made_for[redirect.to] = site;
  for (FunctionId id : program.functions.ids()) {
    const Function &function = program.functions[id];
    // The block of a declared allocator is made by the statement after its call.
    int64_t declared = 0;
    each_statement(function, [&](const Statement &call) {
      if (const int64_t size = std::exchange(declared, 0); call.op == Op::Allocate) {
        Asked &own = asked[call.operands[0].object()];
        (fits(call, size) ? own.exactly : size <= 1 ? own.vaguely : own.otherwise) = true;
      }
      if (call.op == Op::Call && call.allocates)
        declared = size_asked(program, function, call);
      if (call.op != Op::Call || !call.redirects || call.redirects == made_for[id])
        return;
      if (const int64_t size = size_asked(program, function, call); size != 0)
        for (const Redirect &redirect : program.redirects[call.redirects])
          each_statement(program.functions[redirect.to], [&](const Statement &inner) {
            if (inner.op == Op::Allocate && fits(inner, size))
              asked[inner.operands[0].object()].by_caller = true;
          });
    });
  }
  for (ObjectId id : asked.ids())
    if (const Asked &own = asked[id];
        !own.otherwise && (own.by_caller || (own.exactly && !own.vaguely)))
      program.objects[id].firm = true;
  for (const Function &function : program.functions)
    loosen_recycled(program, function);
}

} // namespace lfcpa

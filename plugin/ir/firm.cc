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
  const bool record =
      is_kind(program, element, TypeKind::Struct) || is_kind(program, element, TypeKind::Union);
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

/// Where a free list has been inlined, a new block stands in for one that was popped. It will be on
/// that list later, and be handed out as other types.
void doubt_refills(Program &program, const Function &function) {
  Table<RegisterId, const Statement *> sources(function.registers.size());
  std::vector<const Statement *> choices;
  each_statement(function, [&](const Statement &statement) {
    const bool copies =
        statement.op == Op::Assign && statement.operands.size() == 1 && statement.operands[0].reg();
    if (statement.results.size() == 1)
      sources[statement.results[0]] = copies ? sources[statement.operands[0].reg()] : &statement;
    if (statement.op == Op::Phi)
      choices.push_back(&statement);
  });
  const auto source_of = [&](Operand value) {
    return value.reg() ? sources[value.reg()] : nullptr;
  };
  for (const Statement *choice : choices)
    for (Operand popped : choice->operands) {
      const Statement *load = source_of(popped);
      const TypeId link =
          load != nullptr && load->op == Op::Load ? target_type(program, load->type) : TypeId();
      if (!is_kind(program, link, TypeKind::Struct))
        continue;
      for (Operand made : choice->operands)
        if (const Statement *fresh = source_of(made); fresh != nullptr && fresh->op == Op::Allocate)
          if (Object &block = program.objects[fresh->operands[0].object()];
              size_of(program, link) < size_of(program, block.type) &&
              program.types[link].members.size() == 1)
            block.firm = false;
    }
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
    doubt_refills(program, function);
}

} // namespace lfcpa

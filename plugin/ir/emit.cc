#include "ir/emit.h"

#include "ir/type_queries.h"

#include <iterator>

namespace lfcpa {

RegisterId Emitter::new_register(TypeId type) {
  return program_.functions[function_].registers.add({.type = type});
}

Statement &Emitter::add(Op op, Operands operands) {
  Statement &statement = statements_.emplace_back();
  statement.op = op;
  statement.position = position_;
  statement.origin = origin_;
  statement.operands = std::move(operands);
  return statement;
}

Operand Emitter::compute(Op op, Operands operands, TypeId type) {
  const RegisterId result = new_register(type);
  add(op, std::move(operands)).results.push_back(result);
  return Operand::of(result);
}

void Emitter::assign(RegisterId to, Operands from) {
  add(Op::Assign, std::move(from)).results.push_back(to);
}

Operand Emitter::any_of(Operands operands) {
  if (operands.size() > 1)
    return compute(Op::Assign, std::move(operands));
  return operands.empty() ? Operand::address(kNumber) : operands.front();
}

Operand Emitter::offset(Operand pointer, const Step &step) {
  const Operand result = compute(Op::Offset, {pointer});
  last().step = step;
  return result;
}

Operand Emitter::load(Operand pointer, const Offsets &at, int64_t size) {
  const Operand result = compute(Op::Load, {pointer});
  last().step.by = at;
  last().size = size;
  return result;
}

Statement &Emitter::store(Operand pointer, const Offsets &at, int64_t size, Operand value) {
  Statement &statement = add(Op::Store, {pointer, value});
  statement.step.by = at;
  statement.size = size;
  return statement;
}

Statement &Emitter::call(FunctionId callee, std::span<const Operand> arguments) {
  Statement &statement = add(Op::Call, {Operand::address(program_.functions[callee].object)});
  statement.operands.insert(statement.operands.end(), arguments.begin(), arguments.end());
  return statement;
}

void Emitter::flush(std::vector<Statement> &statements) {
  statements.insert(statements.end(), std::make_move_iterator(statements_.begin()),
                    std::make_move_iterator(statements_.end()));
  statements_.clear();
}

BlockId Emitter::end_block(std::vector<BlockId> successors) {
  Block block;
  flush(block.statements);
  block.successors = std::move(successors);
  return program_.functions[function_].blocks.add(std::move(block));
}

FunctionId add_synthetic(Program &program, std::string name, Position position) {
  Object object;
  object.kind = ObjectKind::Function;
  object.name = std::move(name);
  object.position = position;
  object.artificial = true;
  return add_synthetic_body(program, program.objects.add(std::move(object)));
}

FunctionId add_synthetic_body(Program &program, ObjectId object) {
  Object &owner = program.objects[object];
  owner.function =
      program.functions.add({.object = object, .end = owner.position, .synthetic = true});
  owner.defined = true;
  owner.exported = false;
  owner.replaceable = false;
  return owner.function;
}

Operands add_parameters(Program &program, FunctionId function, size_t count) {
  Function &body = program.functions[function];
  Operands added;
  for (size_t index = 0; index < count; ++index) {
    body.parameters.push_back(body.registers.add({}));
    added.push_back(Operand::of(body.parameters.back()));
  }
  return added;
}

ObjectId add_heap(Program &program, Position position, TypeId pointer) {
  Object heap;
  heap.kind = ObjectKind::Heap;
  heap.position = position;
  heap.type = target_type(program, pointer);
  heap.many = true;
  // What every `malloc` gives at least.
  heap.alignment = program.pointer_size;
  return program.objects.add(std::move(heap));
}

Table<ObjectId, bool> address_taken(const Program &program) {
  Table<ObjectId, bool> taken(program.objects.size());
  for (const Object &object : program.objects)
    for (const Initializer &initializer : object.initializers)
      taken[initializer.target] = true;
  for (const Function &function : program.functions)
    each_statement(function, [&](const Statement &statement) {
      const bool names_callee = statement.op == Op::Call || statement.op == Op::Use;
      for (size_t index = names_callee ? 1 : 0; index < statement.operands.size(); ++index)
        if (const ObjectId object = statement.operands[index].object())
          taken[object] = true;
    });
  return taken;
}

} // namespace lfcpa

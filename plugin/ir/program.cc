#include "ir/program.h"

#include "ir/origins.h"

namespace lfcpa {

Program::Program() {
  for (const char *name : {"null", "?", "unknown", "unknown", "T", "approximated"}) {
    Object special;
    special.kind = ObjectKind::Special;
    special.name = name;
    objects.add(std::move(special));
  }
}

FunctionId body_called(const Program &program, const Statement &call, ObjectId target) {
  const Object &object = program.objects[target];
  if (object.kind != ObjectKind::Function)
    return {};
  if (call.redirects)
    for (const Redirect &redirect : program.redirects[call.redirects])
      if (redirect.from == object.function)
        return redirect.to;
  return object.function;
}

FunctionId only_callee(const Program &program, const Statement &call) {
  const ObjectId named =
      call.op == Op::Call && !is_added(call) ? call.operands[0].object() : ObjectId();
  return named && !program.objects[named].replaceable ? body_called(program, call, named)
                                                      : FunctionId();
}

std::optional<Operand> argument_for(const Function &callee, const Operand &value,
                                    const Statement &call) {
  for (size_t lane = 0; lane < callee.parameters.size() && lane + 1 < call.operands.size(); ++lane)
    if (value == Operand::of(callee.parameters[lane]))
      return call.operands[lane + 1];
  return std::nullopt;
}

void set_predecessors(Function &function) {
  for (Block &block : function.blocks)
    block.predecessors.clear();
  for (BlockId from : function.blocks.ids()) {
    const Block &block = function.blocks[from];
    for (const auto *edges : {&block.successors, &block.on_throw, &block.on_jump})
      for (BlockId to : *edges) {
        auto &predecessors = function.blocks[to].predecessors;
        if (predecessors.empty() || predecessors.back() != from)
          predecessors.push_back(from);
      }
  }
}

} // namespace lfcpa

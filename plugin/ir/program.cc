#include "ir/program.h"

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

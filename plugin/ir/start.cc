#include "ir/start.h"

#include <algorithm>
#include <map>

namespace lfcpa {
namespace {

/// Functions of equal priority, in the order in which the priorities run.
using Groups = std::map<int32_t, std::vector<FunctionId>>;

FunctionId find_main(const Program &program) {
  for (const Object &object : program.objects) {
    const std::string &name = object.symbol.empty() ? object.name : object.symbol;
    const Object &target = object.alias_of ? program.objects[object.alias_of] : object;
    if (name == "main" && target.kind == ObjectKind::Function && target.function &&
        (target.exported || object.linkage != Linkage::Internal))
      return target.function;
  }
  return {};
}

Object &object_of(Program &program, FunctionId function) {
  return program.objects[program.functions[function].object];
}

BlockId next_block(const Emitter &out, size_t later = 1) {
  return BlockId(out.program().functions[out.function()].blocks.size() + later);
}

/// glibc passes `argc`, `argv` and `envp` to constructors as it does to `main`.
void call_as_main(Emitter &out, FunctionId function) {
  const Operand foreign = Operand::address(kUnknown);
  const Operand arguments[] = {Operand::address(kNumber), foreign, foreign};
  const size_t wanted = out.program().functions[function].parameters.size();
  out.call(function, std::span(arguments).first(std::min<size_t>(wanted, 3))).nothrow = true;
}

/// The order within a priority depends on the linker and on -flto, so any order must be covered:
/// both orders of two functions, and any sequence of more.
void call_group(Emitter &out, const std::vector<FunctionId> &group) {
  if (group.size() == 1) {
    call_as_main(out, group[0]);
  } else if (group.size() == 2) {
    const BlockId after = next_block(out, 3);
    out.end_block({next_block(out), next_block(out, 2)});
    for (size_t first = 0; first < 2; ++first) {
      call_as_main(out, group[first]);
      call_as_main(out, group[1 - first]);
      out.end_block({after});
    }
  } else {
    const BlockId head = next_block(out);
    out.end_block({head});
    std::vector<BlockId> choices;
    for (size_t choice = 1; choice <= group.size() + 1; ++choice)
      choices.push_back(next_block(out, choice));
    out.end_block(choices);
    for (FunctionId function : group) {
      call_as_main(out, function);
      out.end_block({head});
    }
  }
}

void build_exiting(Program &program, Runtime &runtime, const Groups &destructors) {
  const FunctionId handlers = runtime.runner("exit_handlers");
  Emitter out(program, runtime.exiting());
  out.add(Op::Yield);
  out.call(handlers);
  for (const auto &[priority, group] : destructors) {
    call_group(out, group);
    out.add(Op::Yield);
    out.call(handlers);
  }
  out.end_block();
  set_predecessors(program.functions[out.function()]);
}

void build_main(Program &program, Runtime &runtime, const Groups &constructors, FunctionId main) {
  // The constructors of other units and libraries can use what is exported.
  const bool others = !program.closed || std::ranges::any_of(program.objects, [](const Object &o) {
    return o.defined && o.exported;
  });
  program.start = add_synthetic(program, "<start>");
  Emitter out(program, program.start);
  for (const auto &[priority, group] : constructors) {
    if (others)
      out.add(Op::Yield);
    call_group(out, group);
  }
  if (others)
    out.add(Op::Yield);
  call_as_main(out, main);
  out.call(runtime.exiting());
  out.end_block();
  set_predecessors(program.functions[program.start]);
}

} // namespace

void build_start(Program &program, Runtime &runtime, bool calls_outside) {
  const FunctionId main = find_main(program);
  Groups constructors;
  Groups destructors;
  for (FunctionId id : program.functions.ids()) {
    const Function &function = program.functions[id];
    if (function.constructor < 0 && function.destructor < 0 && id != main)
      continue;
    object_of(program, id).exported = !main;
    if (main && function.constructor >= 0)
      constructors[function.constructor].push_back(id);
    if (main && function.destructor >= 0)
      destructors[-function.destructor].push_back(id);
  }
  if (main)
    build_main(program, runtime, constructors, main);
  const bool work_at_exit = !destructors.empty() || runtime.has_deferred("exit_handlers");
  if (!work_at_exit && !runtime.can_exit())
    return;
  build_exiting(program, runtime, destructors);
  object_of(program, runtime.exiting()).exported = work_at_exit && (calls_outside || !main);
}

} // namespace lfcpa

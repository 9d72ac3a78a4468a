#include "ir/start.h"

#include "ir/library/runtime.h"

#include <algorithm>
#include <map>
#include <utility>

namespace lfcpa {
namespace {

/// Functions of equal priority, in the order in which the priorities run.
using Groups = std::map<int32_t, std::vector<FunctionId>>;

FunctionId find_main(const Program &program) {
  for (const Object &object : program.objects) {
    const Object &target = object.alias_of ? program.objects[object.alias_of] : object;
    if (symbol_of(object) == "main" && target.kind == ObjectKind::Function && target.function &&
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
void call_as_main(Emitter &out, Runtime &runtime, FunctionId function) {
  const size_t wanted = out.program().functions[function].parameters.size();
  std::vector<Operand> arguments;
  if (wanted > 0)
    arguments.push_back(Operand::address(kNumber));
  if (wanted > 1)
    arguments.push_back(runtime.memory(out, "argv"));
  if (wanted > 2)
    arguments.push_back(runtime.memory(out, "environ"));
  out.call(function, arguments).nothrow = true;
}

/// A resolver runs when the program is loaded, at the first call if binding is lazy, or never.
/// Returns a function that may run it, and keeps its choice for the calls of `indirect`.
FunctionId separate_resolver(Program &program, Runtime &runtime, FunctionId indirect) {
  const Operand choice = runtime.private_cell("choice " + std::to_string(indirect.index));
  const FunctionId binder = add_synthetic(program, "<resolver>");
  bool first = true;
  Operand resolver = Operand::address(kUnknown);
  rewrite(program, indirect, [&](const Statement &statement, Emitter &out) {
    if (!std::exchange(first, false) || statement.op != Op::Call || statement.results.empty() ||
        statement.operands[0].reg())
      return false;
    resolver = statement.operands[0];
    out.call(binder);
    out.assign(statement.results[0], {out.load(choice, {}, program.pointer_size)});
    return true;
  });
  Emitter out(program, binder);
  out.end_block({BlockId(1), BlockId(2)});
  out.store(choice, {}, program.pointer_size, out.compute(Op::Call, {resolver})).weak = true;
  out.end_block({BlockId(2)});
  out.add(Op::Return);
  out.end_block();
  set_predecessors(program.functions[binder]);
  return binder;
}

/// The order within a priority depends on the linker and on -flto, so any order must be covered:
/// both orders of two functions, and any sequence of more.
void call_group(Emitter &out, Runtime &runtime, const std::vector<FunctionId> &group) {
  if (group.size() == 1) {
    call_as_main(out, runtime, group[0]);
  } else if (group.size() == 2) {
    const BlockId after = next_block(out, 3);
    out.end_block({next_block(out), next_block(out, 2)});
    for (size_t first = 0; first < 2; ++first) {
      call_as_main(out, runtime, group[first]);
      call_as_main(out, runtime, group[1 - first]);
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
      call_as_main(out, runtime, function);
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
    call_group(out, runtime, group);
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
    call_group(out, runtime, group);
  }
  if (others)
    out.add(Op::Yield);
  call_as_main(out, runtime, main);
  out.call(runtime.exiting());
  out.end_block();
  set_predecessors(program.functions[program.start]);
}

} // namespace

void build_start(Program &program, Runtime &runtime) {
  const FunctionId main = find_main(program);
  Groups constructors;
  Groups destructors;
  for (FunctionId id : program.functions.ids()) {
    if (program.functions[id].constructor == kIndirectFunction) {
      program.functions[id].constructor = -1;
      const FunctionId binder = separate_resolver(program, runtime, id);
      object_of(program, binder).exported = !main;
      constructors[-1].push_back(binder);
    }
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
  // Outside code may call `exit`.
  object_of(program, runtime.exiting()).exported =
      work_at_exit && (runtime.calls_outside() || !main);
}

} // namespace lfcpa

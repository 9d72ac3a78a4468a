#include "ir/wrappers/allocators.h"

#include "ir/emit.h"
#include "ir/type_queries.h"
#include "ir/wrappers/duplicate.h"
#include "ir/wrappers/obstacks.h"
#include "ir/wrappers/pools.h"

#include <algorithm>
#include <optional>
#include <set>

namespace lfcpa {
namespace {

/// How many words before a block are kept as its header.
constexpr int64_t kHeaderWords = 8;

/// Marks the calls of the named allocators, and returns the bodies of all declared ones.
Table<FunctionId, bool> mark_declared(Program &program, const std::vector<std::string> &names) {
  const std::set<std::string> wanted(names.begin(), names.end());
  Table<ObjectId, bool> named(program.objects.size());
  for (ObjectId id : named.ids())
    if (const Object &object = program.objects[id];
        object.kind == ObjectKind::Function &&
        (wanted.contains(object.name) || wanted.contains(object.symbol)))
      named[object.alias_of ? object.alias_of : id] = true;
  Table<FunctionId, bool> declared(program.functions.size());
  for (Function &function : program.functions)
    each_statement(function, [&](Statement &call) {
      if (call.op != Op::Call)
        return;
      const ObjectId callee = call.operands[0].object();
      call.allocates = (call.allocates || (callee && named[callee])) && call.results.size() == 1;
      if (const FunctionId body = direct_callee(program, call); body && call.allocates)
        declared[body] = true;
    });
  return declared;
}

/// Whether copying the function already makes all that it returns fresh.
bool is_pure_wrapper(const Program &program, const Wrappers &wrappers, FunctionId function) {
  if (!wrappers[function].returns_fresh ||
      program.objects[program.functions[function].object].replaceable)
    return false;
  return std::ranges::none_of(wrappers.closure({function}, kStatementsPerSite),
                              [&](FunctionId id) { return wrappers[id].returns_other; });
}

/// The registers that a function may return, those that they come from, and all computed from them.
Table<RegisterId, bool> returned_family(const Function &function) {
  Table<RegisterId, std::vector<RegisterId>> sources(function.registers.size());
  Table<RegisterId, std::vector<RegisterId>> users(function.registers.size());
  std::vector<RegisterId> pending;
  each_statement(function, [&](const Statement &statement) {
    for (Operand operand : statement.operands) {
      if (operand.reg() && statement.op == Op::Return) {
        pending.push_back(operand.reg());
      } else if (operand.reg() && forwards(statement.op)) {
        sources[statement.results[0]].push_back(operand.reg());
        users[operand.reg()].push_back(statement.results[0]);
      }
    }
  });
  Table<RegisterId, bool> family;
  for (const auto *edges : {&sources, &users}) {
    family.assign(function.registers.size(), false);
    for (size_t next = 0; next < pending.size(); ++next)
      if (const RegisterId reg = pending[next]; !family[reg]) {
        family[reg] = true;
        pending.insert(pending.end(), (*edges)[reg].begin(), (*edges)[reg].end());
      }
  }
  return family;
}

/// Whether the allocator, or one behind it, may put something into the memory that it returns.
bool initialises(const Program &program, FunctionId allocator) {
  std::set<FunctionId> seen;
  bool found = false;
  for (std::vector<FunctionId> pending{allocator}; !pending.empty() && !found;) {
    const FunctionId id = pending.back();
    pending.pop_back();
    if (!id || !seen.insert(id).second)
      continue;
    const Table<RegisterId, bool> family = returned_family(program.functions[id]);
    const auto member = [&](Operand operand) { return operand.reg() && family[operand.reg()]; };
    each_statement(program.functions[id], [&](const Statement &statement) {
      const Operands &operands = statement.operands;
      const bool gives = !statement.results.empty() && family[statement.results[0]];
      if (statement.op == Op::Store || statement.op == Op::Copy)
        found |= operands.size() == 2 && member(operands[0]);
      else if (statement.op == Op::Allocate)
        found |= gives && program.objects[operands[0].object()].fill != kUninitialized;
      else if (statement.op == Op::Call)
        found |= std::ranges::any_of(operands, [&](Operand argument) {
          return member(argument) &&
                 is_kind(program, program.functions[id].registers[argument.reg()].type,
                         TypeKind::Pointer);
        });
      if (statement.op == Op::Call && gives)
        pending.push_back(direct_callee(program, statement));
    });
  }
  return found;
}

/// An outside function that returns more than bytes has filled them in, as `fopen` does.
bool constructs_outside(const Program &program, const Statement &call) {
  const ObjectId callee = call.operands[0].object();
  const TypeId prototype = callee ? program.objects[callee].type : call.type;
  if (!is_kind(program, prototype, TypeKind::Function))
    return false;
  const TypeId made = target_type(program, program.types[prototype].target);
  return made && !is_kind(program, made, TypeKind::Integer) &&
         !is_kind(program, made, TypeKind::Float);
}

void emit_fresh(Emitter &out, const Statement &call, Pool contents, bool header) {
  Program &program = out.program();
  const RegisterId result = call.results[0];
  const TypeId pointer = program.functions[out.function()].registers[result].type;
  const ObjectId heap = add_heap(program, call.position, pointer);
  // A pool need not align as `malloc` does.
  program.objects[heap].alignment = 1;
  const Operand given = Operand::of(out.new_register());
  out.add(Op::Call) = call;
  out.last().results[0] = given.reg();
  const Operand fresh = out.compute(Op::Allocate, {Operand::address(heap)}, pointer);
  if (!direct_callee(program, call) && constructs_outside(program, call)) {
    program.objects[heap].fill = kUnknown;
    out.add(Op::Escape, {fresh});
  }
  const auto merge = [&](Operands sides, int64_t size) {
    out.add(Op::Copy, std::move(sides)).size = size;
    out.last().weak = true;
  };
  if (contents == Pool::Zeroed) {
    const Operand bytes = out.compute(Op::Assign, {fresh});
    out.store(bytes, {}, kEndless, Operand::integer(0)).weak = true;
  } else if (contents == Pool::Used) {
    merge({fresh, given}, kEndless);
  }
  if (header) {
    const int64_t size = kHeaderWords * program.pointer_size;
    const Step back{Offsets::at(-size), -size};
    merge({out.offset(fresh, back), out.offset(given, back)}, size);
  }
  out.assign(result, {fresh});
}

/// Afterwards only the calls whose result was replaced have `allocates`. False if there are none.
bool replace_results(Program &program, const Table<FunctionId, bool> &declared,
                     const Table<FunctionId, bool> &copied, const Table<FunctionId, Pool> &pools) {
  Table<FunctionId, bool> keeps_contents(declared.size());
  for (FunctionId id : declared.ids())
    keeps_contents[id] = declared[id] && !copied[id] && initialises(program, id);
  bool any = false;
  for (FunctionId function : program.functions.ids())
    rewrite(program, function, [&](Statement &call, Emitter &out) {
      if (call.op != Op::Call)
        return false;
      const FunctionId body = direct_callee(program, call);
      const Pool pool = body && call.results.size() == 1 ? pools[body] : Pool::None;
      call.allocates = pool != Pool::None || (call.allocates && !(body && copied[body]));
      if (!call.allocates)
        return false;
      const bool keeps = pool == Pool::None && body && keeps_contents[body];
      emit_fresh(out, call, keeps ? Pool::Used : pool, keeps);
      return any = true;
    });
  return any;
}

} // namespace

void separate_allocations(Program &program, const PrepareOptions &options) {
  const Table<FunctionId, bool> declared = mark_declared(program, options.allocators);
  Table<FunctionId, bool> copied(declared.size());
  if (!options.wrappers) {
    replace_results(program, declared, copied, Table<FunctionId, Pool>(declared.size()));
    return;
  }
  separate_obstack_objects(program);
  std::optional<Wrappers> wrappers(std::in_place, program, declared);
  for (FunctionId id : declared.ids())
    copied[id] = declared[id] && is_pure_wrapper(program, *wrappers, id);
  const Pools pools = find_pools(program, *wrappers);
  separate_links(program, pools);
  // A function that calls a pool or a declared allocator can be a wrapper of it.
  if (replace_results(program, declared, copied, pools.allocators) || !pools.links.empty())
    wrappers.emplace(program, declared);
  duplicate_wrappers(program, *wrappers);
}

} // namespace lfcpa

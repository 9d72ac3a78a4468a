// Finds the words of blocks and locals that are written before anything can read them.
#include "ir/emit.h"
#include "ir/heap.h"
#include "ir/heap/calls.h"
#include "ir/heap/walk.h"
#include "ir/origins.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <map>

namespace lfcpa {
namespace {

Outlines outline(const Program &program, const Table<FunctionId, bool> &reached,
                 const Table<ObjectId, bool> &taken) {
  Outlines all;
  for (const Function &function : program.functions) {
    Outline &own = all.emplace_back();
    if (function.original ||
        (!taken[function.object] && !program.objects[function.object].exported))
      own.callers.emplace();
    own.lands_jumps = std::ranges::any_of(
        function.blocks, [](const Block &block) { return !block.on_jump.empty(); });
    each_statement(function,
                   [&](const Statement &each) { own.statements += is_added(each) ? 0 : 1; });
  }
  for (FunctionId id : program.functions.ids())
    if (reached[id])
      for_each_statement(program, id, [&](Point at, const Statement &call) {
        for (FunctionId callee : known_callees(program, call))
          if (auto &callers = all[callee].callers)
            callers->push_back(at);
      });
  return all;
}

/// A local that cannot be updated strongly would have `?` wherever it is read.
void follow_locals(Program &program, const Outlines &outlines,
                   const Table<FunctionId, bool> &reached, const Table<ObjectId, bool> &taken) {
  const Table<TypeId, bool> has_pointer = types_with_pointers(program);
  for (ObjectId id : program.objects.ids()) {
    Object &object = program.objects[id];
    const bool is_struct = is_kind(program, object.type, TypeKind::Struct);
    if (object.kind != ObjectKind::Local || !object.function || !reached[object.function] ||
        outlines[object.function].statements > kStatementsPerWalk || !taken[id] || object.many ||
        object.fill != kUninitialized ||
        !(is_struct ? has_pointer[object.type] : is_kind(program, object.type, TypeKind::Pointer)))
      continue;
    // The words past a pointer's end are seen if its address is kept, and so may come to dangle.
    if (const Words seen = first_values_seen(program, outlines, id); is_struct || seen.none())
      object.written_first = ~seen;
  }
  for (Function &function : program.functions)
    each_statement(function, [&](Statement &store) {
      const ObjectId local = store.operands.empty() ? ObjectId() : store.operands[0].object();
      if (ends_scope(store, local) && program.objects[local].written_first.any())
        store.operands.pop_back();
    });
}

} // namespace

void find_first_values(Program &program) {
  const Table<FunctionId, bool> reached = possibly_reached(program);
  const Table<ObjectId, bool> taken = address_taken(program);
  const Outlines outlines = outline(program, reached, taken);
  std::map<ObjectId, Words> seen;
  for (FunctionId id : program.functions.ids())
    if (reached[id])
      for_each_statement(program, id, [&](Point at, const Statement &statement) {
        if (statement.op != Op::Allocate)
          return;
        const ObjectId block = statement.operands[0].object();
        const Object &object = program.objects[block];
        const bool followed =
            object.one_block && (object.fill == kUninitialized || object.fill == kNull);
        seen[block] |= followed ? first_values_seen(program, outlines, at) : ~Words();
      });
  for (const auto &[block, words] : seen)
    program.objects[block].written_first = ~words;
  follow_locals(program, outlines, reached, taken);
}

} // namespace lfcpa

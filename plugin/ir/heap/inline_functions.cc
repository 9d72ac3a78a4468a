// A unit exports its inline functions and templates, so outside code may call any of them with
// anything. Whatever the unit itself passes to `vector::push_back` would then escape, since the
// pre-analysis merges all calls of a function. So outside code keeps the originals, and the unit's
// own functions call one copy of each.
#include "ir/emit.h"
#include "ir/heap.h"
#include "ir/heap/calls.h"
#include "ir/wrappers/copier.h"

#include <algorithm>

namespace lfcpa {
namespace {

bool is_shared_inline(const Program &program, FunctionId id) {
  const Function &function = program.functions[id];
  const Object &object = program.objects[function.object];
  return !function.original && object.linkage == Linkage::Comdat && object.exported;
}

class Separator {
public:
  explicit Separator(Program &program) : program_(program), copier_(program) {}

  void run() {
    const Table<FunctionId, bool> reached = possibly_reached(program_);
    Table<FunctionId, bool> own(reached.size());
    std::vector<FunctionId> pending;
    for (FunctionId id : reached.ids())
      if (reached[id] && !program_.functions[id].original && !is_shared_inline(program_, id))
        pending.push_back(id);
    // The copies that were made for one of the unit's own calls are its own already.
    while (!pending.empty()) {
      const FunctionId id = pending.back();
      pending.pop_back();
      if (own[id])
        continue;
      own[id] = true;
      for (FunctionId callee : callees(id))
        if (is_shared_inline(program_, callee))
          copy_from(callee);
        else if (program_.functions[callee].original)
          pending.push_back(callee);
    }
    for (const auto &[source, copy] : copies_)
      redirect_calls(copy);
    for (FunctionId id : own.ids())
      if (own[id])
        redirect_calls(id);
  }

private:
  std::vector<FunctionId> callees(FunctionId id) const {
    std::vector<FunctionId> all;
    each_statement(program_.functions[id], [&](const Statement &call) {
      std::ranges::copy(known_callees(program_, call), std::back_inserter(all));
    });
    return all;
  }

  void copy_from(FunctionId root) {
    for (std::vector<FunctionId> pending{root}; !pending.empty();) {
      const FunctionId source = pending.back();
      pending.pop_back();
      if (copies_.contains(source))
        continue;
      const FunctionId copy = copies_[source] = copier_.copy(source);
      each_statement(program_.functions[copy], [&](Statement &statement) {
        if (statement.op == Op::Allocate)
          statement.operands[0].index = own_object(statement.operands[0].object()).index;
      });
      for (FunctionId callee : callees(source))
        if (const Function &function = program_.functions[callee];
            function.original || function.synthetic || is_shared_inline(program_, callee))
          pending.push_back(callee);
    }
  }

  ObjectId own_object(ObjectId shared) {
    const auto [entry, added] = objects_.try_emplace(shared);
    if (added)
      entry->second = program_.objects.add(program_.objects[shared]);
    return entry->second;
  }

  void redirect_calls(FunctionId id) {
    each_statement(program_.functions[id],
                   [&](Statement &call) { redirect(program_, call, copies_); });
  }

  Program &program_;
  Copier copier_;
  std::map<FunctionId, FunctionId> copies_;
  std::map<ObjectId, ObjectId> objects_;
};

} // namespace

void separate_inline_functions(Program &program) {
  if (std::ranges::any_of(program.objects, [](const Object &object) {
        return object.linkage == Linkage::Comdat && object.exported && object.function;
      }))
    Separator(program).run();
}

} // namespace lfcpa

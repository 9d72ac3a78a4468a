#include "ir/library/runtime.h"

#include "ir/library/paths.h"
#include "ir/library/templates.h"

namespace lfcpa {

Runtime::Runtime(Program &program)
    : program_(program), linked_(program), fields_(program), memory_(program, linked_, fields_),
      classes_(program, linked_, memory_), streams_(program, linked_, fields_, memory_, classes_),
      exceptions_(program, classes_) {
  if (classes_.known())
    hide_library_templates(program);
}

ObjectId Runtime::add_cells(std::string name, size_t count) {
  Object object;
  object.name = std::move(name);
  object.size = static_cast<int64_t>(count) * program_.pointer_size;
  object.alignment = program_.pointer_size;
  object.artificial = true;
  object.fill = {};
  return program_.objects.add(std::move(object));
}

Operand Runtime::cell(std::string_view name) {
  if (const ObjectId variable = memory_.variable(name))
    return Operand::address(variable);
  const Operand address = private_cell(name);
  public_cells_.insert(address.object());
  return address;
}

Operand Runtime::private_cell(std::string_view name) {
  auto found = cells_.find(name);
  if (found == cells_.end())
    found = cells_.emplace(name, add_cells("<" + std::string(name) + ">", 1)).first;
  return Operand::address(found->second);
}

Operand Runtime::memory(Emitter &out, std::string_view name) {
  if (!out.trusts_types())
    return Operand::address(kUnknown);
  const Initializer pointer = memory_.pointer_to(name);
  const Operand start = Operand::address(pointer.target);
  return pointer.target_offsets.exact() ? start : out.offset(start, {pointer.target_offsets});
}

void Runtime::share(Emitter &out, Operand pointer) {
  // What a thread is given has no order of events, even if the thread does nothing.
  if (!other_process_) {
    other_process_ = add_synthetic(program_, "<other process>");
    add_parameters(program_, other_process_, 1);
    Emitter body(program_, other_process_);
    body.add(Op::Return);
    body.end_block();
  }
  out.add(Op::Spawn, {Operand::address(program_.functions[other_process_].object), pointer});
}

FunctionId Runtime::leave_by(Op op) {
  FunctionId &function = exits_[op];
  if (!function) {
    const char *name = op == Op::Throw ? "<throw>" : "<longjmp>";
    function = add_synthetic(program_, op == Op::Nop ? "<halt>" : name);
    Emitter out(program_, function);
    out.add(op);
    out.end_block();
  }
  return function;
}

FunctionId Runtime::add_thrower(const std::function<void(Emitter &)> &raise) {
  const FunctionId function = add_synthetic(program_, "<may throw>");
  Emitter out(program_, function);
  out.end_block({BlockId(1), BlockId(2)});
  out.add(Op::Return);
  out.end_block();
  raise(out);
  out.add(Op::Throw);
  out.end_block();
  set_predecessors(program_.functions[function]);
  return function;
}

FunctionId Runtime::may_throw(std::string_view exceptions) {
  FunctionId &function = throwers_[std::string(exceptions)];
  if (!function)
    function = add_thrower([&](Emitter &out) {
      out.store(cell(exceptions), {}, program_.pointer_size, Operand::address(kUnknown)).weak =
          true;
    });
  return function;
}

FunctionId Runtime::may_throw_standard(const LibraryClass *thrown) {
  FunctionId &function = standard_throwers_[thrown];
  if (!function)
    function = add_thrower([&](Emitter &out) { exceptions_.raise_standard(out, *this, thrown); });
  return function;
}

FunctionId Runtime::repeater(const std::string &name, Position position, size_t arity) {
  const FunctionId function = add_synthetic(program_, name, position);
  Emitter out(program_, function, position);
  out.end_block({BlockId(1), BlockId(2)});
  out.add(Op::Call, add_parameters(program_, function, arity));
  out.end_block({BlockId(1), BlockId(2)});
  out.add(Op::Return);
  out.end_block();
  set_predecessors(program_.functions[function]);
  return function;
}

FunctionId Runtime::thread(const std::string &name, Position position, size_t arity) {
  const FunctionId function = add_synthetic(program_, name, position);
  Emitter out(program_, function, position);
  const Operand result = out.compute(Op::Call, add_parameters(program_, function, arity));
  out.store(cell("thread_result"), {}, program_.pointer_size, result).weak = true;
  out.add(Op::Return);
  out.end_block();
  return function;
}

FunctionId Runtime::walker(const std::string &name, Position position,
                           const std::vector<int64_t> &words, TypeId type) {
  const FunctionId function = add_synthetic(program_, name, position);
  const Operand first = add_parameters(program_, function, 1).front();
  Emitter out(program_, function, position);
  out.end_block({BlockId(1)});
  const RegisterId next = out.new_register();
  const Operand node = out.compute(Op::Phi, {first, Operand::of(next)});
  Operands links;
  for (int64_t word : words) {
    links.push_back(
        out.load(node, Offsets::at(word * program_.pointer_size), program_.pointer_size));
    set_path(program_, out.last(), type);
  }
  out.assign(next, links);
  out.end_block({BlockId(1), BlockId(2)});
  out.add(Op::Return, {node});
  out.end_block();
  set_predecessors(program_.functions[function]);
  return function;
}

Runtime::Queue &Runtime::queue_named(std::string_view name) {
  auto found = queues_.find(name);
  if (found == queues_.end()) {
    const FunctionId runner = add_synthetic(program_, "<" + std::string(name) + ">");
    found = queues_.emplace(name, Queue{runner, {}}).first;
  }
  return found->second;
}

FunctionId Runtime::runner(std::string_view queue) { return queue_named(queue).runner; }

bool Runtime::has_deferred(std::string_view queue) const {
  const auto found = queues_.find(queue);
  return found != queues_.end() && !found->second.calls.empty();
}

FunctionId Runtime::exiting() {
  if (!exiting_)
    exiting_ = add_synthetic(program_, "<exit>");
  return exiting_;
}

void Runtime::defer(Emitter &out, std::string_view queue, const Operands &call) {
  const ObjectId cells = add_cells("<" + std::string(queue) + " entry>", call.size());
  program_.objects[cells].position = out.position();
  queue_named(queue).calls.push_back({cells, call.size()});
  int64_t offset = 0;
  for (Operand operand : call) {
    out.store(Operand::address(cells, offset), {}, program_.pointer_size, operand).weak = true;
    offset += program_.pointer_size;
  }
}

void Runtime::build_runner(const Queue &queue) {
  const BlockId head(1);
  std::vector<BlockId> choices;
  for (size_t index = 0; index <= queue.calls.size(); ++index)
    choices.emplace_back(2 + index);
  Emitter frame(program_, queue.runner);
  frame.end_block({head});
  frame.end_block(choices);
  for (const Deferred &deferred : queue.calls) {
    Emitter out(program_, queue.runner, program_.objects[deferred.cells].position);
    Operands call;
    for (size_t word = 0; word < deferred.count; ++word)
      call.push_back(out.load(Operand::address(deferred.cells),
                              Offsets::at(static_cast<int64_t>(word) * program_.pointer_size),
                              program_.pointer_size));
    out.add(Op::Call, call).nothrow = true;
    out.end_block({head});
  }
  frame.add(Op::Return);
  frame.end_block();
  set_predecessors(program_.functions[queue.runner]);
}

void Runtime::finish() {
  // Code that does not trust types reaches the library's memory through `unknown`.
  const bool open = !program_.closed || linked_.mixes_trust();
  const bool shared = open || calls_outside_;
  memory_.finish(shared, open);
  streams_.finish(shared);
  for (const auto &[name, queue] : queues_)
    build_runner(queue);
  // Outside code can catch an exception, and then destroys it.
  if (shared && has_deferred("end_catch"))
    program_.objects[program_.functions[runner("end_catch")].object].exported = true;
  for (const auto &[name, object] : cells_)
    program_.objects[object].exported = public_cells_.contains(object) ? shared : open;
}

} // namespace lfcpa

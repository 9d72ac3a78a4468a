#include "ir/kernel.h"

#include "ir/interrupts.h"
#include "ir/library/catalog.h"
#include "ir/library/expand.h"
#include "ir/wrappers/copier.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// The copies of queue code may have this many statements. Later calls share the originals.
constexpr size_t kQueueStatements = 200'000;

/// The functions with a body whose symbols are among `names`, as a row of the models has them.
std::set<ObjectId> bodies_named(const Program &program, std::string_view names) {
  const std::vector<std::string> symbols = expand_names(names);
  std::set<ObjectId> found;
  for (const Function &function : program.functions)
    if (!function.synthetic &&
        std::ranges::count(symbols, program.objects[function.object].symbol) != 0)
      found.insert(function.object);
  return found;
}

bool is_call_of(const Statement &statement, const std::set<ObjectId> &functions) {
  return statement.op == Op::Call && functions.contains(statement.operands[0].object());
}

void start_tasks(Program &program, Runtime &runtime) {
  const std::set<ObjectId> creators = bodies_named(program, "xTaskCreate{,Static}{,AffinitySet}");
  if (creators.empty() ||
      !bodies_named(program, "xTaskCreateRestricted{,Static}{,AffinitySet}").empty())
    return;
  const Table<ObjectId, bool> taken = address_taken(program);
  if (std::ranges::any_of(creators, [&](ObjectId id) { return taken[id]; }))
    return;
  const Actions start = parse_actions("pure; thread($0, $3)");
  for (FunctionId function : program.functions.ids()) {
    const bool is_switch =
        program.objects[program.functions[function].object].name == kContextSwitch;
    rewrite(program, function, [&](const Statement &statement, Emitter &out) {
      if (!is_call_of(statement, creators) || statement.operands.size() <= arguments_named(start))
        return is_switch && statement.op == Op::Spawn;
      out.add(Op::Call) = statement;
      const Operands &operands = statement.operands;
      expand(start, {operands[0].object(), {operands.begin() + 1, operands.end()}}, out, runtime);
      return true;
    });
  }
}

class QueueSeparator {
public:
  QueueSeparator(Program &program, std::set<ObjectId> entries)
      : program_(program), copier_(program), entries_(std::move(entries)),
        inner_(bodies_named(program, "prvInitialiseNewQueue xQueueGenericReset "
                                     "prvCopyData{To,From}Queue memcpy")) {}

  void run() {
    for (FunctionId function : program_.functions.ids())
      if (!entries_.contains(program_.functions[function].object))
        separate_calls(function, entries_);
  }

private:
  void separate_calls(FunctionId function, const std::set<ObjectId> &callees) {
    std::vector<Point> calls;
    for_each_statement(program_, function, [&](Point at, const Statement &statement) {
      statements_ += open_.empty() ? 0 : 1;
      if (is_call_of(statement, callees))
        calls.push_back(at);
    });
    for (Point at : calls)
      separate(at);
  }

  void separate(Point at) {
    const ObjectId callee = statement_at(program_, at).operands[0].object();
    if (statements_ > kQueueStatements || !open_.insert(callee).second)
      return;
    const FunctionId body = copier_.copy(body_called(program_, statement_at(program_, at), callee));
    Statement &call = program_.functions[at.function].blocks[at.block].statements[at.index];
    call.redirects = program_.redirects.add({{program_.objects[callee].function, body}});
    each_statement(program_.functions[body], [&](Statement &statement) {
      if (statement.op != Op::Allocate)
        return;
      Object queue = program_.objects[statement.operands[0].object()];
      queue.position = call.position;
      statement.operands[0].index = program_.objects.add(std::move(queue)).index;
    });
    separate_calls(body, inner_);
    open_.erase(callee);
  }

  Program &program_;
  Copier copier_;
  /// What the program calls, and the functions behind those that touch a queue's storage.
  std::set<ObjectId> entries_;
  std::set<ObjectId> inner_;
  /// The functions that are being copied, one within the other.
  std::set<ObjectId> open_;
  size_t statements_ = 0;
};

} // namespace

void model_kernel(Program &program, Runtime &runtime) {
  if (const auto allocators = bodies_named(program, "pvPortMalloc"); !allocators.empty())
    for (Function &function : program.functions)
      each_statement(function,
                     [&](Statement &call) { call.allocates |= is_call_of(call, allocators); });
  start_tasks(program, runtime);
}

void separate_queues(Program &program) {
  std::set<ObjectId> entries = bodies_named(
      program, "xQueueGenericCreate{,Static} xQueue{GenericSend,Receive,Peek}{,FromISR}");
  if (!entries.empty())
    QueueSeparator(program, std::move(entries)).run();
}

} // namespace lfcpa

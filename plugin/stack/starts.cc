#include "stack/starts.h"

#include "elf/roots.h"
#include "ir/interrupts.h"
#include "report/uses.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

/// What the model of a library function starts with `spawn`.
StackKind kind_started_by(const std::string &library) {
  const auto has = [&](const char *word) { return library.find(word) != std::string::npos; };
  if (has("signal") || has("sigaction") || has("sigset"))
    return StackKind::Handler;
  if (library.starts_with("xTask") || library.starts_with("xTimer"))
    return StackKind::Task;
  // These keep a function to call later, on whichever stack is current then.
  constexpr std::array kKeepers = {"__cxa_",     "atfork", "key_create",
                                   "tss_create", "cookie", "set_"};
  return std::ranges::any_of(kKeepers, has) ? StackKind::Entry : StackKind::Thread;
}

class StartFinder {
public:
  StartFinder(const Input &input, const Solution &solution, const Names &names,
              const FinalCode &code, CallSites &sites)
      : input_(input), solution_(solution), program_(solution.program()), names_(names),
        code_(code), sites_(sites) {}

  std::vector<StackStart> find() {
    if (program_.start)
      for (ContextId start : solution_.contexts(program_.start))
        for (ContextId context : sites_.through(start))
          add(object_of(context).symbol == "main" ? StackKind::Main : StackKind::Entry, context);
    for (FunctionId function : program_.functions.ids())
      if (!program_.functions[function].original && !solution_.contexts(function).empty())
        add_spawns(function);
    std::erase_if(resumed_, [&](ContextId id) { return started_.contains(sites_.source_of(id)); });
    for (ContextId context : resumed_)
      add(StackKind::Task, context);
    for (FunctionId function : program_.functions.ids())
      if (in_source(program_.functions[function]) && !started_.contains(function))
        for (ContextId context : sites_.entries(function))
          add(is_reset(context) ? StackKind::Reset : StackKind::Entry, context);
    if (!code_.entry().empty() &&
        std::ranges::count(starts_, StackKind::Reset, &StackStart::kind) == 0 &&
        code_.entry() != "main")
      starts_.push_back({StackKind::Reset, code_.entry()});
    return std::move(starts_);
  }

private:
  const Object &object_of(ContextId context) const {
    return program_.objects[program_.functions[sites_.source_of(context)].object];
  }

  bool is_reset(ContextId context) const {
    return !code_.entry().empty() &&
           code_.synonyms(object_of(context).symbol).contains(code_.entry());
  }

  void add(StackKind kind, Position started, const CallSite &call) {
    const auto [entry, fresh] = numbers_.try_emplace({kind, call.target, started}, starts_.size());
    if (fresh)
      starts_.push_back({kind, names_.object(call.target), started});
    starts_[entry->second].calls.push_back(call);
    if (call.context)
      started_.insert(sites_.source_of(call.context));
  }

  void add(StackKind kind, ContextId context, Position started = {}) {
    add(kind, started,
        {.target = program_.functions[sites_.source_of(context)].object, .context = context});
  }

  void add_spawns(FunctionId function) {
    const std::string &owner = program_.objects[program_.functions[function].object].name;
    const bool interrupts = owner == kInterruptStarter;
    // The body that a modelled function gets for calls through a pointer has that function's name.
    std::string library = owner;
    for_each_statement(program_, function, [&](Point point, const Statement &statement) {
      if (interrupts && statement.op == Op::Use)
        add_outside_handler(statement.operands[0].object());
      else if (is_library_call(program_, statement))
        library = program_.objects[statement.operands[0].object()].name;
      else if (statement.op == Op::Spawn && solution_.reached(point) && owner == kContextSwitch)
        add_resumed(point);
      else if (statement.op == Op::Spawn && solution_.reached(point))
        add_spawn(interrupts ? StackKind::Handler : kind_started_by(library), point);
    });
  }

  Pointees spawned_at(Point point) const {
    return solution_.pre_analysis(point.function, statement_at(program_, point).operands[0]);
  }

  /// What a context switch finds on a stack is a task, unless a model has said more of it.
  void add_resumed(Point point) {
    for (const Location &location : spawned_at(point).locations)
      if (const Object &object = program_.objects[location.object];
          object.kind == ObjectKind::Function && object.function &&
          in_source(program_.functions[object.function]))
        for (ContextId context : sites_.entries(object.function))
          resumed_.push_back(context);
  }

  void add_spawn(StackKind kind, Point point) {
    const Position position = statement_at(program_, point).position;
    const Pointees set = spawned_at(point);
    // `SIG_IGN` and an empty vector are numbers.
    if (set.holds(kUnknown) && !set.number && kind != StackKind::Entry)
      add(kind, position, {point.function, position, true, true, kUnknown});
    for (const Location &location : set.locations) {
      const Object &object = program_.objects[location.object];
      if (object.kind != ObjectKind::Function)
        continue;
      if (!object.function)
        add(kind, position, {.target = location.object});
      else if (object.name != kContextSwitch)
        for (ContextId context : sites_.entries(object.function))
          add_spawned(kind, context, position);
    }
  }

  void add_spawned(StackKind kind, ContextId context, Position position) {
    if (!program_.functions[sites_.source_of(context)].synthetic)
      return add(kind, context, position);
    if (!object_of(context).symbol.empty())
      return add(kind, position, {.target = program_.functions[sites_.source_of(context)].object});
    // The function that a model's `thread` makes has the name of the library's.
    const std::string &library = object_of(context).name;
    if (library.starts_with("xTimer"))
      return add_timer(context);
    for (const CallSite &call : sites_.in(context))
      if (call.target)
        add(kind == StackKind::Thread ? kind_started_by(library) : kind, position, call);
  }

  /// FreeRTOS runs all timers in one task of its own.
  void add_timer(ContextId context) {
    constexpr const char *kDaemon = "prvTimerTask";
    auto daemon = std::ranges::find(starts_, kDaemon, &StackStart::name);
    if (daemon == starts_.end())
      daemon = starts_.insert(daemon, {StackKind::Task, kDaemon});
    for (ContextId callback : sites_.through(context)) {
      daemon->callbacks.push_back(callback);
      started_.insert(sites_.source_of(callback));
    }
  }

  /// A vector that leads to code without a body: a naked function, or assembly.
  void add_outside_handler(ObjectId handler) {
    if (handler != kUnknown)
      return add(StackKind::Handler, {}, {.target = handler});
    const Module module(input_.path);
    std::set<std::string> symbols = find_roots(module, find_bounded(module)).outside_code;
    if (module.stripped())
      symbols.insert("vectors");
    for (const std::string &symbol : symbols)
      if (!code_.synonyms(symbol).contains(code_.entry()))
        starts_.push_back({StackKind::Handler, symbol});
  }

  const Input &input_;
  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  const FinalCode &code_;
  CallSites &sites_;
  std::vector<StackStart> starts_;
  std::map<std::tuple<StackKind, ObjectId, Position>, size_t> numbers_;
  std::set<FunctionId> started_;
  std::vector<ContextId> resumed_;
};

} // namespace

std::vector<StackStart> find_starts(const Input &input, const Solution &solution,
                                    const Names &names, const FinalCode &code, CallSites &sites) {
  return StartFinder(input, solution, names, code, sites).find();
}

} // namespace lfcpa::cli

#include "ir/interrupts.h"

#include "ir/aliases.h"
#include "ir/emit.h"
#include "ir/library/spelling.h"

#include <algorithm>
#include <cctype>

namespace lfcpa {
namespace {

bool mentions(std::string_view name, std::string_view word) {
  const auto same = [](unsigned char letter, char lower) { return std::tolower(letter) == lower; };
  return std::search(name.begin(), name.end(), word.begin(), word.end(), same) != name.end();
}

/// Ends a function of one block.
void finish(Emitter &out) {
  out.add(Op::Return);
  out.end_block();
}

Emitter add_starter(Program &program) {
  const FunctionId function = add_synthetic(program, kInterruptStarter);
  program.functions[function].constructor = 0;
  return {program, function};
}

/// A handler that is outside code, and so can run any entry point.
ObjectId add_outside_handler(Program &program) {
  Emitter out(program, add_synthetic(program, kOutsideInterrupt));
  out.add(Op::Yield);
  finish(out);
  return program.functions[out.function()].object;
}

/// Who names what, with aliases resolved.
struct Uses {
  explicit Uses(const Program &program) : named(program.objects.size()) {
    for (const Object &object : program.objects)
      for (const Initializer &initializer : object.initializers)
        if (&object != &program.objects[initializer.target])
          named[aliased(program, initializer.target)] = true;
    for (const Function &function : program.functions)
      each_statement(function, [&](const Statement &statement) {
        for (const Operand &operand : statement.operands)
          if (operand.object())
            named[aliased(program, operand.object())] = true;
        if (statement.op == Op::Call && statement.operands[0].object())
          callers.emplace(aliased(program, statement.operands[0].object()), function.object);
      });
  }

  Table<ObjectId, bool> named;
  std::multimap<ObjectId, ObjectId> callers;
};

/// The functions that start the program. To run `main` at any time would cost all its precision.
std::set<ObjectId> reset_handlers(const Program &program, const Uses &uses, ObjectId entry) {
  std::set<ObjectId> found;
  std::vector<ObjectId> pending;
  for (ObjectId id : program.objects.ids())
    if (program.objects[id].symbol == "main")
      pending.push_back(aliased(program, id));
  while (!pending.empty()) {
    const ObjectId next = pending.back();
    pending.pop_back();
    if (found.insert(next).second)
      for (auto [caller, end] = uses.callers.equal_range(next); caller != end; ++caller)
        pending.push_back(caller->second);
  }
  if (entry)
    found.insert(aliased(program, entry));
  return found;
}

/// A table in a section of its own that no code reads is there for the hardware to read.
bool is_vector_table(const Object &table, const std::string &section, bool named, ObjectId entry) {
  if (is_start_up_section(section))
    return false;
  const bool holds_entry = std::ranges::count(table.initializers, entry, &Initializer::target) != 0;
  const bool ordinary =
      !section.starts_with('.') || section.starts_with(".data") || section.starts_with(".rodata");
  return has_vector_name(section) || holds_entry || (!named && !ordinary) ||
         is_vector_table_name(table.name);
}

/// In the order of the table.
std::vector<ObjectId> functions_in(const Program &program, const Object &table) {
  std::vector<ObjectId> functions;
  for (const Initializer &initializer : table.initializers)
    if (const ObjectId target = aliased(program, initializer.target);
        program.objects[target].kind == ObjectKind::Function)
      functions.push_back(target);
  return functions;
}

} // namespace

bool has_vector_name(std::string_view section) {
  constexpr std::array kWords = {"vec", "isr", "irq", "interrupt", "exceptions"};
  return std::ranges::any_of(kWords, [&](const char *word) { return mentions(section, word); });
}

bool is_vector_table_name(std::string_view name) {
  constexpr std::array kWords = {"vectors", "vector_table", "vectortable", "isr_vector"};
  return std::ranges::any_of(kWords, [&](const char *word) { return mentions(name, word); });
}

bool is_start_up_section(std::string_view name) {
  constexpr std::array kNames = {".init_array", ".preinit_array", ".fini_array", ".ctors",
                                 ".dtors"};
  return std::ranges::any_of(kNames, [&](const char *start) { return name.starts_with(start); });
}

void start_interrupts(Program &program, const Marks &marks, ObjectId entry) {
  if (marks.interrupts.empty() && marks.sections.empty())
    return;
  const Uses uses(program);
  std::set<ObjectId> resets = reset_handlers(program, uses, entry);
  std::set<ObjectId> handlers;
  std::vector<ObjectId> written_tables;
  for (ObjectId id : marks.interrupts)
    handlers.insert(aliased(program, id));
  for (const auto &[id, section] : marks.sections) {
    const Object &table = program.objects[id];
    if (!is_vector_table(table, section, uses.named[id], entry))
      continue;
    const std::vector<ObjectId> functions = functions_in(program, table);
    handlers.insert(functions.begin(), functions.end());
    if (!entry && functions.size() > 1 && mentions(program.objects[functions[0]].name, "reset"))
      resets.insert(functions[0]);
    if (!table.read_only && uses.named[id])
      written_tables.push_back(id);
  }
  std::erase_if(handlers, [&](ObjectId id) { return resets.contains(id); });
  if (handlers.empty() && written_tables.empty())
    return;
  const auto is_outside = [&](ObjectId id) {
    return !program.objects[id].function || program.objects[id].replaceable;
  };
  if (std::ranges::any_of(handlers, is_outside))
    handlers.insert(add_outside_handler(program));

  Emitter out = add_starter(program);
  for (ObjectId id : handlers)
    out.add(program.objects[id].function ? Op::Spawn : Op::Use, {Operand::address(id)});
  const int64_t word = program.pointer_size;
  for (ObjectId id : written_tables)
    out.add(Op::Spawn, {out.load(Operand::address(id), Offsets::every(word), word)});
  finish(out);
}

std::vector<std::string> start_named_interrupts(Program &program,
                                                const std::vector<std::string> &names) {
  if (names.empty())
    return {};
  std::multimap<std::string, ObjectId> functions;
  std::vector<std::string> known;
  for (ObjectId id : program.objects.ids()) {
    const Object &object = program.objects[id];
    if (object.kind == ObjectKind::Function && program.objects[aliased(program, id)].function) {
      functions.insert({{object.name, id}, {object.symbol, id}});
      known.push_back(object.name);
    }
  }
  std::vector<std::string> warnings;
  std::set<ObjectId> handlers;
  for (const std::string &name : names) {
    for (auto [match, end] = functions.equal_range(name); match != end; ++match)
      handlers.insert(match->second);
    if (!functions.contains(name))
      warnings.push_back("interrupt: '" + name + "' matches no function of the " +
                         (program.closed ? "program" : "unit") + nearest_names(name, known));
  }
  if (!handlers.empty()) {
    Emitter out = add_starter(program);
    for (ObjectId id : handlers)
      out.add(Op::Spawn, {Operand::address(id)});
    finish(out);
  }
  return warnings;
}

void add_context_switch(Program &program, Marks &marks) {
  if (marks.task_pointers.empty())
    return;
  unpin(program, marks, marks.task_pointers);
  const int64_t word = program.pointer_size;
  Emitter out(program, add_synthetic(program, kContextSwitch));
  // It calls the scheduler.
  out.add(Op::Yield);
  for (ObjectId id : marks.task_pointers) {
    const Operand task = out.load(Operand::address(id), {}, word);
    // As in `current = next`.
    for (ObjectId other : marks.task_pointers)
      if (other != id && program.objects[other].type == program.objects[id].type)
        out.store(Operand::address(other), {}, word, task).weak = true;
    const Operand stack = out.offset(out.load(task, {}, word), {Offsets::every(word)});
    out.store(task, {}, word, stack).weak = true;
    // A new task's stack holds its function and its argument, as if they were saved registers.
    const Operand saved = out.load(stack, {}, word);
    out.add(Op::Spawn, {saved, saved});
  }
  finish(out);
  marks.interrupts.insert(program.functions[out.function()].object);
}

} // namespace lfcpa

#include "expressions/scope.h"

#include "ir/type_queries.h"
#include "messages/failure.h"
#include "messages/text.h"

#include <algorithm>
#include <set>
#include <sstream>

namespace lfcpa::cli {
namespace {

const std::string &function_name(const Program &program, FunctionId function) {
  return program.objects[program.functions[function].object].name;
}

bool in_scope(const Variable &variable, Position line) {
  return variable.position.file != line.file ||
         (variable.position.line <= line.line &&
          (variable.last_line == 0 || line.line <= variable.last_line));
}

/// `ns::count` can be called `count`.
bool goes_by(const std::string &qualified, const std::string &name) {
  return qualified.ends_with(name) &&
         (qualified.size() == name.size() || qualified.ends_with("::" + name));
}

bool is_global(const Object &object) {
  return !object.artificial && (object.kind == ObjectKind::Function ||
                                (object.kind == ObjectKind::Global && !object.function));
}

/// The words of a type's name without those that C lets one leave out, in one order.
std::multiset<std::string> essential_words(const std::string &name) {
  std::istringstream text(name);
  std::multiset<std::string> words{std::istream_iterator<std::string>(text), {}};
  for (const char *optional : {"int", "signed", "struct", "union", "class", "enum"})
    words.erase(optional);
  return words;
}

std::string last_part(const std::string &name) {
  const size_t colons = name.rfind("::");
  return colons == std::string::npos ? name : name.substr(colons + 2);
}

} // namespace

Scope::Scope(Loaded &loaded, bool suggests)
    : loaded_(loaded), suggests_(suggests), holds_pointer_(types_with_pointers(loaded.program)) {
  for (ObjectId id : loaded.program.objects.ids()) {
    const Object &object = loaded.program.objects[id];
    if (object.kind == ObjectKind::Global || object.kind == ObjectKind::Function)
      statics_[last_part(object.name)].push_back(id);
    else if (object.kind == ObjectKind::Local && object.type && object.name == "FRAME")
      frames_.push_back(id);
  }
}

std::span<const ObjectId> Scope::statics_called(const std::string &name) const {
  const auto found = statics_.find(last_part(name));
  return found == statics_.end() ? std::span<const ObjectId>() : found->second;
}

/// GCC moves the variables that a nested function uses into a struct in the enclosing function.
std::optional<Binding> Scope::find_in_frame(Position line, const std::string &name) const {
  const Program &program = loaded_.program;
  for (ObjectId id : frames_) {
    const Object &frame = program.objects[id];
    const Function &owner = program.functions[frame.function];
    std::vector<std::string> others;
    if (owner.end.file == line.file && program.objects[owner.object].position.line <= line.line &&
        line.line <= owner.end.line)
      if (const auto member = find_member(program, frame.type, name, others))
        return Binding{member->type, id, {}, member->offset};
  }
  return {};
}

std::optional<Binding> Scope::find_local(const LineCode &code, const std::string &name) const {
  const Program &program = loaded_.program;
  const Function &function = program.functions[code.function];
  const auto is_called = [&](FunctionId owner, const std::string &own) {
    return own == name ||
           (name.ends_with(own) && goes_by(function_name(program, owner) + "::" + own, name));
  };
  VariableId best;
  for (VariableId id : function.variables.ids()) {
    const Variable &variable = function.variables[id];
    if (is_called(code.function, variable.name) && in_scope(variable, code.position) &&
        (!best || variable.position > function.variables[best].position))
      best = id;
  }
  if (best)
    return Binding{function.variables[best].type, function.variables[best].object, best};
  if (name.find("::") != std::string::npos)
    for (ObjectId id : statics_called(name))
      if (const Object &object = program.objects[id]; object.kind == ObjectKind::Global &&
                                                      object.function &&
                                                      is_called(object.function, object.name))
        return Binding{object.type, id};
  return find_in_frame(code.position, name);
}

std::optional<Binding> Scope::find_global(const LineCode &code, const std::string &name) const {
  const Loaded &loaded = loaded_;
  const Program &program = loaded.program;
  const UnitId home = loaded.unit_of[program.functions[code.function].object];
  std::vector<ObjectId> best;
  int best_rank = 0;
  for (ObjectId id : statics_called(name)) {
    const Object &object = program.objects[id];
    if (!is_global(object) || !goes_by(object.name, name))
      continue;
    const int nearness =
        (loaded.unit_of[id] == home ? 2 : 0) + (object.linkage != Linkage::Internal ? 1 : 0);
    const int rank = 2 * nearness + (object.name == name ? 1 : 0);
    if (rank > best_rank)
      best.clear();
    if (rank >= best_rank) {
      best.push_back(id);
      best_rank = rank;
    }
  }
  if (best.empty())
    return {};
  if (best.size() > 1 && program.objects[best.front()].defined) {
    std::vector<std::string> choices;
    for (ObjectId id : best)
      if (const UnitId unit = loaded.unit_of[id])
        choices.push_back(program.objects[id].name + " of " + loaded.units[unit]);
    throw Failure(Status::NotFound,
                  in_quotes(name) + " is ambiguous here: " + abridged(choices, 8));
  }
  return Binding{program.objects[best.front()].type, best.front()};
}

bool Scope::may_know(const LineCode &code, const std::string &name) const {
  return !statics_called(name).empty() || find_local(code, name) || find_local(code, "this");
}

void Scope::no_such_variable(const LineCode &code, const std::string &name) const {
  const Program &program = loaded_.program;
  std::string message = "no variable " + in_quotes(name) + " at line " +
                        std::to_string(code.position.line) + " of " +
                        function_name(program, code.function);
  if (!suggests_)
    throw Failure(Status::NotFound, message);
  std::vector<std::string> choices;
  for (const Variable &variable : program.functions[code.function].variables) {
    if (in_scope(variable, code.position))
      choices.push_back(variable.name);
    else if (variable.name == name)
      message += "\nthe one declared at line " + std::to_string(variable.position.line) +
                 " is not in scope there";
  }
  for (const Object &object : program.objects)
    if (is_global(object))
      choices.push_back(object.name);
  throw Failure(Status::NotFound, message + suggestion("names", nearest(name, choices)));
}

std::vector<Operand> reaching_versions(const Function &function, VariableId variable, Point point) {
  struct Visit {
    BlockId block;
    size_t end;
    /// Control may have left the block at any statement, so no assignment in it hides another.
    bool interrupted;
    auto operator<=>(const Visit &) const = default;
  };
  const auto is_version = [&](RegisterId reg) {
    return reg && function.registers[reg].variable == variable;
  };
  // Where the block goes on to read the variable, GCC has already found the answer.
  const std::vector<Statement> &own = function.blocks[point.block].statements;
  for (const Statement &next : std::span(own).subspan(point.index)) {
    for (const Operand &operand : next.operands)
      if (operand.reg() && is_version(operand.reg()))
        return {operand};
    if (std::ranges::any_of(next.results, is_version))
      break;
  }
  std::set<Operand> versions;
  std::set<Visit> seen;
  std::vector<Visit> pending = {{point.block, point.index, false}};
  while (!pending.empty()) {
    const Visit visit = pending.back();
    pending.pop_back();
    const Block &block = function.blocks[visit.block];
    bool hidden = false;
    for (size_t index = visit.end; index-- > 0 && !hidden;) {
      const Statement &statement = block.statements[index];
      // Only calls and jumps interrupt a block; what is assigned before one does hide the rest.
      for (RegisterId result : statement.results)
        if (is_version(result)) {
          versions.insert(Operand::of(result));
          hidden = !visit.interrupted ||
                   std::none_of(block.statements.begin(), block.statements.begin() + index + 1,
                                [](const Statement &other) { return other.op == Op::Call; });
        }
    }
    if (hidden)
      continue;
    if (visit.block == BlockId(0)) {
      const auto parameter = std::ranges::find_if(function.parameters, is_version);
      versions.insert(parameter != function.parameters.end() ? Operand::of(*parameter)
                                                             : Operand::address(kUninitialized));
    }
    for (BlockId from : block.predecessors) {
      const Block &before = function.blocks[from];
      const Visit next{from, before.statements.size(),
                       std::ranges::count(before.on_throw, visit.block) +
                               std::ranges::count(before.on_jump, visit.block) >
                           0};
      if (seen.insert(next).second)
        pending.push_back(next);
    }
  }
  return {versions.begin(), versions.end()};
}

std::optional<FoundMember> find_member(const Program &program, TypeId aggregate,
                                       const std::string &name, std::vector<std::string> &others) {
  std::vector<FoundMember> holders = {{0, aggregate, true}};
  std::set<TypeId> seen;
  for (size_t next = 0; next < holders.size(); ++next) {
    const FoundMember holder = holders[next];
    const Type &type = program.types[holder.type];
    for (const Member &member : type.members) {
      const bool last = type.kind == TypeKind::Union || &member == &type.members.back();
      const FoundMember found{holder.offset + member.offset, member.type, holder.last && last};
      if (member.name == name)
        return found;
      if (!member.name.empty())
        others.push_back(member.name);
      else if (member.type && seen.insert(member.type).second)
        holders.push_back(found);
    }
  }
  return {};
}

TypeId Scope::find_type(const std::string &name) {
  Table<TypeId, Type> &types = program().types;
  if (types_.empty()) {
    const TypeId void_type = types.add({TypeKind::Void, "void"});
    const TypeId char_type = types.add({TypeKind::Integer, "char", 1});
    for (TypeId id : types.ids())
      if (!types[id].name.empty())
        if (TypeId &best = types_[essential_words(types[id].name)];
            !best || types[best].size >= kEndless)
          best = id;
    types_[{"void"}] = void_type;
    types_[{"char"}] = char_type;
  }
  if (const auto found = types_.find(essential_words(name)); found != types_.end())
    return found->second;
  std::vector<std::string> choices;
  if (suggests_)
    for (const Type &type : types)
      choices.push_back(type.name);
  throw Failure(Status::NotFound, "no type " + in_quotes(name) + " in the program" +
                                      suggestion("types", nearest(name, choices)));
}

TypeId Scope::pointer_to(TypeId target) {
  TypeId &pointer = pointers_[target];
  if (!pointer)
    pointer = program().types.add({TypeKind::Pointer, "", program().pointer_size, target});
  return pointer;
}

bool Scope::holds_pointer(TypeId type) const {
  return type.index < holds_pointer_.size() ? holds_pointer_[type]
                                            : is_kind(program(), type, TypeKind::Pointer);
}

} // namespace lfcpa::cli

#include "report/spelling.h"

#include "ir/emit.h"
#include "report/text.h"
#include "report/uses.h"

#include <algorithm>

namespace lfcpa {
namespace {

// A chain of temporaries can be as long as the function, and through a φ it can be a cycle.
constexpr int kMaxDepth = 24;
constexpr size_t kMaxLength = 160;
constexpr size_t kMaxListed = 4;

std::string plus(int64_t amount) {
  const auto magnitude = static_cast<uint64_t>(amount);
  return amount < 0 ? " - " + std::to_string(-magnitude) : " + " + std::to_string(magnitude);
}

std::string parenthesized(const std::string &lvalue) {
  return lvalue.starts_with('*') ? "(" + lvalue + ")" : lvalue;
}

/// Whether a designator is made of members and indices alone.
bool is_c(const Designator &designator) {
  return designator.text.find_first_of("+-") == std::string::npos &&
         !designator.text.ends_with(".*");
}

} // namespace

Spelling::Spelling(const Program &program, const Names &names, FunctionId function)
    : program_(program), names_(names), function_(program.functions[function]),
      prefix_(function_.object ? program.objects[function_.object].name + "::" : "::"),
      definitions_(definitions_of(function_)), known_(function_.registers.size()) {
  for_each_statement(program, function, [&](Point, const Statement &statement) {
    if (is_library_call(program, statement) && statement.origin != 0)
      library_calls_.emplace(statement.origin, statement.operands.front().object());
  });
}

std::string Spelling::local(std::string name) const {
  return name.starts_with(prefix_) ? name.substr(prefix_.size()) : name;
}

bool Spelling::is_moved(Operand operand) const {
  const RegisterId reg = operand.reg();
  return reg && !function_.registers[reg].variable && definitions_[reg] != nullptr &&
         definitions_[reg]->op == Op::Offset;
}

Spelling::Expression Spelling::typed(std::string text, TypeId type) const {
  const bool postfix = !text.starts_with('*');
  return {std::move(text), type, pointee_type(program_, type), postfix};
}

Spelling::Expression Spelling::address(const Designator &target) const {
  return {"&" + target.text, {}, target.type, false, target.text};
}

Spelling::Expression Spelling::expression(Operand operand, int depth) const {
  if (operand.kind == Operand::Kind::Integer)
    return {std::to_string(operand.value)};
  if (const ObjectId id = operand.object()) {
    const ObjectKind kind = program_.objects[id].kind;
    if (kind == ObjectKind::Global || kind == ObjectKind::Local)
      return address(place(operand, {}, {}, depth));
    return {id == kNumber ? "a number" : names_.object(id)};
  }
  const RegisterId id = operand.reg();
  if (known_[id])
    return *known_[id];
  const Register &reg = function_.registers[id];
  if (reg.variable && !function_.variables[reg.variable].name.empty()) {
    const Variable &variable = function_.variables[reg.variable];
    return typed(variable.name, variable.type ? variable.type : reg.type);
  }
  if (depth > kMaxDepth)
    return typed("...", reg.type);
  known_[id] = typed("...", reg.type);
  Expression result = typed("?", reg.type);
  const auto &parameters = function_.parameters;
  if (definitions_[id] != nullptr)
    result = defined_by(*definitions_[id], id, depth + 1);
  else if (const auto at = std::ranges::find(parameters, id); at != parameters.end())
    result.text = "argument" + std::to_string(at - parameters.begin() + 1);
  else if (id == function_.variadic)
    result.text = "va_arg(...)";
  if (result.text.size() > kMaxLength)
    result = {shortened(result.text, kMaxLength / 2), result.type, result.pointee, false};
  // GCC drops conversions between pointers, so its type for a temporary says less than ours.
  if (!result.type || (reg.type && program_.types[reg.type].kind != TypeKind::Pointer))
    result.type = reg.type;
  if (!result.pointee || program_.types[result.pointee].kind == TypeKind::Void)
    result.pointee = pointee_type(program_, reg.type);
  known_[id] = result;
  return result;
}

std::string Spelling::list(std::span<const Operand> operands, const char *separator,
                           int depth) const {
  std::string text;
  for (size_t i = 0; i < std::min(operands.size(), kMaxListed + 1); ++i)
    text +=
        (i == 0 ? "" : separator) + (i == kMaxListed ? "..." : expression(operands[i], depth).text);
  return text;
}

Spelling::Expression Spelling::defined_by(const Statement &definition, RegisterId reg,
                                          int depth) const {
  const TypeId type = function_.registers[reg].type;
  const std::span<const Operand> operands(definition.operands.data(), definition.operands.size());
  const auto library = library_calls_.find(definition.origin);
  if (library != library_calls_.end() && definition.op != Op::Load)
    return typed(names_.object(library->second) + "(...)", type);
  if (operands.empty())
    return typed("?", type);
  switch (definition.op) {
  case Op::Load: {
    const Designator loaded = place(
        operands[0], definition.step.by,
        {.type = pointee_type(program_, type) ? type : TypeId(), .access_size = definition.size},
        depth);
    return typed(loaded.text, loaded.type);
  }
  case Op::Offset:
    return moved(definition, pointee_type(program_, type), depth);
  case Op::Call:
    return typed(expression(operands[0], depth).operand() + "(...)", type);
  case Op::And:
  case Op::Or:
    return {list(operands, definition.op == Op::And ? " & " : " | ", depth), type, {}, false};
  case Op::Mix:
    return typed("arithmetic(" + list(operands, ", ", depth) + ")", type);
  default:
    // A widened integer is itself, or any number.
    if (operands.size() == 1 || (definition.op == Op::Assign && operands.size() == 2 &&
                                 operands[1] == Operand::integer(1) && type &&
                                 program_.types[type].kind == TypeKind::Integer))
      return expression(operands[0], depth);
    return {list(operands, " or ", depth), type, {}, false};
  }
}

Spelling::Expression Spelling::moved(const Statement &offset, TypeId pointee, int depth) const {
  const Step &step = offset.step;
  const Operand from = offset.operands.front();
  if (step.by.spread == Spread::Bounded && step.arithmetic == 0)
    return address(place(from, step.by, {pointee}, depth));
  Expression base = expression(from, depth);
  // An array decays to a pointer to its first element.
  if (!base.target.empty() && base.pointee && program_.types[base.pointee].kind == TypeKind::Array)
    base = {base.target, {}, program_.types[base.pointee].target, !base.target.starts_with('*')};
  const int64_t size = base.pointee ? program_.types[base.pointee].size : kEndless;
  Expression result{base.text + " + *", base.type, base.pointee, false, base.operand() + "[*]"};
  if (!step.by.exact())
    return result;
  const bool scaled = size > 0 && step.by.first % size == 0;
  if (!scaled)
    return {base.text + plus(step.by.first) + "B", {}, {}, false};
  result.text = base.text + plus(step.by.first / size);
  result.target = base.operand() + "[" + std::to_string(step.by.first / size) + "]";
  return result;
}

Designator Spelling::place(Operand pointer, const Offsets &offsets, const Wanted &wanted,
                           int depth) const {
  const auto within = [&](const Extent &extent, const Offsets &at) {
    return designators(program_, Model::Addressable, extent, at, wanted).front();
  };
  if (const ObjectId id = pointer.object()) {
    const Object &object = program_.objects[id];
    const Designator part =
        within({object.type, object.size}, offsets + Offsets::at(pointer.value));
    return {local(names_.object(id)) + part.text, part.type};
  }
  const Expression base = expression(pointer, depth);
  const Designator part = within({base.pointee, kEndless, true}, offsets);
  if (!is_c(part) || (!part.type && offsets != Offsets{}))
    return {"*(" + base.text + (offsets.exact() ? plus(offsets.first) + "B)" : " + *)"), {}};
  const bool indexes_pointer =
      part.text.starts_with('[') && program_.types[base.pointee].kind != TypeKind::Array;
  if (indexes_pointer)
    return {base.operand() + part.text, part.type};
  if (!base.target.empty())
    return {part.text.empty() ? base.target : parenthesized(base.target) + part.text, part.type};
  if (part.text.starts_with('.'))
    return {base.operand() + "->" + part.text.substr(1), part.type};
  const std::string whole = "*" + (base.text.starts_with('*') && base.target.empty() &&
                                           base.text.find(' ') == std::string::npos
                                       ? base.text
                                       : base.operand());
  return {part.text.empty() ? whole : parenthesized(whole) + part.text, part.type};
}

Designator Spelling::accessed(const Statement &access) const {
  return place(access.operands.front(), access.step.by,
               {.type = access.type, .access_size = std::max<int64_t>(access.size, 1)}, 0);
}

std::string Spelling::statement(const Statement &statement) const {
  const std::span<const Operand> operands(statement.operands.data(), statement.operands.size());
  const auto call = [&](const std::string &callee, size_t skipped) {
    return callee + "(" + list(operands.subspan(skipped), ", ", 0) + ")";
  };
  std::string assigned;
  if (!statement.results.empty() && statement.results.front() &&
      function_.registers[statement.results.front()].variable)
    assigned = value(Operand::of(statement.results.front())) + " = ";
  if (statement.op == Op::Call || is_library_call(program_, statement))
    return assigned + call(expression(operands[0], 0).operand(), 1);
  switch (statement.op) {
  case Op::Store:
    return ends_scope(statement) ? "end of " + accessed(statement).text
                                 : accessed(statement).text + " = " + value(operands[1]);
  case Op::Dereference:
    return (statement.writes ? "write " : "read ") + accessed(statement).text;
  case Op::Return:
    return operands.empty() ? "return" : "return " + list(operands, ", ", 0);
  case Op::Show:
    return call("__lfcpa_show", 0);
  case Op::Alias:
    return call("__lfcpa_alias", 0);
  case Op::Test:
    return "compare " + list(operands, ", ", 0);
  case Op::Use:
    return "use " + list(operands, ", ", 0);
  case Op::Escape:
    return "outside code gets " + list(operands, ", ", 0);
  case Op::Spawn:
    return "start thread or handler " + list(operands, ", ", 0);
  case Op::Yield:
    return "outside code runs";
  case Op::Throw:
    return "throw";
  case Op::Jump:
    return "longjmp";
  default:
    break;
  }
  if (statement.results.empty() || !statement.results.front())
    return "nothing";
  if (statement.op == Op::Phi)
    return assigned + "φ(" + list(operands, ", ", 0) + ")";
  const std::string computed = defined_by(statement, statement.results.front(), 0).text;
  return assigned.empty() ? "evaluate " + computed : assigned + computed;
}

} // namespace lfcpa

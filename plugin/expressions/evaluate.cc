#include "expressions/evaluate.h"

#include "expressions/written.h"
#include "ir/type_queries.h"
#include "messages/failure.h"
#include "messages/text.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

using Kind = Term::Kind;

/// For `Wish::Both`.
constexpr size_t kSmallStructPointers = 8;

/// What a subexpression stands for.
struct Value {
  /// None for an integer that the expression itself makes.
  TypeId type;
  /// In memory at `operand` + `step`. Otherwise `operand` is the value.
  bool in_memory = false;
  Operand operand;
  Step step;
  std::optional<int64_t> constant;
  /// The last member of its struct.
  bool last = false;
  std::string text;
  /// Set if it is a variable that is only ever in registers.
  VariableId variable;
  /// In memory: the type that `step` leads to a member of, as in `Statement::within`.
  TypeId within;
};

class Evaluator {
public:
  Evaluator(Scope &scope, const LineCode &code, Point point, Insertions &insertions)
      : scope_(scope), program_(scope.program()), code_(code), point_(point),
        insertions_(insertions) {}

  void run(const Expression &expression, Wish wish) {
    question_ = expression_key(expression.text);
    for (const Term &term : expression.terms) {
      text_ = expression.text.substr(term.begin, term.end - term.begin);
      may_end_ = &term != &expression.terms.back() && (&term)[1].kind == Kind::AddressOf;
      Value value = apply(term);
      value.text = text_;
      stack_.push_back(std::move(value));
    }
    const Value result = pop();
    if (wish == Wish::Place || (wish == Wish::Both && is_place(result)))
      watch_place(result);
    if (wish == Wish::Place)
      return;
    if (is_aggregate(result))
      watch_members(result, expression.terms.back().kind == Kind::Star, wish == Wish::Value);
    else if (wish == Wish::Value || can_point(result))
      watch(pointer(result, true), result.text);
  }

private:
  [[noreturn]] static void refuse(const Value &value, const std::string &cause) {
    throw Failure(Status::NotFound, in_quotes(value.text) + " " + cause);
  }

  TypeKind kind_of(TypeId type) const { return type ? program_.types[type].kind : TypeKind::Void; }
  bool is_integer(const Value &value) const {
    return value.type ? kind_of(value.type) == TypeKind::Integer : !value.in_memory;
  }
  bool is_aggregate(const Value &value) const {
    return kind_of(value.type) == TypeKind::Struct || kind_of(value.type) == TypeKind::Union;
  }
  TypeId target_of(TypeId type) const { return program_.types[type].target; }
  TypeId pointer_to(TypeId target) { return scope_.pointer_to(target); }
  bool is_place(const Value &value) const {
    return value.variable || (value.in_memory && kind_of(value.type) != TypeKind::Function);
  }
  /// An integer that is wide enough may carry a pointer.
  bool can_point(const Value &value) const {
    const TypeKind kind = kind_of(value.type);
    return kind == TypeKind::Pointer || kind == TypeKind::Array || kind == TypeKind::Function ||
           (kind == TypeKind::Integer && program_.types[value.type].size == program_.pointer_size);
  }

  Value pop() {
    Value value = std::move(stack_.back());
    stack_.pop_back();
    return value;
  }

  Value apply(const Term &term) {
    switch (term.kind) {
    case Kind::Name:
      return variable(term.name);
    case Kind::Integer:
      return {.constant = term.value};
    case Kind::AnyInteger:
      return {};
    case Kind::Dot:
    case Kind::Arrow:
      return member(pop(), term);
    case Kind::Star:
      return element(pop(), {.constant = 0});
    case Kind::AddressOf:
      return address_of(pop());
    case Kind::Negate:
      return integers(Kind::Subtract, {.constant = 0}, pop());
    case Kind::Cast:
      return cast(pop(), term);
    default:
      const Value right = pop();
      return binary(term.kind, pop(), right);
    }
  }

  Value value_of(const Binding &binding) {
    if (binding.object)
      return {.type = binding.type,
              .in_memory = true,
              .operand = Operand::address(binding.object, binding.offset),
              .within = binding.type};
    Value value{.type = binding.type, .variable = binding.variable};
    if (!can_point(value))
      return value;
    const std::vector<Operand> versions =
        reaching_versions(program_.functions[code_.function], binding.variable, point_);
    Statement assign{.op = Op::Assign,
                     .position = code_.position,
                     .operands = {versions.begin(), versions.end()}};
    if (versions.empty())
      assign.operands = {Operand::address(kUninitialized)};
    value.operand = versions.size() == 1 && versions.front().reg()
                        ? versions.front()
                        : insertions_.compute(point_, std::move(assign));
    return value;
  }

  Value variable(const std::string &name) {
    if (const auto local = scope_.find_local(code_, name))
      return value_of(*local);
    if (const auto self = scope_.find_local(code_, "this");
        self && kind_of(self->type) == TypeKind::Pointer && target_of(self->type)) {
      std::vector<std::string> others;
      if (find_member(program_, target_of(self->type), name, others))
        return member(value_of(*self), {Kind::Arrow, name});
    }
    if (const auto global = scope_.find_global(code_, name))
      return value_of(*global);
    scope_.no_such_variable(code_, name);
  }

  /// A statement on the memory that `value` is, with the path that the program's own would have.
  Statement access(Op op, const Value &value) const {
    Statement statement{
        .op = op, .position = code_.position, .step = value.step, .operands = {value.operand}};
    if (op == Op::Offset && value.within == value.type)
      return statement;
    statement.type = value.type;
    statement.size = op == Op::Offset ? 0 : size_of(program_, value.type);
    // The program may copy a pointer as a plain integer, so such a word can hold any.
    if (!aliases_anything() && (op != Op::Load || kind_of(value.within) != TypeKind::Integer))
      statement.within = value.within;
    return statement;
  }

  Operand add(Op op, const Value &value) { return insertions_.compute(point_, access(op, value)); }

  /// Types do not keep `may_alias`, but the line's own accesses show it.
  bool aliases_anything() const {
    return std::ranges::any_of(code_.statements, [&](Point point) {
      const Statement &own = statement_at(program_, point);
      return own.op == Op::Dereference && is_kind(program_, own.within, TypeKind::Void);
    });
  }

  Value address_of(const Value &value) {
    if (!value.in_memory)
      refuse(value, "has no address: it is not in memory");
    Operand address = value.operand;
    if (address.object() && value.step.by.exact() && value.step.arithmetic == 0)
      address.value += value.step.by.first;
    else if (value.step != Step() || value.within != value.type)
      address = add(Op::Offset, value);
    return {pointer_to(value.type), false, address};
  }

  /// The value as a pointer that is not in memory.
  Value pointer(Value value, bool or_integer = false) {
    const TypeKind kind = kind_of(value.type);
    if (kind == TypeKind::Array)
      value.type = target_of(value.type);
    if (kind == TypeKind::Array || kind == TypeKind::Function)
      return address_of(value);
    if (kind != TypeKind::Pointer && !(or_integer && can_point(value)))
      refuse(value, "is not a pointer" + its_type(value));
    if (!value.in_memory)
      return value;
    return {value.type, false, add(Op::Load, value)};
  }

  std::string its_type(const Value &value) const {
    const bool named = value.type && !program_.types[value.type].name.empty();
    return named ? ": its type is " + program_.types[value.type].name : "";
  }

  int64_t product(int64_t a, int64_t b) const {
    int64_t result = 0;
    if (__builtin_mul_overflow(a, b, &result) || result > kMaxInteger || result < -kMaxInteger)
      throw Failure(Status::Usage, in_quotes(text_) + " is past the limit of 2^48");
    return result;
  }

  /// `base[index]`.
  Value element(const Value &base, const Value &index) {
    if (!is_integer(index))
      refuse(index, "is not an integer");
    if (kind_of(base.type) == TypeKind::Array && base.in_memory)
      return array_element(base, index);
    const Value from = pointer(base);
    Value result{target_of(from.type), true, from.operand};
    result.within = result.type;
    if (index.constant == 0)
      return result;
    const int64_t size = element_size(base, result.type);
    if (index.constant && !varies(result.type))
      result.step = {Offsets::at(product(*index.constant, size)), product(*index.constant, size)};
    else
      result.step = {Offsets::every(size)};
    // As GCC does, so that what follows is a path from the start of an element.
    if (!result.step.by.exact()) {
      result.operand = add(Op::Offset, result);
      result.step = {};
    }
    return result;
  }

  /// A row of a variable-length array.
  bool varies(TypeId type) const {
    return kind_of(type) == TypeKind::Array && program_.types[type].size >= kEndless;
  }

  /// Or what it is a multiple of, if it varies. As GNU C has it, `void` takes one byte.
  int64_t element_size(const Value &base, TypeId type) const {
    while (varies(type))
      type = target_of(type);
    if (kind_of(type) == TypeKind::Void)
      return 1;
    const int64_t size = program_.types[type].size;
    if (size <= 0 || size >= kEndless)
      refuse(base, "has elements whose size is not known");
    return size;
  }

  Value array_element(Value array, const Value &index) const {
    const TypeId type = target_of(array.type);
    const int64_t size = element_size(array, type);
    const int64_t bytes = program_.types[array.type].size;
    const int64_t count =
        bytes >= kEndless || (array.last && bytes <= size) ? kEndless : bytes / size;
    // One past the end is an address that C allows, but there is nothing to read there.
    if (index.constant && (*index.constant < 0 || *index.constant >= count + (may_end_ ? 1 : 0)))
      refuse(array, "has no element " + std::to_string(*index.constant) +
                        (count < kEndless ? ": it has " + counted(count, "element") : ""));
    array.step.by = array.step.by + (index.constant == 0 || (index.constant && !varies(type))
                                         ? Offsets::at(product(*index.constant, size))
                                         : Offsets::elements(size, count));
    return {.type = type,
            .in_memory = true,
            .operand = array.operand,
            .step = array.step,
            .within = array.within};
  }

  /// `.` follows a pointer too, since a C++ reference is one here.
  Value member(Value holder, const Term &term) {
    if (kind_of(holder.type) == TypeKind::Pointer || kind_of(holder.type) == TypeKind::Array) {
      const std::string text = holder.text;
      holder = element(holder, {.constant = 0});
      holder.text = "*" + text;
    }
    if (!is_aggregate(holder) || !holder.in_memory)
      refuse(holder, "is not a struct or union" + its_type(holder));
    std::vector<std::string> others;
    const auto found = find_member(program_, holder.type, term.name, others);
    if (!found && program_.types[holder.type].size >= kEndless && others.empty())
      refuse(holder, "is incomplete here" + its_type(holder));
    if (!found)
      refuse(holder, "has no member " + in_quotes(term.name) + its_type(holder) +
                         suggestion("members", nearest(term.name, others)) +
                         "\nif it is a bit-field, ask about the whole struct");
    holder.step.by = holder.step.by + Offsets::at(found->offset);
    return {.type = found->type,
            .in_memory = true,
            .operand = holder.operand,
            .step = holder.step,
            .last = found->last,
            .within = holder.within};
  }

  Value cast(const Value &value, const Term &term) {
    Value result = pointer(value, true);
    if (kind_of(result.type) == TypeKind::Integer)
      result.operand = insertions_.compute(point_, {.op = Op::Cast, .operands = {result.operand}});
    result.type = scope_.find_type(term.name);
    result.variable = {};
    for (int64_t star = 0; star < term.value; ++star)
      result.type = pointer_to(result.type);
    return result;
  }

  /// The values of variables are not known, so a result that one went into can be any integer.
  Value integers(Kind kind, const Value &left, const Value &right) const {
    for (const Value *value : {&left, &right})
      if (!is_integer(*value))
        refuse(*value, "is not an integer");
    if (!left.constant || !right.constant)
      return {};
    const int64_t a = *left.constant;
    const int64_t b = *right.constant;
    return {.constant = kind == Kind::Multiply ? product(a, b)
                                               : product(kind == Kind::Add ? a + b : a - b, 1)};
  }

  Value binary(Kind kind, const Value &left, const Value &right) {
    if (kind == Kind::Multiply ||
        (kind != Kind::Index && is_integer(left) && (kind == Kind::Subtract || is_integer(right))))
      return integers(kind, left, right);
    if (kind == Kind::Index)
      return element(left, right);
    if (is_integer(left))
      return address_of(element(pointer_named(right), left));
    return address_of(element(pointer_named(left), integers(kind, {.constant = 0}, right)));
  }

  Value pointer_named(const Value &value) {
    Value result = pointer(value);
    result.text = value.text;
    return result;
  }

  void watch(const Value &value, const std::string &text) {
    insertions_.watch(point_, value.operand,
                      {Aspect::Before, question_, text, value.type, code_.position});
  }

  void watch_place(const Value &value) {
    if (!is_place(value))
      refuse(value, "is no variable, member or element, so nothing reads or writes it");
    Watch place{Aspect::Place, question_, value.text, value.type, code_.position};
    place.variable = value.variable;
    if (value.variable)
      return insertions_.watch(point_, {}, std::move(place));
    Statement statement = access(Op::Dereference, value);
    if (statement.size <= 0 || (value.last && kind_of(value.type) == TypeKind::Array &&
                                statement.size <= size_of(program_, target_of(value.type))))
      statement.size = kEndless;
    insertions_.watch_place(point_, std::move(statement), std::move(place));
  }

  /// Unless the value is `required`, a struct with no pointer or with many is passed over.
  void watch_members(Value whole, bool needs_parentheses, bool required) {
    const size_t most = required ? kMaxStructPointers : kSmallStructPointers;
    Value start = whole;
    if (needs_parentheses)
      start.text = "(" + whole.text + ")";
    const std::vector<Value> pointers =
        whole.in_memory ? pointers_in(start, most + 1) : std::vector<Value>();
    if (required && pointers.empty())
      refuse(whole, "holds no pointer" + its_type(whole));
    if (required && pointers.size() > most)
      refuse(whole, "holds more than " + std::to_string(most) + " pointers: name a member");
    if (pointers.size() <= most)
      for (const Value &value : pointers)
        watch(pointer(value), value.text);
  }

  std::vector<Value> pointers_in(const Value &whole, size_t most) const {
    std::vector<Value> pointers, pending = {whole};
    while (!pending.empty() && pointers.size() < most) {
      const Value value = std::move(pending.back());
      pending.pop_back();
      const Type &type = program_.types[value.type];
      if (type.kind == TypeKind::Pointer) {
        pointers.push_back(value);
      } else if (type.kind == TypeKind::Array) {
        pending.push_back(array_element(value, {}));
        pending.back().text = value.text + "[*]";
      }
      for (auto part = type.members.rbegin(); part != type.members.rend(); ++part)
        if (scope_.holds_pointer(part->type))
          pending.push_back({part->type,
                             true,
                             value.operand,
                             {value.step.by + Offsets::at(part->offset), value.step.arithmetic},
                             {},
                             part == type.members.rbegin(),
                             part->name.empty() ? value.text : value.text + "." + part->name,
                             {},
                             value.within});
    }
    return pointers;
  }

  Scope &scope_;
  Program &program_;
  const LineCode &code_;
  Point point_;
  Insertions &insertions_;
  std::string question_;
  std::vector<Value> stack_;
  /// Of the term being applied: its text, and whether only its address is wanted.
  std::string text_;
  bool may_end_ = false;
};

} // namespace

void watch_expression(Scope &scope, const LineCode &code, const Expression &expression, Wish wish,
                      Insertions &insertions) {
  for (Point entry : code.entries)
    Evaluator(scope, code, entry, insertions).run(expression, wish);
}

void watch_expression(Loaded &loaded, const LineCode &code, const Expression &expression,
                      Insertions &insertions) {
  Scope scope(loaded, true);
  watch_expression(scope, code, expression, Wish::Value, insertions);
}

} // namespace lfcpa::cli

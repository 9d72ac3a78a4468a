#include "ir/views.h"

#include "ir/emit.h"
#include "ir/firm.h"
#include "ir/type_queries.h"
#include "ir/word_copies.h"

#include <algorithm>

namespace lfcpa {
namespace {

bool is_access(Op op) { return op == Op::Load || op == Op::Store || op == Op::Dereference; }

class Chooser {
public:
  Chooser(Program &program, FunctionId id, const ValueUses &uses)
      : program_(program), id_(id), function_(program.functions[id]), uses_(uses),
        definitions_(definitions_of(function_)) {}

  void run() {
    each_statement(function_, [&](Statement &statement) {
      if (statement.op == Op::Offset || statement.op == Op::Call || statement.op == Op::Escape)
        statement.view = View::Typed;
      else if (widens(statement))
        statement.view = View::Typed;
      else if (statement.op == Op::Cast)
        statement.view = view_of_cast(statement);
      else if (is_access(statement.op) && statement.view == View::Untyped)
        choose(statement);
    });
  }

private:
  /// GIMPLE has no casts between pointers, so a pun shows in the types of the copies. After
  /// arithmetic, as in `container_of`, a type says nothing.
  TypeId cast_from(const Statement &access) const {
    TypeId found;
    RegisterId reg = access.operands[0].reg();
    for (int left = kCopiesFollowed; reg && left > 0; --left) {
      const Statement *definition = definitions_[reg];
      if (definition != nullptr && definition->op == Op::Offset && !definition->within)
        break;
      if (const TypeId target = declared_target(program_, function_.registers[reg]);
          target && target != access.within)
        found = target;
      const bool copy =
          definition != nullptr && definition->op == Op::Assign && definition->operands.size() == 1;
      reg = copy ? definition->operands[0].reg() : RegisterId();
    }
    return found;
  }

  /// Whether an integer is computed from a register that passes a test, within a few statements.
  template <class Test>
  bool comes_from(Operand value, bool through_arithmetic, const Test &test, int &allowance) const {
    if (!value.reg() || --allowance < 0)
      return false;
    if (test(function_.registers[value.reg()].type))
      return true;
    const Statement *definition = definitions_[value.reg()];
    if (definition == nullptr || definition->op == Op::Load || definition->op == Op::Call ||
        definition->op == Op::Phi || (!through_arithmetic && definition->op != Op::Assign))
      return false;
    return std::ranges::any_of(sources_of(*definition), [&](Operand source) {
      return comes_from(source, through_arithmetic, test, allowance);
    });
  }

  /// Whether an integer is computed from a constant that could be an address, such as a device's.
  bool has_large_constant(Operand value, int &allowance) const {
    if (!value.reg())
      return value.kind == Operand::Kind::Integer && std::abs(value.value / 2) >= kNullPage / 2;
    const Statement *definition = definitions_[value.reg()];
    if (definition == nullptr || definition->op == Op::Load || definition->op == Op::Call)
      return false;
    if (--allowance < 0 ||
        (definition->op == Op::Offset && std::abs(definition->step.by.first) >= kNullPage))
      return true;
    const auto sources = sources_of(*definition);
    return std::ranges::any_of(
        definition->op == Op::And ? sources.first(1) : sources,
        [&](Operand source) { return has_large_constant(source, allowance); });
  }

  /// An integer that carries addresses at one time is an index or a key at another. So a cast makes
  /// a number an address (`Untyped`) only if a constant shows it to be one, or if the pre-analysis
  /// finds nothing else there (`Moved`). It never does (`Typed`) for a number that is too narrow,
  /// goes into a `void *`, or was a pointer a moment ago.
  View view_of_cast(const Statement &cast) const {
    const auto is_pointer = [&](TypeId type) { return is_kind(program_, type, TypeKind::Pointer); };
    const auto is_narrow = [&](TypeId type) {
      return size_of(program_, type) < program_.pointer_size;
    };
    std::array<int, 3> allowances{};
    allowances.fill(2 * kCopiesFollowed);
    if (comes_from(cast.operands[0], true, is_pointer, allowances[0]))
      return View::Typed;
    if (has_large_constant(cast.operands[0], allowances[1]))
      return View::Untyped;
    const TypeId type = function_.registers[cast.results[0]].type;
    return (is_pointer(type) && !target_type(program_, type)) ||
                   comes_from(cast.operands[0], false, is_narrow, allowances[2])
               ? View::Typed
               : View::Moved;
  }

  bool widens(const Statement &statement) const {
    const auto size = [&](RegisterId reg) {
      return size_of(program_, function_.registers[reg].type);
    };
    return statement.op == Op::Assign && statement.operands.size() == 2 &&
           statement.operands[0].reg() &&
           size(statement.operands[0].reg()) < program_.pointer_size &&
           size(statement.results[0]) >= program_.pointer_size &&
           !uses_.is_stored_as_character(id_, statement.results[0]);
  }

  /// An atomic operation or a library model has no path, but its pointer has a type.
  void infer_path(Statement &access) const {
    const RegisterId pointer = access.operands[0].reg();
    if (!pointer || function_.aliasing == Aliasing::Unrecorded || access.bytewise ||
        access.step != Step{} || access.size != program_.pointer_size)
      return;
    if (const TypeId target = declared_target(program_, function_.registers[pointer]);
        is_kind(program_, target, TypeKind::Pointer))
      access.within = target;
  }

  /// A character may be part of anything, so what becomes of it decides.
  View view_of_character(const Statement &access) const {
    if (access.op != Op::Load)
      return access.op == Op::Store ? View::Text : View::Typed;
    const RegisterId value = access.results[0];
    if (uses_.becomes_pointer(id_, value))
      return View::Untyped;
    return uses_.is_stored_as_character(id_, value) ? View::Text : View::Typed;
  }

  /// Whether an integer is a floating-point number with its bytes swapped.
  bool is_swapped_float(Operand value) const {
    int swaps = 0;
    for (int left = kCopiesFollowed; value.reg() && left > 0; --left) {
      if (is_kind(program_, function_.registers[value.reg()].type, TypeKind::Float))
        return swaps == 1;
      const Statement *definition = definitions_[value.reg()];
      if (definition == nullptr || definition->operands.size() != 1 ||
          (definition->op != Op::Assign && definition->op != Op::Mix))
        break;
      swaps += definition->op == Op::Mix ? 1 : 0;
      value = definition->operands[0];
    }
    return false;
  }

  /// What GCC makes of `memcpy (&length, bytes, 4)` and of `memcpy (bytes, &length, 4)`: a few
  /// characters at once.
  bool is_few_characters(const Statement &access) const {
    const bool narrow = access.size < program_.pointer_size;
    if (!is_kind(program_, access.within, TypeKind::Void))
      return false;
    if (access.op != Op::Store)
      return access.op == Op::Load && narrow;
    const RegisterId to = access.operands[0].reg();
    if (!to || declared_target(program_, function_.registers[to]) || access.operands.size() < 2)
      return false;
    const auto is_pointer = [&](TypeId type) { return is_kind(program_, type, TypeKind::Pointer); };
    int allowance = 2 * kCopiesFollowed;
    return narrow ? !comes_from(access.operands[1], true, is_pointer, allowance)
                  : is_swapped_float(access.operands[1]);
  }

  void choose(Statement &access) const {
    if (!access.within)
      infer_path(access);
    const bool has_path = access.within && !is_kind(program_, access.within, TypeKind::Void);
    if (access.size == 1 || is_few_characters(access))
      access.view = view_of_character(access);
    else if (access.op == Op::Load && access.size < program_.pointer_size &&
             uses_.becomes_pointer(id_, access.results[0]))
      access.view = View::Untyped;
    else if (has_path && (access.size <= program_.pointer_size || access.op == Op::Dereference))
      access.view = View::Typed;
    if (has_path && access.view == View::Typed && access.size > 1)
      access.punned = cast_from(access);
  }

  Program &program_;
  FunctionId id_;
  Function &function_;
  const ValueUses &uses_;
  Table<RegisterId, Statement *> definitions_;
};

/// All the variadic arguments of a function share one set, so a wide integer among them would be
/// taken for a pointer. One from outside code is then only a number.
void mark_variadic_numbers(Program &program, FunctionId function) {
  rewrite(program, function, [&](const Statement &statement, Emitter &out) {
    if (statement.op != Op::Call || !is_kind(program, statement.type, TypeKind::Function))
      return false;
    const size_t named = program.types[statement.type].members.size();
    if (named == 0 || statement.operands.size() <= named + 1)
      return false;
    Statement call = statement;
    for (Operand &argument :
         std::span(call.operands.data(), call.operands.size()).subspan(named + 1))
      if (argument.reg() &&
          is_number(program, program.functions[function].registers[argument.reg()])) {
        const TypeId type = program.functions[function].registers[argument.reg()].type;
        argument = out.compute(Op::Assign, {argument, Operand::address(kNumber)}, type);
        out.last().view = View::Typed;
      }
    out.add(Op::Call) = std::move(call);
    return true;
  });
}

/// A model reads an array of structs, such as the vectors of `writev`, from a pointer to the end of
/// its object. As an index, that walk stays in its member array.
void index_walks(Program &program, FunctionId function) {
  rewrite(program, function, [&](const Statement &load, Emitter &out) {
    const Offsets &by = load.step.by;
    if (load.op != Op::Load || load.within || load.view != View::Untyped || load.bytewise ||
        by.span < kEndless || by.stride <= program.pointer_size || by.inner_stride != 0)
      return false;
    const Operand element = out.offset(load.operands[0], {Offsets::every(by.stride)});
    Statement &indexed = out.add(Op::Load) = load;
    indexed.operands[0] = element;
    indexed.step = {Offsets::at(by.first)};
    return true;
  });
}

} // namespace

void choose_views(Program &program) {
  if (!program.trusts_types)
    return;
  mark_firm_objects(program);
  for (FunctionId id : program.functions.ids())
    if (trusts_types(program, program.functions[id]))
      index_walks(program, id);
  const ValueUses uses(program);
  for (FunctionId id : program.functions.ids())
    if (trusts_types(program, program.functions[id])) {
      Chooser(program, id, uses).run();
      find_word_copies(program, id, uses);
      mark_variadic_numbers(program, id);
    }
}

} // namespace lfcpa

// Writes new statements, objects and functions into a program, for the passes of `prepare`.
//
// Adding a function or an object moves its table, so nothing here holds a reference into one.
#pragma once

#include "ir/views.h"

#include <iterator>
#include <span>
#include <string>
#include <vector>

namespace lfcpa {

using Operands = boost::container::small_vector<Operand, 2>;

/// Collects straight-line code for one function, on behalf of one source statement.
class Emitter {
public:
  Emitter(Program &program, FunctionId function, Position position = {}, uint32_t origin = 0)
      : program_(program), function_(function), position_(position), origin_(origin) {}

  Program &program() const { return program_; }
  FunctionId function() const { return function_; }
  Position position() const { return position_; }
  /// Whether the rules of `types=trust` apply to what is emitted.
  bool trusts_types() const { return lfcpa::trusts_types(program_, program_.functions[function_]); }

  RegisterId new_register(TypeId type = {});
  /// The reference is valid until the next statement is added.
  Statement &add(Op op, Operands operands = {});
  /// Adds a statement with one new result.
  Operand compute(Op op, Operands operands, TypeId type = {});
  /// The statement added last.
  Statement &last() { return statements_.back(); }

  void assign(RegisterId to, Operands from);
  /// An operand for any one of these; a plain number if there are none.
  Operand any_of(Operands operands);
  Operand offset(Operand pointer, const Step &step);
  Operand load(Operand pointer, const Offsets &at, int64_t size);
  Statement &store(Operand pointer, const Offsets &at, int64_t size, Operand value);
  Statement &call(FunctionId callee, std::span<const Operand> arguments = {});

  /// Moves what was collected to the end of `statements`, or into a new block of the function.
  void flush(std::vector<Statement> &statements);
  BlockId end_block(std::vector<BlockId> successors = {});

private:
  Program &program_;
  FunctionId function_;
  Position position_;
  uint32_t origin_;
  std::vector<Statement> statements_;
};

/// A function with no counterpart in the source, as yet without blocks.
FunctionId add_synthetic(Program &program, std::string name, Position position = {});

/// The same, as the body of a function object that has none.
FunctionId add_synthetic_body(Program &program, ObjectId object);

/// Gives a function `count` more parameters.
Operands add_parameters(Program &program, FunctionId function, size_t count);

/// The heap object of an allocating call whose result has type `pointer`.
ObjectId add_heap(Program &program, Position position, TypeId pointer);

/// Rewrites a function statement by statement. `replace(statement, emitter)` returns false to keep
/// the statement, or true to have what it emitted in its place.
template <class Replace>
void rewrite(Program &program, FunctionId function, Replace replace) {
  for (BlockId block : program.functions[function].blocks.ids()) {
    std::vector<Statement> before = std::move(program.functions[function].blocks[block].statements);
    std::vector<Statement> after;
    // Most blocks have nothing to replace, and keep their storage.
    auto kept = before.begin();
    const auto keep_until = [&](auto end) { std::move(kept, end, std::back_inserter(after)); };
    for (auto statement = before.begin(); statement != before.end(); ++statement) {
      Emitter emitter(program, function, statement->position, statement->origin);
      if (!replace(*statement, emitter))
        continue;
      after.reserve(before.size());
      keep_until(statement);
      emitter.flush(after);
      kept = statement + 1;
    }
    if (kept != before.begin()) {
      keep_until(before.end());
      before = std::move(after);
    }
    before.shrink_to_fit();
    program.functions[function].blocks[block].statements = std::move(before);
  }
}

/// Calls `visit` with each statement of a function, which may be const or not.
template <class AnyFunction, class Visit>
void each_statement(AnyFunction &function, Visit visit) {
  for (auto &block : function.blocks)
    for (auto &statement : block.statements)
      visit(statement);
}

/// The statement that defines each register; null for a parameter, and where nothing does.
template <class AnyFunction>
auto definitions_of(AnyFunction &function) {
  Table<RegisterId, decltype(function.blocks.front().statements.data())> found(
      function.registers.size());
  each_statement(function, [&](auto &statement) {
    for (RegisterId result : statement.results)
      if (result)
        found[result] = &statement;
  });
  return found;
}

/// How many copies are followed back from a value. Inlining leaves a few for each call.
constexpr int kCopiesFollowed = 16;

/// The statement that a value comes from, past the copies of one register to another.
template <class Definition>
Definition *origin_of(const Table<RegisterId, Definition *> &definitions, const Operand &value) {
  Definition *found = value.reg() ? definitions[value.reg()] : nullptr;
  for (int left = kCopiesFollowed; left > 0 && found != nullptr && found->op == Op::Assign &&
                                   found->operands.size() == 1 && found->operands[0].reg();
       --left)
    found = definitions[found->operands[0].reg()];
  return found;
}

/// Which objects have their address used other than to call them, or to mark a modelled call.
Table<ObjectId, bool> address_taken(const Program &program);

} // namespace lfcpa

// Spells the registers of a function as the source expressions that they hold.
//
// GCC turns `s->strm->next_in[i]` into a chain of temporaries. Following their definitions back
// to a variable, and naming each offset by the types on the way, gives `s->strm->next_in[*]`.
// The IR does not keep an index that is not constant, so it is `*`. An offset that the types do
// not explain is in bytes: `*(p + 8B)`.
#pragma once

#include "names/designator.h"
#include "names/names.h"

#include <map>
#include <optional>
#include <string>

namespace lfcpa {

class Spelling {
public:
  /// The program and the names must outlive the result.
  Spelling(const Program &program, const Names &names, FunctionId function);

  /// `p`, `s->next`, `&a[2]`, `f(...)`, `0`.
  std::string value(Operand operand) const { return expression(operand, 0).text; }
  /// The type of that expression; none if it is not known.
  TypeId type(Operand operand) const { return expression(operand, 0).type; }
  /// What the operand points to by its type: the one to give `Names`.
  TypeId pointee(Operand operand) const { return expression(operand, 0).pointee; }

  /// Whether the operand is a temporary for `p + i` or `&p->f`.
  bool is_moved(Operand operand) const;

  /// What a `Load`, `Store` or `Dereference` accesses, as in `s->next`, and its type.
  Designator accessed(const Statement &access) const;
  /// The whole statement, close to C: `s->next = p`.
  std::string statement(const Statement &statement) const;

  /// `name`, less the `f::` of this function's own locals.
  std::string local(std::string name) const;

private:
  struct Expression {
    std::string text;
    TypeId type;
    TypeId pointee;
    /// It can stand before `->` or `[` with no parentheses.
    bool postfix = true;
    /// For `&x` and `p + 2`: what they point to, `x` and `p[2]`.
    std::string target;

    std::string operand() const { return postfix ? text : "(" + text + ")"; }
  };

  Expression expression(Operand operand, int depth) const;
  Expression typed(std::string text, TypeId type) const;
  Expression address(const Designator &target) const;
  Expression defined_by(const Statement &definition, RegisterId reg, int depth) const;
  Expression moved(const Statement &offset, TypeId pointee, int depth) const;
  Designator place(Operand pointer, const Offsets &offsets, const Wanted &wanted, int depth) const;
  std::string list(std::span<const Operand> operands, const char *separator, int depth) const;

  const Program &program_;
  const Names &names_;
  const Function &function_;
  std::string prefix_;
  Table<RegisterId, const Statement *> definitions_;
  /// By origin: the library function whose model the statements are.
  std::map<uint32_t, ObjectId> library_calls_;
  mutable Table<RegisterId, std::optional<Expression>> known_;
};

} // namespace lfcpa

// The state of one expansion. values.cc has the names that give a value, and actions.cc the others.
//
// Sizes are in bytes; one that is left out, or is not a constant at the call, is unknown.
#pragma once

#include "ir/library/expand.h"

#include <map>
#include <span>

namespace lfcpa {

class Expander {
public:
  Expander(const Actions &model, const Site &site, Emitter &out, Runtime &runtime);

  void run();

private:
  using Kind = Term::Kind;
  using Terms = std::vector<Term>;

  Operands arguments_of(const Term &term) const;
  /// The operands of which a term is any one.
  Operands choices(const Term &term);
  Operands choices(std::span<const Term> terms);
  /// One operand for each term, but `$n..` stands for each of those arguments in turn.
  Operands list(std::span<const Term> terms);
  /// The pointer and the step of `@cell`, `p[n]` or `p[*]`.
  std::pair<Operand, Offsets> place(const Term &term);
  Operand value(const Term &term);
  int64_t size(const Term &term);
  int64_t size(const Terms &terms, size_t index);
  /// As `size`, but one that is left out is that of the type which `pointer` points to.
  int64_t size_at(Operand pointer, const Terms &terms, size_t index);
  Operand named_value(const Term &term);
  Operand address_value(const Term &term);
  /// The type of the pointer that receives a new object.
  TypeId receiver(const Term &term) const;
  Operand allocate(const Term &term);
  Operand caught(const Term &term);
  Operand walk(const Terms &terms);
  Operand result_of(const Operands &call);

  void act(const Term &action);
  void assignment(const Term &action);
  bool act_on_data(std::string_view name, const Terms &terms);
  bool act_on_pointers(std::string_view name, const Terms &terms);
  bool act_on_callback(std::string_view name, const Terms &terms);
  bool act_on_control(std::string_view name, const Terms &terms);
  bool is_linked(const Term &symbols) const;
  Statement &call(FunctionId helper, const Operands &arguments = {});
  Operand any_function(const std::vector<ObjectId> &functions);

  bool has(std::string_view verb) const;
  std::string callee_name() const { return program_.objects[site_.callee].name; }

  const Actions &model_;
  const Site &site_;
  Emitter &out_;
  Runtime &runtime_;
  Program &program_;
  int64_t word_;
  /// What the program has put in the place of the allocator that this function uses.
  Linked::Allocator own_;
  std::map<std::string_view, Operand> variables_;
};

} // namespace lfcpa

#include "ir/heap/makers.h"

#include "ir/emit.h"
#include "ir/origins.h"
#include "ir/type_queries.h"
#include "ir/wrappers/detect.h"

#include <algorithm>

namespace lfcpa {
namespace {

using Summary = Makers::Summary;
using Bits = Summary::Bits;

constexpr size_t kNew = Summary::kParameters;
constexpr Bits kNewBit = 1U << kNew;
constexpr Bits kParameterBits = kNewBit - 1;
constexpr Bits kLocalBit = kNewBit << 1;
constexpr Bits kGlobalBit = kNewBit << 2;
/// A longer function is not worth copying. One that puts no argument into its block has to be
/// shorter still: it is then no container's, and its blocks are likely to be filled alike.
constexpr size_t kMaxStatements = 200;
constexpr size_t kBareStatements = 50;

bool is_in_library(const Program &program, const Function &function) {
  const FileId file = function.object ? program.objects[function.object].position.file : FileId();
  return file && program.files[file].path.find("/include/c++/") != std::string::npos;
}

/// Follows bits through a function. All its locals count as one.
class Scan {
public:
  Scan(const Program &program, FunctionId id, const Table<FunctionId, Summary> &summaries,
       const Table<TypeId, bool> &has_pointer)
      : program_(program), function_(program.functions[id]), summaries_(summaries),
        has_pointer_(has_pointer), registers_(function_.registers.size()) {
    for (size_t index = 0; index < std::min(function_.parameters.size(), kNew); ++index)
      flow(function_.parameters[index], 1U << index);
    summary_.in_library = is_in_library(program, function_);
  }

  Summary run() {
    size_t statements = 0;
    each_statement(function_, [&](const Statement &statement) {
      statements += is_added(statement) ? 0 : 1;
      note_allocation(statement);
    });
    if (summary_.in_library)
      return as_container();
    if (statements > kMaxStatements)
      return {};
    while (std::exchange(changed_, false))
      each_statement(function_, [&](const Statement &statement) { visit(statement); });
    const Bits kept_in = summary_.stored_in[kNew];
    // A pointer back to the block's own owner fills nothing.
    for (size_t index = 0; index < kNew; ++index)
      summary_.fills |=
          (kept_in >> index & 1) == 0 && (summary_.stored_in[index] & (kept_in | kNewBit)) != 0;
    summary_.is_maker = (kept_in & kGlobalBit) == 0 &&
                        statements <= (summary_.fills ? kMaxStatements : kBareStatements) &&
                        ((summary_.returned & kNewBit) != 0) != ((kept_in & kParameterBits) != 0);
    if (!summary_.is_maker && !function_.original) {
      summary_.returned &= ~kNewBit;
      summary_.stored_in[kNew] = 0;
      summary_.allocates = summary_.allocates_holder = false;
    }
    return summary_;
  }

private:
  /// A function of the library is taken for a method that puts its arguments into its object.
  Summary as_container() {
    summary_.is_maker = summary_.allocates_holder;
    summary_.returned = 1;
    std::ranges::fill(summary_.stored_in, 1);
    if (!summary_.is_maker)
      summary_.stored_in[kNew] = 0;
    return summary_;
  }

  bool can_hold_pointers(ObjectId block) const {
    const TypeId type = program_.objects[block].type;
    return !type || has_pointer_[type] || size_of(program_, type) >= kEndless;
  }

  void note_allocation(const Statement &statement) {
    if (statement.op == Op::Allocate) {
      summary_.allocates = true;
      summary_.allocates_holder |= can_hold_pointers(statement.operands[0].object());
    }
    for (FunctionId callee : known_callees(program_, statement)) {
      summary_.allocates |= summaries_[callee].allocates;
      summary_.allocates_holder |= summaries_[callee].allocates_holder;
    }
  }

  Bits bits(Operand operand) const {
    if (operand.reg())
      return registers_[operand.reg()];
    const ObjectKind kind =
        operand.object() ? program_.objects[operand.object()].kind : ObjectKind::Special;
    return kind == ObjectKind::Local ? kLocalBit : kind == ObjectKind::Global ? kGlobalBit : 0;
  }

  /// With all that a value leads to.
  Bits deep(Bits value) const { return (value & kLocalBit) != 0 ? value | in_locals_ : value; }

  void grow(Bits &known, Bits more) {
    changed_ |= (more & ~known) != 0;
    known |= more;
  }

  void flow(RegisterId reg, Bits value) {
    if (!is_number(program_, function_.registers[reg]))
      grow(registers_[reg], value);
  }

  void store(Bits pointer, Bits value) {
    if ((pointer & kLocalBit) != 0)
      grow(in_locals_, value);
    for (size_t index = 0; index <= kNew; ++index)
      if ((deep(value) >> index & 1) != 0)
        summary_.stored_in[index] |= pointer & ~kLocalBit;
  }

  void call(const Statement &call, const Summary &callee, bool is_wrapper) {
    const auto here = [&](Bits there) {
      Bits found = there & (kNewBit | kGlobalBit);
      for (size_t index = 0; index < std::min(call.operands.size() - 1, kNew); ++index)
        found |= (there >> index & 1) != 0 ? bits(call.operands[index + 1]) : 0;
      return found;
    };
    for (size_t index = 0; index <= kNew; ++index)
      store(here(callee.stored_in[index]), here(1U << index));
    for (RegisterId result : call.results)
      flow(result, is_wrapper && callee.allocates_holder ? kNewBit : deep(here(callee.returned)));
  }

  void visit(const Statement &statement) {
    const auto &operands = statement.operands;
    if (forwards(statement.op))
      for (Operand operand : sources_of(statement))
        flow(statement.results[0], bits(operand));
    else if (statement.op == Op::Allocate && can_hold_pointers(operands[0].object()))
      flow(statement.results[0], kNewBit);
    else if (statement.op == Op::Load && statement.size >= program_.pointer_size)
      flow(statement.results[0], (bits(operands[0]) & ~kLocalBit) |
                                     ((bits(operands[0]) & kLocalBit) != 0 ? in_locals_ : 0));
    else if (statement.op == Op::Store && operands.size() > 1)
      store(bits(operands[0]), bits(operands[1]));
    else if (statement.op == Op::Return)
      for (Operand operand : operands)
        summary_.returned |= deep(bits(operand)) & ~kLocalBit;
    for (FunctionId callee : known_callees(program_, statement))
      call(statement, summaries_[callee], !!program_.functions[callee].original);
  }

  const Program &program_;
  const Function &function_;
  const Table<FunctionId, Summary> &summaries_;
  const Table<TypeId, bool> &has_pointer_;
  Table<RegisterId, Bits> registers_;
  Bits in_locals_ = 0;
  Summary summary_;
  bool changed_ = true;
};

} // namespace

Makers::Makers(const Program &program, const CallOrder &order)
    : summaries_(program.functions.size()) {
  const Table<TypeId, bool> has_pointer = types_with_pointers(program);
  for (FunctionId id : order.callees_first)
    if (!order.recursive[id] || is_in_library(program, program.functions[id]))
      summaries_[id] = Scan(program, id, summaries_, has_pointer).run();
}

} // namespace lfcpa

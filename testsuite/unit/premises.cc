#include "unit/premises.h"

#include "solver/pre_analysis.h"

namespace lfcpa::test {
namespace {

class Reader {
public:
  Reader(const Program &program, Model model)
      : program_(program), domain_(program, model), pre_(domain_, 0) {}

  Settled read() {
    for (FunctionId function : program_.functions.ids())
      for_each_statement(program_, function, [&](Point point, const Statement &statement) {
        if (statement.op == Op::Call)
          settled_.premises.calls[point];
        if (pre_.reaches(function) && pre_.shape(function).rank[point.block] != UINT32_MAX)
          read_statement(point, statement);
      });
    return std::move(settled_);
  }

private:
  void read_statement(Point point, const Statement &statement) {
    LocationSets &sets = domain_.sets;
    if (statement.op == Op::Call)
      sets.for_each_object(pre_.value(point.function, statement.operands[0]), [&](ObjectId target) {
        if (const FunctionId body = body_called(program_, statement, target))
          settled_.premises.calls[point].insert(body);
      });
    for (const Operand &operand : statement.operands)
      note_saturation(pre_.value(point.function, operand));
    for (RegisterId result : statement.results)
      note_saturation(pre_.value(point.function, Operand::of(result)));
    if (const AccessId access = pre_.shape(point.function).access(point.block, point.index))
      read_access(point, statement, sets.access(access));
  }

  void note_saturation(LocationSet set) {
    domain_.sets.for_each(domain_.seen(set, kAnyPlane), [&](const Location &location) {
      settled_.widens |= location.offsets.spread == Spread::Saturated;
    });
  }

  void read_access(Point point, const Statement &statement, Access access) {
    reference::Premises &premises = settled_.premises;
    settled_.widens |= access.step != statement.step;
    if (std::ranges::count(pre_.puns(), point) != 0) {
      if (!access.filters)
        premises.unfiltered.insert(statement.origin);
      if (access.plane == kAnyPlane)
        premises.in_any_plane.insert(statement.origin);
    }
    if (statement.op != Op::Load || statement.view != View::Typed)
      return;
    // The shipped solver cuts addresses too. That must make no difference, so it is not passed on.
    const LocationSet bound = pre_.value(point.function, Operand::of(statement.results[0]));
    for (ObjectId object : {kNull, kUninitialized, kNumber})
      if (!domain_.sets.holds(bound, object))
        premises.ruled_out[statement.origin].insert(object);
  }

  const Program &program_;
  Domain domain_;
  PreAnalysis pre_;
  Settled settled_;
};

} // namespace

Settled settled_for(const Program &program, Model model) { return Reader(program, model).read(); }

} // namespace lfcpa::test

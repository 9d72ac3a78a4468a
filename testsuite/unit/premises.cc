#include "unit/premises.h"

#include "solver/conditions/conditions.h"
#include "solver/heap/newest_blocks.h"

namespace lfcpa::test {
namespace {

class Reader {
public:
  Reader(const Program &program, Model model)
      : program_(program), domain_(program, model), pre_(domain_, 0),
        flat_(ContextGraph::flat(program, pre_)), sharing_(domain_, pre_, flat_),
        newest_(domain_, pre_, flat_, sharing_), conditions_(domain_, pre_, sharing_) {}

  Settled read() {
    for (FunctionId function : program_.functions.ids())
      for_each_statement(program_, function, [&](Point point, const Statement &statement) {
        if (statement.op == Op::Call)
          settled_.premises.calls[point];
        if (pre_.reaches(function) && pre_.shape(function).rank[point.block] != UINT32_MAX)
          read_statement(point, statement);
      });
    for (ObjectId id : program_.objects.ids())
      if (program_.objects[id].kind == ObjectKind::Heap && sharing_.objects[id].one_cell)
        settled_.premises.places.lone_blocks[id] = sharing_.objects[id].owner;
      else if (newest_.follows(id))
        settled_.premises.places.newest_sites.insert(id);
    for (FunctionId function : pre_.reachable())
      for (BlockId block : pre_.shape(function).order)
        read_edges(function, block);
    return std::move(settled_);
  }

private:
  static void add_guards(reference::Narrowings &all, const Guards &guards, const Operand &operand,
                         GuardId innermost) {
    if (!innermost || all.contains(operand.reg()))
      return;
    auto &own = all[operand.reg()];
    for (GuardId id = innermost; id; id = guards[id].outer)
      own.insert(
          own.begin(),
          guards[id].kind == Guard::Kind::Accessed
              ? reference::Narrowing{.far = guards[id].accessed == Accessed::Far}
              : reference::Narrowing{guards[id].other, guards[id].kind == Guard::Kind::Equal});
  }

  void note_aged(Point use, const Operand &operand) {
    if (newest_.has_aged(use, operand))
      settled_.premises.places.aged.emplace(use, operand.reg());
  }

  void read_edges(FunctionId id, BlockId from) {
    const Function &function = program_.functions[id];
    const Block &block = function.blocks[from];
    const Guards &guards = conditions_.of(id);
    reference::Places &places = settled_.premises.places;
    for (const auto *edges : {&block.successors, &block.on_throw, &block.on_jump})
      for (BlockId to : *edges)
        for (const auto *part : {&block, &function.blocks[to]})
          for (const Statement &each : part->statements)
            for (const Operand &operand : each.operands)
              add_guards(places.on_edges[{{id, from}, to}], guards, operand,
                         guards.on_edge(from, to, operand));
    for (RegisterId reg : function.registers.ids())
      note_aged({id, from, static_cast<uint32_t>(block.statements.size())}, Operand::of(reg));
    if (guards.branch(from) != nullptr)
      places.tests[{id, from}] = guards.repeats().tested_load(from);
  }

  void read_guards(Point point, const Statement &statement) {
    const Guards &guards = conditions_.of(point.function);
    reference::Places &places = settled_.premises.places;
    auto operands = statement.operands;
    if (statement.op == Op::Load)
      if (const auto stored = guards.repeats().stored(statement.results[0]))
        operands.push_back(places.repeated[point] = *stored);
    for (const Operand &operand : operands)
      add_guards(places.at[point], guards, operand, guards.at(point.block, point.index, operand));
  }

  void read_statement(Point point, const Statement &statement) {
    LocationSets &sets = domain_.sets;
    read_guards(point, statement);
    if (statement.op == Op::Call)
      sets.for_each_object(pre_.value(point.function, statement.operands[0]), [&](ObjectId target) {
        if (const FunctionId body = body_called(program_, statement, target))
          settled_.premises.calls[point].insert(body);
      });
    for (const Operand &operand : statement.operands) {
      note_aged(point, operand);
      note_saturation(pre_.value(point.function, operand));
    }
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
    const LocationSet bound =
        conditions_.with_failures(pre_.value(point.function, Operand::of(statement.results[0])));
    for (ObjectId object : {kNull, kUninitialized, kNumber})
      if (!domain_.sets.holds(bound, object))
        premises.ruled_out[statement.origin].insert(object);
  }

  const Program &program_;
  Domain domain_;
  PreAnalysis pre_;
  ContextGraph flat_;
  Sharing sharing_;
  NewestBlocks newest_;
  Conditions conditions_;
  Settled settled_;
};

} // namespace

Settled settled_for(const Program &program, Model model) { return Reader(program, model).read(); }

} // namespace lfcpa::test

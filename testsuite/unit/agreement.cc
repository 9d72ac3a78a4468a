#include "unit/agreement.h"

#include "reference/inline.h"
#include "unit/ir_text.h"
#include "unit/premises.h"

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>

namespace lfcpa::test {
namespace {

using reference::add;
using reference::Contents;
using reference::Holders;
using reference::Locations;
using reference::Pairs;
using reference::published;
using Checked = Verdict::Checked;
using std::to_string;

constexpr Location kT{kAnywhere, {}};

/// For each line that is reached, the set of its first operand if that is always live.
using Answers = std::map<uint32_t, Locations>;

bool has_live_operand(const Statement &statement) {
  const Op op = statement.op;
  return op == Op::Show || op == Op::Use || op == Op::Dereference || op == Op::Call ||
         (op == Op::Store && !statement.weak);
}

template <class Visit>
void for_each_statement(const Program &program, Visit visit) {
  for (FunctionId function : program.functions.ids())
    lfcpa::for_each_statement(program, function, visit);
}

std::string describe(const Program &program, const Location &location) {
  const Offsets &offsets = location.offsets;
  std::string text = program.objects[location.object].name;
  if (offsets.first != 0)
    text += "+" + to_string(offsets.first);
  if (offsets.spread != Spread::Bounded)
    return text + "+" + to_string(offsets.stride) + "k";
  if (!offsets.exact())
    text += "[" + to_string(offsets.stride) + ".." + to_string(offsets.span) + "]";
  return text;
}

template <class Set, class Describe>
std::string list(const Set &set, Describe describe) {
  std::string text;
  for (const auto &member : set)
    text += (text.empty() ? "" : ", ") + describe(member);
  return "{" + text + "}";
}

std::string describe(const Program &program, const Locations &set) {
  return list(set, [&](const Location &location) { return describe(program, location); });
}

std::string describe(const Program &program, FunctionId id, const Holder &holder) {
  const Function &function = program.functions[id];
  return holder.reg ? "%" + function.variables[function.registers[holder.reg].variable].name
                    : (holder.cell.location.newest ? "newest " : "") +
                          describe(program, holder.cell.location);
}

Locations locations(const Pointees &set) { return {set.locations.begin(), set.locations.end()}; }

Contents contents(const Pointees &set) {
  Contents all;
  for (const Location &location : set.locations)
    all.insert({location});
  return all;
}

Answers answers(const Program &program, const reference::Result &result) {
  Answers all;
  for (const auto &[point, values] : result.values)
    if (const Statement &statement = statement_at(program, point);
        statement.origin != 0 && has_live_operand(statement))
      add(all[statement.origin], published(values.operand));
  for (auto &[line, set] : all)
    if (set.contains(kT))
      set = {kT};
  return all;
}

/// Calls `visit(line, Point, Operand, Pointees)` for each entry of a solution's `Answers`.
template <class Visit>
void for_each_answer(const Solution &solution, Visit visit) {
  for_each_statement(solution.program(), [&](Point point, const Statement &statement) {
    if (has_live_operand(statement) && solution.reached(point))
      visit(statement.origin, point, statement.operands[0],
            solution.pointees(point, statement.operands[0]).value());
  });
}

Answers answers(const Solution &solution) {
  Answers all;
  for_each_answer(solution, [&](uint32_t line, Point, Operand, const Pointees &set) {
    all[line] = locations(set);
  });
  return all;
}

/// Whether each address of `inner` is one of `outer`. With `solution`, `unknown` stands for what
/// has escaped there. Addresses outside their object do not count.
bool includes(const Program &program, const Locations &outer, const Locations &inner,
              const Solution *solution = nullptr) {
  return outer.contains(kT) || std::ranges::all_of(inner, [&](const Location &member) {
           if (solution != nullptr && outer.contains({kUnknown, {}}) &&
               solution->escaped(member.object))
             return true;
           const Object &object = program.objects[member.object];
           for (int64_t offset = 0; offset < (has_cells(object) ? object.size : 1); ++offset)
             if (contains(member.offsets, offset) &&
                 std::ranges::none_of(outer, [&](const Location &other) {
                   return other.object == member.object && contains(other.offsets, offset);
                 }))
               return false;
           return true;
         });
}

std::string fault(uint32_t line, const std::string &got, const std::string &wanted) {
  return "line " + to_string(line) + ": " + got + ", against " + wanted;
}

std::string compare(const Program &program, const Answers &got, const Answers &wanted,
                    Checked how = Checked::Fully, const Solution *solution = nullptr) {
  for (const auto &[line, set] : wanted) {
    if (!got.contains(line))
      return fault(line, "unreached", describe(program, set));
    if (how == Checked::Fully ? got.at(line) != set
                              : !includes(program, got.at(line), set, solution))
      return fault(line, describe(program, got.at(line)), describe(program, set));
  }
  for (const auto &[line, set] : got)
    if (how == Checked::Fully && !wanted.contains(line))
      return fault(line, describe(program, set), "unreached");
  return {};
}

/// Whether the pre-analysis gives T for the first operand of a statement with that operation.
bool through_t(const Solution &solution, Op op) {
  const Program &program = solution.program();
  return std::ranges::any_of(points_of(program, op), [&](Point point) {
    const Statement &statement = statement_at(program, point);
    return solution.pre_analysis(point.function, statement.operands[0], statement.step)
        .holds(kAnywhere);
  });
}

/// What is stored through T escapes, and the reference solver has no outside world.
bool meets_outside(const Solution &solution) {
  const Program &program = solution.program();
  bool found = false;
  for (ObjectId object : program.objects.ids())
    found |= solution.escaped(object) && program.objects[object].kind != ObjectKind::Special;
  return found;
}

bool has_fallback(const Solution &solution) {
  bool found = false;
  for (FunctionId function : solution.program().functions.ids())
    found |= solution.fallbacks(function).any();
  return found;
}

/// The reference solver keeps T from the private locals of a recursive function, since it has no
/// name for those of other activations. The shipped one lets T reach the running activation's.
bool t_can_write_private(const Solution &solution, const reference::Premises &premises) {
  if (!through_t(solution, Op::Store))
    return false;
  const reference::Memory memory(solution.program(), solution.model(), premises);
  for (ObjectId object : solution.program().objects.ids())
    if (memory.is_private({.cell = {{object}}}))
      return true;
  return false;
}

/// How far the reference solver's result binds the shipped one.
Checked binding(const Solution &shipped, const Settled &settled,
                const std::optional<reference::Result> &expected) {
  if (!expected || expected->undefined || through_t(shipped, Op::Call))
    return Checked::Nothing;
  if (!expected->truncated && !settled.widens)
    return meets_outside(shipped) || t_can_write_private(shipped, settled.premises)
               ? Checked::Coverage
               : Checked::Fully;
  // Step by step, a walk leaves its array and gives T. Widened, it stays within the array.
  const bool walks_off = std::ranges::any_of(expected->values, [](const auto &entry) {
    return published(entry.second.extractors.pointee).contains(kT);
  });
  return walks_off ? Checked::Nothing : Checked::Coverage;
}

/// A program, solved without a budget by both solvers.
struct Both {
  Both(const std::string &text, Model model, bool keep_facts = false)
      : program(parse_ir(text)),
        shipped(solve(program, {.model = model, .budget = 0, .keep_facts = keep_facts})),
        settled(settled_for(program, model)),
        expected(reference::solve(program, model, settled.premises)),
        checked(binding(shipped, settled, expected)) {}

  const Program program;
  const Solution shipped;
  const Settled settled;
  const std::optional<reference::Result> expected;
  const Checked checked;
};

/// The shipped solver gives these `?` without following them.
Holders undefined_registers(const Function &function) {
  Holders all;
  for (RegisterId reg : function.registers.ids())
    all.insert({reg});
  for (RegisterId parameter : function.parameters)
    all.erase({parameter});
  for (const Block &block : function.blocks)
    for (const Statement &statement : block.statements)
      for (RegisterId result : statement.results)
        all.erase({result});
  return all;
}

/// The reference solver does the work of φs and returns on the edges. In the shipped one, a
/// register that a handler reads is live throughout the blocks that it guards, and a store
/// that can neither kill nor bring anything has no cells.
bool has_comparable_facts(const Program &program, Point point) {
  const Block &block = program.functions[point.function].blocks[point.block];
  const Statement &statement = block.statements[point.index];
  const Op op = statement.op;
  const bool idle =
      op == Op::Store && statement.operands.size() == 1 && statement.size < program.pointer_size;
  return op != Op::Phi && op != Op::Return && !idle && block.on_throw.empty() &&
         block.on_jump.empty();
}

/// Compares the values at one statement. A cell that is missing from `got` may have bypassed the
/// context, unless the statement reads it or the function is the start, where nothing bypasses.
/// Elsewhere, callers that share a context can differ in a cell that only passes through it.
std::string compare_values(const Program &program, Point point, const reference::Values &got,
                           const reference::Values &wanted) {
  const Statement &statement = statement_at(program, point);
  const auto name = [&](const Holder &holder) { return describe(program, point.function, holder); };
  const Holders unlisted = undefined_registers(program.functions[point.function]);
  const auto required = [&](const Holder &holder) {
    return holder.reg ? !unlisted.contains(holder) : point.function == program.start;
  };
  std::string found;
  const auto holders = [&](const char *what, const Holders &a, const Holders &b, bool whole) {
    const auto kept = [&](const Holder &h) {
      return a.contains(h) || !(required(h) || (whole && !h.reg));
    };
    if (found.empty() && !(std::ranges::includes(b, a) && std::ranges::all_of(b, kept)))
      found = fault(statement.origin, what + list(a, name), list(b, name));
  };
  const auto pairs = [&](const char *what, Pairs a, Pairs b) {
    for (const auto &[holder, set] : b)
      a[holder];
    for (const auto &[holder, set] : a)
      if (found.empty() && required(holder) && published(set) != published(b[holder]))
        found =
            fault(statement.origin, what + name(holder) + " → " + describe(program, published(set)),
                  describe(program, published(b[holder])));
  };

  holders("Lin = ", got.lin, wanted.lin, false);
  pairs("Ain has ", got.ain, wanted.ain);
  // The facts do not tell a call's ways out apart. The statements that follow it do.
  if (statement.op != Op::Call) {
    holders("Lout = ", got.lout, wanted.lout, false);
    pairs("Aout has ", got.aout, wanted.aout);
  }
  if (statement.op == Op::Load || statement.op == Op::Store || statement.op == Op::Allocate) {
    holders("Def = ", got.extractors.def, wanted.extractors.def, false);
    holders("Kill = ", got.extractors.kill, wanted.extractors.kill, false);
    holders("Ref = ", got.extractors.ref, wanted.extractors.ref, true);
  }
  return found;
}

/// From 1 up to more than the program needs.
std::vector<uint64_t> budgets_for(const Solution &unlimited) {
  std::vector<uint64_t> all;
  for (uint64_t budget = 1; budget < 4 * unlimited.counts().work; budget += budget / 2 + 40)
    all.push_back(budget);
  return all;
}

/// Compares all that two solutions say of a statement. A pointer that is dead in one has no set to
/// compare.
std::string compare_statement(const Solution &got, const Solution &wanted, Point point) {
  const Program &program = got.program();
  const Statement &statement = statement_at(program, point);
  if (got.reached(point) != wanted.reached(point))
    return got.reached(point) ? fault(statement.origin, "reached", "unreached")
                              : fault(statement.origin, "unreached", "reached");
  std::string found;
  const auto sets = [&](const std::optional<Pointees> &a, const std::optional<Pointees> &b) {
    if (a && b && (locations(*a) != locations(*b) || a->approximated != b->approximated))
      found = fault(statement.origin,
                    (a->approximated ? "approximated " : "") + describe(program, locations(*a)),
                    describe(program, locations(*b)));
  };
  for (const Operand &operand : statement.operands)
    sets(got.pointees(point, operand), wanted.pointees(point, operand));
  for (RegisterId result : statement.results)
    sets(got.pointees(point.function, result), wanted.pointees(point.function, result));
  return found;
}

} // namespace

std::map<Point, reference::Values> all_facts(const Solution &solution) {
  const Program &program = solution.program();
  const reference::Memory memory(program, solution.model(), {});
  const auto words = [&](const Holder &holder) {
    return holder.reg ? Holders{holder} : memory.cells(holder.cell);
  };
  const auto add_holders = [&](Holders &all, const std::vector<Holder> &holders) {
    for (const Holder &holder : holders)
      add(all, words(holder));
  };
  const auto add_pairs = [&](Pairs &all, const Facts::Pairs &pairs) {
    for (const auto &[holder, set] : pairs)
      for (const Holder &word : words(holder))
        if (!set.locations.empty())
          add(all[word], contents(set));
  };
  std::map<Point, reference::Values> all;
  for (FunctionId function : program.functions.ids())
    for (ContextId context : solution.contexts(function))
      for (BlockId block : program.functions[function].blocks.ids()) {
        uint32_t index = 0;
        for (const Facts &facts : solution.facts(context, block)) {
          const Point point{function, block, index++};
          if (!facts.reached)
            continue;
          reference::Values &values = all[point];
          add_holders(values.extractors.def, facts.def);
          add_holders(values.extractors.kill, facts.kill);
          add_holders(values.extractors.ref, facts.ref);
          add(values.extractors.pointee, contents(facts.pointee));
          add_holders(values.lin, facts.lin);
          add_holders(values.lout, facts.lout);
          add_pairs(values.ain, facts.ain);
          add_pairs(values.aout, facts.aout);
        }
      }
  return all;
}

Verdict equals_reference(const std::string &text, Model model) {
  const Both both(text, model);
  if (both.checked == Checked::Nothing)
    return {both.checked};
  Verdict verdict{both.checked, compare(both.program, answers(both.shipped),
                                        answers(both.program, *both.expected), both.checked)};
  for_each_answer(both.shipped, [&](uint32_t line, Point, Operand, const Pointees &set) {
    if (set.approximated && verdict.fault.empty())
      verdict.fault = fault(line, "approximated", "no budget");
  });
  return verdict;
}

Verdict equals_inlining(const std::string &text, Model model) {
  const Both both(text, model);
  if (both.checked == Checked::Nothing ||
      !reference::recursive_functions(both.settled.premises.calls).empty())
    return {Checked::Nothing};
  const std::optional<Program> flat =
      reference::inline_calls(both.program, both.settled.premises.calls, 400);
  reference::Premises premises = both.settled.premises;
  premises.places = {};
  const auto in_contexts = reference::solve(both.program, model, premises);
  premises.calls.clear();
  const auto inlined = flat ? reference::solve(*flat, model, premises) : std::nullopt;
  if (!inlined || !in_contexts || in_contexts->undefined || in_contexts->truncated)
    return {Checked::Nothing};
  return {Checked::Fully,
          compare(both.program, answers(both.program, *in_contexts), answers(*flat, *inlined))};
}

Verdict facts_equal_reference(const std::string &text, Model model) {
  // The shipped solver leaves the address of a weak store dead if it can write nothing live.
  // The reference solver narrows a register where it is read, and not in Ain.
  std::string plain = boost::erase_all_copy(text, " weak");
  boost::replace_all(plain, "  test ", "  use ");
  boost::replace_all(plain, "  dereference ", "  use ");
  const Both both(plain, model, true);
  // The two solvers do not cut all of memory, which T stands for, into the same cells.
  if (both.checked != Checked::Fully || through_t(both.shipped, Op::Load) ||
      through_t(both.shipped, Op::Store))
    return {Checked::Nothing};
  const auto got = all_facts(both.shipped);
  const auto &wanted = both.expected->values;
  Verdict verdict;
  for_each_statement(both.program, [&](Point point, const Statement &statement) {
    if (!verdict.fault.empty())
      return;
    if (got.contains(point) != wanted.contains(point))
      verdict.fault = got.contains(point) ? fault(statement.origin, "reached", "unreached")
                                          : fault(statement.origin, "unreached", "reached");
    else if (got.contains(point) && has_comparable_facts(both.program, point))
      verdict.fault = compare_values(both.program, point, got.at(point), wanted.at(point));
  });
  return verdict;
}

Verdict budgets_only_add(const std::string &text, Model model) {
  const Program program = parse_ir(text);
  const Solution unlimited = solve(program, {.model = model, .budget = 0});
  const Answers exact = answers(unlimited);
  for (uint64_t budget : budgets_for(unlimited)) {
    const Solution limited = solve(program, {.model = model, .budget = budget});
    const Answers sets = answers(limited);
    // Only a test shows that an allocation can fail, or that `unknown` is null.
    const Locations implied =
        points_of(program, Op::Test).empty() ? Locations{} : Locations{{kNull}};
    Answers covering = sets;
    for (auto &[line, set] : covering)
      add(set, implied);
    std::string found = compare(program, covering, exact, Checked::Coverage, &limited);
    const bool marked = has_fallback(limited);
    if (found.empty() && !marked)
      found = compare(program, sets, exact);
    for_each_answer(limited, [&](uint32_t line, Point point, Operand pointer, const Pointees &set) {
      const Locations got = locations(set);
      Locations bound = locations(limited.pre_analysis(point, pointer));
      add(bound, implied);
      if (!includes(program, bound, got, &limited))
        found = fault(line, describe(program, got), "the pre-analysis " + describe(program, bound));
      else if (set.approximated && !marked)
        found = fault(line, "approximated", "no function with a fallback");
    });
    if (!found.empty())
      return {Checked::Fully, "budget " + to_string(budget) + ", " + found};
  }
  return {};
}

Verdict exact_means_unlimited(const std::string &text, Model model) {
  const Program program = parse_ir(text);
  const Solution unlimited = solve(program, {.model = model, .budget = 0});
  for (uint64_t budget : budgets_for(unlimited)) {
    const Solution limited = solve(program, {.model = model, .budget = budget});
    std::string found;
    for_each_statement(program, [&](Point point, const Statement &) {
      if (found.empty() && !limited.fallbacks(point.function).any())
        found = compare_statement(limited, unlimited, point);
    });
    if (!found.empty())
      return {Checked::Fully, "budget " + to_string(budget) + ", " + found};
  }
  return {};
}

Verdict options_change_nothing(const std::string &text, Model model) {
  const Program program = parse_ir(text);
  const Answers expected = answers(solve(program, {.model = model, .budget = 0}));
  const std::pair<const char *, SolverOptions> variants[] = {
      {"liveness off, ", {.model = model, .budget = 0, .liveness = false}},
      {"facts kept, ", {.model = model, .budget = 0, .keep_facts = true}}};
  for (const auto &[name, options] : variants)
    if (const std::string found = compare(program, answers(solve(program, options)), expected);
        !found.empty())
      return {Checked::Fully, name + found};

  // The count of work repeats too, or a budget would not give the same result twice.
  const SolverOptions tight{.model = model, .budget = 40 * text.size() / 100};
  const Solution first = solve(program, tight);
  const Solution second = solve(program, tight);
  if (first.counts().work != second.counts().work)
    return {Checked::Fully, "two runs count different work"};
  return {Checked::Fully, compare(program, answers(first), answers(second))};
}

} // namespace lfcpa::test

// The paper's tables of lval, rval, deref and ref, of the extractor functions and of the data flow
// values, which have no counterpart in GIMPLE. Both solvers must give every row.
//
// One statement of the paper is a few of the IR, which pass values in registers. Its row is made
// of the cells of memory in their facts.
#include "names/names.h"
#include "unit/agreement.h"
#include "unit/ir_text.h"

#include <gtest/gtest.h>

namespace lfcpa::test {
namespace {

using Text = std::string;
using Texts = std::vector<Text>;

enum class Solver : uint8_t { Reference, Shipped };

struct Row {
  Text def, kill, ref, pointee;
  Text lin, lout, ain, aout;
};

Text joined(const std::set<Text> &names) {
  Text text;
  for (const Text &name : names)
    text += (text.empty() ? "" : " ") + name;
  return text;
}

/// Writes values in the paper's notation. A pointee is named as its pointer's type suggests.
class Notation {
public:
  explicit Notation(const Program &program) : program_(program), names_(program, Model::Paper) {}

  Text cells(const reference::Holders &holders) const {
    std::set<Text> all;
    for (const Holder &holder : holders)
      if (!holder.reg)
        all.insert(names_.cell(holder.cell));
    return joined(all);
  }

  Text pointees(const reference::Contents &set, TypeId type) const {
    std::set<Text> all;
    for (const Location &location : reference::published(set))
      all.insert(names_.location(location, type));
    return joined(all);
  }

  Text pairs(const reference::Pairs &relation) const {
    std::set<Text> all;
    const Layout layout(program_);
    for (const auto &[holder, set] : relation) {
      if (holder.reg)
        continue;
      const Location &cell = holder.cell.location;
      const TypeId type = layout.parts_at(cell.object, cell.offsets.first).back().type;
      for (const Location &location : reference::published(set))
        all.insert("(" + names_.cell(holder.cell) + "," +
                   names_.location(location, pointee_type(program_, type)) + ")");
    }
    return joined(all);
  }

private:
  const Program &program_;
  Names names_;
};

class Paper : public testing::TestWithParam<Solver> {
protected:
  /// A row for each statement, whose lines of IR are separated by semicolons. A `type=` on the
  /// last line names its Pointee.
  static std::vector<Row> rows(Text text, const Texts &statements) {
    text += "\nfunction main() start\n";
    std::vector<uint32_t> ends = {0};
    for (Text statement : statements) {
      ends.push_back(ends.back() + 1 + std::ranges::count(statement, ';'));
      std::ranges::replace(statement, ';', '\n');
      text += statement + "\n";
    }
    Program program = parse_ir(text + "return");
    for (Object &object : program.objects)
      object.position.line = object.kind == ObjectKind::Heap ? 1 : object.position.line;
    auto values =
        GetParam() == Solver::Reference
            ? reference::solve(program, Model::Paper, {}).value().values
            : all_facts(solve(program, {.model = Model::Paper, .budget = 0, .keep_facts = true}));

    const Notation write(program);
    const auto at = [&](uint32_t index) { return Point{program.start, BlockId(0), index}; };
    std::vector<Row> result;
    for (size_t n = 1; n < ends.size(); ++n) {
      reference::Extractors all;
      for (uint32_t index = ends[n - 1]; index < ends[n]; ++index) {
        reference::add(all.def, values[at(index)].extractors.def);
        reference::add(all.kill, values[at(index)].extractors.kill);
        reference::add(all.ref, values[at(index)].extractors.ref);
      }
      const reference::Values &first = values[at(ends[n - 1])];
      const reference::Values &last = values[at(ends[n] - 1)];
      const TypeId type = statement_at(program, at(ends[n] - 1)).type;
      result.push_back({write.cells(all.def), write.cells(all.kill), write.cells(all.ref),
                        write.pointees(last.extractors.pointee, type), write.cells(first.lin),
                        write.cells(last.lout), write.pairs(first.ain), write.pairs(last.aout)});
    }
    return result;
  }

  /// lval, rval, deref and ref of an expression, after `before`. `address` leaves its address in
  /// %l. The first and third are the Pointee and Ref of `r = &α`, the others those of `r = α`.
  /// An expression that is no pointer is accessed, but has no pointer to load.
  static Texts evaluate(const Text &declarations, Texts before, const Text &address,
                        const Text &type) {
    const Text text = declarations + "\nglobal r: ptr";
    const size_t row = before.size();
    before.insert(before.end(), {address + "; store &r, %l type=" + type, "%r = load &r; use %r"});
    const Row of_address = rows(text, before)[row];
    before[row] =
        address + (type.starts_with('*') ? "; %v = load %l; store &r, %v type=" + type.substr(1)
                                         : "; dereference %l");
    const Row of_value = rows(text, before)[row];
    return {of_address.pointee, of_value.pointee, of_address.ref, of_value.ref};
  }
};

INSTANTIATE_TEST_SUITE_P(, Paper, testing::Values(Solver::Reference, Solver::Shipped),
                         [](const auto &test) {
                           return test.param == Solver::Reference ? "Reference" : "Shipped";
                         });

Texts extractors(const Row &row) { return {row.def, row.kill, row.ref, row.pointee}; }
Texts data_flow(const Row &row) { return {row.lin, row.lout, row.ain, row.aout}; }

TEST_P(Paper, OriginalExtractors) {
  // A = {(one, p), (two, p), (two, q), (p, a), (q, b), (y, c)}.
  const Text declarations = R"(
    global a: int
    global b: int
    global c: int
    global p: ptr = 0 &a
    global q: ptr = 0 &b
    global x: ptr
    global y: ptr = 0 &c
    global one: ptr = 0 &p
    global two: ptr = 0 &p 0 &q)";
  const auto if_live = [&](const Text &statement) {
    return extractors(rows(declarations, {statement, "%x = load &x; %p = load &p; use %x, %p"})[0]);
  };
  const auto ref_otherwise = [&](const Text &statement) {
    return rows(declarations, {statement})[0].ref;
  };
  const struct {
    Text statement;
    Texts live;
    Text ref_otherwise;
  } table[] = {
      {"%1 = load &x; use %1", {"", "", "x", ""}, "x"},
      {"store &x, &a", {"x", "x", "", "a"}, ""},
      {"%1 = load &y; store &x, %1", {"x", "x", "y", "c"}, ""},
      {"%1 = load &two; %2 = load %1; store &x, %2", {"x", "x", "p q two", "a b"}, ""},
      {"%1 = load &one; %2 = load &y; store %1, %2", {"p", "p", "one y", "c"}, "one"},
      {"%1 = load &two; %2 = load &y; store %1, %2", {"p q", "", "two y", "c"}, "two"},
      {"nop", {"", "", "", ""}, ""},
  };
  for (const auto &row : table) {
    EXPECT_EQ(if_live(row.statement), row.live) << row.statement;
    EXPECT_EQ(ref_otherwise(row.statement), row.ref_otherwise) << row.statement;
  }
}

// The program of the figure of named locations.
constexpr const char *kStructs = R"(
  type B = struct { n: long, f: *B }
  type A = struct { n: long, g: B }
  heap o: A
  global a: *A fill=?
  global x: *B fill=?
  global y: *B fill=?
  global b: B fill=?)";

Texts assignments() {
  return {
      "%1 = allocate &o; store &a, %1 type=A",                  // a = malloc (sizeof (sA))
      "%2 = load &a; %3 = offset %2 at=8; store &y, %3 type=B", // y = &a->g
      "%4 = load &y; store &b, %4 at=8 type=B",                 // b.f = y
      "store &x, &b type=B",                                    // x = &b
  };
}

Texts with_return() {
  Texts statements = assignments();
  statements.push_back("%5 = load &x; %6 = load %5 at=8; %7 = load %6 at=8; use %7");
  return statements;
}

TEST_P(Paper, AuxiliaryFunctions) {
  const auto of = [&](const Text &address, const Text &type) {
    return evaluate(kStructs, assignments(), address, type);
  };
  EXPECT_EQ(of("%l = assign &x", "*B"), (Texts{"x", "b", "", "x"}));
  EXPECT_EQ(of("%l = assign &a", "*A"), (Texts{"a", "o_1", "", "a"}));
  // In the ref of *a, *x, *y and a->g the paper also prints the struct, which is not a pointer.
  EXPECT_EQ(of("%l = load &a", "A"), (Texts{"o_1", "", "a", "a"}));
  EXPECT_EQ(of("%l = load &x", "B"), (Texts{"b", "", "x", "x"}));
  EXPECT_EQ(of("%l = load &y", "B"), (Texts{"o_1.g", "", "y", "y"}));
  EXPECT_EQ(of("%l = offset &b at=8", "*B"), (Texts{"b.f", "o_1.g", "", "b.f"}));
  EXPECT_EQ(of("%a = load &a; %l = offset %a at=8", "B"), (Texts{"o_1.g", "", "a", "a"}));
  EXPECT_EQ(of("%y = load &y; %l = offset %y at=8", "*B"),
            (Texts{"o_1.g.f", "?", "y", "o_1.g.f y"}));
  EXPECT_EQ(of("%x = load &x; %l = offset %x at=8", "*B"), (Texts{"b.f", "o_1.g", "x", "b.f x"}));
  EXPECT_EQ(of("%x = load &x; %f = load %x at=8; %l = offset %f at=8", "*B"),
            (Texts{"o_1.g.f", "?", "b.f x", "b.f o_1.g.f x"}));
}

TEST_P(Paper, ExtractorFunctions) {
  const std::vector<Row> row = rows(kStructs, with_return());
  EXPECT_EQ(extractors(row[0]), (Texts{"a", "a", "", "o_1"}));
  EXPECT_EQ(extractors(row[1]), (Texts{"y", "y", "a", "o_1.g"}));
  // The paper prints an empty Ref, but its equations and its next figure need y.
  EXPECT_EQ(extractors(row[2]), (Texts{"b.f", "b.f", "y", "o_1.g"}));
  EXPECT_EQ(extractors(row[3]), (Texts{"x", "x", "", "b"}));
  EXPECT_EQ(extractors(row[4]), (Texts{"", "", "b.f o_1.g.f x", ""}));
}

TEST_P(Paper, FinalDataFlowValues) {
  // What is live, and the pairs, before the first statement and after each.
  const Texts live = {"o_1.g.f", "a o_1.g.f", "o_1.g.f y", "b.f o_1.g.f", "b.f o_1.g.f x", ""};
  const Texts pairs = {"(o_1.g.f,?)",
                       "(a,o_1) (o_1.g.f,?)",
                       "(o_1.g.f,?) (y,o_1.g)",
                       "(b.f,o_1.g) (o_1.g.f,?)",
                       "(b.f,o_1.g) (o_1.g.f,?) (x,b)",
                       ""};
  const std::vector<Row> row = rows(kStructs, with_return());
  for (size_t n = 0; n < row.size(); ++n)
    EXPECT_EQ(data_flow(row[n]), (Texts{live[n], live[n + 1], pairs[n], pairs[n + 1]})) << n + 1;
}

TEST_P(Paper, ArithmeticInAnArray) {
  const auto of = [&](const Text &address) {
    return evaluate("global p: char\nglobal q: [10]*char\nglobal s: **char\nglobal t: ***char",
                    {"store &t, &s", "store &s, &q+24", "store &q, &p at=64"}, address, "*char");
  };
  EXPECT_EQ(of("%t = load &t; %s = load %t; %l = offset %s plus=40"),
            (Texts{"q.8", "p", "s t", "q.8 s t"}));
  // The paper's deref omits s, which is read.
  EXPECT_EQ(of("%s = load &s; %l = offset %s plus=40"), (Texts{"q.8", "p", "s", "q.8 s"}));
  EXPECT_EQ(of("%l = offset &q+24 plus=40"), (Texts{"q.8", "p", "", "q.8"}));
  EXPECT_EQ(of("%l = offset &q at=64"), (Texts{"q.8", "p", "", "q.8"}));
}

TEST_P(Paper, ArithmeticOutsideAnArray) {
  for (const char *address : {"%a = load &a; %b = load %a; %l = offset %b plus=40",
                              "%b = load &b; %l = offset %b plus=40", "%l = offset &c plus=40"}) {
    const Texts row = evaluate("global a: ***int\nglobal b: **int\nglobal c: *int",
                               {"store &a, &b", "store &b, &c"}, address, "*int");
    EXPECT_EQ(row[0], "T") << address;
    EXPECT_EQ(row[1], "T") << address;
  }
}

} // namespace
} // namespace lfcpa::test

// Names of locations and sets, and the spelling of temporaries, on programs written as IR.
#include "names/names.h"
#include "report/spelling.h"
#include "unit/ir_text.h"

#include <gtest/gtest.h>

namespace lfcpa {
namespace {

constexpr const char *kData = R"(
  type inner = struct { n: int, p: *int }
  type outer = struct { in: [4]inner, name: [8]char, u: union { l: long, q: [2]*int } }
  global a: int
  global o: outer
  global one: inner
  global q: [10]*int
  global grid: [20][10]inner
  heap nodes: inner
  heap block
  string text
)";

class NamesTest : public testing::Test {
protected:
  Object &object(std::string_view name) { return program.objects[id(name)]; }
  ObjectId id(std::string_view name) const { return test::object_named(program, name); }
  Location at(std::string_view name, int64_t offset = 0) const {
    return {id(name), Offsets::at(offset)};
  }
  std::string set(const std::vector<Location> &locations, TypeId pointee = {},
                  Model model = Model::Addressable) const {
    return Names(program, model).set(locations, pointee);
  }
  std::string paper(const Location &location) const { return set({location}, {}, Model::Paper); }

  /// An object that an initializer mentions, so that it can be confused with others.
  ObjectId add(Object made) {
    const ObjectId result = program.objects.add(std::move(made));
    object("q").initializers.push_back({.target = result});
    return result;
  }
  std::string name(ObjectId of, Model model = Model::Addressable) const {
    return Names(program, model).object(of);
  }

  Program program = test::parse_ir(kData);
  TypeId int_type = object("a").type;
  TypeId inner = object("one").type;
  TypeId int_pointer = program.types[object("q").type].target;
  std::string nodes = "heap@t.c:" + std::to_string(object("nodes").position.line);
  FileId t_c = object("a").position.file;
};

TEST_F(NamesTest, TypeChoosesAmongTheNamesOfOneAddress) {
  EXPECT_EQ(set({at("o")}), "{o}");
  EXPECT_EQ(set({at("o")}, inner), "{o.in[0]}");
  EXPECT_EQ(set({at("o")}, int_type), "{o.in[0].n}");
  EXPECT_EQ(set({at("o")}, int_pointer), "{o}");
  EXPECT_EQ(set({at("o", 32)}), "{o.in[2]}");
  EXPECT_EQ(set({at("o", 40)}), "{o.in[2].p}");
}

TEST_F(NamesTest, TypeOfAnotherUnitIsTheSameType) {
  Type declared = program.types[inner];
  declared.members.clear();
  declared.size = kEndless;
  EXPECT_EQ(set({at("o")}, program.types.add(declared)), "{o.in[0]}");
}

TEST_F(NamesTest, UnionMembersAreChosenByType) {
  EXPECT_EQ(set({at("o", 72)}), "{o.u}");
  EXPECT_EQ(set({at("o", 72)}, int_pointer), "{o.u.q[0]}");
  EXPECT_EQ(set({at("o", 80)}), "{o.u.q[1]}");
  EXPECT_EQ(paper(at("o", 80)), "{o.u}");
}

TEST_F(NamesTest, SetsAreSortedBytewise) {
  EXPECT_EQ(set({at("q", 8), {kNull}, at("a"), {kUnknown}, {kUninitialized}, at("one", 8)}),
            "{?, a, null, one.p, q[1], unknown}");
  EXPECT_EQ(set({}), "{}");
}

TEST_F(NamesTest, StridesBecomeStars) {
  const Offsets row = Offsets::elements(160, 20), column = Offsets::elements(16, 10);
  EXPECT_EQ(set({{id("q"), Offsets::elements(8, 10)}}), "{q[*]}");
  EXPECT_EQ(set({{id("q"), Offsets::every(8)}}), "{q[*]}");
  EXPECT_EQ(set({{id("grid"), row + Offsets::at(56)}}), "{grid[*][3].p}");
  EXPECT_EQ(set({{id("grid"), column + Offsets::at(320)}}), "{grid[2][*]}");
  EXPECT_EQ(set({{id("grid"), row + column + Offsets::at(8)}}), "{grid[*][*].p}");
}

TEST_F(NamesTest, CoveredLocationsAreDropped) {
  EXPECT_EQ(set({at("q", 24), {id("q"), Offsets::every(8)}, {id("q"), Offsets::elements(8, 10)}}),
            "{q[*]}");
  EXPECT_EQ(set({at("o", 8), at("o", 16), {id("o"), Offsets::elements(16, 4)}}),
            "{o.in[*], o.in[0].p}");
}

TEST_F(NamesTest, WalkOverAnArrayMemberHidesNoOtherMember) {
  const Offsets walk{.first = 64, .stride = 1, .span = 7, .spread = Spread::Loose};
  EXPECT_EQ(set({{id("o"), walk}, at("o", 8)}), "{o.in[0].p, o.name[*]}");
}

TEST_F(NamesTest, StrideOverAStructListsFewMembers) {
  EXPECT_EQ(set({{id("one"), Offsets::every(1)}}), "{one.n, one.p}");
  EXPECT_EQ(Names(program, Model::Addressable).location({id("one"), Offsets::every(1)}), "one.*");
  Type wide{.kind = TypeKind::Struct, .size = 80};
  for (int64_t i = 0; i < 10; ++i)
    wide.members.push_back({"m" + std::to_string(i), 8 * i, int_pointer});
  object("q").type = program.types.add(wide);
  EXPECT_EQ(set({{id("q"), Offsets::every(8)}}), "{q.*}");
}

TEST_F(NamesTest, OffsetsWithNoMemberAreInBytes) {
  EXPECT_EQ(set({at("one", 4), at("one", 16), at("one", -8)}), "{one+16, one+4, one-8}");
  EXPECT_EQ(set({at("o", 20)}), "{o.in[1]+4}");
  EXPECT_EQ(set({at("q", 80), at("q", 88)}), "{q+88, q[10]}");
}

TEST_F(NamesTest, ScalarsStringsAndUntypedBlocksHaveNoParts) {
  EXPECT_EQ(set({at("a", 1), {id("a"), Offsets::every(1)}}), "{a}");
  EXPECT_EQ(set({at("text", 3)}), "{" + name(id("text")) + "}");
  EXPECT_EQ(set({at("block", 8), at("block", 16)}), "{" + name(id("block")) + "}");
}

TEST_F(NamesTest, HeapBlocksRepeatTheirType) {
  object("nodes").size = kEndless;
  EXPECT_EQ(set({at("nodes", 8)}), "{" + nodes + ".p}");
  EXPECT_EQ(set({at("nodes", 40)}), "{" + nodes + "[2].p}");
  EXPECT_EQ(set({{id("nodes"), Offsets::every(16) + Offsets::at(8)}}), "{" + nodes + "[*].p}");
  object("nodes").size = 20;
  EXPECT_EQ(set({at("nodes", 16)}), "{" + nodes + "+16}");
}

TEST_F(NamesTest, FlexibleArrayTakesTheRestOfTheBlock) {
  const TypeId array = program.types.add({.kind = TypeKind::Array, .target = int_pointer});
  object("nodes").type = program.types.add(
      {.kind = TypeKind::Struct, .size = 8, .members = {{"n", 0, int_type}, {"item", 8, array}}});
  object("nodes").size = kEndless;
  EXPECT_EQ(set({at("nodes", 32)}), "{" + nodes + ".item[3]}");
}

TEST_F(NamesTest, CellsAreNamedInnermost) {
  const Names names(program, Model::Addressable);
  EXPECT_EQ(names.cell({at("q"), 8}), "q[0]");
  EXPECT_EQ(names.cell({at("o", 72), 8}), "o.u.q[0]");
  EXPECT_EQ(names.cell({at("block", 8), 8}), names.object(id("block")) + "+8");
  EXPECT_EQ(names.cell_type({at("one", 8), 8}), program.types[inner].members[1].type);
}

TEST_F(NamesTest, PaperModel) {
  EXPECT_EQ(paper(at("grid", 7 * 160 + 3 * 16 + 8)), "{grid.7.3.p}");
  EXPECT_EQ(paper({id("q"), Offsets::elements(8, 10)}), "{q.⊥}");
  EXPECT_EQ(paper(at("nodes", 8)), "{o_" + std::to_string(object("nodes").position.line) + ".p}");
  EXPECT_EQ(set({at("a"), {kAnywhere}}, {}, Model::Paper), "{T}");
}

TEST_F(NamesTest, ColumnsOnlyWhereSitesShareALine) {
  const ObjectId left = add({.kind = ObjectKind::Heap, .position = {t_c, 50, 3}});
  const ObjectId twin = add({.kind = ObjectKind::Heap, .position = {t_c, 50, 3}});
  program.objects.add({.kind = ObjectKind::Heap, .position = {t_c, 50, 20}});
  EXPECT_EQ(name(left), "heap@t.c:50");
  EXPECT_EQ(set({{left}, {twin}}), "{heap@t.c:50}");
  const ObjectId right = add({.kind = ObjectKind::Heap, .position = {t_c, 50, 9}});
  EXPECT_EQ(set({{left}, {twin}, {right}}), "{heap@t.c:50:3, heap@t.c:50:9}");
  EXPECT_EQ(name(right, Model::Paper), "o_50:9");
}

TEST_F(NamesTest, FilesOnlyWhereNamesClash) {
  const FileId a = program.files.add({"a/util.c", "/src"}),
               b = program.files.add({"util.c", "/src/b"});
  const ObjectId site = add({.kind = ObjectKind::Heap, .position = {a, 3, 1}});
  const ObjectId count = add({.name = "count", .position = {a, 1, 1}});
  add({.name = "count", .position = {t_c, 1, 1}, .artificial = true});
  EXPECT_EQ(set({{site}, {count}}), "{count, heap@util.c:3}");
  add({.kind = ObjectKind::Heap, .position = {b, 3, 1}});
  add({.name = "count", .position = {t_c, 1, 1}});
  EXPECT_EQ(set({{site}, {count}}), "{count@util.c, heap@a/util.c:3}");
}

TEST_F(NamesTest, VariablesDoNotPassForOthers) {
  EXPECT_EQ(set({{add({.name = "unknown", .position = {t_c, 2, 1}})}, {kUnknown}}),
            "{unknown, unknown@t.c}");
  const Object in_header{.name = "state", .position = {t_c, 3, 1}};
  EXPECT_EQ(set({{add(in_header)}, {add(in_header)}}), "{state, state#2}");
}

TEST_F(NamesTest, DeepAndCyclicTypesEnd) {
  TypeId type = int_pointer;
  std::string expected = "q";
  for (int depth = 0; depth < 200; ++depth) {
    type = program.types.add(
        {.kind = TypeKind::Union, .size = 8, .members = {{"m", 0, type}, {"n", 0, type}}});
    expected += ".m";
  }
  object("q").type = type;
  EXPECT_EQ(set({at("q")}, int_pointer), "{" + expected + "}");
  EXPECT_EQ(set({at("q")}, inner), "{q}");
  program.types[type].members.front().type = type;
  EXPECT_EQ(set({at("q")}, inner), "{q}");
}

TEST_F(NamesTest, TypesAreSpeltAsInC) {
  const TypeId to_array =
      program.types.add({.kind = TypeKind::Pointer, .size = 8, .target = object("q").type});
  const Names names(program, Model::Addressable);
  EXPECT_EQ(names.type(object("q").type), "int *[10]");
  EXPECT_EQ(names.type(to_array), "int *(*)[10]");
}

/// The spelling of `%r`, where only `%s`, a `node *`, is a variable.
std::string spelt(const std::string &statements) {
  Program program = test::parse_ir(R"(
    type node = struct { next: *node, slots: [4]**int }
    global head: *node
    function f(%s)
  )" + statements + "\nreturn\n");
  const FunctionId id = test::function_named(program, "f");
  Function &f = program.functions[id];
  const RegisterId s = test::register_named(f, "s"), r = test::register_named(f, "r");
  f.variables[f.registers[s].variable].type =
      program.objects[test::object_named(program, "head")].type;
  for (RegisterId reg : f.registers.ids())
    if (reg != s)
      f.registers[reg].variable = {};
  const Names names(program, Model::Addressable);
  return Spelling(program, names, id).value(Operand::of(r));
}

TEST(Spelling, FollowsTemporariesBackToAVariable) {
  EXPECT_EQ(spelt("%t = load %s\n%r = load %t at=16"), "s->next->slots[1]");
  EXPECT_EQ(spelt("%t = load &head\n%r = load %t"), "head->next");
  EXPECT_EQ(spelt("%t = load %s at=8 index=8x4\n%r = load %t"), "*s->slots[*]");
  EXPECT_EQ(spelt("%r = offset %s at=24"), "&s->slots[2]");
  EXPECT_EQ(spelt("%r = offset %s plus=80"), "s + 2");
  EXPECT_EQ(spelt("%t = offset %s every=40\n%r = load %t"), "s[*].next");
  EXPECT_EQ(spelt("%t = call &f, %s\n%r = load %t at=8"), "*(f(...) + 8B)");
}

TEST(Spelling, LongChainsStayShort) {
  std::string chain = "%t0 = load %s\n";
  for (int i = 1; i < 5000; ++i)
    chain += "%t" + std::to_string(i) + " = load %t" + std::to_string(i - 1) + "\n";
  EXPECT_LT(spelt(chain + "%r = load %t4999").size(), 200U);
}

} // namespace
} // namespace lfcpa

// `prepare` on the IR: the whole model table, the lanes of copies, aliases, and wrapper copies.
#include "ir/library.h"
#include "ir/library/catalog.h"
#include "ir/library/expand.h"
#include "ir/library/prototypes.h"
#include "ir/library/vocabulary.h"
#include "ir/prepare.h"
#include "ir/validate.h"
#include "solver/solution.h"
#include "unit/ir_text.h"

#include <gmock/gmock.h>

namespace lfcpa {
namespace {

using test::function_named;
using test::object_named;
using test::parse_ir;
using test::points_of;
using testing::ElementsAre;
using testing::IsSupersetOf;

Program prepared(Program program, TypeRules types = TypeRules::ByUnit) {
  prepare(program, {.types = types});
  EXPECT_EQ(find_defect(program), std::nullopt);
  return program;
}

std::vector<Statement> statements_of(const Program &program, Op op) {
  std::vector<Statement> found;
  for (Point point : points_of(program, op))
    found.push_back(statement_at(program, point));
  return found;
}

size_t statements_in(const Program &program) {
  size_t count = 0;
  for (FunctionId id : program.functions.ids())
    for_each_statement(program, id, [&](Point, const Statement &) { ++count; });
  return count;
}

TEST(Names, ExpandAsInAShell) {
  EXPECT_THAT(expand_names("{str,wcs}{,n}len puts"),
              ElementsAre("strlen", "wcslen", "strnlen", "wcsnlen", "puts"));
}

TEST(Names, FindTheirPlainForm) {
  for (const char *symbol : {"__builtin_memcpy", "__memcpy_chk", "__builtin___memcpy_chk"})
    EXPECT_EQ(find_models(symbol).data(), find_models("memcpy").data()) << symbol;
  for (const char *symbol : {"fopen64", "getc_unlocked", "__isoc99_sscanf", "__open64_2",
                             "__fgets_unlocked_chk", "__localtime64", "__isoc23_strtol", "_Znwj"})
    EXPECT_TRUE(has_model(symbol)) << symbol;
  for (const char *symbol : {"", "64", "__chk", "xmalloc", "memcpy2", "link64", "remove_unlocked"})
    EXPECT_FALSE(has_model(symbol)) << symbol;
}

/// Calls the function with registers, with constants and through a pointer.
Program calls_of(const std::string &symbol) {
  Program program = parse_ir(R"(
    type basic_ios = struct { _M_tie: ptr, _M_streambuf: ptr }
    global stream: basic_ios
    extern callee
    global g: [4]ptr
    global kept: ptr = 0 &callee exported
    function f(%p) exported
      %a = call &callee, %p, %p, %p, %p, %p, %p, %p, %p
      %b = call &callee, 0, 0, 8, 8, -1, 0, 0, 0
      %c = call &callee, &g, &g, &g, &g, &g, &g, &g, &g
      return %a
  )");
  program.objects[object_named(program, "callee")].symbol = symbol;
  program.types[program.objects[object_named(program, "stream")].type].name = "struct basic_ios";
  return program;
}

TEST(Models, EveryRowIsFoundAndExpandsToValidCode) {
  for (const auto &table : model_tables())
    for (const ModelRow &row : table) {
      SCOPED_TRACE(row.names);
      EXPECT_NO_THROW(check_actions(parse_actions(row.actions)));
      const std::vector<std::string> names = expand_names(row.names);
      for (const std::string &name : names) {
        const auto rows = find_models(name);
        ASSERT_THAT(std::vector(rows.begin(), rows.end()), testing::Contains(&row)) << name;
        // No alternative hides a later one.
        for (const ModelRow *each : rows)
          EXPECT_TRUE(each->actions.starts_with("when") || each == rows.back()) << name;
      }
      for (TypeRules types : {TypeRules::Trust, TypeRules::Ignore}) {
        const Program program = prepared(calls_of(names.front()), types);
        if (types == TypeRules::Ignore &&
            find_models(names.front()).back()->actions.starts_with("when"))
          continue;
        const ObjectId callee = object_named(program, "callee");
        EXPECT_TRUE(program.objects[callee].function);
        for (const Statement &call : statements_of(program, Op::Call))
          EXPECT_NE(call.operands[0].object(), callee);
      }
    }
}

TEST(Models, NameNoArgumentThatTheFunctionLacks) {
  // These take more than their prototypes show.
  const std::vector<std::string> variadic = expand_names("ioctl fopencookie");
  for (const Prototype &prototype : prototypes())
    for (const std::string &name : expand_names(prototype.names)) {
      const auto rows = find_models(name);
      ASSERT_FALSE(rows.empty()) << name;
      if (std::ranges::count(variadic, name) != 0)
        continue;
      for (const ModelRow *row : rows)
        EXPECT_LT(arguments_named(parse_actions(row->actions)),
                  expand_names(prototype.words).size())
            << name;
    }
}

TEST(Models, TextThatMovesNoPointerStillCountsAsAnEffect) {
  const Program program = prepared(parse_ir(R"(
    extern strcpy
    global to: [8]char
    global from: [8]char
    function copy()
      %r = call &strcpy, &to, &from
      return
    function f() exported
      call &copy
      return
  )"));
  const Solution solution = solve(program, {});
  const Effects effects = solution.effects(points_of(program, Op::Call).front());
  EXPECT_THAT(effects.reads, IsSupersetOf({object_named(program, "from")}));
  EXPECT_THAT(effects.writes, ElementsAre(object_named(program, "to")));
}

Program copy_of(const std::string &type, int64_t size) {
  Program program = parse_ir("type t = " + type + R"(
    global to: t
    global from: t
    function f() exported
      copy &to, &from
      return
  )");
  program.functions[FunctionId(0)].blocks[BlockId(0)].statements[0].size = size;
  return prepared(std::move(program));
}

TEST(Copies, CoverEveryByteAndNoOtherWithFewLanes) {
  const std::pair<const char *, int64_t> cases[] = {
      {"struct { a: ptr, b: int, c: char }", 13},
      {"[10000000]ptr", 80'000'000},
      {"[5003]char", 5003},
      {"struct { n: int, text: [301]char, v: [70]struct { a: ptr, b: ptr, c: ptr }, z: ptr }",
       2000},
      {"[40]struct { a: ptr, v: [200]ptr }", 64'320},
      {"union { p: ptr, text: [4000]char }", 4000},
      {"struct { a: ptr, b: ptr, c: ptr }", 100'001}};
  for (const auto &[type, size] : cases) {
    SCOPED_TRACE(type);
    const Program program = copy_of(type, size);
    const std::vector<Statement> loads = statements_of(program, Op::Load);
    EXPECT_LE(loads.size(), 600U);
    int64_t covered = 0;
    for (const Statement &load : loads) {
      const Offsets &at = load.step.by;
      covered += load.size * (at.exact() ? 1 : at.span / at.stride + 1);
      EXPECT_LE(at.first + at.span + load.size, size);
    }
    EXPECT_EQ(covered, size);
    for (int64_t byte = 0; byte < size; byte += 1 + size / 499)
      EXPECT_TRUE(std::ranges::any_of(loads, [&](const Statement &load) {
        return overlaps(load.step.by, load.size, Offsets::at(byte), 1);
      })) << byte;
    EXPECT_LT(points_of(program, Op::Load).back(), points_of(program, Op::Store).front());
  }
}

TEST(Copies, OfUnknownSizeRepeatWithTheElement) {
  const Program program = copy_of("[4]struct { a: ptr, b: ptr, c: ptr }", kEndless);
  const std::vector<Statement> stores = statements_of(program, Op::Store);
  ASSERT_EQ(stores.size(), 3U);
  for (const Statement &store : stores) {
    EXPECT_TRUE(store.weak);
    EXPECT_EQ(store.step.by.stride, 24);
  }
}

TEST(Aliases, LeadToTheEndOfTheirChainAndACycleToNothing) {
  Program program = parse_ir(R"(
    global a: int exported
    global b: int
    global c: int
    global x: int
    global y: int
    function f() exported
      use &a+2, &x
      return
  )");
  const auto id = [&](const char *name) { return object_named(program, name); };
  for (auto [alias, target] : {std::pair{"a", "b"}, {"b", "c"}, {"x", "y"}, {"y", "x"}})
    program.objects[id(alias)].alias_of = id(target);
  program = prepared(std::move(program));
  const Statement use = statements_of(program, Op::Use).front();
  EXPECT_EQ(use.operands[0], Operand::address(id("c"), 2));
  EXPECT_TRUE(program.objects[id("c")].exported);
  EXPECT_FALSE(program.objects[use.operands[1].object()].defined);
}

TEST(Wrappers, CopiesKeepTheOriginalsIndices) {
  Program program = parse_ir(R"(
    type five = struct { a: ptr, b: ptr, c: ptr, d: ptr, e: ptr }
    global typed: *five
    extern realloc
    function grow(%old, %size)
      %p = call &realloc, %old, %size
      return %p
    function f(%old, %size) exported
      %a = call &grow, %old, %size
      %b = call &grow, %old, %size
      return
  )");
  Function &caller = program.functions[function_named(program, "f")];
  caller.registers[test::register_named(caller, "a")].type =
      program.objects[object_named(program, "typed")].type;
  const FunctionId grow = function_named(program, "grow");
  program = prepared(std::move(program));
  const Function &original = program.functions[grow];
  size_t copies = 0;
  for (const Function &copy : program.functions) {
    if (copy.original != grow)
      continue;
    ++copies;
    EXPECT_EQ(copy.registers.size(), original.registers.size());
    const auto &statements = copy.blocks.front().statements;
    ASSERT_EQ(statements.size(), original.blocks.front().statements.size());
    EXPECT_EQ(statements.back().operands, original.blocks.front().statements.back().operands);
  }
  EXPECT_EQ(copies, 2U);
}

TEST(Wrappers, ADeepChainWithManyCallersGrowsWithinTheCap) {
  std::string text = "extern malloc\nfunction w0(%n)\n%p = call &malloc, %n\nreturn %p\n";
  for (int depth = 1; depth <= 2000; ++depth)
    text += "function w" + std::to_string(depth) + "(%n)\n%p = call &w" +
            std::to_string(depth - 1) + ", %n\nreturn %p\n";
  text += "function f() exported\n";
  for (int site = 0; site < 200; ++site)
    text += "%p" + std::to_string(site) + " = call &w2000, 8\n";
  const Program before = parse_ir(text + "return\n");
  const size_t after = statements_in(prepared(before));
  EXPECT_GT(after, statements_in(before) + 100);
  EXPECT_LT(after, 4 * statements_in(before) + 100'000);
}

} // namespace
} // namespace lfcpa

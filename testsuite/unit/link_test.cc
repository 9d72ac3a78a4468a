// The linker's rules, on units written as text.
#include "ir/link.h"
#include "ir/prepare.h"
#include "ir/validate.h"
#include "unit/ir_text.h"

#include <algorithm>
#include <gtest/gtest.h>

namespace lfcpa {
namespace {

using test::object_named;

/// A unit in which `shared` has that linkage and everything undefined is external.
Program unit(std::string_view text, Linkage shared = Linkage::External) {
  Program program = test::parse_ir(text);
  for (Object &object : program.objects)
    if (object.name == "shared" || !object.defined) {
      object.symbol = object.name;
      object.linkage = shared;
      object.exported = true;
      object.replaceable = shared == Linkage::Weak;
    }
  return program;
}

Program linked(std::vector<Program> units, const LinkOptions &options = {}) {
  Program program = link(std::move(units), options);
  EXPECT_EQ(find_defect(program), std::nullopt);
  return program;
}

size_t count_named(const Program &program, std::string_view name) {
  return std::ranges::count(program.objects, name, &Object::name);
}

/// The name of what a global's first initializer points to.
std::string held_by(const Program &program, std::string_view name) {
  const Object &holder = program.objects[object_named(program, name)];
  return program.objects[holder.initializers.at(0).target].name;
}

Program holding(const std::string &target, Linkage linkage) {
  return unit("global " + target + ": int\nglobal shared: ptr = 0 &" + target, linkage);
}

TEST(Link, ADeclarationMeetsItsDefinition) {
  Table<ObjectId, size_t> unit_of;
  const Program program =
      link({unit("extern shared\nglobal user: ptr = 0 &shared"), unit("function shared()\nreturn")},
           {}, &unit_of);
  ASSERT_EQ(count_named(program, "shared"), 1U);
  const ObjectId shared = object_named(program, "shared");
  EXPECT_TRUE(program.objects[shared].function);
  EXPECT_EQ(program.objects[object_named(program, "user")].initializers[0].target, shared);
  EXPECT_EQ(unit_of[shared], 1U);
}

TEST(Link, StaticsStayApart) {
  const Program program =
      linked({holding("a", Linkage::Internal), holding("b", Linkage::Internal)});
  EXPECT_EQ(count_named(program, "shared"), 2U);
}

TEST(Link, TheStrongerDefinitionWinsAndThenTheFirst) {
  using enum Linkage;
  for (auto [first, second, winner] : {std::tuple{Weak, External, "b"},
                                       {External, Weak, "a"},
                                       {Common, External, "b"},
                                       {Weak, Common, "b"},
                                       {Weak, Weak, "a"},
                                       {Comdat, Comdat, "a"},
                                       {External, External, "a"}}) {
    const Program program = linked({holding("a", first), holding("b", second)});
    ASSERT_EQ(count_named(program, "shared"), 1U);
    EXPECT_EQ(held_by(program, "shared"), winner);
  }
}

TEST(Link, TheLargerCommonWins) {
  const Program program = linked({unit("global shared: [2]ptr", Linkage::Common),
                                  unit("global shared: [5]ptr", Linkage::Common)});
  EXPECT_EQ(program.objects[object_named(program, "shared")].size, 40);
}

TEST(Link, ALosingBodyGoesWithItsLocalsAndStrings) {
  const char *text = "string s: [2]char\nfunction shared()\nlocal x: int\nuse &x, &s\nreturn";
  const Program program = linked({unit(text, Linkage::Comdat), unit(text, Linkage::Comdat)});
  EXPECT_EQ(program.functions.size(), 1U);
  EXPECT_EQ(program.objects.size(), kSpecialObjects + 3);
}

TEST(Link, AnAliasKeepsTheDefinitionThatLostItsName) {
  Program weak = unit("global a: int\nglobal shared: ptr = 0 &a\nglobal alias: ptr", Linkage::Weak);
  weak.objects[object_named(weak, "alias")].alias_of = object_named(weak, "shared");
  const Program program = linked({weak, holding("b", Linkage::External)});
  const Object &target = program.objects[program.objects[object_named(program, "alias")].alias_of];
  EXPECT_EQ(program.objects[target.initializers.at(0).target].name, "a");
  EXPECT_FALSE(target.exported);
}

TEST(Link, OnlyWhatTheCallerExportsStaysVisible) {
  for (bool exported : {false, true}) {
    const Program program = linked({holding("a", Linkage::Weak)},
                                   {.exported = [&](const std::string &) { return exported; }});
    EXPECT_TRUE(program.closed);
    EXPECT_EQ(program.objects[object_named(program, "shared")].exported, exported);
    EXPECT_EQ(program.objects[object_named(program, "shared")].replaceable, exported);
  }
  EXPECT_FALSE(linked({holding("a", Linkage::Weak)}).closed);
}

TEST(Link, EqualTypesAndFilesMergeAndOthersDoNot) {
  const std::string list = "type node = struct { next: *node, data: *int }\n";
  const Program program =
      linked({unit(list + "global a: node"), unit(list + "global b: node"),
              unit("type node = struct { next: *node, data: *char }\nglobal c: node")});
  const auto type = [&](auto name) { return program.objects[object_named(program, name)].type; };
  EXPECT_EQ(type("a"), type("b"));
  EXPECT_NE(type("a"), type("c"));
  EXPECT_EQ(program.files.size(), 1U);
}

TEST(Link, APointerToADeclaredStructFindsItsDefinition) {
  const char *list = "type node = struct { next: *node }\n";
  Program opaque = unit(std::string(list) + "global p: *node");
  Type &declared = opaque.types[opaque.types[opaque.objects.back().type].target];
  declared.members.clear();
  declared.size = kEndless;
  const Program program = linked({opaque, unit(std::string(list) + "global n: node")});
  EXPECT_EQ(program.types[program.objects[object_named(program, "p")].type].target,
            program.objects[object_named(program, "n")].type);
}

TEST(Link, RefusesUnitsOfDifferentTargets) {
  Program narrow = unit("");
  narrow.pointer_size = 4;
  EXPECT_THROW(link({unit(""), narrow}), LinkError);
}

} // namespace
} // namespace lfcpa

// The file format: what each version wrote, round trips, clear errors, and seeded damage.
#include "ir/format.h"
#include "ir/format/frame.h"
#include "ir/link.h"
#include "ir/prepare.h"
#include "ir/validate.h"
#include "names/names.h"
#include "solver/solution.h"
#include "unit/ir_text.h"

#include <filesystem>
#include <fstream>
#include <gmock/gmock.h>
#include <random>

namespace lfcpa {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string fixture(uint32_t version = kFormatVersion) {
  const std::string name = "fixtures/format-" + std::to_string(version) + ".lfcpa";
  std::ifstream file(std::filesystem::path(__FILE__).replace_filename(name), std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string payload_of(std::string_view frame) { return take_payload(frame); }

std::string error_of(std::string_view section) {
  try {
    read_units(section);
  } catch (const FormatError &error) {
    return error.what();
  }
  return "no error";
}

/// The objects in the set of each probe.
std::vector<std::string> answers(std::vector<Program> units, TypeRules types = TypeRules::ByUnit) {
  Program program = link(std::move(units), {.exported = [](const std::string &) { return false; }});
  prepare(program, {.types = types});
  EXPECT_EQ(find_defect(program), std::nullopt);
  const Solution solution = solve(program, {});
  const Names names(program, Model::Addressable);
  std::vector<std::string> all;
  for (Point probe : test::points_of(program, Op::Show)) {
    std::string &text = all.emplace_back();
    if (const auto set = solution.pointees(probe, statement_at(program, probe).operands[0]))
      for (const Location &location : set->locations) {
        const Object &object = program.objects[location.object];
        text += object.name.empty() ? std::to_string(object.position.line) : object.name;
        text += ' ';
      }
  }
  return all;
}

/// How many rounds of damage; `LFCPA_FUZZ_ROUNDS` asks for a longer run.
int rounds(int usual) {
  const char *wanted = std::getenv("LFCPA_FUZZ_ROUNDS");
  return wanted ? std::stoi(wanted) : usual;
}

TEST(Format, OpensVersion1) {
  const std::vector<Program> units = read_units(fixture(1));
  EXPECT_THAT(answers(units), ElementsAre("null a b ", "24 ", "null "));
  for (const Function &function : units.at(0).functions)
    EXPECT_EQ(function.aliasing, Aliasing::Unrecorded);
}

TEST(Format, OpensVersion2WithItsPaths) {
  EXPECT_THAT(answers(read_units(fixture(2))), ElementsAre("? text ", "? text "));
  EXPECT_THAT(answers(read_units(fixture(2)), TypeRules::Ignore),
              ElementsAre("? text level ", "? text level "));
}

TEST(Format, KeepsThatAUnitWaivesTheAliasingRules) {
  Program unit = read_units(fixture(2)).at(0);
  for (Function &function : unit.functions)
    EXPECT_EQ(std::exchange(function.aliasing, Aliasing::Waived), Aliasing::Strict);
  EXPECT_THAT(answers(read_units(write_unit(unit))), ElementsAre("? text level ", "? text level "));
}

// The newer unit stores `&level` in the older one's table.
TEST(Format, LinksVersion1WithVersion2) {
  for (const std::string &section : {fixture(1) + fixture(2), fixture(2) + fixture(1)}) {
    std::vector<std::string> sets = answers(read_units(section));
    EXPECT_THAT(sets, testing::UnorderedElementsAre(testing::AnyOf("? a b level ", "? level a b "),
                                                    "24 ", "null ", "? text ", "? text "));
  }
}

TEST(Format, WritesVersion1AgainWithTheSameAnswers) {
  const std::vector<Program> units = read_units(fixture(1));
  EXPECT_EQ(answers(read_units(write_unit(units.at(0)))), answers(units));
}

TEST(Format, WritesWhatItRead) {
  const std::vector<Program> units = read_units(fixture());
  ASSERT_EQ(units.size(), 1U);
  EXPECT_EQ(payload_of(write_unit(units[0])), payload_of(fixture()));
}

TEST(Format, ReadsUnitsBetweenPaddingAtAnyAlignment) {
  const std::string zeros(3, '\0');
  EXPECT_EQ(read_units(zeros + fixture(1) + write_unit({}) + zeros + fixture() + zeros).size(), 3U);
  EXPECT_TRUE(read_units("").empty());
}

TEST(Format, KeepsAUnitThatCompressesPastTheLimit) {
  Program program;
  program.files.add({std::string(1'000'000, 'x'), ""});
  EXPECT_EQ(read_units(write_unit(program)).at(0).files.front().path.size(), 1'000'000U);
}

TEST(Format, SaysWhatIsWrongAndWhere) {
  const std::string good = fixture();
  for (size_t length = 1; length < good.size(); ++length)
    ASSERT_THAT(error_of(good.substr(0, length)), HasSubstr("truncated")) << length;
  std::string newer = good;
  newer[8] = kFormatVersion + 1;
  EXPECT_THAT(error_of(newer),
              HasSubstr("version " + std::to_string(kFormatVersion + 1) + ", which is newer"));
  std::string flipped = good;
  flipped.back() ^= 1;
  EXPECT_THAT(error_of(good + flipped),
              HasSubstr("unit 2 of the .lfcpa section, at byte " + std::to_string(good.size()) +
                        ", is damaged: its checksum"));
  EXPECT_THAT(error_of(good + "junk"), HasSubstr("magic"));
  EXPECT_THAT(error_of(frame_payload("not a FlatBuffer")), HasSubstr("not a unit"));
}

TEST(Format, RefusesTypesThatNestWithoutEndOrTooDeeply) {
  Program program;
  program.types.add({.kind = TypeKind::Array, .size = 8, .target = TypeId(0)});
  EXPECT_THAT(find_defect(program).value_or(""), HasSubstr("contains itself"));
  program.types.front() = {.kind = TypeKind::Integer, .size = 8};
  while (program.types.size() < kMaxTypeDepth)
    program.types.add(
        {.kind = TypeKind::Array, .size = 8, .target = TypeId(program.types.size() - 1)});
  EXPECT_EQ(find_defect(program), std::nullopt);
  program.types.add({.kind = TypeKind::Array, .size = 8, .target = TypeId(kMaxTypeDepth - 1)});
  EXPECT_THROW(write_unit(program), FormatError);
}

/// The parameter is the version of the fixture that is damaged.
class Fuzz : public testing::TestWithParam<uint32_t> {};
INSTANTIATE_TEST_SUITE_P(, Fuzz, testing::Range(1U, kFormatVersion + 1),
                         testing::PrintToStringParamName());

TEST_P(Fuzz, AnyChangedByteIsNoticed) {
  const std::string good = fixture(GetParam());
  std::mt19937 random(1);
  for (size_t index = 0; index < good.size(); ++index) {
    std::string bad = good;
    bad[index] = static_cast<char>(bad[index] ^ (1 + random() % 255));
    ASSERT_THROW(read_units(bad), FormatError) << index;
  }
}

void damage(std::string &payload, std::mt19937 &random) {
  constexpr int64_t extremes[] = {
      0, 1, -1, 2, 7, 8, INT32_MAX, kEndless, -kEndless, kEndless - 1, INT64_MAX, INT64_MIN};
  const size_t at = random() % (payload.size() - 8);
  const int64_t extreme = extremes[random() % std::size(extremes)];
  switch (random() % 4) {
  case 0:
    payload[at] = static_cast<char>(random());
    break;
  case 1:
    payload[at & ~size_t{3}] = static_cast<char>(random() % 32);
    break;
  case 2:
    std::memcpy(&payload[at & ~size_t{3}], &extreme, 4);
    break;
  default:
    std::memcpy(&payload[at & ~size_t{7}], &extreme, 8);
  }
}

TEST_P(Fuzz, PastTheChecksumAUnitIsRefusedOrSolved) {
  const std::string good = payload_of(fixture(GetParam()));
  int refused = 0;
  int solved = 0;
  for (int seed = 0; seed < rounds(600); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::string payload = good;
    for (size_t count = 1 + random() % 4; count > 0; --count)
      damage(payload, random);
    try {
      answers(read_units(frame_payload(payload) +
                         (seed % 4 == 0 ? fixture(1 + seed / 4 % kFormatVersion) : "")));
      ++solved;
    } catch (const FormatError &) {
      ++refused;
    } catch (const LinkError &) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 50);
  EXPECT_GT(solved, 50);
}

} // namespace
} // namespace lfcpa

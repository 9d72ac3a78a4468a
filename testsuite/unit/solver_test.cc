// Holds the shipped solver to the properties of agreement.h on random programs. A program that
// fails is cut down statement by statement, and printed with its line numbers.
#include "unit/agreement.h"
#include "unit/ir_text.h"
#include "unit/random_ir.h"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

/// The reference solver allocates so much that ASan's bookkeeping would take half the time.
extern "C" [[gnu::visibility("default")]] const char *__asan_default_options() {
  return "quarantine_size_mb=8:malloc_context_size=2";
}

namespace lfcpa::test {
namespace {

struct Source {
  std::string text;
};

std::ostream &operator<<(std::ostream &out, const Source &source) {
  std::istringstream in(source.text);
  int number = 0;
  for (std::string line; std::getline(in, line);)
    out << line << "  # " << ++number << '\n';
  return out;
}

Source any_source(Features features) {
  const auto seeds = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<uint64_t>());
  const auto texts = rc::gen::shrink(
      rc::gen::map(rc::gen::noShrink(seeds),
                   [=](uint64_t seed) { return random_ir(seed, features); }),
      [](const std::string &text) { return rc::seq::fromContainer(smaller_ir(text)); });
  return *rc::gen::construct<Source>(texts);
}

/// RapidCheck gives up, and fails the test, if the oracle can check too few of the programs.
void check(Verdict (*property)(const std::string &, Model), Model model, Features features = {}) {
  const Verdict verdict = property(any_source(features).text, model);
  RC_PRE(verdict.checked != Verdict::Checked::Nothing);
  RC_CLASSIFY(verdict.checked == Verdict::Checked::Coverage, "coverage only");
  if (!verdict.fault.empty())
    RC_FAIL(verdict.fault);
}

RC_GTEST_PROP(Addressable, EqualsReference, ()) { check(equals_reference, Model::Addressable); }
RC_GTEST_PROP(Paper, EqualsReference, ()) { check(equals_reference, Model::Paper); }

RC_GTEST_PROP(Addressable, EqualsInlining, ()) { check(equals_inlining, Model::Addressable); }
RC_GTEST_PROP(Paper, EqualsInlining, ()) { check(equals_inlining, Model::Paper); }

RC_GTEST_PROP(Addressable, Facts, ()) { check(facts_equal_reference, Model::Addressable); }
RC_GTEST_PROP(Paper, Facts, ()) { check(facts_equal_reference, Model::Paper); }

RC_GTEST_PROP(Addressable, Budgets, (bool outside)) {
  check(budgets_only_add, Model::Addressable, {.outside = outside});
}
RC_GTEST_PROP(Paper, Budgets, (bool outside)) {
  check(budgets_only_add, Model::Paper, {.outside = outside});
}

RC_GTEST_PROP(Addressable, Exact, (bool outside)) {
  check(exact_means_unlimited, Model::Addressable, {.outside = outside});
}
RC_GTEST_PROP(Paper, Exact, (bool outside)) {
  check(exact_means_unlimited, Model::Paper, {.outside = outside});
}

RC_GTEST_PROP(Addressable, Options, (bool outside)) {
  check(options_change_nothing, Model::Addressable, {.outside = outside});
}
RC_GTEST_PROP(Paper, Options, (bool outside)) {
  check(options_change_nothing, Model::Paper, {.outside = outside});
}

void check_typed(Verdict (*property)(const std::string &, Model), bool outside = false) {
  check(property, Model::Addressable, {.outside = outside, .types = true});
}

RC_GTEST_PROP(Typed, EqualsReference, ()) { check_typed(equals_reference); }
RC_GTEST_PROP(Typed, EqualsInlining, ()) { check_typed(equals_inlining); }
RC_GTEST_PROP(Typed, Facts, ()) { check_typed(facts_equal_reference); }
RC_GTEST_PROP(Typed, Budgets, (bool outside)) { check_typed(budgets_only_add, outside); }
RC_GTEST_PROP(Typed, Exact, (bool outside)) { check_typed(exact_means_unlimited, outside); }
RC_GTEST_PROP(Typed, Options, (bool outside)) { check_typed(options_change_nothing, outside); }

// The shipped solver takes `v--` for a cycle through memory, though it runs only once.
TEST(Addressable, OffsetThatIsWidenedThroughMemoryCoversTheReference) {
  const Verdict verdict = equals_reference(R"(
    global s: struct { f: ptr, g: ptr }
    function main() start
      local v: ptr
      store &v, &s+8
      %old = load &v
      %new = offset %old plus=-8
      store &v, %new
      %now = load &v
      show %now
      return)",
                                           Model::Addressable);
  EXPECT_EQ(verdict.fault, "");
  EXPECT_NE(verdict.checked, Verdict::Checked::Nothing);
}

TEST(Paper, StoreThroughTCoversThePrivateLocalsOfARecursiveCaller) {
  const Verdict verdict = equals_reference(R"(
    global a: ptr
    function main() start
      call &walk
      return
    function spill()
      store &a, &a every=8
      return
    function walk()
      local v: ptr
      call &spill
      %r = load &v
      show %r
      call &walk
      return)",
                                           Model::Paper);
  EXPECT_EQ(verdict.fault, "");
  EXPECT_EQ(verdict.checked, Verdict::Checked::Coverage);
}

/// The objects that each `show` names, on which both solvers must agree.
std::vector<std::string> shown(const std::string &body) {
  const std::string text = R"(
    type job = struct { name: *char, next: *job }
    type log = struct { level: *int, last: *log }
    global text: char
    global level: int
    global j: job firm
    global l: log = 0 &level firm
    heap h: job
    heap copy: job
    function main() start
    )" + body + "\n return";
  const Verdict verdict = equals_reference(text, Model::Addressable);
  EXPECT_EQ(verdict.fault, "");
  EXPECT_EQ(verdict.checked, Verdict::Checked::Fully);
  const Program program = parse_ir(text);
  const Solution solution = solve(program, {});
  std::vector<std::string> all;
  for (Point show : points_of(program, Op::Show)) {
    std::string &names = all.emplace_back();
    const Pointees set = solution.pointees(show, statement_at(program, show).operands[0]).value();
    for (const Location &location : set.locations)
      names += (names.empty() ? "" : " ") + program.objects[location.object].name;
  }
  return all;
}

TEST(Typed, CopyKeepsEachValueInItsPlane) {
  EXPECT_EQ(shown(R"(
      %h = allocate &h
      %copy = allocate &copy
      store %h, &text typed within=job
      store %h, &level typed within=log
      %word = load %h moved
      store %copy, %word moved
      %name = load %copy typed within=job
      show %name
      %any = load %copy
      show %any)"),
            (std::vector<std::string>{"? text", "? text level"}));
}

TEST(Typed, StorePassesByAFirmObjectOfAnotherType) {
  EXPECT_EQ(shown(R"(
      %p = assign &j, &l
      store %p, &text typed within=job
      %in_job = load &j
      show %in_job
      %in_log = load &l
      show %in_log)"),
            (std::vector<std::string>{"null text", "level"}));
}

TEST(Typed, StoreDoesNotKillWhatItsFilterDrops) {
  EXPECT_EQ(shown(R"(
      store &l, &text
      store &j, &l
      %q = load &j
      store &j, &j
      store %q, &level typed within=job
      %in_log = load &l
      show %in_log
      %in_job = load &j
      show %in_job)"),
            (std::vector<std::string>{"text", "j"}));
}

TEST(Addressable, StartSeesWhatAnEarlierEntryPointLeft) {
  const char *text = R"(
    global a: ptr
    global b: ptr
    function main() start
      %r = load &a
      show %r
      return
    function early() exported
      store &a, &b
      return)";
  EXPECT_EQ(options_change_nothing(text, Model::Addressable).fault, "");
}

// `walk` finds `b` in the heap already when `pass` is merged, but `right` has not put it there.
TEST(Addressable, MergedContextPassesOnWhatOnlyOneCallerHad) {
  std::string text = R"(
    global b: ptr
    global q: [64]ptr
    heap h: ptr
    function walk()
      %old = load &h
      use %old
      store &h, &b
      goto again done
    again:
      call &walk
      goto done
    done:
      return
    function pass(%x)
      use %x
      call &walk
      return
    function main() start
      goto right left
    right:
      call &pass, &b
      %r = load &h
      show %r
      return
    left:
      store &h, &b)";
  for (int offset = 0; offset < 512; offset += 8)
    text += "\n call &pass, &q+" + std::to_string(offset);
  const Program program = parse_ir(text + "\n return");
  const Point show = points_of(program, Op::Show).front();
  bool merged_alone = false;
  for (uint64_t budget = 100; budget < 20'000; budget += 100) {
    const Solution solution = solve(program, {.budget = budget});
    const Pointees set = solution.pointees(show, statement_at(program, show).operands[0]).value();
    EXPECT_TRUE(set.holds(object_named(program, "b"))) << budget;
    merged_alone |= solution.fallbacks(function_named(program, "pass")).merged_contexts &&
                    !solution.fallbacks(function_named(program, "walk")).any();
  }
  EXPECT_TRUE(merged_alone);
}

} // namespace
} // namespace lfcpa::test

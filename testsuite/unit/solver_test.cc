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

Source any_source(bool outside) {
  const auto seeds = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<uint64_t>());
  const auto texts = rc::gen::shrink(
      rc::gen::map(rc::gen::noShrink(seeds),
                   [=](uint64_t seed) { return random_ir(seed, outside); }),
      [](const std::string &text) { return rc::seq::fromContainer(smaller_ir(text)); });
  return *rc::gen::construct<Source>(texts);
}

/// RapidCheck gives up, and fails the test, if the oracle can check too few of the programs.
void check(Verdict (*property)(const std::string &, Model), Model model, bool outside = false) {
  const Verdict verdict = property(any_source(outside).text, model);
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
  check(budgets_only_add, Model::Addressable, outside);
}
RC_GTEST_PROP(Paper, Budgets, (bool outside)) { check(budgets_only_add, Model::Paper, outside); }

RC_GTEST_PROP(Addressable, Folding, ()) { check(folding_means_the_same, Model::Addressable, true); }

RC_GTEST_PROP(Addressable, Options, (bool outside)) {
  check(options_change_nothing, Model::Addressable, outside);
}
RC_GTEST_PROP(Paper, Options, (bool outside)) {
  check(options_change_nothing, Model::Paper, outside);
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

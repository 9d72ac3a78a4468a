// The properties that the shipped solver must have on any program in the text form of ir_text.h.
//
// Each compares the sets of the operands that are always live, and which statements are reached.
// Where an offset is widened the reference solver has no equal answer, only a lower bound, and
// the shipped sets must then cover it.
#pragma once

#include "reference/solver.h"

#include <string>

namespace lfcpa::test {

struct Verdict {
  enum class Checked : uint8_t {
    Fully,
    /// An offset was widened, or something escaped, so only coverage was checked.
    Coverage,
    /// The program is beyond the oracle: too many contexts, undefined behaviour, or recursion
    /// when inlining.
    Nothing,
  };
  Checked checked = Checked::Fully;
  /// The first difference, with its line; empty if there is none.
  std::string fault;
};

/// With no budget, the sets are the reference solver's, and none is marked as approximated.
Verdict equals_reference(const std::string &text, Model model);

/// Without recursion, the reference solver's value contexts give the sets of inlining.
Verdict equals_inlining(const std::string &text, Model model);

/// `Solution::facts` are the reference solver's values, less the cells that bypass a context.
Verdict facts_equal_reference(const std::string &text, Model model);

/// At budgets from 1 up to what the program needs, each set lies between the unlimited one and
/// the pre-analysis, and differs from the unlimited one only if some function reports a fallback.
Verdict budgets_only_add(const std::string &text, Model model);

/// At the same budgets, a function that reports no fallback has the unlimited run's reached
/// statements, and its set for every register and operand.
Verdict exact_means_unlimited(const std::string &text, Model model);

/// A second run, and runs with liveness off or with facts kept, give the same sets.
Verdict options_change_nothing(const std::string &text, Model model);

/// The shipped solver's facts as the union over contexts, in the reference solver's form.
std::map<Point, reference::Values> all_facts(const Solution &solution);

} // namespace lfcpa::test

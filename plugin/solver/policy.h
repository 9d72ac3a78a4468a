// When an attempt stops making contexts for a function, and merges them instead.
//
// Contexts multiply in a few places, nearly always recursive components of the call graph. So each
// of those has an allowance of its own, far below the budget, and the rest of the program stays
// exact. Other functions are merged only as the work runs out, the costliest first.
#pragma once

#include "solver/sharing.h"

namespace lfcpa {

class Policy {
public:
  /// An attempt that would merge more than `most_merged` functions throws `OverBudget`.
  Policy(const Domain &domain, const PreAnalysis &pre, const Sharing &sharing, size_t most_merged);

  /// Starts a round that should end before `Domain::work` reaches `target`. What is merged stays
  /// so.
  void begin_round(uint64_t target);

  void count_context(FunctionId function) { ++made_[function]; }
  uint32_t contexts_made(FunctionId function) const { return made_[function]; }
  void count_work(FunctionId function, uint64_t work);

  /// Whether a call that needs a new context must enter the merged one.
  bool merges(FunctionId function) const;
  void merge(FunctionId function);

  /// Whether the function's component has begun to defer (see deferral.cc), and whether it may.
  bool defers(FunctionId function) const { return of(function).defers; }
  bool may_defer(FunctionId function) const { return of(function).may_defer; }
  void begin_deferring(FunctionId function) { of(function).defers = true; }
  void stop_deferring(FunctionId function);

private:
  struct Component {
    uint64_t statements = 0;
    uint64_t work = 0;
    bool may_defer = true;
    bool defers = false;
  };

  Component &of(FunctionId id) { return components_[sharing_.functions[id].component]; }
  const Component &of(FunctionId id) const { return components_[sharing_.functions[id].component]; }

  const Domain &domain_;
  const Sharing &sharing_;
  size_t merges_left_;
  std::vector<Component> components_;
  Table<FunctionId, bool> merged_;
  Table<FunctionId, uint32_t> made_;
  uint64_t first_work_ = 0;
  uint64_t target_ = UINT64_MAX;
  uint64_t deferring_work_ = 0;
};

} // namespace lfcpa

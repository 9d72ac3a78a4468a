// Where precision is given up for the budget. limits.h has the numbers.
//
// An *object* past its allowance is not followed from point to point: it has the pre-analysis's
// sets everywhere. A *function* past its allowance gets no more contexts: further calls share one.
#pragma once

#include "solver/sharing.h"

namespace lfcpa {

class Allowances {
public:
  /// `budget` starts now, and is 0 for no limit. `flat` is the pre-analysis's graph.
  Allowances(Domain &domain, const PreAnalysis &pre, const Sharing &sharing,
             const ContextGraph &flat, uint64_t budget);

  /// The objects that are past their allowance, by an estimate made before solving.
  Table<ObjectId, bool> objects_given_up();

  void count_context(FunctionId function) { ++spent_[function].contexts; }
  void count_work(FunctionId function, uint64_t work) {
    spent_[function].work += work;
    components_[sharing_.functions[function].component].work += work;
  }
  /// Whether a call that needs a new context must enter the merged one. Once so, always so.
  bool is_spent(FunctionId function);

  const Table<FunctionId, Trace::Spent> &spent() const { return spent_; }

private:
  /// Functions that are recursive together have one allowance.
  struct Component {
    uint64_t size = 0;
    uint64_t work = 0;
  };

  uint64_t size_of(FunctionId function) const;
  Table<ObjectId, uint64_t> spans();

  Domain &domain_;
  const PreAnalysis &pre_;
  const Sharing &sharing_;
  const ContextGraph &flat_;
  uint64_t budget_;
  uint64_t end_;
  uint64_t total_size_ = 0;
  std::vector<Component> components_;
  Table<FunctionId, Trace::Spent> spent_;
};

} // namespace lfcpa

// The query API's answers, from a solution that outlives the pass.
#pragma once

#include "names/names.h"

#include <lfcpa/query.h>

#include <deque>

#include "gcc/writeback/live.h"

#include "gcc/analysis.h"
#include "gcc/writeback/containment.h"
#include "gcc/writeback/requests.h"
#include "gcc/writeback/snapshot.h"

namespace lfcpa::writeback {

class Answers final : public query::Analysis {
public:
  Answers(std::unique_ptr<lfcpa::Analysis> analysis, Granted granted);

  query::Set pointees(gimple *at, tree pointer, query::Context context) override;
  query::AliasAnswer alias(gimple *at, tree a, tree b, query::Context context) override;
  query::Liveness liveness(gimple *at, tree pointer, query::Context context) override;
  query::Set callees(gimple *call, query::Context context) override;
  query::Set reads(gimple *call, query::Context context) override;
  query::Set writes(gimple *call, query::Context context) override;
  query::List<query::Context> contexts(tree function_decl) override;
  query::List<query::Context> entered(gimple *call, query::Context context) override;

  /// Call before each pass; it ends the life of the answers given so far.
  void note(const opt_pass &pass);
  void forget_garbage();

private:
  /// A statement that is as it was, and a context of its function.
  struct Where {
    Snapshot::Place place;
    Point point;
    ContextId context;
  };
  /// The value of a pointer there: an operand, or else all that a variable ever holds.
  struct Value {
    std::optional<Operand> operand;
    ObjectId variable;
    /// Where to ask about the operand.
    Point point;
  };

  std::optional<Where> locate(gimple *at, query::Context context) const;
  std::optional<Value> evaluate(const Where &where, tree pointer) const;
  std::optional<Operand> address(tree constant) const;
  query::Liveness liveness(const Where &where, const Value &value);
  query::Set pointees(const Where &where, const Value &value);
  query::Set effects(gimple *call, query::Context context, bool writes);
  std::vector<ContextId> contexts_entered(const Where &where) const;
  bool rests_on_fallback(const Where &where) const;

  query::Set make_set(const Union &set, TypeId pointer_type, bool whole_objects = false);
  query::List<query::Context> make_list(std::span<const ContextId> contexts);

  std::unique_ptr<lfcpa::Analysis> analysis_;
  const Translation &translation_;
  const Program &program_;
  /// Null after an internal failure.
  const Solution *solution_;
  Granted granted_;
  Snapshot snapshot_;
  Originals originals_;
  Table<FunctionId, Sites> sites_;
  std::optional<LiveSets> live_;
  std::optional<Names> names_;
  std::optional<Containment> containment_;
  /// The contexts that lead to a function that took a fallback.
  std::set<ContextId> approximated_;
  /// No pass has run yet, so memory still holds what the source says.
  bool fresh_ = true;

  /// What the answers point to.
  std::deque<std::vector<query::Target>> sets_;
  std::deque<std::vector<query::Context>> lists_;
  std::set<std::string> strings_;
};

} // namespace lfcpa::writeback

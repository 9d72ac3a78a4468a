// The calls that the source makes in one context, with what `prepare` put between them left out.
#pragma once

#include "solver/solution.h"

#include <unordered_map>

namespace lfcpa::cli {

/// One target of one call.
struct CallSite {
  /// In the function itself, and not in a per-call copy.
  FunctionId caller;
  Position position;
  bool indirect = false;
  bool reached = true;
  /// A function, or `kUnknown`. None for an indirect call that is not reached or has no target.
  ObjectId target;
  /// None where the target has no body in the source.
  ContextId context;
  /// For such a target, what it can call: by its model, or because it is given a function.
  std::vector<ContextId> callbacks;
};

class CallSites {
public:
  explicit CallSites(const Solution &solution)
      : solution_(solution), program_(solution.program()) {}

  /// The result stays valid as long as this object.
  const std::vector<CallSite> &in(ContextId context);

  /// The function of the source, also for a context of a per-call copy.
  FunctionId source_of(ContextId context) const;
  /// The contexts in which outside code, or a thread's start, enters a function.
  std::vector<ContextId> entries(FunctionId function) const;
  /// The contexts of the source that a context is, or leads to through synthetic functions alone.
  std::vector<ContextId> through(ContextId context) const;

private:
  std::vector<CallSite> find(ContextId context) const;
  void add_call(ContextId context, Point point, std::vector<CallSite> &sites) const;
  std::vector<ContextId> entered_at(ContextId context, Point point) const;
  std::vector<ContextId> given_at(ContextId context, Point point) const;

  const Solution &solution_;
  const Program &program_;
  std::unordered_map<uint32_t, std::vector<CallSite>> sites_;
};

} // namespace lfcpa::cli

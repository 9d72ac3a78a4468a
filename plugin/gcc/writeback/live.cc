#include "gcc/writeback/live.h"

#include <algorithm>

namespace lfcpa::writeback {

bool LiveSets::any(Point at, ContextId context,
                   const std::function<bool(const Holder &)> &matches) {
  const auto contexts =
      context ? std::span<const ContextId>(&context, 1) : solution_->contexts(at.function);
  return std::ranges::any_of(contexts, [&](ContextId each) {
    auto &live = blocks_[{each, at.block}];
    if (live.empty()) {
      std::vector<Facts> facts = solution_->facts(each, at.block);
      for (Facts &statement : facts)
        live.push_back(std::move(statement.lin));
      live.push_back(facts.empty() ? std::vector<Holder>() : std::move(facts.back().lout));
    }
    return std::ranges::any_of(live.at(at.index), matches);
  });
}

} // namespace lfcpa::writeback

#include "report/set_table.h"

#include <algorithm>
#include <boost/container_hash/hash.hpp>

namespace lfcpa {

SetId SetTable::add(const Pointees &set, TypeId pointee) {
  const auto found = by_answer_.find({set.id, pointee});
  if (found != by_answer_.end())
    return found->second;
  return by_answer_[{set.id, pointee}] = add(set.locations, set.approximated, pointee);
}

SetId SetTable::add(std::span<const Location> locations, bool approximated, TypeId pointee) {
  work_ += locations.size();
  NamedSet set{.approximated = approximated};
  for (NamedLocation &member : names_.members(locations, pointee)) {
    std::vector<MemberId> &namesakes = by_name_[member.name];
    auto same = std::ranges::find(namesakes, member.location,
                                  [&](MemberId id) { return members_[id].location; });
    if (same == namesakes.end())
      same = namesakes.insert(same, members_.add(std::move(member)));
    set.members.push_back(*same);
  }
  std::vector<SetId> &candidates = by_hash_[boost::hash_value(set.members)];
  for (SetId id : candidates)
    if (sets_[id].members == set.members && sets_[id].approximated == approximated)
      return id;
  return candidates.emplace_back(sets_.add(std::move(set)));
}

} // namespace lfcpa

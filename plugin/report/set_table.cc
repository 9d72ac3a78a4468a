#include "report/set_table.h"

#include <algorithm>
#include <bit>
#include <boost/container_hash/hash.hpp>

namespace lfcpa {

SetId SetTable::add(const Pointees &set, TypeId pointee) {
  const auto found = by_answer_.find({set.id, pointee});
  if (found != by_answer_.end())
    return found->second;
  work_ += set.locations.size();
  return by_answer_[{set.id, pointee}] = add_runs(runs_.of(set), set.approximated, pointee);
}

SetId SetTable::add(std::span<const Location> locations, bool approximated, TypeId pointee) {
  work_ += locations.size();
  std::vector<Location> sorted(locations.begin(), locations.end());
  if (!std::ranges::is_sorted(sorted))
    std::ranges::sort(sorted);
  if (std::ranges::binary_search(sorted, kAnywhere, {}, &Location::object))
    sorted = {{kAnywhere}};
  return add_runs(runs_.of(sorted), approximated, pointee);
}

SetId SetTable::add_runs(const std::vector<RunId> &runs, bool approximated, TypeId pointee) {
  NamedSet set{.approximated = approximated};
  for (RunId run : runs)
    set.pieces.push_back(piece(run, pointee));
  std::vector<SetId> &candidates = by_hash_[boost::hash_value(set.pieces)];
  for (SetId id : candidates)
    if (sets_[id] == set)
      return id;
  return candidates.emplace_back(sets_.add(std::move(set)));
}

PieceId SetTable::piece(RunId run, TypeId pointee) {
  if (const auto found = by_run_.find({run, pointee}); found != by_run_.end())
    return found->second;
  std::vector<MemberId> piece;
  for (NamedLocation &member : names_.members(runs_[run], pointee)) {
    std::vector<MemberId> &namesakes = by_name_[member.name];
    auto same = std::ranges::find(namesakes, member.location,
                                  [&](MemberId id) { return members_[id].location; });
    if (same == namesakes.end()) {
      same = namesakes.insert(same, members_.add(std::move(member)));
      first_namesake_.push_back(namesakes.front());
    }
    piece.push_back(*same);
  }
  const auto [entry, fresh] = by_members_.try_emplace(piece, pieces_.size());
  if (fresh)
    pieces_.push_back(std::move(piece));
  return by_run_[{run, pointee}] = entry->second;
}

bool SetTable::before(MemberId a, MemberId b) const {
  return std::tie(members_[a].name, members_[a].location) <
         std::tie(members_[b].name, members_[b].location);
}

void SetTable::sort_members() {
  sorted_.clear();
  for (MemberId id : members_.ids())
    sorted_.push_back(id);
  std::ranges::sort(sorted_, [&](MemberId a, MemberId b) { return before(a, b); });
  ranks_.resize(sorted_.size());
  for (uint32_t rank = 0; rank < sorted_.size(); ++rank)
    ranks_[sorted_[rank]] = rank;
}

std::vector<MemberId> SetTable::members_of(SetId set) const {
  std::vector<MemberId> all;
  for (PieceId piece : sets_[set].pieces)
    all.insert(all.end(), pieces_[piece].begin(), pieces_[piece].end());
  if (sorted_.size() == members_.size() && all.size() > sorted_.size() / 4096 + 16) {
    std::vector<uint64_t> present(sorted_.size() / 64 + 1);
    for (MemberId member : all)
      present[ranks_[member] / 64] |= uint64_t{1} << ranks_[member] % 64;
    all.clear();
    for (size_t word = 0; word < present.size(); ++word)
      for (uint64_t bits = present[word]; bits != 0; bits &= bits - 1)
        all.push_back(sorted_[word * 64 + std::countr_zero(bits)]);
  } else {
    std::ranges::sort(all, [&](MemberId a, MemberId b) { return before(a, b); });
  }
  const auto same = [&](MemberId a, MemberId b) {
    return first_namesake_[a] == first_namesake_[b];
  };
  all.erase(std::unique(all.begin(), all.end(), same), all.end());
  return all;
}

} // namespace lfcpa

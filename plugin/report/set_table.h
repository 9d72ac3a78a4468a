// Numbers the named sets of a report, so that each is named once and written once.
//
// In a large program thousands of pointers share a set of thousands of members, and many sets
// share most of their members. So there is a table of members, one of pieces, which are the named
// runs of runs.h, and one of sets as lists of pieces. At each pointer a report holds one number.
#pragma once

#include "names/names.h"
#include "report/runs.h"

namespace lfcpa {

using MemberId = Id<struct MemberTag>;
using PieceId = Id<struct PieceTag>;
using SetId = Id<struct SetTag>;

struct NamedSet {
  /// Two of them can have a name in common, which the set has once.
  std::vector<PieceId> pieces;
  bool approximated = false;

  bool operator==(const NamedSet &) const = default;
};

class SetTable {
public:
  explicit SetTable(const Names &names) : names_(names) {}

  /// Sets that have the same members by the same names get one number.
  SetId add(const Pointees &set, TypeId pointee);
  /// For a set that the solution did not make, and whose `id` means nothing.
  SetId add(std::span<const Location> locations, bool approximated, TypeId pointee);

  /// In the order of their names, each name once.
  std::vector<MemberId> members_of(SetId set) const;
  /// Makes `members_of` quick for large sets, until another member is added.
  void sort_members();

  const Table<SetId, NamedSet> &sets() const { return sets_; }
  const Table<PieceId, std::vector<MemberId>> &pieces() const { return pieces_; }
  const Table<MemberId, NamedLocation> &members() const { return members_; }
  /// How many locations the added sets had.
  size_t work() const { return work_; }

private:
  SetId add_runs(const std::vector<RunId> &runs, bool approximated, TypeId pointee);
  PieceId piece(RunId run, TypeId pointee);
  bool before(MemberId a, MemberId b) const;

  const Names &names_;
  Runs runs_;
  Table<SetId, NamedSet> sets_;
  Table<PieceId, std::vector<MemberId>> pieces_;
  Table<MemberId, NamedLocation> members_;
  /// Equal for members of one name.
  Table<MemberId, MemberId> first_namesake_;
  /// Made by `sort_members`: the members in order, and where each is among them.
  std::vector<MemberId> sorted_;
  Table<MemberId, uint32_t> ranks_;
  boost::unordered_flat_map<std::pair<uint32_t, TypeId>, SetId> by_answer_;
  boost::unordered_flat_map<size_t, std::vector<SetId>> by_hash_;
  boost::unordered_flat_map<std::pair<RunId, TypeId>, PieceId> by_run_;
  boost::unordered_flat_map<std::vector<MemberId>, PieceId> by_members_;
  boost::unordered_flat_map<std::string, std::vector<MemberId>> by_name_;
  size_t work_ = 0;
};

} // namespace lfcpa

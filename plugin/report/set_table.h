// Numbers the named sets of a report, so that each is named once and written once.
//
// In a large program thousands of pointers share a set of thousands of members, and many sets
// share most of their members. A report then holds a table of members, a table of sets as lists
// of member numbers, and at each pointer one set number.
#pragma once

#include "names/names.h"
#include "solver/solution.h"

#include <boost/unordered/unordered_flat_map.hpp>

namespace lfcpa {

using MemberId = Id<struct MemberTag>;
using SetId = Id<struct SetTag>;

struct NamedSet {
  /// In the order of their names.
  std::vector<MemberId> members;
  bool approximated = false;
};

class SetTable {
public:
  explicit SetTable(const Names &names) : names_(names) {}

  /// Sets that have the same members by the same names get one number.
  SetId add(const Pointees &set, TypeId pointee);
  /// For a set that the solution did not make, and whose `id` means nothing.
  SetId add(std::span<const Location> locations, bool approximated, TypeId pointee);

  const Table<SetId, NamedSet> &sets() const { return sets_; }
  const Table<MemberId, NamedLocation> &members() const { return members_; }
  /// How many locations have been named: the measure of the time spent.
  size_t work() const { return work_; }

private:
  const Names &names_;
  Table<SetId, NamedSet> sets_;
  Table<MemberId, NamedLocation> members_;
  boost::unordered_flat_map<std::pair<uint32_t, TypeId>, SetId> by_answer_;
  boost::unordered_flat_map<size_t, std::vector<SetId>> by_hash_;
  boost::unordered_flat_map<std::string, std::vector<MemberId>> by_name_;
  size_t work_ = 0;
};

} // namespace lfcpa

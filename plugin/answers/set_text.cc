#include "answers/set_text.h"

#include "messages/text.h"
#include "report/uses.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

constexpr size_t kLargeSet = 24;
constexpr size_t kListedGroups = 10;
constexpr size_t kListedInGroup = 4;

struct Group {
  ObjectKind kind;
  std::string file;
  std::vector<std::string> names;
};

std::vector<std::string> group_lines(const Overview &overview, const PointeeSet &set) {
  std::map<std::pair<ObjectKind, std::string>, std::vector<std::string>> by_key;
  for (const Pointee &member : set.members)
    if (member.kind != ObjectKind::Special)
      by_key[{member.kind, member.position.file ? overview.file_names[member.position.file] : ""}]
          .push_back(member.name);
  std::vector<Group> groups;
  for (auto &[key, names] : by_key)
    groups.push_back({key.first, key.second, std::move(names)});
  std::ranges::stable_sort(groups, std::greater(),
                           [](const Group &one) { return one.names.size(); });
  std::vector<std::string> lines;
  size_t rest = 0;
  for (const Group &group : groups) {
    if (lines.size() == kListedGroups) {
      rest += group.names.size();
      continue;
    }
    const char *noun = group.kind == ObjectKind::Heap ? "heap location" : kind_name(group.kind);
    lines.push_back(counted(group.names.size(), noun) + (group.file.empty() ? "" : " in ") +
                    group.file + ": " + abridged(group.names, kListedInGroup));
  }
  if (rest != 0)
    lines.push_back("and " + std::to_string(rest) + " more, in " +
                    counted(groups.size() - kListedGroups, "smaller group"));
  return lines;
}

} // namespace

std::vector<std::string> names_of(const std::vector<Pointee> &members) {
  std::vector<std::string> names;
  for (const Pointee &member : members)
    names.push_back(member.name);
  return names;
}

SetText set_text(const Overview &overview, const PointeeSet &set, bool whole) {
  const std::string mark = set.approximated ? " (approximated)" : "";
  if (whole || set.members.size() <= kLargeSet)
    return {"{" + join(names_of(set.members)) + "}" + mark};
  // These change what the whole set means, so they are never out of sight.
  std::string head = "{";
  for (const Pointee &member : set.members)
    if (member.kind == ObjectKind::Special)
      head += member.name + ", ";
  return {head + "... " + std::to_string(set.members.size()) + " in all}" + mark,
          group_lines(overview, set)};
}

} // namespace lfcpa::cli

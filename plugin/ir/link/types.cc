// Types refer to each other in cycles, so equal ones are found as automata are minimised: start
// with classes of types that look alike, and split a class while its members' parts differ.
#include "ir/link/types.h"

#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <string_view>

namespace lfcpa {
namespace {

/// Long chains of like types split one class a round. Past this much work, nothing is merged.
constexpr size_t kMaxSplittingWork = 200'000'000;

using Classes = Table<TypeId, uint32_t>;

void append(std::string &key, uint64_t number) {
  key.append(reinterpret_cast<const char *>(&number), sizeof number);
}

void append(std::string &key, const std::string &text) {
  append(key, text.size());
  key += text;
}

/// Numbers the types by their keys, in order of first appearance. Returns how many classes.
template <class Describe>
size_t classify(const Table<TypeId, Type> &types, Classes &classes, Describe describe) {
  boost::unordered_flat_map<std::string, uint32_t> numbers;
  Classes next;
  std::string key;
  for (TypeId id : types.ids()) {
    key.clear();
    describe(id, key);
    next.push_back(numbers.try_emplace(key, numbers.size()).first->second);
  }
  classes = std::move(next);
  return numbers.size();
}

bool is_named_record(const Type &type) {
  return (type.kind == TypeKind::Struct || type.kind == TypeKind::Union) && !type.name.empty();
}

bool is_only_declared(const Type &type) { return type.size >= kEndless && type.members.empty(); }

void complete_pointers(Table<TypeId, Type> &types, const Classes &looks) {
  boost::unordered_flat_map<std::string_view, TypeId> definitions;
  for (TypeId id : types.ids())
    if (is_named_record(types[id]) && !is_only_declared(types[id])) {
      TypeId &first = definitions.try_emplace(types[id].name, id).first->second;
      if (first && looks[first] != looks[id])
        first = {};
    }
  for (Type &pointer : types) {
    if (pointer.kind != TypeKind::Pointer || !pointer.target)
      continue;
    const Type &target = types[pointer.target];
    if (is_named_record(target) && is_only_declared(target))
      if (const auto found = definitions.find(target.name);
          found != definitions.end() && found->second)
        pointer.target = found->second;
  }
}

Classes equal_types(Table<TypeId, Type> &types) {
  Classes classes;
  size_t count = classify(types, classes, [&](TypeId id, std::string &key) {
    append(key, static_cast<uint64_t>(types[id].kind));
    append(key, static_cast<uint64_t>(types[id].size));
    append(key, types[id].name);
    for (const Member &member : types[id].members) {
      append(key, member.name);
      append(key, static_cast<uint64_t>(member.offset));
    }
  });
  complete_pointers(types, classes);
  const auto class_of = [&](TypeId id) { return id ? classes[id] : TypeId::kNone; };
  for (size_t work = 0; work < kMaxSplittingWork;) {
    const size_t finer = classify(types, classes, [&](TypeId id, std::string &key) {
      append(key, uint64_t{classes[id]} << 32 | class_of(types[id].target));
      for (const Member &member : types[id].members)
        append(key, class_of(member.type));
      work += 8 + types[id].members.size();
    });
    if (std::exchange(count, finer) == finer)
      return classes;
  }
  for (TypeId id : types.ids())
    classes[id] = id.index;
  return classes;
}

} // namespace

Table<TypeId, TypeId> merge_types(Table<TypeId, Type> &types) {
  Table<TypeId, TypeId> renumbered;
  for (uint32_t number : equal_types(types))
    renumbered.emplace_back(number);
  Table<TypeId, Type> merged;
  for (TypeId id : types.ids()) {
    if (renumbered[id].index < merged.size())
      continue;
    Type &type = merged.emplace_back(std::move(types[id]));
    if (type.target)
      type.target = renumbered[type.target];
    for (Member &member : type.members)
      if (member.type)
        member.type = renumbered[member.type];
  }
  types = std::move(merged);
  return renumbered;
}

} // namespace lfcpa

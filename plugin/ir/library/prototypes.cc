#include "ir/library/prototypes.h"

#include "ir/library/catalog.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <map>

namespace lfcpa {
namespace {

const Prototype *find_prototype(std::string_view symbol) {
  static const auto by_name = [] {
    std::map<std::string, const Prototype *, std::less<>> all;
    for (const Prototype &prototype : prototypes())
      for (std::string &name : expand_names(prototype.names))
        all.emplace(std::move(name), &prototype);
    return all;
  }();
  const auto found = by_name.find(symbol);
  return found == by_name.end() ? nullptr : found->second;
}

/// `word` is `handle`, `record` or `struct:TAG`.
bool record_agrees(const Type &type, std::string_view word) {
  // GCC's own declarations have `void *` for a struct that the unit has not seen.
  if (type.kind == TypeKind::Void)
    return true;
  if (word == "record")
    return is_record(type) || type.kind == TypeKind::Integer || type.kind == TypeKind::Pointer;
  std::string_view tag = type.name;
  tag.remove_prefix(tag.find(' ') + 1);
  if (tag.ends_with("64"))
    tag.remove_suffix(2);
  const bool named =
      word == "handle" ? tag == "FILE" || tag == "DIR" : tag == word.substr(word.find(':') + 1);
  return is_record(type) && (named || tag.empty() || tag.starts_with('_'));
}

bool pointee_agrees(const Type &type, std::string_view word) {
  const bool is_char = type.kind == TypeKind::Integer && type.size == 1;
  if (word == "text" || word == "bytes")
    return is_char || (word == "bytes" && type.kind == TypeKind::Void);
  if (word == "ints")
    return type.kind == TypeKind::Integer || type.kind == TypeKind::Float;
  if (word == "pointers" || word == "code")
    return type.kind == (word == "code" ? TypeKind::Function : TypeKind::Pointer);
  return record_agrees(type, word);
}

bool agrees(const Program &program, TypeId id, std::string_view word) {
  if (word == "any" || !id)
    return true;
  const Type &type = program.types[id];
  if (word == "void" || word == "int")
    return type.kind == (word == "int" ? TypeKind::Integer : TypeKind::Void);
  // A complex number is an array of two.
  if (word == "float")
    return type.kind == TypeKind::Float || type.kind == TypeKind::Array;
  // A socket address is passed as a transparent union.
  if (type.kind == TypeKind::Union)
    return word == "struct:sockaddr";
  return type.kind == TypeKind::Pointer &&
         (!type.target || pointee_agrees(program.types[type.target], word));
}

} // namespace

bool has_prototype(std::string_view symbol) { return find_prototype(symbol) != nullptr; }

bool agrees_with_library(const Program &program, std::string_view symbol, TypeId declared) {
  const Prototype *prototype = find_prototype(symbol);
  if (prototype == nullptr || !is_kind(program, declared, TypeKind::Function))
    return true;
  const std::vector<std::string> words = expand_names(prototype->words);
  const Type &type = program.types[declared];
  // A declaration in the old style says nothing of the parameters, and often `int` for `void`.
  if (type.members.empty() && words.size() > 1)
    return words[0] == "void" || agrees(program, type.target, words[0]);
  return agrees(program, type.target, words[0]) &&
         std::ranges::equal(type.members, std::span(words).subspan(1),
                            [&](const Member &parameter, const std::string &word) {
                              return agrees(program, parameter.type, word);
                            });
}

} // namespace lfcpa

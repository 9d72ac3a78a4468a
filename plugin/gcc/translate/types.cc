#include "gcc/translate/types.h"

#include "gcc/translate/classes.h"
#include "gcc/translate/symbols.h"
#include "ir/hierarchy.h"

namespace lfcpa {
namespace {

std::string name_of(const_tree type) {
  const_tree name = TYPE_NAME(type);
  return text_of(name && TREE_CODE(name) == TYPE_DECL ? DECL_NAME(name) : name);
}

/// `struct node`, or the typedef through which a type without a tag was reached.
std::string tagged_name(const char *keyword, const_tree type, const_tree named) {
  // The C++ front end calls types without a tag `._anon_1`.
  const auto usable = [](const std::string &name) { return !name.empty() && name[0] != '.'; };
  if (const std::string tag = name_of(type); usable(tag))
    return keyword + tag;
  const std::string alias = name_of(named);
  return usable(alias) ? alias : "";
}

bool is_function(const_tree type) { return FUNC_OR_METHOD_TYPE_P(type); }

} // namespace

std::optional<int64_t> small_constant(const_tree expression) {
  if (!expression || TREE_CODE(expression) != INTEGER_CST)
    return std::nullopt;
  const auto bits = wi::to_wide(expression);
  if (!wi::fits_shwi_p(bits))
    return std::nullopt;
  const int64_t value = bits.to_shwi();
  return value > -kEndless && value < kEndless ? std::optional(value) : std::nullopt;
}

int64_t size_of(const_tree type) {
  const auto size = small_constant(TYPE_SIZE_UNIT(type));
  return size && *size >= 0 ? *size : kEndless;
}

std::string text_of(const_tree identifier) {
  return identifier ? IDENTIFIER_POINTER(identifier) : "";
}

bool has_elements(const_tree type) {
  return TREE_CODE(type) == ARRAY_TYPE || VECTOR_TYPE_P(type) || TREE_CODE(type) == COMPLEX_TYPE;
}

TypeId Types::intern(Type type) {
  auto [entry, fresh] = shapes_.try_emplace({type.kind, type.name, type.size, type.target});
  if (fresh)
    entry->second = table_->add(std::move(type));
  return entry->second;
}

TypeId Types::leaf(const_tree type, const_tree named) {
  const int64_t size = size_of(type);
  if (RECORD_OR_UNION_TYPE_P(type) || is_function(type)) {
    Type result{.kind = TypeKind::Function};
    if (TREE_CODE(type) == RECORD_TYPE)
      result = {TypeKind::Struct, tagged_name("struct ", type, named), size};
    else if (!is_function(type))
      result = {TypeKind::Union, tagged_name("union ", type, named), size};
    const TypeId id = table_->add(std::move(result));
    unfinished_.emplace_back(id, type);
    return id;
  }
  if (VOID_TYPE_P(type))
    return intern({TypeKind::Void, "void"});
  if (TREE_CODE(type) == ENUMERAL_TYPE)
    return intern({TypeKind::Integer, tagged_name("enum ", type, named), size});
  return intern(
      {SCALAR_FLOAT_TYPE_P(type) ? TypeKind::Float : TypeKind::Integer, name_of(type), size});
}

TypeId Types::of(const_tree type) {
  std::vector<const_tree> derived;
  TypeId id;
  while (!id) {
    const_tree plain = TYPE_MAIN_VARIANT(type);
    if (const auto found = known_.find(plain); found != known_.end()) {
      id = found->second;
    } else if (POINTER_TYPE_P(plain) || has_elements(plain)) {
      derived.push_back(plain);
      type = TREE_TYPE(plain);
    } else {
      id = leaf(plain, type);
      known_.emplace(plain, id);
    }
  }
  for (; !derived.empty(); derived.pop_back()) {
    const_tree outer = derived.back();
    id = POINTER_TYPE_P(outer) ? intern({TypeKind::Pointer, "", pointer_size_, id})
                               : intern({TypeKind::Array, "", size_of(outer), id});
    known_.emplace(outer, id);
  }
  return id;
}

TypeId Types::pointee_of(const_tree type) {
  return POINTER_TYPE_P(type) ? of(TREE_TYPE(type)) : TypeId();
}

TypeId Types::endless_array_of(TypeId element) {
  return intern({TypeKind::Array, "", kEndless, element});
}

TypeId Types::layout_of(const_tree type) {
  tree vtable = vtable_of(type);
  if (!vtable)
    return {};
  return intern({.kind = TypeKind::Struct,
                 .name = layout_name(symbol_of(vtable)),
                 .members = layout_members(type, of(void_type_node))});
}

std::vector<Member> Types::members_of(const_tree type) {
  std::vector<Member> members;
  if (is_function(type)) {
    for (const_tree link = TYPE_ARG_TYPES(type); link && !VOID_TYPE_P(TREE_VALUE(link));
         link = TREE_CHAIN(link))
      members.push_back({"", 0, of(TREE_VALUE(link))});
    return members;
  }
  for (const_tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field)) {
    if (TREE_CODE(field) != FIELD_DECL || DECL_BIT_FIELD_TYPE(field))
      continue;
    const auto bytes = small_constant(DECL_FIELD_OFFSET(field));
    const auto bits = small_constant(DECL_FIELD_BIT_OFFSET(field));
    const bool empty_class = RECORD_OR_UNION_TYPE_P(TREE_TYPE(field)) && DECL_SIZE(field) &&
                             integer_zerop(DECL_SIZE(field));
    if (bytes && bits && !empty_class)
      members.push_back(
          {text_of(DECL_NAME(field)), *bytes + *bits / BITS_PER_UNIT, of(TREE_TYPE(field))});
  }
  std::ranges::stable_sort(members, {}, &Member::offset);
  return members;
}

/// For LTO, GCC makes the pointers in members and prototypes point to incomplete copies of their
/// structs. Where only one complete type has the same tag, this points them back to it.
void Types::complete_pointees() {
  std::map<std::string, TypeId> complete;
  for (TypeId id : table_->ids()) {
    const Type &type = (*table_)[id];
    if (!type.members.empty() && !type.name.empty())
      if (auto [entry, fresh] = complete.emplace(type.name, id); !fresh)
        entry->second = {};
  }
  for (Type &type : *table_) {
    if (!type.target || (*table_)[type.target].size != kEndless)
      continue;
    const auto found = complete.find((*table_)[type.target].name);
    if (found != complete.end() && found->second)
      type.target = found->second;
  }
}

void Types::finish() {
  while (!unfinished_.empty()) {
    const auto [id, type] = unfinished_.back();
    unfinished_.pop_back();
    const TypeId result = is_function(type) ? of(TREE_TYPE(type)) : TypeId();
    std::vector<Member> members = members_of(type);
    (*table_)[id].target = result;
    (*table_)[id].members = std::move(members);
    layout_of(type);
  }
  if (flag_generate_lto || in_lto_p)
    complete_pointees();
}

} // namespace lfcpa

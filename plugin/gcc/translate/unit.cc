#include "report/sources.h"

#include "gcc/translate/unit.h"

#include "gcc/translate/symbols.h"

#include <file-prefix-map.h>

namespace lfcpa {
namespace {

bool is_symbol(const_tree decl) {
  return TREE_CODE(decl) == FUNCTION_DECL ||
         (VAR_P(decl) && (TREE_STATIC(decl) || DECL_EXTERNAL(decl)));
}

bool is_defined(tree decl, symtab_node *node) {
  if (node && node->alias)
    return node->analyzed;
  if (TREE_CODE(decl) == FUNCTION_DECL)
    return false;
  // Only constants, and static locals that no code names, are defined without a node.
  return node ? node->definition && !node->in_other_partition && !DECL_EXTERNAL(decl)
              : !DECL_EXTERNAL(decl) && !TREE_PUBLIC(decl);
}

Purity purity_of(const_tree function) {
  const int flags = flags_from_decl_or_type(function);
  if ((flags & ECF_CONST) != 0)
    return Purity::Const;
  return (flags & ECF_PURE) != 0 ? Purity::Pure : Purity::Unknown;
}

int64_t size_of_decl(const_tree decl) {
  const auto size = small_constant(DECL_SIZE_UNIT(decl));
  return size && *size >= 0 ? *size : size_of(TREE_TYPE(decl));
}

/// Empty for a temporary, which reports then name by its position.
std::string local_name(tree decl, const_tree user) {
  if (!DECL_NAME(decl))
    return TREE_CODE(decl) == RESULT_DECL ? "(result)" : "";
  const std::string name = text_of(DECL_NAME(decl));
  if (DECL_ARTIFICIAL(decl) && name.starts_with("FRAME."))
    return "FRAME";
  // A variable that GCC has inlined keeps the name that it has in the source.
  tree origin = DECL_ORIGIN(decl);
  tree home = origin == decl ? NULL_TREE : decl_function_context(origin);
  return home && user && DECL_ORIGIN(home) != DECL_ORIGIN(user) ? source_name(home) + "::" + name
                                                                : name;
}

} // namespace

/// Addresses close to null are markers, such as `SIG_IGN` and `MAP_FAILED`.
Operand pointer_constant(const_tree constant) {
  const auto value = small_constant(constant);
  return value && std::abs(*value) <= kNullPage ? Operand::integer(*value)
                                                : Operand::address(kUnknown);
}

bool may_be_absent(tree decl) {
  if (!is_symbol(decl) || !DECL_WEAK(decl) || DECL_COMDAT(decl))
    return false;
  symtab_node *node = symtab_node::get(decl);
  return !node || !node->ultimate_alias_target()->definition;
}

Unit::Unit(Translation &result, const TranslateOptions &options)
    : result_(&result), options_(options), types_(result.program.types, size_of(ptr_type_node)) {
  result.program.pointer_size = size_of(ptr_type_node);
  result.trees.resize(result.program.objects.size());
  if (const char *directory = getpwd())
    directory_ = options.for_linking ? remap_debug_filename(directory) : directory;
  if (!in_lto_p && main_input_filename)
    file(main_input_filename);
}

FileId Unit::file(const char *path) {
  if (const auto found = files_by_address_.find(path); found != files_by_address_.end())
    return found->second;
  // What is stored in an object file follows `-ffile-prefix-map`, as debug information does.
  const auto [entry, fresh] =
      files_.try_emplace(options_.for_linking ? remap_debug_filename(path) : path);
  if (fresh)
    entry->second = program().files.add(
        {entry->first, directory_, options_.for_linking ? source_checksum(path) : 0});
  return files_by_address_[path] = entry->second;
}

Position Unit::position(location_t location) {
  if (LOCATION_LOCUS(location) <= BUILTINS_LOCATION)
    return {};
  const expanded_location at = expand_location(location);
  if (!at.file)
    return {};
  return {file(at.file), static_cast<uint32_t>(at.line), static_cast<uint32_t>(at.column)};
}

ObjectId Unit::add(Object object, tree source) {
  result_->trees.add(source);
  return program().objects.add(std::move(object));
}

void Unit::declare(cgraph_node *node) {
  Object object = describe_symbol(node->decl, node);
  object.defined = true;
  object.function = FunctionId(program().functions.size());
  set_visibility(object, node, options_);
  const ObjectId id = add(object, node->decl);
  result_->objects.emplace(node->decl, id);
  // An inline body may call the real function under another name for the same symbol.
  if (TREE_PUBLIC(node->decl) && !DECL_EXTERNAL(node->decl))
    symbols_.emplace(object.symbol, id);
  program().functions.add({.object = id});
  result_->functions.add({.node = node});
}

FunctionId Unit::body_of(tree function) const {
  const ObjectId id = result_->object_of(function);
  return id ? result_->program.objects[id].function : FunctionId();
}

Object Unit::describe_local(tree decl, FunctionId user) {
  Object object{.kind = ObjectKind::Local,
                .name = local_name(decl, user ? result_->functions[user].node->decl : NULL_TREE),
                .position = position(DECL_SOURCE_LOCATION(decl)),
                .function = user,
                .artificial = DECL_ARTIFICIAL(decl) || !DECL_NAME(decl)};
  if (TREE_CODE(decl) == LABEL_DECL) {
    object.function = body_of(DECL_CONTEXT(decl));
    object.size = 1;
  } else {
    object.type = types_.of(TREE_TYPE(decl));
    object.size = size_of_decl(decl);
    object.alignment = std::max<int64_t>(DECL_ALIGN_UNIT(decl), 1);
  }
  if (TREE_CODE(decl) == LABEL_DECL || TREE_CODE(decl) == CONST_DECL) {
    object.kind = ObjectKind::Global;
    object.read_only = true;
    object.fill = kNull;
  } else if (VAR_P(decl) && DECL_HARD_REGISTER(decl)) {
    object.fill = kUnknown;
  }
  return object;
}

Object Unit::describe_symbol(tree decl, symtab_node *node) {
  Object object{.name = source_name(decl),
                .symbol = symbol_of(decl),
                .position = position(DECL_SOURCE_LOCATION(decl)),
                .type = types_.of(TREE_TYPE(decl)),
                .defined = is_defined(decl, node),
                .artificial = DECL_ARTIFICIAL(decl) != 0};
  if (object.defined && node) {
    set_visibility(object, node, options_);
  } else if (!object.defined) {
    object.linkage = DECL_WEAK(decl) ? Linkage::Weak : Linkage::External;
    object.exported = true;
    if (node && node->alias_target && TREE_CODE(node->alias_target) == IDENTIFIER_NODE)
      object.symbol = text_of(node->alias_target);
  }
  if (TREE_CODE(decl) == FUNCTION_DECL) {
    object.kind = ObjectKind::Function;
    object.purity = purity_of(decl);
    return object;
  }
  object.size = size_of_decl(decl);
  object.alignment = std::max<int64_t>(DECL_ALIGN_UNIT(decl), 1);
  object.read_only = TREE_READONLY(decl) && !TREE_THIS_VOLATILE(decl);
  object.many = DECL_THREAD_LOCAL_P(decl);
  object.fill = object.defined && !DECL_HARD_REGISTER(decl) ? kNull : kUnknown;
  if (tree context = decl_function_context(decl); context && !DECL_EXTERNAL(decl) &&
                                                  !object.name.empty() &&
                                                  object.name.find("::") == std::string::npos) {
    object.function = body_of(context);
    if (!object.function)
      object.name = source_name(context) + "::" + object.name;
  }
  return object;
}

ObjectId Unit::object(tree decl, FunctionId user) {
  if (const ObjectId known = result_->object_of(decl))
    return known;
  ObjectId id;
  if (!is_symbol(decl)) {
    id = add(describe_local(decl, user), decl);
  } else if (symtab_node *node = symtab_node::get(decl); node && node->decl != decl) {
    id = object(node->decl);
  } else {
    Object object = describe_symbol(decl, node);
    const bool shared = TREE_PUBLIC(decl) && !(node && node->transparent_alias);
    if (const auto found = symbols_.find(object.symbol);
        shared && !object.defined && found != symbols_.end()) {
      id = found->second;
    } else {
      if (shared)
        symbols_.emplace(object.symbol, ObjectId(program().objects.size()));
      id = add(std::move(object), decl);
    }
  }
  result_->objects.emplace(decl, id);
  return id;
}

ObjectId Unit::string(tree literal, Position position) {
  const auto [entry, fresh] = strings_.try_emplace(
      {position, std::string(TREE_STRING_POINTER(literal), TREE_STRING_LENGTH(literal))});
  if (fresh)
    entry->second = add({.kind = ObjectKind::String,
                         .position = position,
                         .type = types_.of(TREE_TYPE(literal)),
                         .size = size_of(TREE_TYPE(literal)),
                         .read_only = true,
                         .fill = kNumber},
                        literal);
  return entry->second;
}

Object Unit::pointer_cell(std::string name) const {
  return {.name = std::move(name),
          .size = pointer_size(),
          .alignment = pointer_size(),
          .artificial = true};
}

ObjectId Unit::chain_of(tree function) {
  if (cgraph_node *node = cgraph_node::get(function))
    function = node->ultimate_alias_target()->decl;
  const ObjectId callee = object(function);
  const auto [entry, fresh] = chains_.try_emplace(callee);
  if (fresh) {
    Object cell = pointer_cell("(static chain)");
    cell.function = program().objects[callee].function;
    cell.exported = program().objects[callee].exported;
    entry->second = add(std::move(cell));
  }
  return entry->second;
}

ObjectId Unit::variadic_numbers() {
  if (!variadic_numbers_) {
    Object cell = pointer_cell("(variadic numbers)");
    // A `va_list` can be read in another unit, so linked units must share the cell.
    cell.symbol = "lfcpa.variadic";
    cell.linkage = Linkage::Comdat;
    cell.many = true;
    cell.fill = kNumber;
    variadic_numbers_ = add(std::move(cell));
  }
  return variadic_numbers_;
}

void Unit::finish() {
  // Each step can add objects, which the loop then reaches.
  for (ObjectId id(kSpecialObjects); id.index < program().objects.size(); ++id.index) {
    tree decl = result_->trees[id];
    const Object &known = program().objects[id];
    if (!decl || !known.defined || !(is_symbol(decl) || TREE_CODE(decl) == CONST_DECL) ||
        (known.kind == ObjectKind::Function && known.function))
      continue;
    symtab_node *node = is_symbol(decl) ? symtab_node::get(decl) : nullptr;
    if (node && node->alias) {
      const ObjectId target = object(node->get_alias_target()->decl);
      program().objects[id].alias_of = target;
      continue;
    }
    tree value = node ? varpool_node::get(decl)->get_constructor() : DECL_INITIAL(decl);
    if (value == error_mark_node) {
      program().objects[id].fill = kUnknown;
    } else if (value) {
      std::vector<Initializer> initializers =
          translate_initializer(*this, decl, value, known.position);
      Object &object = program().objects[id];
      // An initialiser gives a flexible array member its length.
      for (const Initializer &initializer : initializers)
        object.size = std::max(object.size, initializer.offset + initializer.size);
      object.initializers = std::move(initializers);
    }
  }
  types_.finish();
}

} // namespace lfcpa

#include "gcc/translate/symbols.h"

#include "gcc/translate/types.h"

// libiberty's, which every compiler proper exports; its header is not installed for plugins.
extern "C" char *cplus_demangle_v3(const char *mangled, int options);

namespace lfcpa {
namespace {

bool has_attribute(const_tree decl, const char *name) {
  return lookup_attribute(name, DECL_ATTRIBUTES(decl)) != NULL_TREE;
}

bool is_mangled(std::string_view symbol) { return symbol.starts_with("_Z"); }

/// Without options, the demangler leaves out parameters and the result type.
std::string demangled(const std::string &symbol) {
  const std::unique_ptr<char, decltype(&free)> text(cplus_demangle_v3(symbol.c_str(), 0), &free);
  std::string name = text ? text.get() : "";
  for (size_t tag = name.find("[abi:"); tag != std::string::npos; tag = name.find("[abi:", tag))
    name.erase(tag, name.find(']', tag) - tag + 1);
  return name;
}

/// The C library's headers give some functions an inline body, only when optimizing or
/// fortifying. The library's model is the better description, and the same at every -O.
/// Intrinsics have reserved names and no other definition, so they keep their bodies.
bool is_library_inline(tree decl) {
  return DECL_EXTERNAL(decl) && (fndecl_built_in_p(decl) || (DECL_IN_SYSTEM_HEADER(decl) &&
                                                             !symbol_of(decl).starts_with('_')));
}

bool is_replaceable(symtab_node *node, const TranslateOptions &options) {
  tree decl = node->decl;
  // C lets the external definition of an inline function differ from the inline one.
  if (DECL_EXTERNAL(decl))
    return !node->alias && !has_attribute(decl, "always_inline") && !is_mangled(symbol_of(decl));
  return (!options.for_linking || DECL_WEAK(decl)) && is_interposable(node);
}

Linkage linkage_of(const_tree decl) {
  if (!TREE_PUBLIC(decl))
    return Linkage::Internal;
  // Like a COMDAT, the inline body of an external function gives way to a real definition.
  if (DECL_COMDAT(decl) || DECL_EXTERNAL(decl))
    return Linkage::Comdat;
  if (DECL_WEAK(decl))
    return Linkage::Weak;
  return VAR_P(decl) && DECL_COMMON(decl) ? Linkage::Common : Linkage::External;
}

} // namespace

std::string symbol_of(tree decl) {
  // GCC numbers the names of local symbols in the order asked, so asking would change the output.
  if (!DECL_ASSEMBLER_NAME_SET_P(decl) &&
      (!DECL_NAME(decl) ||
       (!TREE_PUBLIC(decl) &&
        (!DECL_CONTEXT(decl) || in_lto_p || flag_generate_lto || decl_function_context(decl)))))
    return text_of(DECL_NAME(decl));
  const std::string symbol = text_of(DECL_ASSEMBLER_NAME(decl));
  return symbol.starts_with('*') ? symbol.substr(1) : symbol;
}

std::string source_name(tree decl) {
  const std::string symbol = symbol_of(decl);
  const bool declared_static_local =
      VAR_P(decl) && !DECL_ARTIFICIAL(decl) && decl_function_context(decl);
  if (is_mangled(symbol) && !declared_static_local)
    if (std::string name = demangled(symbol); !name.empty())
      return name;
  const std::string name = text_of(DECL_NAME(decl));
  constexpr std::string_view builtin = "__builtin_";
  return name.starts_with(builtin) && !symbol.starts_with(builtin) ? name.substr(builtin.size())
                                                                   : name;
}

std::optional<Op> probe_kind(const_tree function) {
  if (!function)
    return std::nullopt;
  // Fortran can only reach the names through `bind (c, name = ...)`.
  for (const_tree name : {DECL_NAME(function), DECL_ASSEMBLER_NAME_RAW(function)}) {
    if (name && id_equal(name, "__lfcpa_show"))
      return Op::Show;
    if (name && id_equal(name, "__lfcpa_alias"))
      return Op::Alias;
  }
  return std::nullopt;
}

bool is_translated(cgraph_node *node) {
  if (!node->definition || node->inlined_to || node->in_other_partition)
    return false;
  if (node->alias)
    return node->ifunc_resolver && node->analyzed;
  return !is_library_inline(node->decl);
}

bool is_naked(const_tree function) { return has_attribute(function, "naked"); }

bool is_pinned(const_tree decl) {
  // Assembly can name what is `used`, and the linker's `__start_` symbols reach into a section.
  return DECL_PRESERVE_P(decl) || versions::is_toplevel_asm_operand(decl) ||
         (VAR_P(decl) && (DECL_HARD_REGISTER(decl) || has_attribute(decl, "section")));
}

bool is_visible(symtab_node *node) {
  tree decl = node->decl;
  if (node->used_from_other_partition)
    return true;
  if (!node->externally_visible || DECL_EXTERNAL(decl))
    return false;
  if (!flag_whole_program && node->resolution != LDPR_PREVAILING_DEF_IRONLY)
    return true;
  // GCC keeps more symbols global than a whole program's surroundings can use: thread-locals,
  // `noipa` functions, and the static variables of inline functions.
  return node->used_from_object_file_p() || has_attribute(decl, "externally_visible") ||
         (DECL_NAME(decl) && MAIN_NAME_P(DECL_NAME(decl))) || DECL_IN_SYSTEM_HEADER(decl) ||
         (TREE_CODE(decl) == FUNCTION_DECL && fndecl_built_in_p(decl));
}

bool is_interposable(symtab_node *node) {
  tree decl = node->decl;
  if (!node->externally_visible ||
      (!DECL_WEAK(decl) && TREE_CODE(decl) == FUNCTION_DECL && DECL_DECLARED_INLINE_P(decl)))
    return false;
  return versions::is_interposable(node);
}

void set_visibility(Object &object, symtab_node *node, const TranslateOptions &options) {
  object.linkage = linkage_of(node->decl);
  object.exported = is_pinned(node->decl) || is_visible(node);
  object.replaceable = is_replaceable(node, options);
}

} // namespace lfcpa

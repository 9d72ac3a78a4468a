// What GCC knows of a function or a static variable: its names, and who can see or replace it.
#pragma once

#include "gcc/translate.h"

namespace lfcpa {

/// The name in the object file: `memcpy` for `__builtin_memcpy`, and what an asm label says.
std::string symbol_of(tree decl);

/// The name in the source. C++ names are qualified, and have no parameter list.
std::string source_name(tree decl);

/// `Op::Show` or `Op::Alias` if the function is a probe.
std::optional<Op> probe_kind(const_tree function);

/// Whether the translation gives the function a body.
bool is_translated(cgraph_node *node);

/// The assembly in a naked function takes its arguments and gives its result unseen.
bool is_naked(const_tree function);

/// Whether outside code can reach the function or variable even where its symbol is not exported.
bool is_pinned(const_tree decl);

/// Whether outside code can name a definition, pinned or not.
bool is_visible(symtab_node *node);

/// Whether GCC allows for another definition taking the place of this one.
bool is_interposable(symtab_node *node);

/// Sets `linkage`, `exported` and `replaceable` of a symbol that is defined here.
void set_visibility(Object &object, symtab_node *node, const TranslateOptions &options);

} // namespace lfcpa

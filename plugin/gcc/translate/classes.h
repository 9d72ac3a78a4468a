// What GCC knows of C++ classes that GIMPLE's statements do not say: which bases share a vtable,
// and which exceptions a handler takes.
#pragma once

#include "ir/program.h"

#include "gcc/gcc.h"

namespace lfcpa {

/// The variable that holds the vtables of a class; null for any other type.
tree vtable_of(const_tree type);

/// The members of its layout, as ir/hierarchy.h describes them. Each gets the type `nothing`.
std::vector<Member> layout_members(const_tree type, TypeId nothing);

/// For the call that begins a handler, the `type_info` of what it takes, and then those of the
/// handlers before it. Empty for any other call, for `catch (...)`, and where GCC has merged the
/// code of two handlers.
std::vector<tree> handled_types(function *body, const gcall *call);

} // namespace lfcpa

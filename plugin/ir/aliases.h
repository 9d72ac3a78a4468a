// Makes every use of an alias a use of what it stands for.
#pragma once

#include "ir/program.h"

#include <map>

namespace lfcpa {

/// Afterwards `alias_of` names the end of its chain, which has taken over the alias's visibility.
/// A cycle of aliases defines nothing, so it ends in an undefined object.
void resolve_aliases(Program &program);

/// What `id` stands for, before `resolve_aliases` too.
ObjectId aliased(const Program &program, ObjectId id);

/// An address that a symbol can have.
struct Referent {
  ObjectId object;
  Offsets offsets;
};

using Bindings = std::map<ObjectId, std::vector<Referent>>;

/// Makes each use of an object in `bindings` a use of any one of its referents. That is for what an
/// alias cannot say: an address within an object, or a choice that only the linker knows.
void rebind(Program &program, const Bindings &bindings);

} // namespace lfcpa

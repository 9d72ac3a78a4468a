// Tells a base class within an object from an object of that class.
#pragma once

#include "memory/location.h"

namespace lfcpa {

/// Whether the address is surely that of a `type` which another class is derived from.
bool is_base(const Program &program, const Location &address, TypeId type);

} // namespace lfcpa

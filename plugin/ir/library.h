// What front ends and reports need to know of the library models. See docs/library.md.
#pragma once

#include "ir/program.h"

#include <string_view>

namespace lfcpa {

/// Whether `prepare` has a model for an undefined function with this linker name.
bool has_model(std::string_view symbol);

/// Whether the object stands for memory that the library owns, such as `<argv>` or `<FILE>`.
/// `unknown` can be such memory too, whether or not it has escaped.
bool is_library_memory(const Object &object);

} // namespace lfcpa

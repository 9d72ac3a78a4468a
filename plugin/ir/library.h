// What front ends and reports need to know of the library models. See docs/library.md.
#pragma once

#include <string_view>

namespace lfcpa {

/// Whether `prepare` has a model for an undefined function with this linker name.
bool has_model(std::string_view symbol);

} // namespace lfcpa

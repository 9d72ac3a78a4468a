// Whether a module was linked with `--wrap=f`, which the file does not record in so many words.
#pragma once

#include "elf/module.h"

namespace lfcpa::cli {

constexpr std::string_view kWrapPrefix = "__wrap_";
constexpr std::string_view kRealPrefix = "__real_";

enum class Wrapped : uint8_t { No, Perhaps, Yes };

/// Whether the uses of `name` in a unit went to `__wrap_name`. `own` says that the unit defines it.
Wrapped is_wrapped(const Module &module, const std::string &name, bool own);

/// Whether `name` is a `__real_f` that the linker has replaced by `f`.
bool is_unwrapped(const Module &module, const std::string &name);

} // namespace lfcpa::cli

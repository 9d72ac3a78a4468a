// The tables that `cxx_models` joins to its own.
#pragma once

#include "ir/library/catalog.h"

namespace lfcpa {

std::span<const ModelRow> exception_models();
std::span<const ModelRow> buffer_models();
std::span<const ModelRow> filesystem_models();
/// Made from those of the narrow streams and buffers.
std::span<const ModelRow> wide_stream_models();

} // namespace lfcpa

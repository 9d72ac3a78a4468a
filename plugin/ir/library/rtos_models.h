// The models of FreeRTOS, for a kernel that was built without the plugin.
#pragma once

#include "ir/library/catalog.h"

namespace lfcpa {

std::span<const ModelRow> rtos_models();

} // namespace lfcpa

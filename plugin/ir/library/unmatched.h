// Warns of the names that the user gave and that have no effect.
#pragma once

#include "ir/library/user_models.h"

namespace lfcpa {

std::vector<std::string> unmatched_names(const Program &program, const UserModels &models,
                                         const std::vector<std::string> &allocators);

} // namespace lfcpa

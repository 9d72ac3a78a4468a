// What a name that matches nothing may have been meant to be.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

/// The end of a message, such as `; nearest: pool_alloc, pool_free`. Empty if none is near.
std::string nearest_names(std::string_view name, const std::vector<std::string> &known);

} // namespace lfcpa

// A unit as a FlatBuffer of unit.fbs, without its frame. Both throw `FormatError`.
#pragma once

#include "ir/program.h"

#include <string>
#include <string_view>

namespace lfcpa {

std::string encode_payload(const Program &unit);

/// `payload` may hold any bytes, but must be aligned to 8, as those of a `std::string` are. The
/// result has passed `find_defect`.
Program decode_payload(std::string_view payload);

} // namespace lfcpa

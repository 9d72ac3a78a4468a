// The file format of the `.lfcpa` section: units, each in a frame of its own. See docs/format.md.
#pragma once

#include "ir/program.h"

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

constexpr const char *kSectionName = ".lfcpa";
constexpr uint32_t kFormatVersion = 2;

/// Says what is wrong and in which unit, but not in which file.
struct FormatError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One framed unit, which has not been through `prepare`. Equal programs give equal bytes.
/// Throws `FormatError` if the unit is past the format's limits.
std::string write_unit(const Program &unit);

/// The units of a section, in order. `section` may hold any bytes at any alignment: what comes
/// back is safe to link, prepare and solve, and anything else throws `FormatError`.
std::vector<Program> read_units(std::string_view section);

} // namespace lfcpa

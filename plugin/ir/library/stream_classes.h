// The stream classes of libstdc++, and the shape of their vtables.
#pragma once

#include "ir/library/mangling.h"

#include <algorithm>
#include <cstdint>

namespace lfcpa {

struct StreamClass {
  std::string_view name;
  std::string_view mangled;
  /// For each entry of its VTT, the part of the vtable that it points to.
  std::string_view vtt;
  /// The member that is its buffer.
  std::string_view buffer;

  /// Whether an `ostream` follows its `istream`, and so has the second of three parts.
  bool has_both() const { return vtt.find('2') != std::string_view::npos; }
  /// The part for its `basic_ios`.
  int64_t last_part() const { return has_both() ? 2 : 1; }
  std::string buffer_class() const { return "basic" + std::string(buffer.substr(2)); }
};

#define STRINGS "stringstream" CHARS "SaIcEEE"
inline constexpr StreamClass kStreams[] = {
    {"basic_istream", "Si", "01"},
    {"basic_ostream", "So", "01"},
    {"basic_iostream", "Sd", "0021221"},
    {"basic_ifstream", "St14basic_ifstream" CHARS "E", "0011", "_M_filebuf"},
    {"basic_ofstream", "St14basic_ofstream" CHARS "E", "0011", "_M_filebuf"},
    {"basic_fstream", "St13basic_fstream" CHARS "E", "0002122121", "_M_filebuf"},
    {"basic_istringstream", "NSt7__cxx1119basic_i" STRINGS, "0011", "_M_stringbuf"},
    {"basic_ostringstream", "NSt7__cxx1119basic_o" STRINGS, "0011", "_M_stringbuf"},
    {"basic_stringstream", "NSt7__cxx1118basic_" STRINGS, "0002122121", "_M_stringbuf"},
};

inline const StreamClass *stream_named(std::string_view name) {
  const auto *found = std::ranges::find(kStreams, name, &StreamClass::name);
  return found == std::end(kStreams) ? nullptr : found;
}

/// In words. Each part of a vtable has the offset of the virtual base, two more words, and then the
/// two destructors, to which an object points.
constexpr int64_t kAddressPoint = 3;
constexpr int64_t kVtablePart = 5;
constexpr int64_t address_point(int64_t part) { return part * kVtablePart + kAddressPoint; }
/// Where an `iostream` has its `ostream`.
constexpr int64_t kSecondBase = 2;

inline std::string in_width(std::string_view mangled, bool wide) {
  return wide ? widened(mangled) : std::string(mangled);
}

} // namespace lfcpa

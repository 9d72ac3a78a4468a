// Turns plain structs into bytes and back, field by field.
//
// Integers take a byte for each seven bits, and a string or list starts with its length. The bytes
// name no fields, so only the build that wrote them can read them; cache.h sees to that.
#pragma once

#include "ir/id.h"

#include <boost/pfr/core.hpp>
#include <stdexcept>
#include <string>
#include <string_view>

namespace lfcpa::cli {

/// Saved bytes are not what was written.
struct Damaged : std::runtime_error {
  Damaged() : runtime_error("the saved answers are damaged") {}
};

template <class T>
concept Scalar = std::is_integral_v<T> || std::is_enum_v<T>;
template <class T>
concept List = requires(T list) {
  list.resize(0);
};
template <class T>
concept Index = requires {
  T::kNone;
};

template <class T>
void encode(const T &value, std::string &bytes) {
  if constexpr (Scalar<T>) {
    auto rest = static_cast<uint64_t>(value);
    for (; rest >= 0x80; rest >>= 7)
      bytes += static_cast<char>(rest | 0x80);
    bytes += static_cast<char>(rest);
  } else if constexpr (Index<T>) {
    encode(value.index + 1, bytes);
  } else if constexpr (std::is_same_v<T, std::string>) {
    encode(value.size(), bytes);
    bytes += value;
  } else if constexpr (List<T>) {
    encode(value.size(), bytes);
    for (const auto &item : value)
      encode(item, bytes);
  } else {
    boost::pfr::for_each_field(value, [&](const auto &field) { encode(field, bytes); });
  }
}

/// Takes the value off the front of `bytes`. Throws `Damaged` where they end too soon.
template <class T>
void decode(T &value, std::string_view &bytes) {
  if constexpr (Scalar<T>) {
    uint64_t number = 0;
    for (unsigned shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      if (bytes.empty() || shift >= 64)
        throw Damaged();
      byte = static_cast<unsigned char>(bytes.front());
      number |= uint64_t{byte & 0x7FU} << shift;
      bytes.remove_prefix(1);
    }
    value = static_cast<T>(number);
  } else if constexpr (Index<T>) {
    decode(value.index, bytes);
    --value.index;
  } else if constexpr (List<T>) {
    size_t size = 0;
    decode(size, bytes);
    if (size > bytes.size())
      throw Damaged();
    if constexpr (std::is_same_v<T, std::string>) {
      value = bytes.substr(0, size);
      bytes.remove_prefix(size);
    } else {
      value.resize(size);
      for (auto &item : value)
        decode(item, bytes);
    }
  } else {
    boost::pfr::for_each_field(value, [&](auto &field) { decode(field, bytes); });
  }
}

} // namespace lfcpa::cli

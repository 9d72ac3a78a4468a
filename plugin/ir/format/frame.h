// The frame around each unit. Its numbers are 32 bits wide and little-endian.
//
//   0  magic    8  version    12  checksum    16  length of the body    20  length of the payload
//   24 body: the payload as one Zstandard frame, then any zeros
//
// The checksum is the CRC-32 of all that follows it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lfcpa {

constexpr size_t kMaxPayload = size_t{1} << 30;
/// A payload is at most this many times as long as its body, so a short file cannot ask for much.
constexpr size_t kMaxExpansion = 128;

/// Throws `FormatError` past `kMaxPayload`.
void check_payload_size(size_t size);

std::string frame_payload(std::string_view payload);

/// Takes the frame at the start of `section` off it, and returns the payload.
std::string take_payload(std::string_view &section);

} // namespace lfcpa

#include "ir/format/frame.h"

#include "ir/format.h"
#include "ir/format/payload.h"
#include "ir/validate.h"

#include <algorithm>
#include <boost/crc.hpp>
#include <boost/endian/conversion.hpp>
#include <zstd.h>

namespace lfcpa {
namespace {

constexpr std::string_view kMagic = "\x89LFCPA\r\n";
constexpr size_t kVersionAt = 8;
constexpr size_t kChecksumAt = 12;
constexpr size_t kBodyLengthAt = 16;
constexpr size_t kPayloadLengthAt = 20;
constexpr size_t kHeaderSize = 24;
constexpr int kCompressionLevel = 1;

/// An error whose message is complete.
struct FrameError : FormatError {
  using FormatError::FormatError;
};

uint32_t number_at(std::string_view frame, size_t offset) {
  return boost::endian::load_little_u32(reinterpret_cast<const unsigned char *>(&frame[offset]));
}

void set_number(std::string &frame, size_t offset, size_t value) {
  boost::endian::store_little_u32(reinterpret_cast<unsigned char *>(&frame[offset]),
                                  static_cast<uint32_t>(value));
}

uint32_t checksum(std::string_view frame) {
  boost::crc_32_type crc;
  crc.process_bytes(&frame[kBodyLengthAt], frame.size() - kBodyLengthAt);
  return crc.checksum();
}

std::string_view take_frame(std::string_view &section) {
  if (!section.starts_with(kMagic.substr(0, section.size())))
    throw FormatError("it does not start with the magic number");
  if (section.size() < kHeaderSize)
    throw FrameError("is truncated: its header is cut short");
  const uint32_t version = number_at(section, kVersionAt);
  if (version > kFormatVersion)
    throw FrameError("has format version " + std::to_string(version) +
                     ", which is newer than this lfcpa reads (" + std::to_string(kFormatVersion) +
                     "); upgrade lfcpa, or rebuild with its plugin");
  if (version == 0)
    throw FormatError("its format version is 0");
  const size_t length = number_at(section, kBodyLengthAt);
  if (length > section.size() - kHeaderSize)
    throw FrameError("is truncated: " + std::to_string(section.size() - kHeaderSize) + " of its " +
                     std::to_string(length) + " bytes are there");
  const std::string_view frame = section.substr(0, kHeaderSize + length);
  if (checksum(frame) != number_at(frame, kChecksumAt))
    throw FormatError("its checksum does not match");
  section.remove_prefix(frame.size());
  return frame;
}

} // namespace

void check_payload_size(size_t size) {
  if (size > kMaxPayload)
    throw FormatError("its " + std::to_string(size) + " bytes of IR are past the limit of 1 GiB");
}

std::string frame_payload(std::string_view payload) {
  check_payload_size(payload.size());
  std::string frame(kHeaderSize + ZSTD_compressBound(payload.size()), '\0');
  const size_t packed = ZSTD_compress(&frame[kHeaderSize], frame.size() - kHeaderSize,
                                      payload.data(), payload.size(), kCompressionLevel);
  if (ZSTD_isError(packed) != 0)
    throw FormatError(std::string("it cannot be compressed: ") + ZSTD_getErrorName(packed));
  frame.resize(kHeaderSize + packed);
  frame.resize(kHeaderSize + std::max(packed, payload.size() / kMaxExpansion + 1));
  frame.replace(0, kMagic.size(), kMagic);
  set_number(frame, kVersionAt, kFormatVersion);
  set_number(frame, kBodyLengthAt, frame.size() - kHeaderSize);
  set_number(frame, kPayloadLengthAt, payload.size());
  set_number(frame, kChecksumAt, checksum(frame));
  return frame;
}

std::string take_payload(std::string_view &section) {
  const std::string_view frame = take_frame(section);
  const std::string_view body = frame.substr(kHeaderSize);
  const size_t length = number_at(frame, kPayloadLengthAt);
  check_payload_size(length);
  if (length > body.size() * kMaxExpansion)
    throw FormatError("it claims to expand past the limit of 128 times its size");
  std::string payload(length, '\0');
  const size_t packed = ZSTD_findFrameCompressedSize(body.data(), body.size());
  if (ZSTD_isError(packed) != 0 ||
      ZSTD_decompress(payload.data(), length, body.data(), packed) != length)
    throw FormatError("it cannot be decompressed");
  return payload;
}

std::string write_unit(const Program &unit) {
  if (const auto defect = find_defect(unit))
    throw FormatError(*defect);
  return frame_payload(encode_payload(unit));
}

std::vector<Program> read_units(std::string_view section) {
  const size_t size = section.size();
  std::vector<Program> units;
  for (;;) {
    // Linkers align each input section with zeros.
    section.remove_prefix(std::min(section.find_first_not_of('\0'), section.size()));
    if (section.empty())
      return units;
    const std::string which = "unit " + std::to_string(units.size() + 1) + " of the " +
                              kSectionName + " section, at byte " +
                              std::to_string(size - section.size()) + ", ";
    try {
      units.push_back(decode_payload(take_payload(section)));
    } catch (const FrameError &error) {
      throw FormatError(which + error.what());
    } catch (const FormatError &error) {
      throw FormatError(which + "is damaged: " + error.what());
    }
  }
}

} // namespace lfcpa

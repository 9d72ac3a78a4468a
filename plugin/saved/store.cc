#include "saved/store.h"

#include <cstring>
#include <zstd.h>

namespace lfcpa::cli {
namespace {

constexpr std::string_view kMagic = "lfcpa answers 1\n";
constexpr int kCompression = 1;

struct Header {
  uint64_t directory_size = 0;
  uint64_t directory_hash = 0;
};

uint64_t hash_of(std::string_view bytes) { return std::hash<std::string_view>()(bytes); }

} // namespace

void StoreWriter::put_bytes(const std::string &name, std::string_view bytes) {
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  const size_t size =
      ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), kCompression);
  // With room for the worst case, only memory can be lacking.
  if (ZSTD_isError(size) != 0)
    throw std::bad_alloc();
  packed.resize(size);
  directory_.push_back({name, records_.size(), size, bytes.size(), hash_of(packed)});
  records_ += packed;
}

std::string StoreWriter::bytes() const {
  std::string directory;
  encode(directory_, directory);
  const Header header{directory.size(), hash_of(directory)};
  return std::string(kMagic).append(reinterpret_cast<const char *>(&header), sizeof header) +
         directory + records_;
}

Store::Store(std::unique_ptr<std::istream> file) : file_(std::move(file)) {
  const std::streamoff size = file_->seekg(0, std::ios::end).tellg();
  file_size_ = size < 0 ? 0 : static_cast<uint64_t>(size);
  Header header;
  const std::string start = read(0, kMagic.size() + sizeof header);
  if (!start.starts_with(kMagic))
    throw Damaged();
  std::memcpy(&header, start.data() + kMagic.size(), sizeof header);
  const std::string directory = read(start.size(), header.directory_size);
  if (hash_of(directory) != header.directory_hash)
    throw Damaged();
  records_offset_ = start.size() + directory.size();
  std::string_view rest = directory;
  std::vector<StoreEntry> entries;
  decode(entries, rest);
  for (const StoreEntry &entry : entries)
    directory_.emplace(entry.name, entry);
}

std::string Store::read(uint64_t offset, uint64_t size) {
  if (offset > file_size_ || size > file_size_ - offset)
    throw Damaged();
  std::string bytes(size, '\0');
  if (!file_->seekg(static_cast<std::streamoff>(offset))
           .read(bytes.data(), static_cast<std::streamsize>(size)))
    throw Damaged();
  return bytes;
}

std::string Store::get_bytes(const std::string &name) {
  const auto found = directory_.find(name);
  if (found == directory_.end())
    throw Damaged();
  const StoreEntry &entry = found->second;
  const std::string packed = read(records_offset_ + entry.offset, entry.size);
  if (hash_of(packed) != entry.hash)
    throw Damaged();
  std::string bytes(entry.plain_size, '\0');
  if (ZSTD_decompress(bytes.data(), bytes.size(), packed.data(), packed.size()) != bytes.size())
    throw Damaged();
  return bytes;
}

} // namespace lfcpa::cli

#include "elf/binary.h"

#include "messages/failure.h"

#include <algorithm>
#include <ar.h>
#include <charconv>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <gelf.h>
#include <memory>
#include <string_view>
#include <sys/stat.h>
#include <unistd.h>

namespace lfcpa::cli {
namespace {

constexpr std::string_view kThinMagic = "!<thin>\n";

using ElfHandle = std::shared_ptr<Elf>;

/// libelf takes a descriptor, and maps the file: most of a large program is never read.
ElfHandle open_elf(const std::string &path) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const int descriptor = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0)
    refuse(path, std::strerror(errno));
  struct stat status {};
  const bool regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  ElfHandle elf(regular ? elf_begin(descriptor, ELF_C_READ_MMAP, nullptr) : nullptr, elf_end);
  if (elf)
    elf_cntl(elf.get(), ELF_C_FDREAD);
  close(descriptor);
  if (!regular)
    refuse(path, S_ISDIR(status.st_mode) ? "is a directory" : "is not a regular file");
  checked(elf.get(), path);
  return elf;
}

std::string_view bytes_of(Elf *elf) {
  size_t size = 0;
  const char *start = elf_rawfile(elf, &size);
  return start != nullptr ? std::string_view(start, size) : std::string_view();
}

ElfHandle open_bytes(std::string bytes, const std::string &name) {
  const auto kept = std::make_shared<std::string>(std::move(bytes));
  return {checked(elf_memory(kept->data(), kept->size()), name),
          [kept](Elf *elf) { elf_end(elf); }};
}

/// The number in a field of an archive's header, which is padded with spaces.
size_t decimal(std::string_view field, const std::string &path) {
  size_t value = 0;
  if (std::from_chars(field.data(), field.data() + field.size(), value).ec != std::errc())
    refuse(path, "damaged archive: a member's header is malformed");
  return value;
}

/// libelf knows no thin archives, and takes a truncated archive for a shorter one, so the members
/// are found here. Those of a thin archive are files that it names.
std::vector<Image> read_members(std::string_view rest, const std::string &path, uint64_t &room) {
  const bool thin = rest.starts_with(kThinMagic);
  rest.remove_prefix(SARMAG);
  std::string_view long_names;
  std::vector<Image> images;
  while (!rest.empty()) {
    if (rest.size() < sizeof(ar_hdr))
      refuse(path, "truncated archive: it ends within a member's header");
    std::string_view name = rest.substr(0, sizeof(ar_hdr::ar_name));
    const size_t size =
        decimal(rest.substr(offsetof(ar_hdr, ar_size), sizeof(ar_hdr::ar_size)), path);
    rest.remove_prefix(sizeof(ar_hdr));
    const bool table = name[0] == '/' && (name[1] < '0' || name[1] > '9');
    const size_t stored = thin && !table ? 0 : size;
    if (stored > rest.size())
      refuse(path, "truncated archive: it ends within a member");
    const std::string_view contents = rest.substr(0, stored);
    rest.remove_prefix(std::min(stored + stored % 2, rest.size()));
    if (name.starts_with("//"))
      long_names = contents;
    if (table)
      continue;
    if (name[0] == '/') {
      name = long_names.substr(std::min(decimal(name.substr(1), path), long_names.size()));
      name = name.substr(0, name.find("/\n"));
    } else {
      name = name.substr(0, name.find('/'));
    }
    const std::string title = path + "(" + std::string(name) + ")";
    // A copy, because members are only aligned to two bytes.
    const ElfHandle member = thin ? open_elf(std::filesystem::path(path).parent_path() / name)
                                  : open_bytes(std::string(contents), title);
    if (elf_kind(member.get()) == ELF_K_ELF)
      images.push_back(read_image(member, title, room));
    else if (bytes_of(member.get()).starts_with(ELFMAG))
      refuse(title, "truncated or damaged ELF file: its header is not valid");
  }
  return images;
}

Binary read_any(const ElfHandle &elf, const std::string &path) {
  uint64_t room = kMaxIrBytes;
  const std::string_view bytes = bytes_of(elf.get());
  if (bytes.starts_with(ARMAG) || bytes.starts_with(kThinMagic))
    return {BinaryKind::Archive, read_members(bytes, path, room)};
  if (elf_kind(elf.get()) == ELF_K_ELF) {
    Binary binary;
    binary.kind = binary.images.emplace_back(read_image(elf, path, room)).kind;
    return binary;
  }
  if (bytes.starts_with(ELFMAG))
    refuse(path, "truncated or damaged ELF file: its header is not valid");
  if (bytes.starts_with("#!"))
    refuse(path, "is a script, not an ELF file\n"
                 "if libtool wrote it, the program itself is in the folder .libs");
  refuse(path, bytes.empty() ? "is empty" : "is not an ELF file or an archive");
}

} // namespace

Binary read_binary(const std::string &path) {
  elf_version(EV_CURRENT);
  return read_any(open_elf(path), path);
}

Binary parse_binary(const std::string &path, std::string bytes) {
  elf_version(EV_CURRENT);
  return read_any(open_bytes(std::move(bytes), path), path);
}

bool is_embedded_file(const std::string &path) {
  elf_version(EV_CURRENT);
  try {
    return has_ir_section(open_elf(path).get(), path);
  } catch (const Failure &) {
    return false;
  }
}

std::string_view bytes_of(const Image &image) { return bytes_of(image.elf.get()); }

} // namespace lfcpa::cli

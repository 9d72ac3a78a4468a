#include "elf/binary.h"

#include "messages/failure.h"
#include "ir/format.h"

#include <algorithm>
#include <ar.h>
#include <array>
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

using ElfHandle = std::unique_ptr<Elf, decltype(&elf_end)>;

[[noreturn]] void refuse(const std::string &name, const std::string &cause) {
  throw Failure(Status::BadInput, name + ": " + cause);
}

/// Passes on what a libelf call returned, unless that is its sign of failure.
template <class T>
T *checked(T *result, const std::string &name) {
  if (result == nullptr)
    refuse(name, std::string("truncated or damaged ELF file: ") + elf_errmsg(-1));
  return result;
}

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

struct Section {
  Elf_Scn *handle = nullptr;
  GElf_Shdr header{};
  std::string_view name;
};

std::vector<Section> sections_of(Elf *elf, const GElf_Ehdr &header, const std::string &name) {
  size_t count = 0;
  size_t names = 0;
  // libelf reports no sections, and no error, where their table lies past the end of the file.
  if (elf_getshdrnum(elf, &count) != 0 || (count == 0 && header.e_shoff != 0))
    refuse(name, "truncated or damaged ELF file: its section table lies past its end");
  if (count != 0 && elf_getshdrstrndx(elf, &names) != 0)
    refuse(name, "damaged ELF file: its sections have no names");
  std::vector<Section> sections(count);
  for (size_t index = 1; index < count; ++index) {
    Section &section = sections[index];
    section.handle = checked(elf_getscn(elf, index), name);
    checked(gelf_getshdr(section.handle, &section.header), name);
    section.name = checked(elf_strptr(elf, names, section.header.sh_name), name);
  }
  return sections;
}

bool is_ordinary_data_section(std::string_view name) {
  constexpr std::array kPrefixes = {".data",    ".rodata", ".tdata",  ".sdata",
                                    ".srodata", ".ldata",  ".lrodata"};
  return std::ranges::any_of(kPrefixes, [&](const char *start) { return name.starts_with(start); });
}

std::vector<Symbol> symbols_of(Elf *elf, const GElf_Ehdr &header, const Section &table,
                               const std::vector<Section> &sections, Image &image) {
  const std::string &name = image.name;
  std::vector<Symbol> symbols;
  Elf_Data *data = checked(elf_getdata(table.handle, nullptr), name);
  GElf_Sym raw;
  for (int index = 1; gelf_getsym(data, index, &raw) != nullptr; ++index) {
    const int type = GELF_ST_TYPE(raw.st_info);
    const std::string_view full = checked(elf_strptr(elf, table.header.sh_link, raw.st_name), name);
    if (type == STT_FILE)
      image.files.push_back(std::filesystem::path(full).filename());
    if (type == STT_SECTION || type == STT_FILE)
      continue;
    const Section *home = raw.st_shndx < sections.size() ? &sections[raw.st_shndx] : nullptr;
    Symbol symbol{std::string(full.substr(0, full.find('@'))), raw.st_value, raw.st_shndx,
                  raw.st_size};
    symbol.defined = raw.st_shndx != SHN_UNDEF;
    symbol.function = type == STT_FUNC || type == STT_GNU_IFUNC;
    // A variable with a version is the program's copy of one from a shared library.
    symbol.data = type == STT_OBJECT && symbol.name == full && home != nullptr &&
                  home->header.sh_type == SHT_PROGBITS;
    symbol.strong = GELF_ST_BIND(raw.st_info) == STB_GLOBAL;
    symbol.anchored = symbol.data ? !is_ordinary_data_section(home->name)
                                  : symbol.defined && symbol.function && header.e_entry != 0 &&
                                        raw.st_value == header.e_entry;
    symbols.push_back(std::move(symbol));
  }
  return symbols;
}

/// `room` is how much IR the input may still hold.
Image read_image(Elf *elf, const std::string &name, uint64_t &room) {
  GElf_Ehdr header;
  checked(gelf_getehdr(elf, &header), name);
  const std::vector<Section> sections = sections_of(elf, header, name);
  Image image{name};
  for (const Section &section : sections) {
    const GElf_Word type = section.header.sh_type;
    if (section.name == kSectionName && type != SHT_NOBITS) {
      if (section.header.sh_size > room)
        refuse(name, "its .lfcpa section is past the limit of " +
                         std::to_string(kMaxIrBytes >> 20) + " MiB");
      room -= section.header.sh_size;
      const Elf_Data *data = checked(elf_rawdata(section.handle, nullptr), name);
      image.has_ir = true;
      if (data->d_size != 0)
        image.ir.append(static_cast<const char *>(data->d_buf), data->d_size);
    } else if (type == SHT_SYMTAB && image.symbols.empty()) {
      image.symbols = symbols_of(elf, header, section, sections, image);
    } else if (type == SHT_DYNSYM && image.dynamic_symbols.empty()) {
      image.dynamic_symbols = symbols_of(elf, header, section, sections, image);
    } else if (type == SHT_INIT_ARRAY || type == SHT_FINI_ARRAY) {
      const uint64_t word = gelf_getclass(elf) == ELFCLASS32 ? 4 : 8;
      image.start_and_exit_functions += section.header.sh_size / word;
    }
  }
  return image;
}

BinaryKind kind_of(Elf *elf, const std::string &name) {
  GElf_Ehdr header;
  checked(gelf_getehdr(elf, &header), name);
  if (header.e_type == ET_REL)
    return BinaryKind::Object;
  if (header.e_type == ET_EXEC)
    return BinaryKind::Executable;
  if (header.e_type != ET_DYN)
    refuse(name, "is an ELF file, but no executable, shared library or object");
  // A position-independent executable has a library's type, but somewhere to start.
  return header.e_entry != 0 ? BinaryKind::Executable : BinaryKind::SharedLibrary;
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
    std::string copy(contents);
    const ElfHandle member =
        thin ? open_elf(std::filesystem::path(path).parent_path() / name)
             : ElfHandle(checked(elf_memory(copy.data(), copy.size()), title), elf_end);
    if (elf_kind(member.get()) == ELF_K_ELF)
      images.push_back(read_image(member.get(), title, room));
    else if (bytes_of(member.get()).starts_with(ELFMAG))
      refuse(title, "truncated or damaged ELF file: its header is not valid");
  }
  return images;
}

Binary read_any(Elf *elf, const std::string &path) {
  uint64_t room = kMaxIrBytes;
  const std::string_view bytes = bytes_of(elf);
  Binary binary;
  if (bytes.starts_with(ARMAG) || bytes.starts_with(kThinMagic))
    return {BinaryKind::Archive, read_members(bytes, path, room)};
  if (elf_kind(elf) == ELF_K_ELF) {
    binary.kind = kind_of(elf, path);
    binary.images.push_back(read_image(elf, path, room));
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
  return read_any(open_elf(path).get(), path);
}

Binary parse_binary(const std::string &path, std::string bytes) {
  elf_version(EV_CURRENT);
  const ElfHandle elf(checked(elf_memory(bytes.data(), bytes.size()), path), elf_end);
  return read_any(elf.get(), path);
}

} // namespace lfcpa::cli

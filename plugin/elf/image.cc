#include "elf/image.h"

#include "ir/format.h"
#include "ir/marks.h"
#include "messages/failure.h"

#include <algorithm>
#include <filesystem>
#include <gelf.h>
#include <set>

namespace lfcpa::cli {
namespace {

/// In `.gnu.version`, the bit for a version that is not the default.
constexpr GElf_Versym kOldVersion = 0x8000;

struct RawSection {
  Elf_Scn *handle = nullptr;
  GElf_Shdr header{};
  std::string_view name;
};

std::vector<RawSection> sections_of(Elf *elf, const std::string &name) {
  GElf_Ehdr header;
  checked(gelf_getehdr(elf, &header), name);
  size_t count = 0;
  size_t names = 0;
  // libelf reports no sections, and no error, where their table lies past the end of the file.
  if (elf_getshdrnum(elf, &count) != 0 || (count == 0 && header.e_shoff != 0))
    refuse(name, "truncated or damaged ELF file: its section table lies past its end");
  if (count != 0 && elf_getshdrstrndx(elf, &names) != 0)
    refuse(name, "damaged ELF file: its sections have no names");
  std::vector<RawSection> sections(count);
  for (size_t index = 1; index < count; ++index) {
    RawSection &section = sections[index];
    section.handle = checked(elf_getscn(elf, index), name);
    checked(gelf_getshdr(section.handle, &section.header), name);
    section.name = checked(elf_strptr(elf, names, section.header.sh_name), name);
  }
  return sections;
}

bool holds_ir(const RawSection &section) {
  return section.name == kSectionName && section.header.sh_type != SHT_NOBITS;
}

uint64_t number_in(std::string_view bytes, bool big_endian) {
  uint64_t value = 0;
  for (size_t index = 0; index < bytes.size(); ++index)
    value = value << 8 |
            static_cast<unsigned char>(bytes[big_endian ? index : bytes.size() - 1 - index]);
  return value;
}

SymbolType type_of(const GElf_Sym &symbol) {
  switch (GELF_ST_TYPE(symbol.st_info)) {
  case STT_FUNC:
  case STT_GNU_IFUNC:
    return SymbolType::Function;
  case STT_NOTYPE:
    return SymbolType::Untyped;
  case STT_TLS:
    return SymbolType::ThreadLocal;
  default:
    return SymbolType::Variable;
  }
}

SymbolBinding binding_of(const GElf_Sym &symbol) {
  if (GELF_ST_BIND(symbol.st_info) == STB_LOCAL)
    return SymbolBinding::Local;
  return GELF_ST_BIND(symbol.st_info) == STB_GLOBAL ? SymbolBinding::Strong : SymbolBinding::Weak;
}

class ImageReader {
public:
  ImageReader(const std::shared_ptr<Elf> &elf, const std::string &name)
      : elf_(elf.get()), sections_(sections_of(elf_, name)), image_{.name = name, .elf = elf} {
    checked(gelf_getehdr(elf_, &header_), name);
    image_.word_size = gelf_getclass(elf_) == ELFCLASS32 ? 4 : 8;
    image_.big_endian = header_.e_ident[EI_DATA] == ELFDATA2MSB;
    image_.has_thumb_bit = header_.e_machine == EM_ARM;
  }

  Image read(uint64_t &room) {
    for (const RawSection &section : sections_) {
      describe(section);
      read_own(section, room);
      if (header_.e_type != ET_REL)
        read_linked(section);
    }
    // The symbols come last, since they need the versions and the relocations.
    for (size_t index = 0; index < sections_.size(); ++index) {
      const GElf_Word type = sections_[index].header.sh_type;
      std::vector<Symbol> &table = type == SHT_SYMTAB ? image_.symbols : image_.dynamic_symbols;
      if ((type == SHT_SYMTAB || type == SHT_DYNSYM) && table.empty())
        table = read_symbols(index);
    }
    decide_kind();
    return std::move(image_);
  }

private:
  Elf_Data *data_of(const RawSection &section) const {
    return checked(elf_getdata(section.handle, nullptr), image_.name);
  }

  std::string_view bytes_of(const RawSection &section) const {
    if (section.header.sh_type == SHT_NOBITS || section.header.sh_size == 0)
      return {};
    const Elf_Data *data = checked(elf_rawdata(section.handle, nullptr), image_.name);
    return data->d_buf ? std::string_view(static_cast<const char *>(data->d_buf), data->d_size)
                       : std::string_view();
  }

  std::string string_for(const RawSection &section, size_t offset) const {
    return checked(elf_strptr(elf_, section.header.sh_link, offset), image_.name);
  }

  void describe(const RawSection &raw) {
    const GElf_Shdr &header = raw.header;
    const bool calls = header.sh_type == SHT_INIT_ARRAY || header.sh_type == SHT_FINI_ARRAY ||
                       header.sh_type == SHT_PREINIT_ARRAY;
    Section section{std::string(raw.name), header.sh_addr, header.sh_size};
    section.initialized = calls || header.sh_type == SHT_PROGBITS;
    section.executable = (header.sh_flags & SHF_EXECINSTR) != 0;
    // `.tbss` has the address of whatever follows it.
    section.in_program =
        (header.sh_flags & SHF_ALLOC) != 0 &&
        (section.initialized || (header.sh_type == SHT_NOBITS && (header.sh_flags & SHF_TLS) == 0));
    if (section.in_program && header_.e_type != ET_REL)
      section.bytes = bytes_of(raw);
    if (calls)
      image_.start_and_exit_functions += header.sh_size / image_.word_size;
    image_.sections.push_back(std::move(section));
  }

  void read_own(const RawSection &section, uint64_t &room) {
    if (!holds_ir(section) && section.name != kMarksSectionName)
      return;
    if (section.header.sh_size > room)
      refuse(image_.name, "its .lfcpa section is past the limit of " +
                              std::to_string(kMaxIrBytes >> 20) + " MiB");
    room -= section.header.sh_size;
    image_.has_ir |= holds_ir(section);
    (holds_ir(section) ? image_.ir : image_.marks) += bytes_of(section);
  }

  void read_linked(const RawSection &section) {
    switch (section.header.sh_type) {
    case SHT_DYNAMIC:
      return read_dynamic(section);
    case SHT_REL:
    case SHT_RELA:
      return read_relocations(section);
    case SHT_GNU_verdef:
      return read_defined_versions(section);
    case SHT_GNU_verneed:
      return read_needed_versions(section);
    case SHT_GNU_versym:
      symbol_versions_ = data_of(section);
      return;
    default:
      break;
    }
    if (section.name == ".interp")
      image_.dynamic.has_interpreter = true;
    else if (section.name == ".comment")
      image_.comment = bytes_of(section);
    else if (section.name == ".note.gnu.build-id")
      read_build_id(bytes_of(section));
    else if (section.name == ".gnu_debuglink")
      read_debug_link(bytes_of(section));
  }

  void read_build_id(std::string_view note) {
    constexpr size_t kStart = sizeof(GElf_Nhdr) + sizeof ELF_NOTE_GNU;
    image_.build_id = note.substr(std::min(kStart, note.size()));
  }

  void read_debug_link(std::string_view link) {
    if (link.size() <= sizeof(uint32_t))
      return;
    image_.debug_file = link.substr(0, link.find('\0'));
    image_.debug_checksum = static_cast<uint32_t>(
        number_in(link.substr(link.size() - sizeof(uint32_t)), image_.big_endian));
  }

  void read_dynamic(const RawSection &section) {
    Dynamic &dynamic = image_.dynamic;
    Elf_Data *data = data_of(section);
    GElf_Dyn entry;
    for (int index = 0; gelf_getdyn(data, index, &entry) && entry.d_tag != DT_NULL; ++index) {
      const uint64_t value = entry.d_un.d_val;
      if (entry.d_tag == DT_NEEDED)
        dynamic.needed.push_back(string_for(section, value));
      else if (entry.d_tag == DT_SONAME)
        dynamic.soname = string_for(section, value);
      else if (entry.d_tag == DT_RPATH || entry.d_tag == DT_RUNPATH)
        dynamic.search_path += string_for(section, value) + ':';
      else if (entry.d_tag == DT_INIT || entry.d_tag == DT_FINI)
        (entry.d_tag == DT_INIT ? dynamic.init : dynamic.fini) = image_.code_address(value);
      dynamic.symbolic |=
          entry.d_tag == DT_SYMBOLIC || (entry.d_tag == DT_FLAGS && (value & DF_SYMBOLIC) != 0);
      says_executable_ |= entry.d_tag == DT_FLAGS_1 && (value & DF_1_PIE) != 0;
    }
  }

  void read_relocations(const RawSection &section) {
    const GElf_Shdr &header = section.header;
    const bool dynamic = (header.sh_flags & SHF_ALLOC) != 0;
    if (header.sh_link >= sections_.size() ||
        (!dynamic && (header.sh_info >= sections_.size() ||
                      (sections_[header.sh_info].header.sh_flags & SHF_ALLOC) == 0)))
      return;
    image_.keeps_relocations |= !dynamic;
    Elf_Data *data = data_of(section);
    Elf_Data *symbols = header.sh_link != 0 ? data_of(sections_[header.sh_link]) : nullptr;
    const bool has_addend = header.sh_type == SHT_RELA;
    GElf_Rela full{};
    GElf_Rel plain{};
    for (int index = 0; has_addend ? gelf_getrela(data, index, &full) != nullptr
                                   : gelf_getrel(data, index, &plain) != nullptr;
         ++index) {
      if (!has_addend)
        full = {plain.r_offset, plain.r_info, 0};
      const auto named = static_cast<int>(GELF_R_SYM(full.r_info));
      GElf_Sym symbol{};
      if (named != 0 && gelf_getsym(symbols, named, &symbol))
        relocated_.emplace(header.sh_link, named);
      // Otherwise the address is in the word itself.
      if (dynamic && (has_addend || named != 0))
        image_.relocated_words[full.r_offset] = symbol.st_value + full.r_addend;
    }
  }

  /// Calls `visit` with each entry of a list that is chained by `next`, and with its offset.
  template <class Entry, class Visit>
  static void walk(Elf_Data *data, uint64_t offset, Entry *(*get)(Elf_Data *, int, Entry *),
                   GElf_Word Entry::*next, Visit visit) {
    Entry entry;
    while (offset < INT32_MAX && get(data, static_cast<int>(offset), &entry)) {
      visit(entry, offset);
      if (entry.*next == 0)
        break;
      offset += entry.*next;
    }
  }

  void read_defined_versions(const RawSection &section) {
    Elf_Data *data = data_of(section);
    walk(data, 0, gelf_getverdef, &GElf_Verdef::vd_next, [&](const auto &version, uint64_t at) {
      if ((version.vd_flags & VER_FLG_BASE) == 0)
        walk(data, at + version.vd_aux, gelf_getverdaux, &GElf_Verdaux::vda_next,
             [&](const auto &name, uint64_t) {
               // The names after the first are its parents.
               versions_.try_emplace(version.vd_ndx, string_for(section, name.vda_name));
             });
    });
  }

  void read_needed_versions(const RawSection &section) {
    Elf_Data *data = data_of(section);
    walk(data, 0, gelf_getverneed, &GElf_Verneed::vn_next, [&](const auto &library, uint64_t at) {
      walk(data, at + library.vn_aux, gelf_getvernaux, &GElf_Vernaux::vna_next,
           [&](const auto &version, uint64_t) {
             versions_.try_emplace(version.vna_other, string_for(section, version.vna_name));
           });
    });
  }

  /// Some linkers write the version into the names of `.symtab`. `.dynsym` has a table for them.
  void set_version(Symbol &symbol, bool dynamic, int index) const {
    GElf_Versym version = 0;
    if (const size_t at = symbol.name.find('@'); at != std::string::npos) {
      symbol.old_version = symbol.name.rfind('@') == at;
      symbol.version = symbol.name.substr(symbol.name.rfind('@') + 1);
      symbol.name.resize(at);
    } else if (dynamic && gelf_getversym(symbol_versions_, index, &version)) {
      symbol.old_version = (version & kOldVersion) != 0;
      if (const auto found = versions_.find(version & ~kOldVersion); found != versions_.end())
        symbol.version = found->second;
    }
  }

  std::vector<Symbol> read_symbols(size_t table) {
    const RawSection &section = sections_[table];
    const bool dynamic = section.header.sh_type == SHT_DYNSYM;
    std::vector<Symbol> symbols;
    Elf_Data *data = data_of(section);
    GElf_Sym raw;
    for (int index = 1; gelf_getsym(data, index, &raw) != nullptr; ++index) {
      const int type = GELF_ST_TYPE(raw.st_info);
      Symbol symbol{.name = string_for(section, raw.st_name),
                    .address = raw.st_value,
                    .section = raw.st_shndx,
                    .size = raw.st_size,
                    .type = type_of(raw),
                    .binding = binding_of(raw),
                    .defined = raw.st_shndx != SHN_UNDEF,
                    .is_protected = GELF_ST_VISIBILITY(raw.st_other) == STV_PROTECTED};
      if (type == STT_FILE)
        image_.files.push_back(std::filesystem::path(symbol.name).filename());
      if (type == STT_SECTION || type == STT_FILE)
        continue;
      if (symbol.function())
        symbol.address = image_.code_address(symbol.address);
      if (symbol.binding == SymbolBinding::Local && !image_.files.empty())
        symbol.file = image_.files.back();
      // MIPS fills its table of addresses without relocations.
      symbol.relocated =
          relocated_.contains({table, index}) || (dynamic && header_.e_machine == EM_MIPS);
      set_version(symbol, dynamic, index);
      symbols.push_back(std::move(symbol));
    }
    return symbols;
  }

  /// A position-independent executable has a library's type, and a library can have an entry point.
  void decide_kind() {
    const Dynamic &dynamic = image_.dynamic;
    if (header_.e_type == ET_REL)
      return;
    if (header_.e_type != ET_EXEC && header_.e_type != ET_DYN)
      refuse(image_.name, "is an ELF file, but no executable, shared library or object");
    const bool executable = header_.e_type == ET_EXEC || says_executable_ ||
                            (dynamic.has_interpreter && dynamic.soname.empty());
    image_.kind = executable ? BinaryKind::Executable : BinaryKind::SharedLibrary;
    if (executable || header_.e_entry != 0)
      image_.entry = image_.code_address(header_.e_entry);
  }

  Elf *elf_;
  GElf_Ehdr header_{};
  std::vector<RawSection> sections_;
  Image image_;
  bool says_executable_ = false;
  Elf_Data *symbol_versions_ = nullptr;
  std::map<int, std::string> versions_;
  /// The section of a symbol table, and an index into it.
  std::set<std::pair<size_t, int>> relocated_;
};

} // namespace

const Section *Image::section_of(const Symbol &symbol) const {
  return symbol.defined && symbol.section < sections.size() ? &sections[symbol.section] : nullptr;
}

const Section *Image::section_at(uint64_t address) const {
  const auto found =
      std::ranges::find_if(sections, [&](const Section &one) { return one.holds(address); });
  return found == sections.end() ? nullptr : &*found;
}

const Section *Image::section_named(std::string_view wanted) const {
  const auto found = std::ranges::find(sections, wanted, &Section::name);
  return found == sections.end() ? nullptr : &*found;
}

uint64_t Image::word_at(const Section &section, uint64_t address) const {
  if (const auto found = relocated_words.find(address); found != relocated_words.end())
    return found->second;
  const uint64_t offset = std::min<uint64_t>(address - section.address, section.bytes.size());
  return number_in(section.bytes.substr(offset, word_size), big_endian);
}

Image read_image(const std::shared_ptr<Elf> &elf, const std::string &name, uint64_t &room) {
  return ImageReader(elf, name).read(room);
}

bool has_ir_section(Elf *elf, const std::string &name) {
  return std::ranges::any_of(sections_of(elf, name), holds_ir);
}

void refuse(const std::string &name, const std::string &cause) {
  throw Failure(Status::BadInput, name + ": " + cause);
}

void refuse_damaged(const std::string &name) {
  refuse(name, std::string("truncated or damaged ELF file: ") + elf_errmsg(-1));
}

} // namespace lfcpa::cli

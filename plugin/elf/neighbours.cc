#include "elf/neighbours.h"

#include "messages/failure.h"

#include <algorithm>
#include <boost/algorithm/hex.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/crc.hpp>
#include <dlfcn.h>
#include <filesystem>
#include <span>
#include <sstream>

namespace lfcpa::cli {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const Image &image) {
  std::error_code ignored;
  const fs::path name = image.name;
  return (fs::is_symlink(name, ignored) ? fs::canonical(name, ignored) : name).parent_path();
}

std::vector<fs::path> debug_paths(const Image &image) {
  const fs::path system = "/usr/lib/debug";
  const fs::path folder = folder_of(image);
  std::vector<fs::path> paths;
  if (const std::string &name = image.debug_file; !name.empty()) {
    std::error_code ignored;
    const fs::path whole = fs::weakly_canonical(folder / ".", ignored);
    paths = {folder / name, folder / ".debug" / name, system / whole.relative_path() / name};
  }
  if (const std::string id = boost::algorithm::hex_lower(image.build_id); !id.empty())
    paths.push_back(system / ".build-id" / id.substr(0, 2) / (id.substr(2) + ".debug"));
  return paths;
}

bool is_same_build(const Image &image, const Image &debug) {
  if (!image.build_id.empty())
    return image.build_id == debug.build_id;
  boost::crc_32_type crc;
  crc.process_bytes(bytes_of(debug).data(), bytes_of(debug).size());
  return crc.checksum() == image.debug_checksum;
}

void take_from(Image &debug, Image &image) {
  if (!image.has_ir) {
    image.has_ir = debug.has_ir;
    image.ir = std::move(debug.ir);
  }
  if (image.marks.empty())
    image.marks = std::move(debug.marks);
  if (!image.symbols.empty())
    return;
  image.files = std::move(debug.files);
  image.symbols = std::move(debug.symbols);
  for (Symbol &symbol : image.symbols)
    if (const Section *theirs = debug.section_of(symbol)) {
      const Section *ours = image.section_named(theirs->name);
      symbol.section = ours ? static_cast<uint32_t>(ours - image.sections.data()) : UINT32_MAX;
    }
}

/// Where this machine's dynamic linker looks by default, `LD_LIBRARY_PATH` included.
std::vector<fs::path> system_folders() {
  std::vector<fs::path> folders;
  const std::unique_ptr<void, int (*)(void *)> self(dlopen(nullptr, RTLD_LAZY), dlclose);
  Dl_serinfo sizes{};
  if (self && dlinfo(self.get(), RTLD_DI_SERINFOSIZE, &sizes) == 0) {
    std::vector<Dl_serinfo> list(sizes.dls_size / sizeof sizes + 1, sizes);
    if (dlinfo(self.get(), RTLD_DI_SERINFO, list.data()) == 0)
      for (const Dl_serpath &path : std::span(&list[0].dls_serpath[0], sizes.dls_cnt))
        folders.emplace_back(path.dls_name);
  }
  return folders;
}

/// A library that is not installed yet is most often beside the program.
std::vector<fs::path> library_folders(const Image &image) {
  const fs::path home = folder_of(image);
  std::string search_path = image.dynamic.search_path;
  for (const char *origin : {"$ORIGIN", "${ORIGIN}"})
    boost::replace_all(search_path, origin, home.empty() ? "." : home.string());
  std::vector<fs::path> folders;
  std::istringstream parts(search_path);
  for (std::string part; std::getline(parts, part, ':');)
    folders.emplace_back(part);
  folders.push_back(home);
  std::ranges::move(system_folders(), std::back_inserter(folders));
  folders.insert(folders.end(), {"/usr/local/lib", ""});
  return folders;
}

} // namespace

bool is_debug_file(const Image &image) {
  const Section *text = image.section_named(".text");
  return is_linked(image.kind) && text && text->size != 0 && !text->initialized;
}

void add_debug_file(Image &image) {
  if (image.has_ir && !image.symbols.empty())
    return;
  for (const fs::path &path : debug_paths(image)) {
    try {
      Binary debug = read_binary(path);
      if (is_linked(debug.kind) && !debug.images.front().symbols.empty() &&
          is_same_build(image, debug.images.front()))
        return take_from(debug.images.front(), image);
    } catch (const Failure &) {
      // The program can do without.
      continue;
    }
  }
}

std::vector<std::string> embedded_libraries(const Image &image,
                                            const std::vector<const Image *> &given) {
  const std::vector<fs::path> folders = library_folders(image);
  std::vector<std::string> found;
  std::error_code ignored;
  for (const std::string &name : image.dynamic.needed) {
    const auto is_given = [&](const Image *other) {
      return other->dynamic.soname == name ||
             fs::path(other->name).filename() == fs::path(name).filename();
    };
    const auto folder = std::ranges::find_if(
        folders, [&](const fs::path &each) { return fs::exists(each / name, ignored); });
    if (folder != folders.end() && std::ranges::none_of(given, is_given) &&
        is_embedded_file(*folder / name))
      found.push_back((*folder / name).lexically_normal());
  }
  return found;
}

} // namespace lfcpa::cli

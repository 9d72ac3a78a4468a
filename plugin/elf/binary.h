// Opens an input: one ELF file, or an archive of them.
#pragma once

#include "elf/image.h"

namespace lfcpa::cli {

struct Binary {
  BinaryKind kind = BinaryKind::Object;
  std::vector<Image> images;
};

/// Throws a `Failure` that names the file and the cause.
Binary read_binary(const std::string &path);

/// As `read_binary`, for a file that is already in memory.
Binary parse_binary(const std::string &path, std::string bytes);

/// Whether `path` is an ELF file with a `.lfcpa` section. False if it cannot be read.
bool is_embedded_file(const std::string &path);

/// All of the file that `image` was read from.
std::string_view bytes_of(const Image &image);

} // namespace lfcpa::cli

#include "report/output.h"

#include <cerrno>
#include <fcntl.h>
#include <filesystem>
#include <system_error>
#include <unistd.h>

namespace lfcpa {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;
constexpr size_t kBufferBytes = size_t{1} << 16;

[[noreturn]] void fail(int error, const std::string &path) {
  throw std::system_error(error, std::generic_category(), "cannot write " + path);
}

void write_all(int descriptor, std::string_view text, const std::string &name) {
  while (!text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count >= 0)
      text.remove_prefix(static_cast<size_t>(count));
    else if (errno != EINTR)
      fail(errno, name);
  }
}

/// The descriptor is closed whatever happens.
void write_and_close(int descriptor, const std::string &path, const Producer &produce) {
  try {
    write_to(descriptor, path, produce);
  } catch (...) {
    close(descriptor);
    throw;
  }
  if (close(descriptor) != 0)
    fail(errno, path);
}

/// Renaming onto a symbolic link would replace the link, and not the file that it names.
fs::path follow_links(fs::path path) {
  std::error_code error;
  for (int links = 0; links < kMaxLinks && fs::is_symlink(path, error); ++links)
    path = path.parent_path() / fs::read_symlink(path, error);
  return path;
}

} // namespace

void write_to(int descriptor, const std::string &name, const Producer &produce) {
  std::string buffer;
  produce([&](std::string_view text) {
    if (buffer.size() + text.size() < kBufferBytes) {
      buffer += text;
      return;
    }
    write_all(descriptor, buffer, name);
    write_all(descriptor, text, name);
    buffer.clear();
  });
  write_all(descriptor, buffer, name);
}

void write_file(const std::string &path, std::string_view text) {
  write_file(path, [&](const Sink &out) { out(text); });
}

void write_file(const std::string &path, const Producer &produce) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
      fail(errno, path);
    write_and_close(descriptor, path, produce);
    return;
  }
  const fs::path target = follow_links(path);
  fs::path temporary;
  int descriptor = -1;
  for (int attempt = 0; descriptor < 0; ++attempt) {
    temporary = target.parent_path() /
                (".lfcpa-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
    descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST)
      fail(errno, path);
  }
  try {
    write_and_close(descriptor, path, produce);
    if (rename(temporary.c_str(), target.c_str()) != 0)
      fail(errno, path);
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
}

} // namespace lfcpa

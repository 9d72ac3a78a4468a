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

[[noreturn]] void fail(int error, const std::string &path) {
  throw std::system_error(error, std::generic_category(), "cannot write " + path);
}

/// Returns 0, or the cause of the failure. The descriptor is closed either way.
int write_and_close(int descriptor, std::string_view text) {
  int error = 0;
  while (!text.empty() && error == 0) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count >= 0)
      text.remove_prefix(static_cast<size_t>(count));
    else if (errno != EINTR)
      error = errno;
  }
  if (close(descriptor) != 0 && error == 0)
    error = errno;
  return error;
}

/// Renaming onto a symbolic link would replace the link, and not the file that it names.
fs::path follow_links(fs::path path) {
  std::error_code error;
  for (int links = 0; links < kMaxLinks && fs::is_symlink(path, error); ++links)
    path = path.parent_path() / fs::read_symlink(path, error);
  return path;
}

} // namespace

void write_file(const std::string &path, std::string_view text) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (const int error = descriptor < 0 ? errno : write_and_close(descriptor, text))
      fail(error, path);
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
  int error = write_and_close(descriptor, text);
  if (error == 0 && rename(temporary.c_str(), target.c_str()) != 0)
    error = errno;
  if (error != 0) {
    unlink(temporary.c_str());
    fail(error, path);
  }
}

} // namespace lfcpa

#include "saved/cache.h"

#include "messages/failure.h"
#include "messages/text.h"
#include "report/output.h"

#include <algorithm>
#include <charconv>
#include <fmt/format.h>
#include <fstream>
#include <sys/stat.h>
#include <unistd.h>

namespace lfcpa::cli {
namespace {

namespace fs = std::filesystem;

constexpr uint64_t kDefaultLimit = uint64_t{1} << 30;
constexpr size_t kHashedBytes = size_t{1} << 20;
constexpr const char *kSuffix = ".answers";
/// A temporary file of this age was left by a run that was killed.
constexpr std::chrono::hours kAbandoned{1};

std::string variable(const char *name) {
  const char *value = std::getenv(name);
  return value == nullptr ? "" : value;
}

uint64_t parse_limit(const std::string &text) {
  if (text.empty())
    return kDefaultLimit;
  uint32_t number = 0;
  const char *last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, number);
  const size_t unit = last - end == 1 ? std::string_view("KMG").find(*end) : std::string::npos;
  if (error != std::errc() || (end != last && unit == std::string::npos))
    throw Failure(Status::Usage,
                  "LFCPA_CACHE_LIMIT takes a size such as 500M or 2G, not " + in_quotes(text));
  return uint64_t{number} << (end == last ? 0 : 10 * (unit + 1));
}

} // namespace

CacheKey::CacheKey() { add_file("command", "/proc/self/exe"); }

void CacheKey::add(const std::string &name, const std::string &value) {
  text_ += fmt::format("{} {} {}\n", name, value.size(), value);
}

void CacheKey::add_file(const std::string &name, const std::string &path) {
  // To open a pipe could block, and to read it would leave nothing for the analysis.
  std::error_code error;
  std::ifstream file;
  if (fs::is_regular_file(path, error))
    file.open(path, std::ios::binary);
  std::string hashes, block(kHashedBytes, '\0');
  while (file.read(block.data(), kHashedBytes) || file.gcount() > 0) {
    const std::string_view bytes(block.data(), static_cast<size_t>(file.gcount()));
    complete_ &= !hashes.empty() || !bytes.starts_with("!<thin>");
    hashes += fmt::format("{:016x}", std::hash<std::string_view>()(bytes));
  }
  complete_ &= file.eof() && !file.bad();
  add(name, hashes);
}

Cache::Cache() : limit_(parse_limit(variable("LFCPA_CACHE_LIMIT"))) {
  // The XDG specification has a relative path ignored.
  if (const fs::path base = variable("XDG_CACHE_HOME"); base.is_absolute())
    folder_ = base / "lfcpa";
  else if (const fs::path home = variable("HOME"); home.is_absolute())
    folder_ = home / ".cache" / "lfcpa";
}

fs::path Cache::path_of(const CacheKey &key) const {
  return folder_ / fmt::format("{:016x}{}", std::hash<std::string>()(key.text()), kSuffix);
}

void Cache::sign(const CacheKey &key, StoreWriter &writer) { writer.put("key", key.text()); }

std::optional<Store> Cache::find(const CacheKey &key) const {
  std::error_code ignored;
  const fs::path path = path_of(key);
  if (folder_.empty() || !key.complete() || !fs::is_regular_file(path, ignored))
    return {};
  try {
    Store store(std::make_unique<std::ifstream>(path, std::ios::binary));
    if (store.get<std::string>("key") != key.text())
      return {};
    fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
    return store;
  } catch (const Damaged &) {
    return {};
  }
}

bool Cache::writable() const {
  if (folder_.empty() || limit_ == 0)
    return false;
  // The answers tell as much as the source does, so they are for their owner alone.
  std::error_code ignored;
  fs::create_directories(folder_.parent_path(), ignored);
  mkdir(folder_.c_str(), S_IRWXU);
  return fs::is_directory(folder_, ignored) && access(folder_.c_str(), W_OK | X_OK) == 0;
}

void Cache::save(const CacheKey &key, const std::string &bytes) const {
  if (!key.complete() || !writable())
    return;
  try {
    if (bytes.size() <= limit_)
      write_file(path_of(key), bytes);
    trim();
  } catch (const std::system_error &) {
    // The disk is full, or another run has trimmed the folder meanwhile. The answer is as good.
    return;
  }
}

void Cache::trim() const {
  std::vector<std::tuple<fs::file_time_type, uint64_t, fs::path>> entries;
  std::error_code gone;
  for (const fs::directory_entry &entry : fs::directory_iterator(folder_)) {
    const fs::file_time_type used = entry.last_write_time(gone);
    const uint64_t size = gone ? 0 : entry.file_size(gone);
    if (gone)
      continue;
    if (entry.path().extension() == kSuffix)
      entries.emplace_back(used, size, entry.path());
    else if (entry.path().filename().string().starts_with(".lfcpa-") &&
             used < fs::file_time_type::clock::now() - kAbandoned)
      fs::remove(entry.path(), gone);
  }
  std::ranges::sort(entries, std::greater());
  uint64_t total = 0;
  for (const auto &[used, size, path] : entries)
    if ((total += size) > limit_)
      fs::remove(path, gone);
}

} // namespace lfcpa::cli

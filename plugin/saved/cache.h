// The folder in which answers are kept between runs: `$XDG_CACHE_HOME/lfcpa`.
//
// An entry is a `Store`, named by the hash of its key and with the whole key in it. It appears by a
// rename, so two runs at once need no lock. Nothing here fails: what cannot be read is not there,
// and what cannot be written is not kept.
#pragma once

#include "saved/store.h"

#include <filesystem>
#include <optional>

namespace lfcpa::cli {

/// All that some answers depend on. It starts with the running command's own bytes.
class CacheKey {
public:
  CacheKey();

  void add(const std::string &name, const std::string &value);
  /// Its contents, and not its path.
  void add_file(const std::string &name, const std::string &path);

  /// False if a file could not be read, or stands for others, as a thin archive does.
  bool complete() const { return complete_; }
  const std::string &text() const { return text_; }

private:
  std::string text_;
  bool complete_ = true;
};

class Cache {
public:
  /// By the environment. Throws a `Failure` if `LFCPA_CACHE_LIMIT` is no size.
  Cache();

  std::optional<Store> find(const CacheKey &key) const;
  /// Makes the folder if it is missing.
  bool writable() const;
  /// Then removes the entries that were used longest ago, down to the limit.
  void save(const CacheKey &key, const std::string &bytes) const;
  /// Adds the record by which `find` knows the entry.
  static void sign(const CacheKey &key, StoreWriter &writer);

private:
  std::filesystem::path path_of(const CacheKey &key) const;
  void trim() const;

  /// Empty if there is no home.
  std::filesystem::path folder_;
  uint64_t limit_;
};

} // namespace lfcpa::cli

// A file of named records, of which a reader takes only those that it needs.
//
//   "lfcpa answers 1\n"   the size and the hash of the directory, 8 bytes each
//   the directory         for each record its name, offset, sizes and hash
//   the records           each compressed alone, with Zstandard
#pragma once

#include "saved/codec.h"

#include <istream>
#include <map>
#include <memory>
#include <span>

namespace lfcpa::cli {

/// A long table is cut into records of this many rows.
constexpr size_t kPageRows = 512;

struct StoreEntry {
  std::string name;
  /// From the end of the directory.
  uint64_t offset = 0;
  uint64_t size = 0;
  uint64_t plain_size = 0;
  uint64_t hash = 0;
};

class StoreWriter {
public:
  template <class T>
  void put(const std::string &name, const T &value) {
    std::string bytes;
    encode(value, bytes);
    put_bytes(name, bytes);
  }

  /// To be read with `Pages`.
  template <class Row>
  void put_pages(const std::string &name, const std::vector<Row> &rows) {
    for (size_t first = 0; first < rows.size(); first += kPageRows) {
      const auto page = std::span(rows).subspan(first, std::min(kPageRows, rows.size() - first));
      std::string bytes;
      encode(page.size(), bytes);
      for (const Row &row : page)
        encode(row, bytes);
      put_bytes(name + "/" + std::to_string(first / kPageRows), bytes);
    }
  }

  /// The whole file.
  std::string bytes() const;

private:
  void put_bytes(const std::string &name, std::string_view bytes);

  std::vector<StoreEntry> directory_;
  std::string records_;
};

/// Whatever reads the file throws `Damaged` if that part is not as it was written.
class Store {
public:
  explicit Store(std::unique_ptr<std::istream> file);

  bool has(const std::string &name) const { return directory_.contains(name); }

  template <class T>
  T get(const std::string &name) {
    const std::string bytes = get_bytes(name);
    std::string_view rest = bytes;
    T value{};
    decode(value, rest);
    return value;
  }

private:
  std::string read(uint64_t offset, uint64_t size);
  std::string get_bytes(const std::string &name);

  std::unique_ptr<std::istream> file_;
  uint64_t file_size_ = 0;
  uint64_t records_offset_ = 0;
  std::map<std::string, StoreEntry> directory_;
};

/// A table of `put_pages`, of which each page is read when one of its rows is first wanted.
template <class Row>
class Pages {
public:
  explicit Pages(std::string name) : name_(std::move(name)) {}

  const Row &at(Store &store, size_t index) {
    std::vector<Row> &page = pages_[index / kPageRows];
    if (page.empty())
      page = store.get<std::vector<Row>>(name_ + "/" + std::to_string(index / kPageRows));
    return page.at(index % kPageRows);
  }

private:
  std::string name_;
  std::map<size_t, std::vector<Row>> pages_;
};

} // namespace lfcpa::cli

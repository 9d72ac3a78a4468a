// fill-database FOLDER KEYS: makes a LevelDB database with each kind of file that `leveldbutil`
// dumps. The first half of the keys end up in a table, and the others stay in the log.
#include <leveldb/db.h>
#include <leveldb/write_batch.h>

#include <cstdlib>
#include <iostream>
#include <memory>
#include <string>

static void must(const leveldb::Status &status) {
  if (!status.ok()) {
    std::cerr << "fill-database: " << status.ToString() << '\n';
    std::exit(1);
  }
}

int main(int argc, char **argv) {
  if (argc != 3) {
    std::cerr << "usage: fill-database FOLDER KEYS\n";
    return 2;
  }
  leveldb::Options options;
  options.create_if_missing = true;
  options.compression = leveldb::kNoCompression;
  leveldb::DB *opened = nullptr;
  must(leveldb::DB::Open(options, argv[1], &opened));
  const std::unique_ptr<leveldb::DB> database(opened);
  const int keys = std::atoi(argv[2]);
  for (int key = 0; key < keys; ++key) {
    leveldb::WriteBatch batch;
    batch.Put("key" + std::to_string(key), std::string(key % 90, 'v') + '\1');
    if (key % 7 == 6)
      batch.Delete("key" + std::to_string(key - 3));
    must(database->Write({}, &batch));
    if (key == keys / 2)
      database->CompactRange(nullptr, nullptr);
  }
}

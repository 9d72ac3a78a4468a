// Reading source and writing reports: any bytes, and any kind of file.
#include "report/output.h"
#include "report/text.h"

#include <csignal>
#include <filesystem>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>

namespace lfcpa {
namespace {

namespace fs = std::filesystem;
using Lines = std::vector<std::string>;

TEST(Text, MalformedBytesAreReadAsLatin1) {
  EXPECT_EQ(valid_utf8("größe ⊥ 😀"), "größe ⊥ 😀");
  EXPECT_EQ(valid_utf8("caf\xE9.c"), "café.c");
  EXPECT_EQ(valid_utf8("\xC0\xAF"), "À¯");
  EXPECT_EQ(valid_utf8("\xED\xA1\xBF"), "í¡¿");
  EXPECT_EQ(valid_utf8("\xF4\xB0\xB0\xB0"), "ô°°°");
  EXPECT_EQ(valid_utf8("\xE2\xA9"), "â©");
}

TEST(Text, ShorteningKeepsCharactersWhole) {
  EXPECT_EQ(shortened("a⊥b", 2), "a...");
  EXPECT_EQ(shortened("a⊥b", 5), "a⊥b");
}

class Files : public testing::Test {
protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder.data()), nullptr); }
  void TearDown() override { fs::remove_all(folder); }
  std::string path(const std::string &name) const { return folder + "/" + name; }
  std::optional<Lines> read(const std::string &name) const { return read_source({name, folder}); }
  auto entries() const { return std::distance(fs::directory_iterator(folder), {}); }

  std::string folder = fs::temp_directory_path() / "lfcpa-XXXXXX";
};

TEST_F(Files, LinesEndAsGccEndsThem) {
  write_file(path("t.c"), "\xEF\xBB\xBFone\r\ntwo\rthree\n\nfive");
  EXPECT_EQ(read("t.c"), (Lines{"one", "two", "three", "", "five"}));
}

TEST_F(Files, OnlyRegularFilesAreSource) {
  ASSERT_EQ(mkfifo(path("pipe.c").c_str(), 0600), 0);
  EXPECT_EQ(read("pipe.c"), std::nullopt);
  EXPECT_EQ(read("gone.c"), std::nullopt);
}

TEST_F(Files, WritingThroughALinkKeepsTheLink) {
  fs::create_symlink("real", path("link"));
  write_file(path("link"), "text");
  EXPECT_TRUE(fs::is_symlink(path("link")));
  EXPECT_EQ(read("real"), Lines{"text"});
  EXPECT_EQ(entries(), 2);
}

TEST_F(Files, FailureNamesThePath) {
  try {
    write_file(path("missing/out.json"), "text");
    FAIL() << "no error";
  } catch (const std::system_error &error) {
    EXPECT_EQ(error.code(), std::errc::no_such_file_or_directory);
    EXPECT_NE(std::string(error.what()).find("missing/out.json"), std::string::npos);
  }
}

TEST_F(Files, FailureHalfwayLeavesTheOldFile) {
  write_file(path("out"), "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{100, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  EXPECT_THROW(write_file(path("out"), std::string(1000, 'x')), std::system_error);
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(read("out"), Lines{"old"});
  EXPECT_EQ(entries(), 1);
}

} // namespace
} // namespace lfcpa

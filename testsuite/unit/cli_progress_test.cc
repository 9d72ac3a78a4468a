// The status line appears on a terminal while work goes on, and is erased after it.
#include "messages/progress.h"

#include <gtest/gtest.h>
#include <pty.h>
#include <unistd.h>

namespace lfcpa::cli {
namespace {

/// Reads until `end` has come, however long that takes.
std::string read_until(int terminal, const std::string &end) {
  std::string text;
  for (char c = 0; !text.ends_with(end) && read(terminal, &c, 1) == 1;)
    text += c;
  return text;
}

TEST(Progress, ShowsOnATerminalAndIsErased) {
  int screen = -1;
  int terminal = -1;
  ASSERT_EQ(openpty(&screen, &terminal, nullptr, nullptr, nullptr), 0);
  const int saved = dup(STDERR_FILENO);
  dup2(terminal, STDERR_FILENO);
  std::string shown;
  {
    const Progress progress("waiting");
    shown = read_until(screen, " s");
  }
  dup2(saved, STDERR_FILENO);
  EXPECT_TRUE(shown.starts_with("\rlfcpa: waiting... ")) << shown;
  const std::string blanks = std::string(shown.size() - 1, ' ') + "\r";
  EXPECT_TRUE(read_until(screen, " \r").ends_with(blanks));
}

} // namespace
} // namespace lfcpa::cli

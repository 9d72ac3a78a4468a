#include "messages/tell.h"

#include "messages/text.h"

#include <cstdio>

namespace lfcpa::cli {

void tell(const std::string &kind, const std::string &message) {
  std::string text = "lfcpa: " + kind + ": ";
  for (char c : printable(message))
    text += c == '\n' ? std::string("\n  ") : std::string(1, c);
  std::fprintf(stderr, "%s\n", text.c_str());
}

} // namespace lfcpa::cli

// Buffers of the program's own, and streams that are wide, moved, or the base of another class.
// { dg-options "-std=c++20" }
#include "use.h"
#include <cstdlib>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <memory>
#include <sstream>

static void expect(bool holds) {
  if (!holds)
    std::abort();
}

static void use_text(const std::string &text) { USE_TEXT(text.c_str()); }

struct Chunks : std::streambuf {
  char area[8];
  int *flushed = nullptr;
  Chunks() { setp(area, area + sizeof area); }
  int overflow(int) override {
    USE_TEXT(pptr() - 1);
    setp(area, area + sizeof area);
    flushed = FRESH;
    return 0;
  }
};

struct Direct : std::streambuf {
  std::streamsize xsputn(const char *text, std::streamsize size) override {
    USE_TEXT(text);
    return size;
  }
  std::streamsize xsgetn(char *text, std::streamsize) override { return text[0] = 1; }
};

struct Lines : std::stringbuf {
  int *synced = nullptr;
  int sync() override {
    USE_TEXT(pbase());
    synced = FRESH;
    return 0;
  }
};

struct Failing : std::streambuf {
  int *before = nullptr;
  int overflow(int) override {
    before = FRESH;
    throw 1;
  }
};

static void own_buffers() {
  Chunks chunks;
  std::ostream small(&chunks);
  small << "more than eight characters" << 12;
  USE(chunks.flushed);

  Direct direct;
  std::iostream both(&direct);
  char word[] = "word";
  both << word << std::string(40 * one, 'x') << 3.5 << 'c';
  both.read(word, 1);
  std::istringstream source(std::string(30 * one, 'y'));
  both << source.rdbuf();

  Lines lines;
  std::ostream tied(&lines);
  tied << std::string(50 * one, 'z');
  std::ostringstream other;
  other.tie(&tied);
  other << 1;
  USE(lines.synced);

  Failing failing;
  std::ostream lossy(&failing);
  lossy << "lost";
  USE(failing.before);

  std::streambuf *const usual = std::cout.rdbuf(&direct);
  std::cout << word << std::endl;
  std::cout.rdbuf(usual)->pubsync();
  usual->sputc('\n');
}

struct Message : std::ostringstream {
  int *level = FRESH;
  Message() = default;
  Message(Message &&other) : std::ostringstream(std::move(other)) {}
};

static void moved_streams() {
  Message first;
  first << std::string(40 * one, 'a') << std::endl;
  Message second(std::move(first));
  second << 2;
  USE(second.level), USE_TEXT(second.view().data());
  std::stringstream left("short"), right(std::string(60 * one, 'b'));
  left.swap(right);
  right = std::move(left);
  use_text(std::move(right).str());
  right.str(std::string(70 * one, 'c'));
  use_text({std::istreambuf_iterator<char>(right), {}});

  static char space[64];
  std::ofstream file;
  file.rdbuf()->pubsetbuf(space, sizeof space);
  file.open("moved.txt");
  std::unique_ptr<std::ostream> kept = std::make_unique<std::ofstream>(std::move(file));
  kept->pword(20 * one) = FRESH;
  *kept << "text" << std::endl;
  kept->rdbuf()->sputc('x');
  USE(static_cast<int *>(kept->pword(20)));
}

static void wide_streams() {
  std::wstringstream wide;
  wide << L"wide " << std::setw(30) << 42 << std::endl;
  std::wstring word;
  wide >> word;
  expect(word[0] == L'w' && wide.rdbuf()->sbumpc() == L' ');
  expect(std::use_facet<std::ctype<wchar_t>>(wide.getloc()).is(std::ctype_base::alpha, word[1]));
  expect(std::isalpha('a', std::cout.getloc()) && std::toupper('a', std::locale()) == 'A');
  std::wcerr << std::flush;
}

int main() {
  own_buffers();
  moved_streams();
  wide_streams();
}

// The library's streams, strings and exceptions as members, with no buffer of the program's own.
#include "use.h"
#include <cstdlib>
#include <fstream>
#include <future>
#include <iomanip>
#include <iostream>
#include <mutex>
#include <sstream>
#include <stdexcept>

template <class Member> struct Between { int *before; Member member; int *after; };

template <class Member> static void use(const Between<Member> &holder) {
  USE(holder.before), USE(holder.after);
}

static void use_text(const std::string &text) { USE_TEXT(text.c_str()); }

static void expect(bool holds) {
  if (!holds)
    std::abort();
}

static std::ostream &twice(std::ostream &out) { return out << 2; }

static void strings() {
  Between<std::stringstream> both{FRESH, std::stringstream(std::string(20 * one, ' ')), FRESH};
  both.member << std::hex << std::setw(4) << 255 << twice << " word" << std::endl;
  int number = 0;
  std::string word;
  both.member >> number >> word;
  expect(both.member.good() && number == 0xff2 && word == "word");
  USE_TEXT(word.c_str()), use_text(both.member.str());
  use(both);

  Between<std::ostringstream> out{FRESH, {}, FRESH};
  out.member << "short";
  use_text(out.member.str());
  out.member << std::string(100, 'x');
  use_text(out.member.str());
  out.member.str("again");
  expect(out.member.str() == "again" && out.member.fill() == ' ');
  use(out);

  std::stringbuf buffer("one\ntwo\n");
  std::istream in(&buffer);
  while (std::getline(in, word))
    USE_TEXT(word.c_str());
  expect(in.eof() && in.rdbuf() == &buffer);

  Between<std::wstring> wide{FRESH, L"wide", FRESH};
  wide.member.append(40 * one, L'x').insert(wide.member.begin(), L'y');
  sink = *wide.member.rbegin();
  use(wide);
}

static void files() {
  Between<std::fstream> file{FRESH, {}, FRESH};
  file.member.open("streams.tmp", std::ios::in | std::ios::out | std::ios::trunc);
  int *sent = FRESH, *received = nullptr;
  file.member.write(reinterpret_cast<char *>(&sent), sizeof sent).flush();
  std::ifstream in("streams.tmp");
  in.tie(&file.member);
  in.read(reinterpret_cast<char *>(&received), sizeof received);
  expect(in && in.is_open() && in.tie()->good());
  USE(received);
  file.member.close();
  use(file);
  std::remove("streams.tmp");
}

struct Failure : std::runtime_error {
  explicit Failure(int *detail) : std::runtime_error("failure"), detail(detail) {}
  int *detail;
};

static void exceptions() {
  Between<std::exception_ptr> kept{FRESH, nullptr, FRESH};
  try {
    throw Failure(FRESH);
  } catch (const std::exception &error) {
    USE_TEXT(error.what());
    kept.member = std::current_exception();
  }
  try {
    std::rethrow_exception(kept.member);
  } catch (const Failure &failure) {
    USE(failure.detail);
  }
  use(kept);
  std::once_flag flag;
  int *set = FRESH;
  std::call_once(flag, [&] { set = FRESH; });
  USE(set);
  std::promise<int *> promise;
  promise.set_value(FRESH);
  USE(promise.get_future().get());
}

int main() {
  strings();
  files();
  exceptions();
}

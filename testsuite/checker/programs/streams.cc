// Code that the C++ library calls back: stream buffers, threads and futures.
#include "use.h"
#include <future>
#include <mutex>
#include <sstream>
#include <thread>

struct Counter : std::streambuf {
  int *seen = FRESH;
  char area[4];
  Counter() { setp(area, area + sizeof area); }
  int overflow(int c) override { USE(seen), USE_TEXT(pbase()); seen = FRESH; return c; }
};

int main() {
  Counter counter;
  std::ostream out(&counter);
  out << "longer than the area " << 42 << std::endl;
  USE(counter.seen);
  std::istringstream in("several words, one of them longer-than-a-short-string");
  for (std::string word; in >> word;)
    USE_TEXT(word.c_str() + 1);

  std::mutex mutex;
  std::once_flag once;
  int *shared = FRESH;
  std::thread thread([&](int *p) { std::lock_guard lock(mutex); shared = p; }, FRESH);
  thread.join();
  USE(shared);
  std::call_once(once, [&] { shared = FRESH; });
  USE(shared);
  USE(std::async(std::launch::async, [] { return FRESH; }).get());
}

// stream-member.cc: a stream stays apart from the members beside it.
// { dg-variants "-O0" "-O2" "-O0 -std=c++11" "-O2 -std=c++20" }
// { dg-additional-options "-fwhole-program" }
#include <fstream>
#include <string>
#include <lfcpa/probe.h>
int a, b, c;
struct Sink { virtual int *id() { return &b; } };
struct Logger { int *level; Sink *sink; std::ofstream out; };
int main() {
  Sink s;
  Logger l{&a, &s, {}};
  l.out << "hello";
  __lfcpa_show(l.level); // { dg-points-to "a" }
  __lfcpa_show(l.sink->id()); // { dg-points-to "b" }
}

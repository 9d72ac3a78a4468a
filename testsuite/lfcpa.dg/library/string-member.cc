// string-member.cc: a string's text stays apart from the members beside it, whoever defines the string.
// { dg-variants "-O0" "-O2" "-O0 -std=c++11" "-O2 -std=c++20" }
// { dg-additional-options "-fwhole-program" }
#include <string>
#include <lfcpa/probe.h>
int a, b, c;
struct Person { int *before; std::string name; int *after; };
int main(int, char **argv) {
  Person p{&a, "ann", &b};
  p.name += argv[0];
  __lfcpa_show(p.before); // { dg-points-to "a" }
  __lfcpa_show(p.after); // { dg-points-to "b" }
  Person *h = new Person{&b, argv[0], &c};
  h->name = p.name + "x";
  __lfcpa_show(h->before); // { dg-points-to-includes "b" } { dg-points-to-excludes "a, unknown" }
  __lfcpa_show(h->after); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, unknown" }
  delete h;
}

// streams.cc: printing or reading a member lets nothing around it escape.
// { dg-variants "-O0" "-O2" "-O0 -std=c++11" "-O2 -std=c++20" }
// { dg-additional-options "-fwhole-program" }
#include <iostream>
#include <sstream>
#include <string>
#include <lfcpa/probe.h>
int a, b, c;
struct Item { std::string name; int *p; };
struct Tag { char text[8]; int *p; };
struct Count { int n; int *p; };
int main() {
  Item i{"item", &a};
  Tag t{"tag", &b};
  Count k{1, &c};
  std::cout << i.name << ' ' << t.text << ' ' << k.n << std::endl;
  __lfcpa_show(i.p); // { dg-points-to "a" }
  __lfcpa_show(t.p); // { dg-points-to "b" }
  __lfcpa_show(k.p); // { dg-points-to "c" }
  std::istringstream in("7");
  in >> k.n;
  __lfcpa_show(k.p); // { dg-points-to "c" }
}

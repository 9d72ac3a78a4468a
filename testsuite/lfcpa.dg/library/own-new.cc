// own-new.cc: new[], delete[] and std::string use the program's operator new and delete.
// { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <string>
alignas (16) static char pool[1 << 16];
static std::size_t used;
static int a, b, c, *last;
void *operator new (std::size_t n) { last = &b; used += (n + 15) & -16; return pool + sizeof pool - used; }
void operator delete (void *) noexcept { last = &c; }
int main (int argc, char **)
{
  last = &a;
  char *bytes = new char[10];
  __lfcpa_show (last); // { dg-points-to-includes "b" }
  __lfcpa_show (bytes); // { dg-points-to-includes "pool[*]" }
  last = &a;
  delete[] bytes;
  __lfcpa_show (last); // { dg-points-to-includes "c" }
  last = &a;
  std::string text (argc * 100, 'x');
  __lfcpa_show (last); // { dg-points-to-includes "b" }
}

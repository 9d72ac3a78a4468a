/* Text copied into a member array leaves the pointers around it alone. */
/* { dg-options "-fwhole-program" } */
#include <cstring>
#include <lfcpa/probe.h>
int a, b, c;
struct Writer {
  int *first; char small[16]; int *last; unsigned used = 0;
  Writer(int *f, int *l) : first(f), last(l) {}
  void put(const char *s, unsigned n) { if (used + n <= sizeof small) { std::memcpy(small + used, s, n); used += n; } }
};
struct Stack {
  int **mem; int *pool[4]; int *owner; unsigned n = 0;
  Stack(int *o) : mem(pool), owner(o) {}
  void push(int *p) { mem[n++] = p; }
};
int main(int argc, char **argv) {
  Writer w(&a, &b);
  w.put(argv[0], argc);
  __lfcpa_show(w.first); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b, c, unknown" } */
  __lfcpa_show(w.last); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a, c, unknown" } */
  Stack s(&a);
  s.push(&b);
  s.push(&c);
  __lfcpa_show(s.owner); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b, c, unknown" } */
}

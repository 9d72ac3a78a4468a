/* Where a free list mixes hundreds of blocks they are merged, which loses no pointee and is marked. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats -fplugin-arg-liblfcpa-trace" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
void *spare;
#define TEN(m, p) m (p##0) m (p##1) m (p##2) m (p##3) m (p##4) m (p##5) m (p##6) m (p##7) m (p##8) m (p##9)
#define HUNDRED(m, p) TEN (m, p##0) TEN (m, p##1) TEN (m, p##2) TEN (m, p##3) TEN (m, p##4) \
  TEN (m, p##5) TEN (m, p##6) TEN (m, p##7) TEN (m, p##8) TEN (m, p##9)
#define ALL(m) HUNDRED (m, 1) HUNDRED (m, 2) HUNDRED (m, 3) HUNDRED (m, 4) HUNDRED (m, 5) HUNDRED (m, 6)
#define DEFINE(n) struct s##n { struct s##n *self##n; long tag##n; int *out##n; }; \
  int *use##n (size_t size) { struct s##n *p = spare ? spare : malloc (size); spare = p; \
    p->self##n = p; p->out##n = n == 100 ? &a : &b; return p->self##n->out##n; }
#define CALL(n) use##n (argc);
ALL (DEFINE)
int main (int argc, char **argv)
{
  ALL (CALL)
  __lfcpa_show (use100 (argc)); /* { dg-points-to-includes "a" } { dg-points-to-excludes "unknown" } */
  return 0;
}
/* { dg-prune-output "lfcpa: trace" } */
/* { dg-final { scan-output {object heap@\S+: merged with others} } } */
/* { dg-final { scan-stats exact=0 unknown=0 approximated>0 } } */

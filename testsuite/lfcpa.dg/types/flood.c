/* Where merged memory escapes, a large set leaves what has escaped to `unknown`, and keeps the rest. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats -fplugin-arg-liblfcpa-trace" } */
#include <stdlib.h>
#include <lfcpa/probe.h>
int a, own;
void *spare;
void *plugin (void *);
#define TEN(m, p) m (p##0) m (p##1) m (p##2) m (p##3) m (p##4) m (p##5) m (p##6) m (p##7) m (p##8) m (p##9)
#define HUNDRED(m, p) TEN (m, p##0) TEN (m, p##1) TEN (m, p##2) TEN (m, p##3) TEN (m, p##4) \
  TEN (m, p##5) TEN (m, p##6) TEN (m, p##7) TEN (m, p##8) TEN (m, p##9)
#define ALL(m) HUNDRED (m, 1) HUNDRED (m, 2) HUNDRED (m, 3) HUNDRED (m, 4) HUNDRED (m, 5) HUNDRED (m, 6)
#define DEFINE(n) struct s##n { struct s##n *self##n; long tag##n; const int *out##n; }; \
  const int table##n = n; \
  const int *use##n (size_t size) { struct s##n *p = spare ? spare : malloc (size); spare = p; \
    p->self##n = p; p->out##n = &table##n; return p->self##n->out##n; }
#define CALL(n) if (argc == n) found = use##n (argc);
ALL (DEFINE)
static void *same (void *p) { return p; }
static void checked (void *p)
{
  __lfcpa_show (p); /* { dg-points-to-includes "unknown" } { dg-points-to-excludes "null" } */
}
int main (int argc, char **argv)
{
  const int *found = &own;
  spare = plugin (spare);
  ALL (CALL)
  __lfcpa_show (found); /* { dg-points-to-includes "own, unknown" } { dg-points-to-excludes "table345" } */
  __lfcpa_alias (found, &table345); /* { dg-alias may } */
  __lfcpa_alias (found, &a); /* { dg-alias no } */

  /* Null is still followed through tests and calls. */
  void *maybe = argc > 1 ? spare : 0;
  if (maybe)
    {
      checked (maybe);
      __lfcpa_show (same (maybe)); /* { dg-points-to-includes "unknown" } { dg-points-to-excludes "null" } */
    }
  __lfcpa_show (same (maybe)); /* { dg-points-to-includes "null, unknown" } */
  return 0;
}
/* { dg-prune-output "lfcpa: trace" } */
/* { dg-final { scan-output {merged objects have escaped} } } */
/* { dg-final { scan-stats exact=0 larger=0 } } */

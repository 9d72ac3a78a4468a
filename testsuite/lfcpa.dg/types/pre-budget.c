/* Where the pre-analysis passes its budget, the members of large sets escape, and none is lost. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-types=ignore -fplugin-arg-liblfcpa-trace" } */
#include <stdlib.h>
#include <lfcpa/probe.h>
int own, other;
void **spare;
#define TEN(m, p) m (p##0) m (p##1) m (p##2) m (p##3) m (p##4) m (p##5) m (p##6) m (p##7) m (p##8) m (p##9)
#define HUNDRED(m, p) TEN (m, p##0) TEN (m, p##1) TEN (m, p##2) TEN (m, p##3) TEN (m, p##4) \
  TEN (m, p##5) TEN (m, p##6) TEN (m, p##7) TEN (m, p##8) TEN (m, p##9)
#define ALL(m) HUNDRED (m, 1) HUNDRED (m, 2) HUNDRED (m, 3)
#define DEFINE(n) int table##n; \
  void *use##n (size_t size) { void **p = spare ? spare : malloc (size); spare = p; \
    p[n] = &table##n; p[n + 1000] = p[n + 1]; p[n + 1] = p[n + 2]; return p[n + 1001]; }
#define CALL(n) if (argc == n) found = use##n (argc);
ALL (DEFINE)
int main (int argc, char **argv)
{
  void *found = &own;
  ALL (CALL)
  __lfcpa_alias (found, &table345); /* { dg-alias may } */
  __lfcpa_alias (found, &own); /* { dg-alias may } */
  __lfcpa_alias (found, &other); /* { dg-alias no } */
  return 0;
}
/* { dg-prune-output "lfcpa: trace" } */
/* { dg-final { scan-output {the pre-analysis passed its budget} } } */

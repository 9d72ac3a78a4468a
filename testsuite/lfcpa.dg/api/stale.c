/* A later pass gets answers for the statements that are as they were, and for no others. */
/* { dg-variants "-O0" "-O0 --param=ggc-min-expand=0 --param=ggc-min-heapsize=0" } */
/* { dg-additional-plugin "inputs/ask.cc" } */
static int a, b;
void first (void) { int local, *p = &local; *p = 0; }
void test (void)
{
  int *p = &a, *q = &b;
  late_pointees_p: *p = *q; /* { dg-note "pointees: exact <a>." } */
  changed_p_q: *p = 2;      /* { dg-note "changed: unknown <anything>." } */
  copied_p: *p = 3;         /* { dg-note "copied: unknown <anything>." } */
}

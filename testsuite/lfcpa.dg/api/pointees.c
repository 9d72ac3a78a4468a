/* The set of a pointer at a statement, over all contexts and in each. */
/* { dg-additional-plugin "inputs/ask.cc" } */
static int a, b;
static struct { int first, second; } pair;
static void set (int *p)
{
  pointees_p: *p = 1;        /* { dg-note "pointees: exact <a, b>." } */
  each_pointees_p: *p = 2;   /* { dg-note "pointees: exact <a>; exact <b>." } */
}
static void never (int *p)
{
  pointees_p: *p = 1;        /* { dg-note "pointees: exact <>." } */
}
void test (int *given)
{
  set (&a);
  entered_p: set (&b);       /* { dg-note "entered: exact <b>." } */
  pointees_m: ; int *m = &pair.second; /* { dg-note "pointees: exact <pair.second at 4>." } */
  pointees_given: *given = *m; /* { dg-note "pointees: exact <unknown>." } */
}
/* { dg-final { same-assembly } } */

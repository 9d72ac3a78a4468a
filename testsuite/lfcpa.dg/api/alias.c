/* No, may and must. Pointers are compared context by context. */
/* { dg-additional-plugin "inputs/ask.cc" } */
static int a, b;
static void apart (int *p, int *q)
{
  alias_p_q: *p = 0;         /* { dg-note "alias: exact no." } */
  *q = 0;
  alias_p_Aa: *p = 1;        /* { dg-note "alias: exact may." } */
  each_alias_p_Aa: *p = 2;   /* { dg-note "alias: exact must; exact no." } */
}
void test (void)
{
  apart (&a, &b);
  apart (&b, &a);
}

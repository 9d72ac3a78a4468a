/* access-is-use.c: an access of any type through a pointer is a use of that pointer. */
/* { dg-options "-fplugin-arg-liblfcpa-stats" } */
static double d, *pd;
static char c, *pc;
double test (void)
{
  pd = &d;
  pc = &c;
  *pc = 1;
  return *pd;
}
/* { dg-final { scan-stats derefs=2 single=2 unknown=0 } } */

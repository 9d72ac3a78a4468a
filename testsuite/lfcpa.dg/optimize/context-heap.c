/* Two objects from one allocation wrapper stay apart. */
#define APART __attribute__ ((noinline, noclone))
static APART void make (int **out) { *out = __builtin_malloc (sizeof (int)); }
int test (void)
{
  int *p, *q;
  make (&p);
  make (&q);
  *p = 1;
  *q = 2;
  return *p;
}
/* { dg-final { removed {= \*p\.} } } */
/* { dg-final { scan-tree-dump "return 1;" optimized } } */

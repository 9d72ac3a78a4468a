/* What GCC knows and we do not is kept, in functions that get our sets: restrict, also for
   the vectorizer, and that a fresh object differs from an older one of the same site. */
/* { dg-additional-options "-ftree-vectorize -fdump-tree-vect-details" } */
#define APART __attribute__ ((noinline, noclone))
static int a, b;
static APART int *same (int *p) { return p; }
void impossible (void);
static APART void restricted (int *__restrict p, int *__restrict q)
{
  *same (&a) = 0;
  *p = 1;
  *q = 2;
  if (*p != 1)
    impossible ();
}
static APART int *fresh (int *older)
{
  int *p = __builtin_malloc (sizeof *p);
  *older = 1;
  *p = 2;
  if (*older != 1)
    impossible ();
  return p;
}
void add (int *__restrict to, const int *__restrict from)
{
  for (int i = 0; i < 1024; ++i)
    to[i] += from[i];
  *same (&b) = 0;
}
void test (int n)
{
  restricted (n ? &a : &b, n ? &b : &a);
  for (int *p = &a; n--;)
    p = fresh (p);
}
/* { dg-final { scan-tree-dump-not "impossible" optimized } } */
/* { dg-final { scan-tree-dump "LOOP VECTORIZED" vect } } */
/* { dg-final { scan-tree-dump-not "versioning for alias required" vect } } */

/* The load in the loop is reached only while current is &a. GCC hoists it, and then uses it
   for the load after the loop as well. */
/* { dg-do run } */
/* { dg-variants "-O2" "-O3 -fwhole-program" "-O2 -fipa-pta" } */
#define APART __attribute__ ((noinline, noclone))
static int a, b, count, *current;
static APART int test (int *flag, int n)
{
  do
    if (flag)
      {
        *flag = n;
        count += *current;
      }
  while (--n);
  b = 1;
  *current = 2;
  return b;
}
volatile int three = 3;
int main (void)
{
  int flag;
  current = &a;
  if (test (&flag, three) != 1)
    return 1;
  current = &b;
  return test (0, three) != 2;
}

/* header.c: a wrapper that puts a header before the block still gives each call its object. */
#include <lfcpa/probe.h>
#include <stdlib.h>
static int a, b;
static void *sized (size_t n)
{
  size_t *block = malloc (sizeof *block + n);
  *block = n;
  return block + 1;
}
void test (void)
{
  int **one = sized (8), **two = sized (8);
  *one = &a;
  *two = &b;
  __lfcpa_show (*one); /* { dg-points-to "a" } */
}

/* From GCC 15, two pointers are unequal if their sets do not meet.  Functions and literals are in
   no set of GCC's, and two of our objects can have one address.  */
/* { dg-do run } */
#include <stdlib.h>
#define APART __attribute__ ((noipa))
static void function (void) {}
static APART const void *same (const void *p) { return p; }
static APART void *block (void) { return malloc (64); }
static APART void *shrunk (void *p) { return realloc (p, 60); }
static APART int equal (volatile long a, volatile long b) { return a == b; }
static APART int coin (void) { return 1; }
static void other (void) {}

int main (void)
{
  if (same (function) != same (function))
    abort ();
  void (*chosen) (void) = coin () ? function : other;
  if (same (function) != chosen)
    abort ();

  const char *text = "text";
  if (same (text) != same (text))
    abort ();
  const char *one = same ("twice");
  const char *two = same ("twice");
  if ((one == two) != equal ((long) one, (long) two))
    abort ();
  const char *either = coin () ? text : "else";
  if (same (text) != either)
    abort ();

  void *before = block ();
  long address = (long) before;
  void *after = shrunk (before);
  if ((before == after) != equal (address, (long) after))
    abort ();
  return 0;
}

/* An escaped heap object that can point to many others.  */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct box { void *any; int *p; void (*run) (int *); void *(*make) (size_t); };
void external (struct box *);
static int a, b, c;
static struct box *crowded (void)
{
  static const char *const words[] = { "a", "b", "c", "d", "e", "f", "g", "h", "i",
                                       "j", "k", "l", "m", "n", "o", "p", "q", "r" };
  struct box *box = calloc (1, sizeof *box);
  box->any = (void *) words[rand ()];
  box->p = &a;
  return box;
}

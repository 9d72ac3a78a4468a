/* A recursion that links its frames into a list, in any order.  */
#include <lfcpa/probe.h>
struct frame { struct frame *next; };
volatile int choice;
static struct frame *top;

static void walk (void);

#define LINKS(name) \
  static void name (void) { struct frame f = { top }; top = &f; walk (); top = f.next; }
LINKS (a) LINKS (b) LINKS (c) LINKS (d) LINKS (e)

static void walk (void)
{
  for (struct frame *p = top; p; p = p->next)
    continue;
  switch (choice)
    {
    case 0: a (); break;
    case 1: b (); break;
    case 2: c (); break;
    case 3: d (); break;
    case 4: e (); break;
    }
}

static int x, y, *other;
static void set (int *p) { other = p; }

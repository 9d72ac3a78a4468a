/* member-names.c: a struct that is only reached through a member still names its own. */
/* { dg-do link } */
/* { dg-variants "-O0 -flto" "-O2 -flto" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct leaf { long n; int *p; };
struct root { struct leaf *leaf; } root;
__attribute__ ((noipa)) static void grow (void) { root.leaf = malloc (sizeof (struct leaf)); }
int main (void)
{
  grow ();
  __lfcpa_show (&root.leaf->p); /* { dg-points-to "heap@.-4.p" } */
}
/* { dg-final { same-assembly } } */

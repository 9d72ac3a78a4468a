/* newest.c: the details name the newest block's cells apart, and the summary joins them. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-dump=details" } */
#include <stdlib.h>
struct node { int *data; } *all[8];
int a, b;
int main (int count, char **arguments)
{
  while (count--)
    {
      struct node *n = malloc (sizeof *n);
      all[count] = n;
      n->data = &a;
    }
  return *all[0]->data;
}
/* { dg-final { scan-dump -text "Def = {newest heap@newest.c:10.data}  Kill = {newest heap@newest.c:10.data}" } } */
/* { dg-final { scan-dump {live +(.*\n +)*heap@newest.c:10.data -> \{a\}} } } */
/* { dg-final { scan-dump-not {\n +(live +)?newest heap} } } */

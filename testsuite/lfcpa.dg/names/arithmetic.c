/* arithmetic.c: names of what pointer arithmetic reaches. */
/* { dg-options "-w" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct pair { int *f, *g; } two;
struct { int *next; char buffer[16]; } io;
struct list { long n; int *item[]; };
int row[4];
void test (int i)
{
  struct pair *many = malloc (i * sizeof *many);
  struct list *list = malloc (sizeof *list + i * sizeof (int *));
  void *raw = malloc (i);
  const char *text = "text";
  char *cursor = io.buffer;
  int *start = row, **member = &two.f;
  __lfcpa_show (&many[i].g);     /* { dg-points-to "heap@arithmetic.c:11[*].g" } */
  __lfcpa_show (&many[2]);       /* { dg-points-to "heap@arithmetic.c:11[2]" } */
  __lfcpa_show (&list->item[i]); /* { dg-points-to "heap@arithmetic.c:12.item[*]" } */
  __lfcpa_show (raw + i);        /* { dg-points-to "heap@arithmetic.c:13" } */
  __lfcpa_show (text + i);       /* { dg-points-to "string@arithmetic.c:14" } */
  __lfcpa_show (cursor + i);     /* { dg-points-to "io.buffer[*]" } */
  __lfcpa_show (member + i);     /* { dg-points-to "two.f, two.g" } */
  __lfcpa_show (member + 3);     /* { dg-points-to "two+24" } */
  __lfcpa_show (start + 4);      /* { dg-points-to "row[4]" } */
  __lfcpa_show (i ? start + i : start + 1); /* { dg-points-to "row[*]" } */
}

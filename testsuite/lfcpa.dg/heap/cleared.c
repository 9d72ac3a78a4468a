/* cleared.c: memset writes every member, wherever the block and its size come from. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
#include <string.h>
struct pair { int *first, *second; } *pairs[2];
struct large { char text[4000]; int *last; } *larges[2];
static void *system_alloc (void *user, size_t size) { return malloc (size); }
void *(*hook) (void *, size_t);
static void *allocate (void *user, size_t size) { return hook (user, size); }
int a, b;
static void by_distance (int count)
{
  int *from[2] = { &a, &b }, *to[2] = { 0, 0 };
  char *end = (char *) (from + count);
  size_t size = end - (char *) from;
  memcpy (to, from, size);
  __lfcpa_show (to[1]); /* { dg-points-to-includes "b, null" } */
}
int main (int count, char **arguments)
{
  by_distance (count);
  hook = system_alloc;
  while (count--)
    {
      struct pair *whole = allocate (NULL, sizeof *whole);
      size_t size = sizeof *whole;
      memset (whole, 0, size);
      pairs[0] = whole;

      struct pair *half = allocate (NULL, sizeof *half);
      size = sizeof half->first;
      memset (half, 0, size);
      pairs[1] = half;

      struct large *all = allocate (NULL, sizeof *all);
      memset (all, 0, sizeof *all);
      larges[0] = all;

      struct large *most = allocate (NULL, sizeof *most);
      memset (most, 0, sizeof most->text);
      larges[1] = most;
    }
  __lfcpa_show (pairs[0]->second); /* { dg-points-to "null" } */
  __lfcpa_show (pairs[1]->first); /* { dg-points-to "null" } */
  __lfcpa_show (pairs[1]->second); /* { dg-points-to "?" } */
  __lfcpa_show (larges[0]->last); /* { dg-points-to "null" } */
  __lfcpa_show (larges[1]->last); /* { dg-points-to "?" } */
}

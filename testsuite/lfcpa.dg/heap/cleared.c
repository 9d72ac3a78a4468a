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
int **vectors[2];
struct pair *held[3], **holder;
static void *zeroed (size_t size)
{
  void *block = allocate (NULL, size);
  size_t length = size;
  memset (block, 0, length);
  return block;
}
static void *half_zeroed (size_t size)
{
  void *block = allocate (NULL, size);
  unsigned char cut = size;
  size_t length = cut;
  memset (block, 0, length);
  return block;
}
static void forget (struct pair **pair) { *pair = 0; }
static void publish (void) { held[2] = *holder; }
/* A variable is in memory once its address is used anywhere. */
static void in_variables (void)
{
  struct pair *late = malloc (sizeof *late);
  __lfcpa_show (late->first); /* { dg-points-to-includes "?" } */
  late->first = &a;
  held[0] = late;
  forget (&late);

  struct pair *after = malloc (sizeof *after);
  holder = &after;
  publish ();
  __lfcpa_show (held[2]->first); /* { dg-points-to-includes "?" } */
  after->first = &a;

  struct pair *before;
  holder = &before;
  before = malloc (sizeof *before);
  __lfcpa_show ((*holder)->first); /* { dg-points-to-includes "?" } */
  before->first = &a;

  struct pair *either, *block = malloc (sizeof *block);
  if (rand ())
    either = block;
  else
    holder = &either;
  either = block;
  publish ();
  block->second = &a;
  __lfcpa_show (held[2]->second); /* { dg-points-to-includes "?" } */
}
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

      vectors[0] = zeroed (64 * count);
      vectors[1] = half_zeroed (64 * count);
      in_variables ();
    }
  __lfcpa_show (vectors[0][3]); /* { dg-points-to "null" } */
  __lfcpa_show (vectors[1][3]); /* { dg-points-to "?, null" } */
  __lfcpa_show (held[0]->first); /* { dg-points-to "a" } */
  __lfcpa_show (pairs[0]->second); /* { dg-points-to "null" } */
  __lfcpa_show (pairs[1]->first); /* { dg-points-to "null" } */
  __lfcpa_show (pairs[1]->second); /* { dg-points-to "?" } */
  __lfcpa_show (larges[0]->last); /* { dg-points-to "null" } */
  __lfcpa_show (larges[1]->last); /* { dg-points-to "?" } */
}

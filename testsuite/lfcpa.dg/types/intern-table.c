/* One find-or-create function makes records of several types. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
struct table { void *slot[4]; };
struct parser { void (*start) (void); char *buffer; struct table elements, entities; } parser;
struct element { const char *name; struct parser *owner; };
struct entity { const char *name; char *text; };
void on_start (void) {} char text[8];
void *intern (struct table *t, int i, size_t size)
{
  if (!t->slot[i]) t->slot[i] = calloc (1, size);
  return t->slot[i];
}
int main (int argc, char **argv)
{
  parser.start = on_start;
  struct element *el = intern (&parser.elements, argc, sizeof *el);
  struct entity *en = intern (&parser.entities, argc, sizeof *en);
  el->owner = &parser, en->text = text;
  memcpy (en->text + argc, "abc", argc); /* Text, but it is taken to write anywhere in `parser'. */
  __lfcpa_show (el->owner); /* { dg-points-to-includes "parser" } { dg-points-to-excludes "text, text[0], unknown" } */
  __lfcpa_show (parser.start); /* { dg-points-to "on_start" } */
  parser.start ();
  return 0;
}

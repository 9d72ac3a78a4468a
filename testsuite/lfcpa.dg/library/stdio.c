/* stdio.c: printing lets nothing escape; input puts `unknown` where a pointer is declared. */
/* { dg-variants "-O0" "-O2 -D_FORTIFY_SOURCE=2 -Wno-unused-result" } */
#include <lfcpa/probe.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>
struct record { int count; char name[12]; int *link; };
static int a, b;
void outside (void);
void printing (FILE *file)
{
  int *p = &a;
  char text[32];
  printf ("%p %d\n", (void *) &p, a);
  snprintf (text, sizeof text, "%p", (void *) &p);
  fputs (text, file);
  outside ();
  __lfcpa_show (p); /* { dg-points-to "a" } */
}
void reading (FILE *file, size_t size)
{
  struct record r = { 0, "", &a };
  scanf ("%d %11s", &r.count, r.name);
  fgets (r.name, sizeof r.name, file);
  read (0, r.name, size);
  __lfcpa_show (r.link); /* { dg-points-to "a" } */
  fread (&r, sizeof r, 1, file);
  __lfcpa_show (r.link); /* { dg-points-to "a, unknown" } */
  void *scanned = &a;
  sscanf (r.name, "%p", &scanned);
  __lfcpa_show (scanned); /* { dg-points-to "a, unknown" } */
}
void through_a_pipe (int *ends)
{
  int *cell = &a, **sent = &cell, **received = 0;
  write (ends[1], &sent, sizeof sent);
  read (ends[0], &received, sizeof received);
  *received = &b;
  __lfcpa_alias (cell, &b); /* { dg-alias may } */
}
static void scan (const char *format, ...)
{
  va_list list;
  va_start (list, format);
  vscanf (format, list);
  va_end (list);
}
void listed (void)
{
  void *scanned = &a;
  scan ("%p", &scanned);
  __lfcpa_show (scanned); /* { dg-points-to "a, unknown" } */
}

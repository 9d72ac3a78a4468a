/* bytes-through-pipe.c: a program that has a pipe can read its own pointers into any buffer. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <string.h>
#include <unistd.h>
static int a, b, ends[2];
struct message { int kind; int *p; };
struct reader { int *before; char bytes[64]; int *after; };
static void put (const void *bytes, size_t size) { write (ends[1], bytes, size); }
int main (int argc, char **argv)
{
  pipe (ends);
  struct message sent = { 1, &a }, received;
  struct reader reader = { &b, "", &b };
  put (&sent, sizeof sent);
  read (ends[0], reader.bytes, argc * sizeof sent);
  memcpy (&received, reader.bytes, sizeof received);
  __lfcpa_show (received.p); /* { dg-points-to-includes "a" } */
  __lfcpa_show (reader.after); /* { dg-points-to "b" } */
}

/* memstream.c: closing a memory stream stores its buffer's address again. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdio.h>
int main (void)
{
  char *buffer;
  size_t size;
  FILE *stream = open_memstream (&buffer, &size);
  buffer = 0;
  fclose (stream);
  __lfcpa_show (buffer); /* { dg-points-to "null, unknown" } */
  return 0;
}

/* linked.c: the section reaches a stripped, collected program, with and without -flto. */
/* { dg-do run } */
/* { dg-variants "-O0" "-O2 -flto" "-O2 -flto -ffat-lto-objects" } */
/* { dg-additional-options "-fplugin-arg-liblfcpa-embed -ffunction-sections -Wl,--gc-sections -s" } */
#include <stdio.h>
int main (void)
{
  /* The program counts the frames in its own file, by their magic number. */
  FILE *self = fopen ("/proc/self/exe", "rb");
  unsigned long long window = 0;
  volatile unsigned long long inverted = ~0x894c464350410d0aULL;
  int frames = 0;
  for (int byte; (byte = getc (self)) != EOF;) {
    window = window << 8 | byte;
    frames += ~window == inverted;
  }
  return frames != 1;
}

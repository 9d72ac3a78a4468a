/* section.c: `embed` writes one section that is not allocated, and solves nothing. */
/* { dg-variants "-O0" "-O2 -g" "-O2 -flto" "-O2 -flto -ffat-lto-objects" } */
/* { dg-additional-options "-fplugin-arg-liblfcpa-embed" } */
#include <lfcpa/probe.h>
int *pick (int *p, int *q)
{
  __lfcpa_show (p); /* { dg-bogus "lfcpa" } */
  return p ? p : q;
}
/* { dg-final { scan-assembler-times -text {.pushsection .lfcpa,"",%progbits} 1 } } */

/* overlap-many.c: more distinct sets than a machine word has bits. */
/* { dg-options "-fplugin-arg-liblfcpa-stats" } */
static int common;
#define ONE { static int own; int *p = i ? &own : &common, *q = i ? &own : 0; *q = *p; }
#define TEN ONE ONE ONE ONE ONE ONE ONE ONE ONE ONE
void test (int i)
{
  TEN TEN TEN TEN TEN TEN TEN
  *(i ? &common : 0) = 1;
}
/* Each of 70 stores meets its own load, and the last meets all. */
/* { dg-final { scan-stats pairs=4970 overlap=140 } } */

/* #embed gives one value for many bytes; the pointers around them stay where they are.  */
/* { dg-require-gcc 15 } */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-std=gnu23 -fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
struct file
{
  int *before;
  unsigned char text[300];
  int *after;
};
struct file global = { &a, {
#embed __FILE__ limit (256)
  , 7 }, &b };

int main (void)
{
  struct file local = { &b,
#embed __FILE__ limit (300)
    , &a };
  __lfcpa_show (global.before); /* { dg-points-to "a" } */
  __lfcpa_show (global.after);  /* { dg-points-to "b" } */
  __lfcpa_show (local.before);  /* { dg-points-to "b" } */
  __lfcpa_show (local.after);   /* { dg-points-to "a" } */
}

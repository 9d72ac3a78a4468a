/* A memcpy that GCC has folded brings no member along into a decoder, unless the word stays whole. */
/* { dg-do link } */
/* { dg-options "-O2 -flto -fno-inline" } */
#include <lfcpa/probe.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
int a, b;
struct job { int *out; };
union value { double real; int *cell; } value, whole;
union bits { double real; uint32_t halves[2]; };
static double swapped (const unsigned char *bytes)
{
  uint64_t word;
  memcpy (&word, bytes, sizeof word);
  word = __builtin_bswap64 (word);
  double real;
  memcpy (&real, &word, sizeof real);
  return real;
}
static double either_way (const unsigned char *bytes, int swap)
{
  union bits bits;
  uint64_t word;
  memcpy (&word, bytes, sizeof word);
  memcpy (&bits, &word, sizeof bits);
  if (swap)
    bits.halves[0] = __builtin_bswap32 (word >> 32);
  return bits.real;
}
static double boxed (const unsigned char *bytes)
{
  double real;
  memcpy (&real, bytes, sizeof real);
  return real;
}
static int *swapped_back (const unsigned char *bytes)
{
  uint64_t word;
  memcpy (&word, bytes, sizeof word);
  return (int *) __builtin_bswap64 (__builtin_bswap64 (word));
}
int main (int count, char **arguments)
{
  void *block = calloc (count, 8);
  ((struct job *) block)->out = &a;
  value.cell = &b;
  if (count > 1)
    value.real = count > 3 ? swapped (block) : either_way (block, count > 2);
  __lfcpa_show (value.cell); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a" } */
  whole.real = boxed (block);
  __lfcpa_show (whole.cell); /* { dg-points-to-includes "a" } */
  __lfcpa_show (swapped_back (block)); /* { dg-points-to-includes "a" } */
}

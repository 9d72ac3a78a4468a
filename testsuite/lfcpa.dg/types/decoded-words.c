/* A memcpy that GCC has folded brings no member along through a codec, unless the word stays whole. */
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
static void put (unsigned char *bytes, uint32_t length, double real)
{
  uint64_t word;
  memcpy (&word, &real, sizeof word);
  word = __builtin_bswap64 (word);
  memcpy (bytes, &word, sizeof word);
  length = __builtin_bswap32 (length);
  memcpy (bytes, &length, sizeof length);
}
static void unbox (unsigned char *bytes, double real)
{
  uint64_t word;
  memcpy (&word, &real, sizeof word);
  word &= 0xffffffffffff;
  memcpy (bytes, &word, sizeof word);
}
static void put_halves (unsigned char *bytes, int *pointer)
{
  uint32_t low = (uintptr_t) pointer, high = (uintptr_t) pointer >> 32;
  memcpy (bytes, &low, sizeof low);
  memcpy (bytes + 4, &high, sizeof high);
}
static struct job *job_for (int count)
{
  struct job *job = calloc (count, 8);
  job->out = &b;
  return job;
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

  struct job *encoded = job_for (count), *unboxed = job_for (count), *halved = job_for (count);
  put ((unsigned char *) encoded, (uintptr_t) &a, whole.real);
  __lfcpa_show (encoded->out); /* { dg-points-to-excludes "a" } */
  unbox ((unsigned char *) unboxed, whole.real);
  __lfcpa_show (unboxed->out); /* { dg-points-to-includes "a" } */
  put_halves ((unsigned char *) halved, &a);
  __lfcpa_show (halved->out); /* { dg-points-to-includes "a" } */
}

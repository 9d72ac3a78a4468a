/* Pointers in integers and vectors, and copied byte by byte. */
#include "use.h"
#include <stdint.h>
#include <string.h>

typedef uintptr_t two_words __attribute__((vector_size(16)));
typedef unsigned char bytes16 __attribute__((vector_size(16)));
struct pair { int *p, *q; };
static int numbers[64];
static uintptr_t stored = (uintptr_t)&numbers[3];

static void arithmetic(void) {
  uintptr_t tagged = (uintptr_t)FRESH | 3;
  USE((int *)(tagged & ~(uintptr_t)3)), USE((int *)(tagged - 3)), USE((int *)(tagged ^ 3));
  USE((int *)(tagged >> 2 << 2));
  USE((int *)(((uintptr_t)&numbers[1] + 63) & -(uintptr_t)64));
  USE((int *)(((uintptr_t)&numbers[1] + 15) / 16 * 16));
  USE((int *)(stored + 4 * two));
  int *left = FRESH, *right = FRESH;
  uintptr_t both = (uintptr_t)left ^ (uintptr_t)right;
  USE((int *)(both ^ (uintptr_t)left));
  uintptr_t hidden = ~(uintptr_t)FRESH, negated = -(uintptr_t)FRESH;
  USE((int *)~hidden), USE((int *)-negated);
  uintptr_t whole = (uintptr_t)FRESH;
  uint32_t low = whole, high = whole >> 32;
  USE((int *)((uintptr_t)high << 32 | low));
  uintptr_t swapped = __builtin_bswap64((uintptr_t)FRESH);
  USE((int *)__builtin_bswap64(swapped));
  uintptr_t boxed = (uintptr_t)FRESH | 0xfff8000000000000;
  USE((int *)(boxed & 0xffffffffffff));
  uintptr_t mask = -(uintptr_t)yes;
  USE((int *)(((uintptr_t)FRESH & mask) | ((uintptr_t)FRESH & ~mask)));
  uintptr_t sum;
  __builtin_add_overflow((uintptr_t)numbers, 8, &sum);
  USE((int *)sum);
  unsigned __int128 wide = (unsigned __int128)(uintptr_t)FRESH << 64 | (uintptr_t)FRESH;
  USE((int *)(uintptr_t)wide), USE((int *)(uintptr_t)(wide >> 64));
}

static void distances(void) {
  struct { intptr_t to; } relative;
  int *target = FRESH;
  relative.to = (intptr_t)target - (intptr_t)&relative;
  USE((int *)((intptr_t)&relative + relative.to));
  int *inner = numbers + 9;
  USE(numbers + (inner - numbers));
  int *old = FRESH, *cursor = old, *moved = FRESH;
  cursor += moved - old;
  USE(cursor);
}

static void vectors(void) {
  two_words v = {(uintptr_t)FRESH, (uintptr_t)FRESH};
  two_words w = __builtin_shuffle(v, (two_words){1, 0});
  USE((int *)w[0]), USE((int *)w[one]);
  two_words moved = (two_words){(uintptr_t)numbers, (uintptr_t)numbers} + (two_words){4, 8};
  USE((int *)moved[1]);
  moved[one] = (uintptr_t)FRESH;
  bytes16 raw = (bytes16)moved;
  struct pair out;
  memcpy(&out, &raw, sizeof out);
  USE(out.p), USE(out.q);
  _Complex long z = (long)FRESH;
  __imag__ z = (long)FRESH;
  USE((int *)__real__ z), USE((int *)__imag__ z);
}

static void swap_bytes(void *a, void *b, size_t size) {
  for (unsigned char *x = a, *y = b; size--; x++, y++) {
    unsigned char t = *x;
    *x = *y;
    *y = t;
  }
}

static void bytes(void) {
  struct pair a = {FRESH, FRESH}, b = {FRESH, FRESH}, c;
  swap_bytes(&a, &b, sizeof a);
  USE(a.p), USE(a.q), USE(b.p), USE(b.q);
  struct { int length; char buffer[40]; } message;
  a.q = FRESH;
  memcpy(message.buffer + one, &a, sizeof a);
  for (size_t i = 0; i < sizeof c; i++)
    ((char *)&c)[i] = message.buffer[i + 1];
  USE(c.q);
  unsigned char serial[8];
  uintptr_t in = (uintptr_t)FRESH, out = 0;
  for (int i = 0; i < 8; i++)
    serial[i] = in >> 8 * i;
  for (int i = 0; i < 8; i++)
    out |= (uintptr_t)serial[i] << 8 * i;
  USE((int *)out);
}

int main(void) { arithmetic(), distances(), vectors(), bytes(); }

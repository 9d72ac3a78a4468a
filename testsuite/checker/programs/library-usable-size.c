/* A block can be larger than was asked for. */
#include "use.h"
#include <malloc.h>
#include <string.h>

static int a;

int main(void) {
  int *in[16] = {0, &a}, *out[16] = {0};
  int **block = malloc(sizeof *block);
  const size_t size = malloc_usable_size(block);
  if (size < 2 * sizeof *block || size > sizeof in)
    return 0;
  memcpy(block, in, size);
  memcpy(out, block, size);
  USE(out[1]);
  return out[1] != &a;
}

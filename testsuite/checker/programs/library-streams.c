/* Streams that write the program's memory, or hand it to the program's functions. */
#define _GNU_SOURCE
#include "use.h"
#include <stdio.h>
#include <stdlib.h>

static int a, b, direct;
static char text[] = "hello";

static ssize_t put(void *cookie, const char *bytes, size_t size) {
  USE_TEXT(bytes);
  direct |= bytes == text;
  return size;
}

int main(void) {
  struct { int *p; long rest; } record;
  FILE *memory = fmemopen(&record, sizeof record, "r+");
  record.p = &a;
  int *sent = &b;
  fwrite(&sent, sizeof sent, 1, memory);
  fflush(memory);
  USE(record.p);
  if (record.p != &b)
    abort();
  fclose(memory);

  FILE *own = fopencookie(0, "w", (cookie_io_functions_t){.write = put});
  setvbuf(own, 0, _IONBF, 0);
  fputs(text, own);
  fclose(own);
  return !direct;
}

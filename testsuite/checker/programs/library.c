/* mem*, str*, stdio, sorting and searching, and other calls of the C library. */
#define _GNU_SOURCE
#include "use.h"
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <libgen.h>
#include <locale.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

struct record { int key; int *p, *q; };
static int *at_end;

static void memory(void) {
  struct record a = {1, FRESH, FRESH}, b, c[4] = {{0, FRESH, FRESH}, {0, FRESH, FRESH}};
  USE(((struct record *)memcpy(&b, &a, sizeof a))->q);
  b.p = FRESH;
  memcpy(&b, &a, 4 * one);
  USE(b.p);
  memmove(c + 1, c, two * sizeof *c);
  USE(c[2].p), USE(c[1].q);
  memmove(&c[0].p, &c[0].q, sizeof(int *) * one);
  USE(c[0].p);
  USE(((struct record *)mempcpy(c, &a, sizeof a))->p);
  a.q = FRESH;
  bcopy(&a, &c[3], sizeof a * one);
  USE(c[3].q);
  a.p = FRESH;
  __builtin___memcpy_chk(&b, &a, sizeof a * one, sizeof b);
  memset(&b, 0, 8 * one);
  USE(b.p);
  void *(*volatile copy)(void *, const void *, size_t) = memcpy;
  a.p = FRESH;
  copy(&b, &a, sizeof a);
  USE(b.p);
}

static void strings(void) {
  struct { int n; char text[24]; } s = {0, "12 ab,cd;ef/gh"};
  char buffer[40], *end, *state, *rest = buffer;
  USE_TEXT(strchr(s.text, 'b')), USE_TEXT(strrchr(s.text, 'c')), USE_TEXT(strchrnul(s.text, 'z'));
  USE_TEXT(strstr(s.text, "cd")), USE_TEXT(strpbrk(s.text, ";")), USE_TEXT(memchr(s.text, 'e', 14));
  USE_TEXT(memrchr(s.text, 'e', 14)), USE_TEXT(memmem(s.text, 14, "ef", 2));
  USE_TEXT(strcpy(buffer, s.text)), USE_TEXT(stpcpy(buffer + 1, s.text)), USE_TEXT(strcat(buffer, "x"));
  USE_TEXT(memccpy(buffer, s.text, ',', 14)), USE_TEXT(basename(s.text));
  strtol(s.text, &end, 10), USE_TEXT(end);
  strtod(buffer, &end), USE_TEXT(end);
  USE_TEXT(strsep(&rest, " ")), USE_TEXT(rest);
  USE_TEXT(strtok_r(rest, ",", &state)), USE_TEXT(strtok_r(NULL, ",", &state));
  USE_TEXT(strtok(s.text, " ")), USE_TEXT(strtok(NULL, ","));
  USE_TEXT(dirname(strcpy(buffer, "name")));
}

static void streams(void) {
  static char own_buffer[BUFSIZ];
  char line[40], *allocated;
  int *sent = FRESH, *received, ends[2];
  FILE *file = tmpfile();
  setvbuf(file, own_buffer, _IOFBF, sizeof own_buffer);
  fputs("line\n", file);
  putc_unlocked('\n', file);
  rewind(file);
  USE_TEXT(fgets(line, sizeof line, file));
  sink = getc_unlocked(file);
  fclose(file);
  sscanf("word", "%ms", &allocated), USE_TEXT(allocated);
  if (pipe(ends) == 0 && write(ends[1], &sent, sizeof sent) > 0 &&
      read(ends[0], &received, sizeof received) > 0)
    USE(received);
}

static int by_key(const void *a, const void *b) {
  const struct record *left = a, *right = b;
  USE(left->p), USE(right->p);
  return left->key - right->key;
}
static int by_key_with(const void *a, const void *b, void *extra) { USE(extra); return -by_key(a, b); }

static void sorting(void) {
  struct record r[3] = {{3, FRESH, FRESH}, {1, FRESH, FRESH}, {2, FRESH, FRESH}}, key = {3, FRESH};
  qsort(r, 3, sizeof *r, by_key);
  USE(r[0].q), USE(r[2].p);
  USE(((struct record *)bsearch(&key, r, 3, sizeof *r, by_key))->q);
  qsort_r(r, 3, sizeof *r, by_key_with, FRESH);
  USE(r[1].q);
  void *tree = NULL;
  tsearch(&r[0], &tree, by_key), tsearch(&r[1], &tree, by_key);
  USE((*(struct record **)tfind(&key, &tree, by_key))->q);
}

static void process(void) {
  static char setting[] = "SETTING=1";
  putenv(setting);
  USE_TEXT(getenv("SETTING")), USE_TEXT(environ[0]), USE_TEXT(strerror(errno = EINVAL));
  USE_TEXT(setlocale(LC_ALL, NULL)), USE_TEXT(localeconv()->decimal_point);
  sink = isalpha(one) + toupper(two);
  struct tm parts;
  time_t now = 0;
  USE(&gmtime(&now)->tm_year), USE_TEXT(localtime_r(&now, &parts)->tm_zone), USE_TEXT(ctime(&now));
  USE_TEXT(readdir(opendir("."))->d_name);
  char value[] = "value", *arguments[] = {"program", "-x", value, NULL};
  if (getopt(3, arguments, "x:") == 'x')
    USE_TEXT(optarg);
}

static void finish(void) { USE(at_end); }
static void finish_with(int status, void *argument) { USE(argument); at_end = FRESH; }

int main(void) {
  atexit(finish), on_exit(finish_with, FRESH);
  memory(), strings(), streams(), sorting(), process();
  at_end = FRESH;
  exit(0);
}

/* system-calls.c: what real programs import lets nothing escape, and hands back what it was given. */
/* { dg-variants "-O0" "-O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64 -Wno-unused-result" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <error.h>
#include <fcntl.h>
#include <iconv.h>
#include <lfcpa/probe.h>
#include <obstack.h>
#include <pwd.h>
#include <regex.h>
#include <search.h>
#include <spawn.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>
#define obstack_chunk_alloc malloc
#define obstack_chunk_free free
int a, b;
char in[16], out[16], strings[512];
struct { int pending; int *link; char name[16]; struct winsize size; fd_set set; } s = { 0, &a };
long __isoc23_strtol (const char *, char **, int);
void outside (void);
static int compare (const void *left, const void *right) { return left != right; }
int main (int argc, char **argv)
{
  ioctl (0, FIONREAD, &s.pending);
  ioctl (0, TIOCGWINSZ, &s.size);
  error (0, 0, "%s", s.name);
  FD_SET (argc, &s.set);
  readlinkat (AT_FDCWD, s.name, s.name, sizeof s.name);
  utimensat (AT_FDCWD, s.name, 0, 0);
  regex_t pattern;
  regcomp (&pattern, s.name, 0);
  regexec (&pattern, s.name, 0, 0, 0);
  char *arguments[] = { s.name, 0 };
  posix_spawnp (0, s.name, 0, 0, arguments, environ);
  struct iovec vectors[] = { { s.name, sizeof s.name } };
  syscall (SYS_readv, 0, vectors, 1);
  __fpending (stdout);
  outside ();
  __lfcpa_show (s.link); /* { dg-points-to "a" } */

  struct epoll_event wanted = { EPOLLIN, { .ptr = &b } }, events[4];
  epoll_ctl (3, EPOLL_CTL_ADD, 0, &wanted);
  epoll_wait (3, events, 4, -1);
  __lfcpa_show (events[argc].data.ptr); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a" } */

  char *from = in, *to = out, *end;
  size_t left = 16, room = 16;
  iconv (iconv_open ("UTF-8", "LATIN1"), &from, &left, &to, &room);
  __lfcpa_show (to); /* { dg-points-to "out[*]" } */
  __isoc23_strtol (in, &end, 10);
  __lfcpa_show (end); /* { dg-points-to "in[*]" } */

  struct passwd user = { 0 }, *found;
  getpwuid_r (0, &user, strings, sizeof strings, &found);
  __lfcpa_show (user.pw_dir); /* { dg-points-to "null, strings[*]" } */

  void *tree = 0;
  tsearch (&b, &tree, compare);
  __lfcpa_show (*(int **) tfind (&a, &tree, compare)); /* { dg-points-to "?, b" } */

  struct obstack stack;
  obstack_init (&stack);
  int **cell = obstack_alloc (&stack, sizeof *cell);
  *cell = &b;
  __lfcpa_show (*cell); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a" } */
  __lfcpa_show (sbrk (16)); /* { dg-points-to "<break>" } */
}

/* newer-functions.c: functions of recent C libraries have models, with the library's type alone. */
/* { dg-additional-options "-fwhole-program -fno-builtin" } */
#include <lfcpa/probe.h>
#include <spawn.h>
#include <stddef.h>
#include <stdlib.h>
struct open_how { unsigned long long flags, mode, resolve; };
size_t strlcpy (char *, const char *, size_t), strlcat (char *, const char *, size_t);
size_t wcslcpy (wchar_t *, const wchar_t *, size_t);
void free_sized (void *, size_t), free_aligned_sized (void *, size_t, size_t);
void *memset_explicit (void *, int, size_t);
int openat2 (int, const char *, const struct open_how *, size_t);
int pidfd_spawn (int *, const char *, const posix_spawn_file_actions_t *,
                 const posix_spawnattr_t *, char *const *, char *const *);

/* These are the program's own. */
struct node { int *item; };
void wcslcat (struct node *, struct node *, size_t);
int parity (struct node *), popcount (struct node *);

static int a;
int main (void)
{
  struct node one = { &a }, two = { &a }, three = { &a }, secret = { &a };
  struct { char name[8]; wchar_t wide[8]; struct open_how how; int fd, *item; } s = { .item = &a };
  char *arguments[] = { s.name, 0 };
  int **block = malloc (sizeof *block), **aligned = aligned_alloc (8, 8), *kept = &a;
  *block = *aligned = (int *) &kept;
  strlcpy (s.name, "x", 8), strlcat (s.name, "y", 8), wcslcpy (s.wide, L"z", 8);
  openat2 (0, s.name, &s.how, sizeof s.how);
  pidfd_spawn (&s.fd, s.name, 0, 0, arguments, arguments + 1);
  free_sized (block, sizeof *block), free_aligned_sized (aligned, 8, 8);
  memset_explicit (&secret, 0, sizeof secret);
  wcslcat (&one, 0, 1), parity (&two), popcount (&three);
  __lfcpa_show (s.item);       /* { dg-points-to "a" } */
  __lfcpa_show (kept);         /* { dg-points-to "a" } */
  __lfcpa_show (arguments[1]); /* { dg-points-to "null" } */
  __lfcpa_show (secret.item);  /* { dg-points-to "null" } */
  __lfcpa_show (one.item);     /* { dg-points-to "a, unknown" } */
  __lfcpa_show (two.item);     /* { dg-points-to "a, unknown" } */
  __lfcpa_show (three.item);   /* { dg-points-to "a, unknown" } */
}

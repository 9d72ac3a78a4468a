/* named-memory.c: the library's memory has names, and leads only to more of its own. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <ctype.h>
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <grp.h>
#include <lfcpa/probe.h>
#include <netdb.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
char mine[] = "A=1";
FILE *outside (void);
int main (int argc, char **argv, char **envp)
{
  FILE *given = outside ();
  errno = 0;
  __lfcpa_show (&errno); /* { dg-points-to "<errno>" } */
  __lfcpa_show (argv[1]); /* { dg-points-to "<argv text>, null" } */
  __lfcpa_show (envp); /* { dg-points-to "<environ>" } */
  __lfcpa_show (environ[0]); /* { dg-points-to "<environ text>, null" } */
  __lfcpa_show (stdout); /* { dg-points-to "<FILE>" } */
  __lfcpa_show (fopen (argv[1], "r")); /* { dg-points-to "<FILE>, null" } */
  __lfcpa_alias (given, stderr); /* { dg-alias may } */
  __lfcpa_show (*__ctype_b_loc ()); /* { dg-points-to "<ctype table>" } */
  __lfcpa_show (strerror (argc)); /* { dg-points-to "<strerror text>" } */
  __lfcpa_show (dlerror ()); /* { dg-points-to "<dlerror text>, null" } */
  __lfcpa_show (readdir (opendir ("."))->d_name); /* { dg-points-to "<dirent>, null" } */
  getopt (argc, argv, "x:");
  __lfcpa_show (optarg); /* { dg-points-to "<argv text>, null" } */

  time_t now = time (0);
  struct tm copy = *localtime (&now), filled = { 0 };
  __lfcpa_show (copy.tm_zone); /* { dg-points-to "<tm text>, null" } */
  gmtime_r (&now, &filled);
  __lfcpa_show (filled.tm_zone); /* { dg-points-to "<tm text>, null" } */
  __lfcpa_show (getgrgid (0)->gr_mem[0]); /* { dg-points-to "<group text>, null" } */
  struct addrinfo *list = 0;
  getaddrinfo (0, "80", 0, &list);
  __lfcpa_show (list->ai_next); /* { dg-points-to "<addrinfo>, null" } */

  struct passwd *user = getpwuid (0);
  __lfcpa_show (user->pw_dir); /* { dg-points-to "<passwd text>, null" } */
  user->pw_dir = mine;
  __lfcpa_show (user->pw_dir); /* { dg-points-to "<passwd text>, mine[0], null" } */
  putenv (mine);
  __lfcpa_show (getenv ("A")); /* { dg-points-to "<environ text>, mine[*], null" } */
}

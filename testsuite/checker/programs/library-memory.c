/* The library's own memory, and what the program puts there. */
#define _GNU_SOURCE
#include "use.h"
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <getopt.h>
#include <grp.h>
#include <locale.h>
#include <netdb.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static void environment(char **envp) {
  static char first[] = "A=1", added[] = "C=4";
  static char *mine[] = {first, 0};
  for (; *envp; ++envp)
    USE_TEXT(*envp);
  environ = mine;
  mine[0] = first;
  setenv("A", "2", 1);
  USE_TEXT(mine[0]);
  if (mine[0] == first)
    abort();
  environ = mine;
  setenv("B", "3", 1);
  if (environ == mine)
    abort();
  putenv(added);
  USE_TEXT(environ[0]), USE_TEXT(environ[2]), USE_TEXT(getenv("B")), USE_TEXT(getenv("C"));
  unsetenv("A");
  USE_TEXT(environ[1]);
}

static void records(void) {
  static const char zone[] = "X";
  struct tm parsed = {.tm_zone = zone};
  strptime("1000", "%s", &parsed);
  USE_TEXT(parsed.tm_zone);
  if (parsed.tm_zone == zone)
    abort();
  time_t start = 0;
  struct tm copy = *localtime(&start);
  USE_TEXT(copy.tm_zone), USE_TEXT(localeconv()->decimal_point), USE_TEXT(tzname[0]);
  struct passwd *user = getpwuid(0), own, *found;
  if (user) {
    USE_TEXT(user->pw_dir);
    user->pw_dir = (char *)zone;
    USE_TEXT(user->pw_dir);
  }
  char strings[4096];
  if (getpwuid_r(0, &own, strings, sizeof strings, &found) == 0 && found)
    USE_TEXT(found->pw_name);
  struct group team, *got;
  if (getgrgid_r(0, &team, strings, sizeof strings, &got) == 0 && got)
    sink = got->gr_mem[0] != 0;
  struct addrinfo hints = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV}, *list;
  if (getaddrinfo("127.0.0.1", "1", &hints, &list) == 0)
    for (; list; list = list->ai_next)
      sink = list->ai_addr->sa_family;
}

static void options(char *name) {
  char loose[] = "loose", option[] = "-xvalue";
  char *arguments[] = {name, loose, option, 0};
  while (getopt(3, arguments, "x:") == 'x')
    USE_TEXT(optarg);
  USE_TEXT(arguments[1]), USE_TEXT(arguments[2]);
}

int main(int argc, char **argv, char **envp) {
  USE_TEXT(argv[0]), USE_TEXT(program_invocation_short_name), USE_TEXT(strerror(argc));
  errno = isalpha(argv[0][0]) + toupper(argc);
  USE(&errno);
  DIR *folder = opendir(".");
  USE_TEXT(readdir(folder)->d_name);
  closedir(folder);
  environment(envp);
  records();
  options(argv[0]);
  return 0;
}

/* measure-wpa FILE COMMAND...: a wrapper for the whole-program step of an LTO link. It writes the
   step's CPU seconds and peak kilobytes to FILE if the step succeeds, and then fails on purpose,
   so that the link stops before the slow code generation. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

int main(int argc, char **argv) {
  if (argc < 3)
    return 2;
  pid_t child = fork();
  if (child == 0) {
    execvp(argv[2], argv + 2);
    _exit(127);
  }
  int status;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
    return 2;
  FILE *file = fopen(argv[1], "w");
  if (!file)
    return 2;
  fprintf(file, "%f %ld\n", seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss);
  fclose(file);
  return 1;
}

/* Functions that are active twice without calling themselves, and state that outlasts a call. */
#define _GNU_SOURCE
#include "use.h"
#include <dlfcn.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define HIDE(p) ({ __auto_type hidden = (p); __asm__("" : "+r"(hidden)); hidden; })
static int **outer_cell, *global, depth;

static void through_outside(void) {
  int *local = FRESH, *row[2] = {FRESH, FRESH};
  if (depth++ == 0) {
    outer_cell = &local;
    row[1] = FRESH;
    HIDE(&through_outside)();
  } else {
    *outer_cell = FRESH;
    USE(local);
    local = row[1] = FRESH;
    USE(*outer_cell);
  }
  USE(local), USE(row[1]);
}

static pthread_barrier_t barrier;
static int **_Atomic cells[2];
static void *twin(void *which) {
  int *local = FRESH;
  cells[which != 0] = &local;
  pthread_barrier_wait(&barrier);
  if (which)
    *cells[0] = FRESH;
  pthread_barrier_wait(&barrier);
  USE(local);
  return 0;
}

static sigjmp_buf recovery;
static void on_fault(int number) { siglongjmp(recovery, 1); }
static void faults(void) {
  static int *progress;
  static volatile int zero;
  signal(SIGSEGV, on_fault), signal(SIGFPE, on_fault);
  progress = FRESH;
  if (!sigsetjmp(recovery, 1)) {
    *(int *volatile *)&progress = FRESH;
    *(volatile int *)(long)zero = 1;
    *(int *volatile *)&progress = FRESH;
  }
  USE(progress);
  signal(SIGSEGV, SIG_DFL);
}

static void in_child(void) { global = FRESH; }
static void processes(void) {
  global = FRESH;
  pthread_atfork(in_child, 0, 0);
  if (fork() == 0)
    USE(global), _exit(0);
  wait(0);
  USE(global);
  if (vfork() == 0)
    *(int *volatile *)&global = FRESH, _exit(0);
  wait(0);
  USE(global);
}

static int *counter(void) {
  static int *kept;
  int *was = kept;
  kept = FRESH;
  return was ? was : FRESH;
}

static void scopes(void) {
  int **previous = 0, *outside = FRESH;
  for (int i = 0; i < 3; i++) {
    int *inner = FRESH, **heap = malloc(sizeof *heap);
    *heap = i ? FRESH : FRESH;
    if (previous)
      USE(*previous);
    previous = heap;
    int **either = i ? &inner : &outside;
    *either = FRESH;
    USE(inner), USE(outside), USE(counter());
  }
}

int main(void) {
  pthread_t thread;
  through_outside();
  pthread_barrier_init(&barrier, 0, 2);
  pthread_create(&thread, 0, twin, &thread), twin(0), pthread_join(thread, 0);
  faults(), processes(), scopes();
  void *(*copy)(void *, void *, size_t) = dlsym(RTLD_DEFAULT, "memcpy");
  int *from = FRESH, *to = FRESH;
  copy(&to, &from, sizeof to);
  USE(to);
}

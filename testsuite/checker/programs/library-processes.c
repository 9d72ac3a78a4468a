/* Pointers that come by way of the kernel: shared pages, pipes, epoll and a fault's address. */
#define _GNU_SOURCE
#include "use.h"
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static int a, b, c, d, e, f;
struct message { int kind; int *p; };

static void expect(int *found, int *wanted) {
  USE(found);
  if (found != wanted)
    abort();
}

static void shared(void) {
  int **slot = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  slot[3] = &a;
  if (fork() == 0) {
    slot[3] = &b;
    _exit(0);
  }
  wait(0);
  expect(slot[3], &b);
  const int file = memfd_create("pages", 0);
  ftruncate(file, 4096);
  int **first = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  int **second = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  *(int *volatile *)first = &c;
  expect(*(int *volatile *)second, &c);
}

static void piped(void) {
  int ends[2];
  pipe(ends);
  struct message sent = {1, &d}, received;
  char bytes[sizeof sent];
  memcpy(bytes, &sent, sizeof sent);
  write(ends[1], bytes, sizeof bytes);
  struct epoll_event wanted = {EPOLLIN, {.ptr = &e}}, events[2];
  const int poller = epoll_create1(0);
  epoll_ctl(poller, EPOLL_CTL_ADD, ends[0], &wanted);
  epoll_wait(poller, events, 2, -1);
  expect(events[0].data.ptr, &e);
  read(ends[0], &received, sizeof received);
  expect(received.p, &d);
}

static void on_fault(int number, siginfo_t *info, void *context) {
  int **at = info->si_addr;
  mprotect(at, 4096, PROT_READ | PROT_WRITE);
  *at = &f;
}

static void faulted(void) {
  struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_RESETHAND};
  sigaction(SIGSEGV, &action, 0);
  int **page = mmap(0, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  expect(*(int *volatile *)page, &f);
}

int main(void) {
  shared();
  piped();
  faulted();
  return 0;
}

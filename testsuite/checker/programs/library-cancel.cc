// Cancellation unwinds from inside read.
#include "use.h"
#include <pthread.h>
#include <unistd.h>

static int a, b, ends[2];
static bool saw_b;

struct Guard {
  int *current;
  ~Guard() {
    USE(current);
    saw_b = current == &b;
  }
};

static void *work(void *) {
  Guard guard{&a};
  char byte;
  guard.current = &b;
  read(ends[0], &byte, 1);
  guard.current = &a;
  return nullptr;
}

int main() {
  pthread_t thread;
  pipe(ends);
  pthread_create(&thread, nullptr, work, nullptr);
  pthread_cancel(thread);
  pthread_join(thread, nullptr);
  return !saw_b;
}

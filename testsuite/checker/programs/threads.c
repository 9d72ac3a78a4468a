/* Threads, thread-locals, atomics and signal handlers. */
#include "use.h"
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <threads.h>

int a;
static _Thread_local int *own = &a;
static _Thread_local int own_number;
static int *shared, *once_value, *volatile from_handler, *volatile for_handler;
static int *_Atomic published;
static pthread_barrier_t barrier;
static pthread_key_t key;

static void once(void) { once_value = FRESH; }
static void destroy(void *value) { USE(value); }
static void *worker(void *argument) {
  static pthread_once_t flag = PTHREAD_ONCE_INIT;
  int **cell = argument;
  USE(own), USE(*cell);
  own = &own_number;
  shared = FRESH;
  pthread_barrier_wait(&barrier);
  pthread_barrier_wait(&barrier);
  USE(shared), USE(own), USE(*cell);
  *cell = FRESH;
  pthread_once(&flag, once);
  pthread_setspecific(key, FRESH);
  USE(pthread_getspecific(key));
  atomic_store(&published, FRESH);
  return FRESH;
}
static void *exiting(void *argument) {
  pthread_cleanup_push(destroy, FRESH);
  pthread_exit(argument);
  pthread_cleanup_pop(0);
}
static int c11_worker(void *cell) { *(int **)cell = FRESH; return 0; }

static void threads(void) {
  pthread_t thread;
  int *cell = FRESH;
  void *result;
  own = FRESH;
  pthread_key_create(&key, destroy);
  pthread_barrier_init(&barrier, NULL, 2);
  shared = FRESH;
  pthread_create(&thread, NULL, worker, &cell);
  pthread_barrier_wait(&barrier);
  USE(shared);
  shared = FRESH, cell = FRESH;
  pthread_barrier_wait(&barrier);
  while (!atomic_load(&published))
    thrd_yield();
  USE(published), USE(once_value);
  pthread_join(thread, &result);
  USE(result), USE(cell), USE(own);
  pthread_create(&thread, NULL, exiting, FRESH);
  pthread_join(thread, &result);
  USE(result);
  thrd_t other;
  int *filled = 0;
  thrd_create(&other, c11_worker, &filled);
  thrd_join(other, NULL);
  USE(filled);
}

static void atomics(void) {
  static int numbers[4];
  int *cell = FRESH, *expected = FRESH, *walker = numbers;
  USE(__atomic_exchange_n(&cell, FRESH, __ATOMIC_SEQ_CST));
  __atomic_compare_exchange_n(&cell, &expected, FRESH, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
  USE(cell), USE(expected);
  __atomic_compare_exchange_n(&cell, &expected, FRESH, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
  USE(__sync_val_compare_and_swap(&cell, cell, FRESH));
  USE(__sync_lock_test_and_set(&cell, FRESH)), USE(cell);
  USE(__atomic_add_fetch(&walker, sizeof(int), __ATOMIC_RELAXED));
  USE(__atomic_fetch_add(&walker, sizeof(int), __ATOMIC_RELAXED)), USE(walker);
}

static void handler(int number) { USE(for_handler); from_handler = FRESH; }
static void informed(int number, siginfo_t *information, void *context) {
  sink = information->si_signo;
  from_handler = FRESH;
}

static void signals(void) {
  signal(SIGUSR1, handler);
  sigaction(SIGUSR2, &(struct sigaction){.sa_sigaction = informed, .sa_flags = SA_SIGINFO}, NULL);
  for_handler = FRESH, from_handler = FRESH;
  raise(SIGUSR1);
  for_handler = 0;
  USE(from_handler);
  raise(SIGUSR2);
  USE(from_handler);
  for_handler = FRESH;
  signal(SIGUSR1, SIG_DFL)(0);
}

int main(void) { threads(), atomics(), signals(); }

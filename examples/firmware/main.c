/* One task samples the sensors, and one logs them. At the end, each stack's use is printed. */
#include "board.h"

static struct task sampler_task, logger_task;
static uint32_t sampler_stack[128] __attribute__((aligned(8)));
static uint32_t logger_stack[192] __attribute__((aligned(8)));
#define TOP(stack) ((uintptr_t)(stack + COUNT(stack)))

static volatile uint32_t total, rounds;
static void (*volatile posted)(void);
static uint32_t main_used, timer_used, tick_used;
static uintptr_t switch_top;

static void start_driver(const struct driver *driver) { driver->start(); }

static void add_sample(const struct driver *driver) { total += driver->read(); }

static void log_sample(const struct driver *driver) {
  volatile uint32_t history[32];
  for (unsigned i = 0; i < COUNT(history); i++)
    history[i] = driver->read();
  print("%s reads %u\n", driver->name, history[0]);
}

static void log_all(void) { each_driver(log_sample); }

/* Runs in the timer's interrupt, and leaves the work to a task. */
static void timer_expired(void) {
  volatile uint32_t times[8];
  for (unsigned i = 0; i < COUNT(times); i++)
    times[i] = REGISTER(0xe000e018);
  posted = log_all;
}

static void sampler(void *counter) {
  for (;; ++*(volatile uint32_t *)counter)
    each_driver(add_sample);
}

static void logger(void *counter) {
  const uint32_t switch_used = used(main_stack, switch_top);
  /* From here on, the tick takes turns from the tasks too. */
  REGISTER(0xe000e014) = 25000;
  REGISTER(0xe000e010) = 7;
  posted = 0;
  RAISE_TIMER();
  while (!posted || !*(volatile uint32_t *)counter)
    continue;
  posted();

  print("main used %u bytes\n", main_used);
  print("reset used %u bytes\n", main_used + (TOP(main_stack) - main_top));
  print("logger used %u bytes\n", used(logger_stack, TOP(logger_stack)));
  print("sampler used %u bytes\n", used(sampler_stack, TOP(sampler_stack)));
  print("timer_handler used %u bytes\n", timer_used);
  print("tick_handler used %u bytes\n", tick_used);
  print("switch_handler used %u bytes\n", switch_used);
  halt();
}

__attribute__((noinline)) int main(void) {
  each_driver(start_driver);
  on_timer(timer_expired);
  paint(logger_stack, TOP(logger_stack));
  paint(sampler_stack, TOP(sampler_stack));
  task_create(&logger_task, logger_stack + COUNT(logger_stack), logger, (void *)&rounds);
  task_create(&sampler_task, sampler_stack + COUNT(sampler_stack), sampler, (void *)&rounds);
  main_used = used(main_stack, main_top);

  /* The handlers share main's stack, so each is measured alone. */
  const uintptr_t top = switch_top = stack_pointer();
  paint(main_stack, top);
  RAISE_TIMER();
  timer_used = used(main_stack, top);
  paint(main_stack, top);
  RAISE_TICK();
  tick_used = used(main_stack, top);
  paint(main_stack, top);
  YIELD();
  return 0;
}

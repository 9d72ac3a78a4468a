/* Firmware for Arm's MPS2 board with a Cortex-M3, which QEMU emulates as mps2-an385.
   docs/firmware.md walks through it. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define COUNT(array) (sizeof(array) / sizeof(array)[0])

/* startup.c */
extern uint32_t main_stack[256];
extern uintptr_t main_top;
void halt(void) __attribute__((noreturn));

/* drivers.c. The linker gathers the drivers into a table. */
struct driver {
  const char *name;
  void (*start)(void);
  uint32_t (*read)(void);
};
void each_driver(void (*visit)(const struct driver *));
void on_timer(void (*callback)(void));
void timer_handler(void);
void print(const char *format, ...);

/* kernel.c */
struct task {
  uint32_t *saved;
  struct task *next;
};
void task_create(struct task *task, uint32_t *top, void (*run)(void *), void *argument);
void tick_handler(void);
void switch_handler(void);

/* Writes a register that makes an interrupt pending, and waits until that is taken. The
   interrupt puts r0 lowest on the stack, so that must not look like the paint below. */
static inline __attribute__((always_inline)) void pend(uintptr_t address, uint32_t bit) {
  __asm__ volatile("movs r0, #0; str %1, [%0]; dsb; isb"
                   :
                   : "r"(address), "r"(1u << bit)
                   : "r0", "cc", "memory");
}

#define YIELD() pend(0xe000ed04, 28)
#define RAISE_TICK() pend(0xe000ed04, 26)
#define RAISE_TIMER() pend(0xe000e200, 8)

/* A stack is measured by painting it, and seeing later how much of the paint is gone. */
#define PAINT 0xa5a5a5a5

static inline __attribute__((always_inline)) uintptr_t stack_pointer(void) {
  uintptr_t value;
  __asm__ volatile("mov %0, sp" : "=r"(value));
  return value;
}

static inline __attribute__((always_inline)) void paint(volatile uint32_t *stack, uintptr_t top) {
  while ((uintptr_t)stack < top)
    *stack++ = PAINT;
}

static inline __attribute__((always_inline)) uint32_t used(const volatile uint32_t *stack,
                                                           uintptr_t top) {
  while (*stack == PAINT)
    stack++;
  return top - (uintptr_t)stack;
}

#endif

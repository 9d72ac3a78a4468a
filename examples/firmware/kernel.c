/* Tasks in a ring, which take turns at each tick and whenever one yields. */
#include "board.h"

__attribute__((used)) struct task *volatile current;
static struct task *ring;

void task_create(struct task *task, uint32_t *top, void (*run)(void *), void *argument) {
  /* The stack of a task that was interrupted just before its start: r4-r11, r0-r3, r12, lr, pc
     and the status register. */
  uint32_t *saved = top - 16;
  saved[8] = (uintptr_t)argument;
  saved[14] = (uintptr_t)run & ~1u;
  saved[15] = 1u << 24;
  task->saved = saved;
  task->next = ring ? ring->next : task;
  if (ring)
    ring->next = task;
  ring = task;
}

__attribute__((used)) void schedule(void) { current = current ? current->next : ring->next; }

/* Makes the switch pending, once there is a task. */
void tick_handler(void) { REGISTER(0xe000ed04) = current ? 1u << 28 : 0; }

/* PendSV. The first switch comes from main, which is never resumed. */
__attribute__((naked)) void switch_handler(void) {
  __asm__("ldr r1, =current\n"
          "ldr r1, [r1]\n"
          "cbz r1, 1f\n"
          "mrs r0, psp\n"
          "stmdb r0!, {r4-r11}\n"
          "str r0, [r1]\n"
          "1: bl schedule\n"
          "ldr r1, =current\n"
          "ldr r1, [r1]\n"
          "ldr r0, [r1]\n"
          "ldmia r0!, {r4-r11}\n"
          "msr psp, r0\n"
          "mvn lr, #2\n"
          "bx lr\n"
          ".ltorg");
}

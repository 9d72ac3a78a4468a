/* The vector table, and what runs before main. */
#include "board.h"

extern uint32_t _sidata[], _sdata[], _edata[], _sbss[], _ebss[];
int main(void);

uint32_t main_stack[256] __attribute__((section(".stack"), aligned(8)));
uintptr_t main_top;

/* Asks for a reset, on which `qemu-system-arm -no-reboot` exits. */
void halt(void) {
  REGISTER(0xe000ed0c) = 0x05fa0004;
  for (;;)
    continue;
}

void reset(void) {
  for (uint32_t *from = _sidata, *to = _sdata; to < _edata;)
    *to++ = *from++;
  for (uint32_t *to = _sbss; to < _ebss;)
    *to++ = 0;
  main_top = stack_pointer();
  paint(main_stack, main_top);
  main();
  halt();
}

__attribute__((used, section(".isr_vector"))) static const struct {
  uint32_t *stack;
  void (*handlers[24])(void);
} vectors = {main_stack + COUNT(main_stack),
             {reset, [13] = switch_handler, [14] = tick_handler, [23] = timer_handler}};

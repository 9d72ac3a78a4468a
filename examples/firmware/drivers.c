/* Two simulated sensors, a timer and a serial port. */
#include "board.h"

#include <stdarg.h>

#define DRIVER(name)                                                                               \
  __attribute__((used, section("drivers"))) static const struct driver name##_driver = {           \
      #name, name##_start, name##_read}

extern const struct driver __start_drivers[], __stop_drivers[];

void each_driver(void (*visit)(const struct driver *)) {
  for (const struct driver *driver = __start_drivers; driver < __stop_drivers; driver++)
    visit(driver);
}

static uint32_t presses, offset;

static void button_start(void) { presses = 0; }

static uint32_t button_read(void) { return ++presses; }

DRIVER(button);

static uint32_t thermometer_read(void) {
  volatile uint32_t samples[16];
  uint32_t sum = 0;
  for (unsigned i = 0; i < COUNT(samples); i++) {
    samples[i] = 290 + i;
    if (offset)
      YIELD();
    sum += samples[i];
  }
  return sum / COUNT(samples) - offset;
}

static void thermometer_start(void) { offset = thermometer_read() - 21; }

DRIVER(thermometer);

static void (*volatile timer_callback)(void);

void on_timer(void (*callback)(void)) {
  timer_callback = callback;
  REGISTER(0xe000e100) = 1u << 8;
}

void timer_handler(void) { timer_callback(); }

static void put(char letter) {
  REGISTER(0x40004008) = 1;
  do
    YIELD();
  while (REGISTER(0x40004004) & 1);
  REGISTER(0x40004000) = letter;
}

/* Knows %s and %u. */
void print(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  for (; *format; format++)
    if (*format != '%')
      put(*format);
    else if (*++format == 's')
      for (const char *text = va_arg(arguments, const char *); *text; text++)
        put(*text);
    else {
      char digits[10], *last = digits;
      for (unsigned value = va_arg(arguments, unsigned); last == digits || value; value /= 10)
        *last++ = '0' + value % 10;
      while (last > digits)
        put(*--last);
    }
  va_end(arguments);
}

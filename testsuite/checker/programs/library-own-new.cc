// new[] and delete[] call the program's operator new and delete.
#include "use.h"
#include <new>

struct Arena { char *next; };
alignas(16) static char bytes[1 << 20];
static Arena first, second{bytes}, third, *latest = &first;

void *operator new(std::size_t size) {
  latest = &second;
  char *block = second.next;
  second.next += (size + 15) & -16;
  return block;
}

void operator delete(void *block) noexcept {
  USE_TEXT(static_cast<char *>(block));
  latest = &third;
}

int main() {
  latest = &first;
  char *volatile block = new char[10];
  Arena *made = latest;
  USE_TEXT(block);
  sink = made->next != nullptr;
  delete[] block;
  Arena *freed = latest;
  sink = freed->next != nullptr;
  return made != &second || freed != &third;
}

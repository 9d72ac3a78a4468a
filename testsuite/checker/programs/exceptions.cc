// Exceptions carry objects, and the state of the point that they leave.
#include "use.h"
#include <cstdlib>
#include <exception>
#include <new>
#include <stdexcept>

static int *global;
struct Guard {
  int **cell;
  ~Guard() { USE(*cell); *cell = FRESH; }
};
struct Padding { long pad = 0; virtual ~Padding() = default; };
struct Payload { int *p = FRESH; virtual int *get() const { return p; } };
struct Error : Padding, Payload { ~Error() override { USE(p); } };
struct Own : std::runtime_error {
  using runtime_error::runtime_error;
  const char *what() const noexcept override { return "own"; }
};

static void fail(int depth) {
  int *local = FRESH;
  Guard guard{&local};
  global = FRESH;
  if (depth)
    fail(depth - 1);
  else if (yes)
    throw Error();
  global = nullptr;
}

static void kinds() {
  try { throw FRESH; } catch (int *p) { USE(p); }
  try { throw "text"; } catch (const char *p) { USE_TEXT(p); }
  static Error kept;
  try { throw &kept; } catch (Payload *p) { USE(p->get()); }
  try { fail(0); } catch (Payload copy) { USE(copy.get()); }
  try { throw Own("x"); } catch (const std::exception &e) { USE_TEXT(e.what()); }
  try { throw std::logic_error("x"); } catch (const std::exception &e) { USE_TEXT(e.what()); }
  global = FRESH;
  try { sink = !operator new(~0UL / 4 * one); global = nullptr; } catch (std::bad_alloc &) { USE(global); }
}

static void again() {
  std::exception_ptr saved;
  try {
    try { fail(1); } catch (Payload &e) { e.p = FRESH; throw; }
  } catch (...) {
    saved = std::current_exception();
  }
  try { std::rethrow_exception(saved); } catch (const Error &e) { USE(e.p); }
}

int main() {
  int *local = FRESH;
  try {
    Guard guard{&local};
    fail(2);
  } catch (const Payload &e) {
    USE(e.get()), USE(global), USE(local);
  }
  kinds(), again();
  try {
    int numbers[] = {1, 2};
    std::qsort(numbers, 2, sizeof(int), [](const void *, const void *) -> int { fail(0); return 0; });
  } catch (Error &e) {
    USE(e.p), USE(global);
  }
}

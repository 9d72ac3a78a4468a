// A coroutine keeps its locals in a heap frame.
// { dg-options "-std=c++20" }
#include "use.h"
#include <coroutine>

struct Generator {
  struct promise_type {
    int *current = nullptr;
    Generator get_return_object() { return {std::coroutine_handle<promise_type>::from_promise(*this)}; }
    std::suspend_always initial_suspend() { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(int *p) { current = p; return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
  std::coroutine_handle<promise_type> handle;
};

static int a, b;
static Generator produce(int *first) {
  int local = 0;
  co_yield first;
  co_yield &local;
  co_yield &b;
}

int main() {
  auto handle = produce(&a).handle;
  for (handle.resume(); !handle.done(); handle.resume())
    USE(handle.promise().current);
  handle.destroy();
}

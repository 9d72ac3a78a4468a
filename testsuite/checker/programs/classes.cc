// Virtual calls, multiple and virtual inheritance, member pointers, new and delete.
#include "use.h"
#include <new>
#include <typeinfo>

struct Base {
  int *base = FRESH;
  Base() { USE(Base::get()); }
  virtual ~Base() { USE(base); }
  virtual int *get() { return base; }
  virtual Base *self() { return this; }
};
struct Left : virtual Base {
  int *left = FRESH;
  Left() { USE(static_cast<Base *>(this)->get()); }
  int *get() override { return left; }
};
struct Right : virtual Base {
  int *right = FRESH;
  virtual int *other() { return right; }
  int *plain() { return base; }
};
struct Both : Left, Right {
  int *both = FRESH;
  ~Both() override { USE(both); }
  int *other() override { return both; }
  Both *self() override { return this; }
};

struct Tracked {
  Tracked *me = this;
  int *p = FRESH;
  Tracked() = default;
  Tracked(const Tracked &from) : p(from.me->p) {}
  ~Tracked() { USE(me->p); }
};
static Tracked global;
static Tracked make(int *p) { Tracked t; t.p = p; return t; }
static Tracked pass(Tracked t) { return t; }
static int *lazy() { static Tracked once = make(FRESH); return once.me->p; }
static int *threaded() { thread_local Tracked own; return own.me->p; }

struct Pooled {
  int *p = FRESH;
  static void *operator new(std::size_t) { alignas(8) static char pool[64]; return pool + 16; }
  static void operator delete(void *) {}
};
struct alignas(64) Wide { int *p = FRESH; };

static void inheritance(Base *b) {
  USE(b->get()), USE(b->self()->base);
  if (auto *r = dynamic_cast<Right *>(b))
    USE(r->other()), USE(r->right), USE(r->plain());
  USE_TEXT(static_cast<char *>(dynamic_cast<void *>(b)));
  USE_TEXT(typeid(*b).name());
}

static void members(Both *object) {
  int *Both::*field = &Both::left;
  if (yes)
    field = &Both::right;
  object->*field = FRESH;
  USE(object->right);
  int *(Both::*methods[])() = {&Both::other, &Right::plain, &Left::get, &Right::other};
  for (auto method : methods)
    USE((object->*method)());
  int *Right::*narrow = &Right::right;
  int *(Right::*of_base)() = &Right::plain;
  field = narrow, methods[0] = of_base;
  USE(object->*field), USE((object->*methods[0])());
}

int main() {
  Both both;
  Left left;
  Base *heap = new Both;
  inheritance(&both), inheritance(&left), inheritance(heap), members(&both);
  delete heap;
  Tracked *many = new Tracked[two + 1];
  many[two].p = FRESH;
  delete[] many;
  USE(pass(make(FRESH)).me->p), USE(lazy()), USE(threaded());
  global.p = FRESH;
  alignas(Both) char place[sizeof(Both)];
  inheritance(new (place) Right);
  inheritance(new (place) Both);
  USE((new Pooled)->p), USE((new Wide)->p), USE((new (std::nothrow) Tracked)->p);
}

// Lambdas, std::function, smart pointers and the vocabulary types.
#include "use.h"
#include <any>
#include <functional>
#include <memory>
#include <optional>
#include <tuple>
#include <variant>

struct Node : std::enable_shared_from_this<Node> {
  int *p = FRESH;
  std::shared_ptr<Node> next;
  std::weak_ptr<Node> back;
  int *get(int *other) { return no ? other : p; }
  ~Node() { USE(p); }
};
static int *identity(int *p) { return p; }

static void functions() {
  int *by_reference = FRESH, *a = FRESH, *b = FRESH, *c = FRESH;
  Node node;
  std::function<int *(int *)> all[] = {
      identity, [&](int *p) { return by_reference = p; }, [a](int *) { return a; },
      [a, b, c](int *) mutable { std::swap(a, c); return yes ? a : b; },
      std::bind(&Node::get, &node, std::placeholders::_1), +[](int *) { return FRESH; }};
  for (auto copy : all)
    USE(copy(FRESH));
  USE(by_reference);
}

static void owners() {
  auto first = std::make_shared<Node>();
  first->next = std::shared_ptr<Node>(new Node, [p = FRESH](Node *n) { USE(p); delete n; });
  first->next->back = first;
  first->next->p = FRESH;
  USE(first->next->back.lock()->shared_from_this()->next->p);
  auto unique = std::make_unique<int *[]>(3);
  unique[two] = FRESH;
  auto other = std::move(unique);
  USE(other[2]);
}

int main() {
  functions(), owners();
  std::variant<long, int *, std::tuple<int *, int *>> v = FRESH;
  USE(std::get<int *>(v));
  v = std::tuple(FRESH, FRESH);
  auto w = v;
  USE(std::get<1>(std::get<2>(w)));
  std::optional<int *> maybe;
  USE(maybe.value_or(FRESH)), USE(maybe.emplace(FRESH));
  std::any anything = FRESH, copy = anything;
  USE(std::any_cast<int *>(copy));
}

// The standard containers and algorithms.
#include "use.h"
#include <algorithm>
#include <deque>
#include <list>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

template <class Sequence>
static void sequence() {
  Sequence items{FRESH, FRESH};
  for (int i = 0; i < 70; i++)
    items.push_back(FRESH);
  items.insert(std::next(items.begin()), FRESH);
  items.erase(items.begin());
  Sequence copy = items, moved = std::move(copy);
  std::reverse(moved.begin(), moved.end());
  for (int *p : moved)
    USE(p);
}

template <class Map>
static void map() {
  Map items;
  for (int i = 0; i < 30; i++)
    items[i * 7 % 31] = i % 2 ? FRESH : FRESH;
  items.emplace(40, FRESH);
  items.erase(7);
  USE(items.at(40));
  for (auto &[key, p] : items)
    USE(&key), USE(p);
}

int main() {
  sequence<std::vector<int *>>(), sequence<std::deque<int *>>(), sequence<std::list<int *>>();
  map<std::map<int, int *>>(), map<std::unordered_map<int, int *>>();
  std::vector<std::pair<std::string, int *>> named;
  for (int i = 0; i < 20; i++)
    named.emplace_back(std::string(i * 13 % 40 + 1, 'a') + "b", i % 2 ? FRESH : FRESH);
  std::sort(named.begin(), named.end());
  for (auto &[name, p] : named)
    USE_TEXT(&name.back()), USE(p);
}

// What the C++ library does out of line to strings, lists and trees.
#include "use.h"
#include <list>
#include <map>
#include <string>

static void ends(const std::string &s) { USE_TEXT(s.data()), USE_TEXT(&s.back()), USE_TEXT(&*s.rbegin()); }

static void strings() {
  std::string small = "ab", large(40, 'x'), grown = small;
  small.swap(large);
  ends(small), ends(large);
  grown += small, grown.insert(1, large), grown.replace(0, 1, 70, 'y');
  ends(grown);
  grown.resize(3), grown.shrink_to_fit();
  ends(grown);
  std::string moved = std::move(small), part = moved.substr(3);
  small = "again";
  large = std::move(part);
  ends(moved), ends(small), ends(large), ends(large + moved), ends("a" + small), ends(std::to_string(one));
  moved.reserve(500), moved.erase(2), moved.push_back('z');
  ends(moved);
}

static void lists() {
  std::list<int *> a{FRESH}, b, c, d;
  b.push_back(FRESH), b.push_front(FRESH), c.emplace_back(FRESH);
  a.splice(a.begin(), b, b.begin());
  USE(a.front());
  a.swap(d), d.splice(d.end(), c), d.reverse();
  USE(d.front()), USE(d.back());
  d.sort(), d.merge(b), d.pop_front();
  std::list<int *> moved = std::move(d);
  for (auto at = moved.rbegin(); at != moved.rend(); ++at)
    USE(*at);
}

static void trees() {
  std::map<int, int *> a{{2, FRESH}}, b, c;
  a.try_emplace(1, FRESH), a.insert({3, FRESH}), b[4] = FRESH, b[0] = FRESH;
  a.insert(b.extract(4)), a.merge(b), a.swap(c), c.erase(c.begin());
  std::map<int, int *> copy = c, moved = std::move(c);
  for (auto at = moved.rbegin(); at != moved.rend(); ++at)
    USE(at->second), USE(copy.lower_bound(at->first)->second);
}

int main() { strings(), lists(), trees(); }

#include "ir/graph.h"

#include <algorithm>
#include <span>
#include <utility>

namespace lfcpa {
namespace {

constexpr uint32_t kUnseen = UINT32_MAX;
/// Loops nested deeper than this are left in plain reverse postorder.
constexpr int kDeepestLoop = 8;

/// Appends `nodes`, whose first is their header, with the loops among them each in one piece.
void order_within(const Graph &graph, std::span<const uint32_t> nodes, int depth,
                  std::vector<uint32_t> &local, std::vector<uint32_t> &order) {
  if (nodes.size() <= 2 || depth > kDeepestLoop) {
    order.insert(order.end(), nodes.begin(), nodes.end());
    return;
  }
  for (uint32_t i = 0; i < nodes.size(); ++i)
    local[nodes[i]] = i;
  Graph body(nodes.size());
  for (uint32_t i = 0; i < nodes.size(); ++i)
    for (uint32_t to : graph[nodes[i]])
      if (local[to] != kUnseen && local[to] != 0)
        body[i].push_back(local[to]);
  for (uint32_t node : nodes)
    local[node] = kUnseen;

  Components loops = strong_components(body);
  // The header's search ends with the header, so components after it are not reached.
  for (uint32_t loop = loops.of[0] + 1; loop-- > 0;) {
    auto &members = loops.members[loop];
    for (uint32_t &member : members)
      member = nodes[member];
    order_within(graph, {members.data(), members.size()}, depth + 1, local, order);
  }
}

} // namespace

// Tarjan's algorithm. Nodes join `finished` in postorder, so a component is read off it reversed.
Components strong_components(const Graph &graph) {
  Components result{std::vector<uint32_t>(graph.size(), kUnseen), {}};
  std::vector<uint32_t> number(graph.size(), kUnseen);
  std::vector<uint32_t> low(graph.size());
  std::vector<uint32_t> finished;
  std::vector<std::pair<uint32_t, uint32_t>> path;
  uint32_t count = 0;
  const auto enter = [&](uint32_t node) {
    number[node] = low[node] = count++;
    path.emplace_back(node, 0);
  };
  for (uint32_t root = 0; root < graph.size(); ++root) {
    if (number[root] == kUnseen)
      enter(root);
    while (!path.empty()) {
      const uint32_t node = path.back().first;
      if (path.back().second < graph[node].size()) {
        const uint32_t next = graph[node][path.back().second++];
        if (number[next] == kUnseen)
          enter(next);
        else if (result.of[next] == kUnseen)
          low[node] = std::min(low[node], number[next]);
        continue;
      }
      path.pop_back();
      finished.push_back(node);
      if (low[node] < number[node]) {
        low[path.back().first] = std::min(low[path.back().first], low[node]);
        continue;
      }
      auto &members = result.members.emplace_back();
      for (; !finished.empty() && number[finished.back()] >= number[node]; finished.pop_back()) {
        members.push_back(finished.back());
        result.of[finished.back()] = static_cast<uint32_t>(result.members.size() - 1);
      }
    }
  }
  return result;
}

std::vector<uint32_t> loop_order(const Graph &graph) {
  if (graph.size() == 2 && graph[0].empty())
    return {0};
  std::vector<uint32_t> all(graph.size());
  for (uint32_t node = 0; node < graph.size(); ++node)
    all[node] = node;
  std::vector<uint32_t> local(graph.size(), kUnseen);
  std::vector<uint32_t> order;
  order_within(graph, all, 0, local, order);
  return order;
}

// By Cooper, Harvey and Kennedy's iteration.
std::vector<uint32_t> immediate_dominators(const Graph &graph, const std::vector<uint32_t> &order) {
  std::vector<uint32_t> rank(graph.size());
  for (uint32_t index = 0; index < order.size(); ++index)
    rank[order[index]] = index;
  std::vector<uint32_t> dominator(graph.size(), UINT32_MAX);
  dominator[0] = 0;
  const auto common = [&](uint32_t a, uint32_t b) {
    while (a != b) {
      uint32_t &later = rank[a] > rank[b] ? a : b;
      later = dominator[later];
    }
    return a;
  };
  for (bool changed = true; std::exchange(changed, false);)
    for (uint32_t from : order)
      for (uint32_t to : graph[from]) {
        const uint32_t found = dominator[to] == UINT32_MAX ? from : common(from, dominator[to]);
        changed |= std::exchange(dominator[to], found) != found;
      }
  return dominator;
}

} // namespace lfcpa

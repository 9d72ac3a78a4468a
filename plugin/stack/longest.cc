// Within a strong component, a path is a way to a bounded node, rounds from one bounded node to the
// next, and a way out. Each such node starts at most `most` of these pieces. With the edges into
// bounded nodes cut, the component falls into parts, and a part with a cycle has no bound.
#include "stack/longest.h"

#include "ir/graph.h"

#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>

namespace lfcpa::cli {
namespace {

/// A depth stops growing here, where the sum of two still fits.
constexpr uint64_t kDeepest = uint64_t{1} << 62;

uint64_t capped_sum(uint64_t a, uint64_t b) { return std::min(a + b, kDeepest); }

uint64_t capped_product(uint64_t a, uint64_t b) {
  return b != 0 && a > kDeepest / b ? kDeepest : a * b;
}

template <class Keep>
Components components_of(const std::vector<FrameNode> &nodes, Keep keep) {
  Graph graph(nodes.size());
  for (uint32_t node = 0; node < nodes.size(); ++node)
    for (const FrameEdge &edge : nodes[node].edges)
      if (keep(node, edge))
        graph[node].push_back(edge.to);
  return strong_components(graph);
}

/// The nodes of a part, each after those that a search from the first finds through it.
template <class Inside>
std::vector<uint32_t> postorder(const std::vector<FrameNode> &nodes, uint32_t first,
                                Inside inside) {
  std::vector<uint32_t> order;
  boost::unordered_flat_set<uint32_t> seen{first};
  for (std::vector<std::pair<uint32_t, size_t>> open{{first, 0}}; !open.empty();) {
    const auto [node, next] = open.back();
    if (next == nodes[node].edges.size()) {
      order.push_back(node);
      open.pop_back();
      continue;
    }
    ++open.back().second;
    if (const FrameEdge &edge = nodes[node].edges[next];
        inside(node, edge) && seen.insert(edge.to).second)
      open.emplace_back(edge.to, 0);
  }
  return order;
}

} // namespace

LongestPaths::LongestPaths(const std::vector<FrameNode> &nodes)
    : nodes_(nodes), out_(nodes.size()), round_(nodes.size()), depth_(nodes.size()) {
  const Components whole = components_of(nodes, [](uint32_t, const FrameEdge &) { return true; });
  component_ = whole.of;
  bounded_.resize(whole.members.size());
  const auto uncut = [&](uint32_t from, const FrameEdge &edge) {
    return !closes_round(from, edge);
  };
  const Components parts = components_of(nodes, uncut);
  std::vector<bool> done(nodes.size());
  for (const auto &members : whole.members) {
    std::vector<uint32_t> numbers;
    for (uint32_t node : members)
      numbers.push_back(parts.of[node]);
    std::ranges::sort(numbers);
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    for (uint32_t number : numbers) {
      const auto &part = parts.members[number];
      const auto inside = [&](uint32_t from, const FrameEdge &edge) {
        return uncut(from, edge) && parts.of[edge.to] == number;
      };
      const std::vector<uint32_t> order = postorder(nodes, part.front(), inside);
      const bool grows = std::ranges::any_of(part, [&](uint32_t node) {
        return std::ranges::any_of(nodes[node].edges, [&](const FrameEdge &edge) {
          return !edge.tail && inside(node, edge);
        });
      });
      for (uint32_t node : order) {
        relax(node, done);
        done[node] = true;
      }
      if (grows)
        cycles_.emplace_back(order.rbegin(), order.rend());
      // A loop of tail calls adds nothing, so its depths settle.
      for (bool changed = !grows && order.size() > 1; std::exchange(changed, false);)
        for (uint32_t node : order)
          changed |= relax(node, done);
    }
    add_rounds({members.begin(), members.end()});
  }
}

bool LongestPaths::closes_round(uint32_t from, const FrameEdge &edge) const {
  return nodes_[edge.to].most != 0 && component_[edge.to] == component_[from];
}

/// Uses only the edges to nodes that are `done`, which keeps the ways free of cycles.
bool LongestPaths::relax(uint32_t node, const std::vector<bool> &done) {
  bool changed = false;
  const auto offer = [&](Way &way, uint64_t bytes, uint32_t edge) {
    // A path goes on to a callee that adds nothing, since its size may be what is not known.
    const bool goes_on =
        way.edge == Way::kNone && edge != Way::kNone && !nodes_[node].edges[edge].tail;
    if (!way.exists || bytes > way.bytes || (bytes == way.bytes && goes_on)) {
      way = {bytes, edge, true};
      changed = true;
    }
  };
  offer(out_[node], nodes_[node].bytes, Way::kNone);
  for (uint32_t index = 0; index < nodes_[node].edges.size(); ++index) {
    const FrameEdge &edge = nodes_[node].edges[index];
    const uint64_t own = edge.tail ? 0 : nodes_[node].bytes;
    if (closes_round(node, edge)) {
      offer(round_[node], own, index);
    } else if (component_[edge.to] != component_[node]) {
      offer(out_[node], capped_sum(own, depth_[edge.to]), index);
    } else if (done[edge.to] && edge.to != node) {
      offer(out_[node], capped_sum(own, out_[edge.to].bytes), index);
      if (round_[edge.to].exists)
        offer(round_[node], capped_sum(own, round_[edge.to].bytes), index);
    }
  }
  return changed;
}

void LongestPaths::add_rounds(const std::vector<uint32_t> &component) {
  std::vector<uint32_t> &bounded = bounded_[component_[component.front()]];
  std::ranges::copy_if(component, std::back_inserter(bounded), [&](uint32_t node) {
    return nodes_[node].most != 0 && round_[node].exists;
  });
  std::ranges::stable_sort(bounded, {}, [&](uint32_t node) {
    return static_cast<int64_t>(out_[node].bytes) - static_cast<int64_t>(round_[node].bytes);
  });
  uint64_t all = bounded.empty() ? 0 : out_[bounded.back()].bytes;
  for (uint32_t node : bounded)
    all = capped_sum(all, capped_product(round_[node].bytes,
                                         nodes_[node].most - (node == bounded.back() ? 1 : 0)));
  for (uint32_t node : component) {
    const uint64_t before = nodes_[node].most != 0 ? 0 : round_[node].bytes;
    depth_[node] = std::max(out_[node].bytes, round_[node].exists ? capped_sum(before, all) : 0);
  }
}

/// Adds the steps of a way up to where it ends, leaves the component or closes a round. `at` is
/// then the step after them, with `times` 0 if there is none.
void LongestPaths::follow(const std::vector<Way> &ways, PathStep &at, uint64_t times,
                          std::vector<PathStep> &path) const {
  for (bool more = true; more;) {
    const uint32_t node = at.node;
    const uint32_t index = ways[node].edge;
    const FrameEdge *edge = index == Way::kNone ? nullptr : &nodes_[node].edges[index];
    if (times != 0)
      path.push_back({node, at.from, at.edge, edge && edge->tail ? 0 : times});
    if (!edge) {
      at.times = 0;
      return;
    }
    at = {edge->to, node, index};
    more = component_[edge->to] == component_[node] && !closes_round(node, *edge);
  }
}

std::vector<PathStep> LongestPaths::path(uint32_t node) const {
  std::vector<PathStep> steps;
  for (PathStep at{node}; at.times != 0; follow(out_, at, 1, steps)) {
    if (depth_[at.node] == out_[at.node].bytes)
      continue;
    const std::vector<uint32_t> &bounded = bounded_[component_[at.node]];
    if (nodes_[at.node].most == 0)
      follow(round_, at, 1, steps);
    // The rounds are counted, and need not join up in this order.
    const auto move_to = [&](uint32_t next) { at = at.node == next ? at : PathStep{next}; };
    for (uint32_t each : bounded) {
      move_to(each);
      follow(round_, at, nodes_[each].most - (each == bounded.back() ? 1 : 0), steps);
    }
    move_to(bounded.back());
  }
  return steps;
}

} // namespace lfcpa::cli

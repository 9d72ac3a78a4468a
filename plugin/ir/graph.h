// Orders of a directed graph, found without recursion so that no input can exhaust the stack.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <vector>

namespace lfcpa {

/// The successors of each node.
using Graph = std::vector<boost::container::small_vector<uint32_t, 2>>;

struct Components {
  /// For each node. An edge never leads to a component with a higher number.
  std::vector<uint32_t> of;
  /// The nodes of each component, starting with the one that the search entered it by.
  std::vector<boost::container::small_vector<uint32_t, 1>> members;
};

Components strong_components(const Graph &graph);

/// The nodes that node 0 reaches, in a reverse postorder that keeps each loop together, so that
/// a loop is stable before the code after it is visited.
std::vector<uint32_t> loop_order(const Graph &graph);

/// For each node that node 0 reaches, the nearest other one that all paths to it pass. `order` is a
/// reverse postorder of those nodes.
std::vector<uint32_t> immediate_dominators(const Graph &graph, const std::vector<uint32_t> &order);

} // namespace lfcpa

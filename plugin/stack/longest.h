// The deepest path from each node of a graph of frames.
#pragma once

#include <cstdint>
#include <vector>

namespace lfcpa::cli {

struct FrameEdge {
  uint32_t to = 0;
  /// The frame of the node that it leaves is gone by then.
  bool tail = false;
};

struct FrameNode {
  uint64_t bytes = 0;
  /// How often it can be on one path; 0 for no bound.
  uint64_t most = 0;
  std::vector<FrameEdge> edges;
};

struct PathStep {
  uint32_t node = 0;
  /// The node before, and the index of the edge from there. `kStart` for the first step.
  uint32_t from = kStart;
  uint32_t edge = 0;
  /// How often its frame counts.
  uint64_t times = 1;

  static constexpr uint32_t kStart = UINT32_MAX;
};

class LongestPaths {
public:
  /// `nodes` must outlive the result.
  explicit LongestPaths(const std::vector<FrameNode> &nodes);

  /// Where a cycle is in reach, the length of some path that does not go round it.
  uint64_t depth(uint32_t node) const { return depth_[node]; }
  /// Its frames add up to the depth.
  std::vector<PathStep> path(uint32_t node) const;
  /// The groups of nodes on cycles that grow the stack, and that pass no node with a bound.
  const std::vector<std::vector<uint32_t>> &cycles() const { return cycles_; }

private:
  /// The best way on from a node, within its strong component.
  struct Way {
    uint64_t bytes = 0;
    /// None, if the way ends in the node.
    uint32_t edge = kNone;
    bool exists = false;

    static constexpr uint32_t kNone = UINT32_MAX;
  };

  bool closes_round(uint32_t from, const FrameEdge &edge) const;
  bool relax(uint32_t node, const std::vector<bool> &done);
  void add_rounds(const std::vector<uint32_t> &component);
  void follow(const std::vector<Way> &ways, PathStep &at, uint64_t times,
              std::vector<PathStep> &path) const;

  const std::vector<FrameNode> &nodes_;
  std::vector<uint32_t> component_;
  /// To the end of the path without another bounded node of the component, and up to the next one.
  std::vector<Way> out_;
  std::vector<Way> round_;
  std::vector<uint64_t> depth_;
  /// For each component, its bounded nodes. The one from which the path leaves is last.
  std::vector<std::vector<uint32_t>> bounded_;
  std::vector<std::vector<uint32_t>> cycles_;
};

} // namespace lfcpa::cli

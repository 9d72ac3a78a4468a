// The graph of frames: a node for each function of the final code in each context that runs it.
//
// A call instruction is one of the calls that the source makes in that context, or in a context of
// something inlined there. A call of a symbol goes on in the contexts that those calls enter. A
// call through a register can go to any target of those that are indirect.
#pragma once

#include "stack/code.h"
#include "stack/longest.h"
#include "stack/sites.h"
#include "stack/stack.h"

namespace lfcpa::cli {

class FrameGraph {
public:
  /// What a path shows of an edge.
  struct Via {
    Position position;
    /// Set if the call is written in another function than the node's own.
    FunctionId inlined;
    bool indirect = false;
  };
  struct Label {
    std::string name;
    /// What the user calls it in an option.
    std::string source;
    Position position;
    bool given = false;
    std::vector<StackGap> gaps;
    /// One for each edge.
    std::vector<Via> calls;
  };

  /// All the arguments must outlive the result.
  FrameGraph(const FinalCode &code, CallSites &sites, const Solution &solution, const Names &names,
             const StackBounds &bounds);

  /// The nodes where a call from outside the code arrives. Each brings in all that it leads to.
  std::vector<uint32_t> enter(const CallSite &site);
  std::vector<uint32_t> enter(const std::string &symbol, const std::vector<ContextId> &callbacks);

  const std::vector<FrameNode> &nodes() const { return nodes_; }
  const Label &label(uint32_t node) const { return labels_[node]; }
  /// The calls with no target in any context that the graph has.
  std::vector<Position> without_target() const;
  /// A warning for each of the user's bounds that names nothing in the graph.
  std::vector<std::string> unused_bounds() const;

private:
  using Contexts = std::vector<ContextId>;
  /// With no contexts, the code is `idle` if the solution says that it does not run here, and else
  /// the analysis knows nothing about it.
  struct Run {
    CodeId code;
    Contexts contexts;
    bool idle = false;
    auto operator<=>(const Run &) const = default;
  };
  using Sites = std::vector<const CallSite *>;
  using Bounds = std::map<std::string, uint64_t>;

  std::optional<uint64_t> bound(const Bounds &bounds, const std::set<std::string> &names);
  std::set<std::string> names_of(CodeId id) const;
  uint32_t add_node(Label label, uint64_t bytes);
  uint32_t node_of(Run run);
  Run in_any_context(CodeId id) const;
  uint32_t unrecorded(const std::string &symbol, const CallSite *site);
  uint32_t unknown_target(const std::string &caller, Position position);
  std::vector<uint32_t> targets_of(const CallSite &site);
  void link(uint32_t from, uint32_t to, bool tail, const CallSite *site);

  Sites sites_of(const Run &run);
  bool explains_absence(const Run &run, const Sites &sites, CodeId callee) const;
  void add_named_call(uint32_t node, const Run &run, const Sites &sites, const CompiledCall &call);
  void add_pointer_call(uint32_t node, const Run &run, const Sites &sites, bool tail);
  void expand_pending();

  const FinalCode &code_;
  CallSites &sites_;
  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  const StackBounds &bounds_;
  Table<ObjectId, bool> address_taken_;
  /// The symbols of those among them that are functions.
  std::set<std::string> passed_on_;
  std::vector<FrameNode> nodes_;
  std::vector<Label> labels_;
  /// By node; none where there is no code.
  std::vector<CodeId> code_of_;
  std::map<Run, uint32_t> runs_;
  std::map<std::pair<std::string, Contexts>, uint32_t> unrecorded_;
  std::map<std::pair<std::string, Position>, uint32_t> unknown_;
  std::vector<std::pair<uint32_t, const Run *>> pending_;
  std::set<std::tuple<uint32_t, uint32_t, bool>> linked_;
  /// Whether each indirect call has a target somewhere.
  std::map<Position, bool> has_target_;
  std::set<const std::string *> used_;
  std::map<const Bounds *, std::set<std::string>> asked_;
};

} // namespace lfcpa::cli

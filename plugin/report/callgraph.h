// Who calls whom, with indirect calls resolved, and that graph as DOT or in GCC's `.ci` format.
//
// The graph is that of the source. A per-call copy of a wrapper counts as its original, and what
// a library function calls back, as `qsort` does, counts as called by the function that used it.
#pragma once

#include "names/names.h"
#include "solver/solution.h"

#include <string>
#include <vector>

namespace lfcpa {

struct CallTarget {
  ObjectId function;
  /// Whether its type is one that the call can be meant for.
  bool fits = true;
};

struct IndirectCall {
  Point point;
  bool reached = false;
  bool approximated = false;
  /// The whole set of the pointer that is called through.
  Pointees pointees;
  /// The functions in the set, in the order of their names.
  std::vector<CallTarget> targets;
  /// The set holds `unknown`, or the paper's T.
  bool unknown = false;
  /// With `unknown`: the other functions of the call's type whose address has escaped.
  std::vector<ObjectId> escaped;
};

/// Every call of the source through a pointer, in the order of the source.
std::vector<IndirectCall> indirect_calls(const Solution &solution, const Names &names);

/// Whether a function of type `function` can be meant by a call of type `call`. It errs towards
/// true: `void *` fits any pointer, and integers fit by their size.
bool type_fits(const Program &program, TypeId call, TypeId function);

using NodeId = Id<struct NodeTag>;

struct CallNode {
  /// A function, or `kUnknown` for the target of a call that is not known.
  ObjectId object;
  std::string name;
  /// It has a body in the analysed code.
  bool defined = false;
  bool reached = false;
  /// The program's start or outside code calls it.
  bool entry = false;
  bool approximated = false;
  /// As in its `Object`.
  std::string source_name;
  std::string symbol;
  Position position;
  Linkage linkage = Linkage::External;
  /// The last line of its body, if that is in the same file.
  uint32_t last_line = 0;
};

enum class CallKind : uint8_t {
  Direct,
  Indirect,
  /// The call's set holds `unknown`, and the callee has escaped and has the call's type.
  Possible,
  /// Through a library function.
  Callback,
  /// Started as a thread or installed as a signal handler.
  Thread,
};

const char *kind_name(CallKind kind);

struct CallGraphEdge {
  NodeId caller;
  Position position;
  NodeId callee;
  CallKind kind = CallKind::Direct;
  bool approximated = false;
  auto operator<=>(const CallGraphEdge &) const = default;
};

/// It refers to the program only for its files, so it can be saved.
struct CallGraph {
  Table<NodeId, CallNode> nodes;
  /// Sorted; one per call site and callee.
  std::vector<CallGraphEdge> edges;
};

/// An indirect call that is not reached has no set, and gets an edge to `unknown`.
CallGraph call_graph(const Solution &solution, const Names &names);

/// Calls of one kind between two functions are drawn as one edge.
std::string dot_text(const CallGraph &graph, const Table<FileId, std::string> &file_names,
                     const std::string &title);

/// What only the whole build knows of a node.
struct CiNode {
  /// The main file of its unit, which GCC puts before the symbol of a static or weak function.
  std::string unit;
  /// Such as `48 bytes (static)`; may be empty.
  std::string stack_usage;
};

/// As `-fcallgraph-info` writes it. Threads have stacks of their own, and get no edge.
std::string ci_text(const CallGraph &graph, const Table<NodeId, CiNode> &details,
                    const Table<FileId, SourceFile> &files, const std::string &title);

} // namespace lfcpa

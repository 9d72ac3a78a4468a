// What GCC's code was when it was analysed, to tell later which answers still hold.
//
// Nothing here keeps a statement or a tree alive, since GCC frees a function's blocks by hand.
// Instead `forget_garbage` drops whatever the collector is about to free, so that no new statement
// can take the place of an old one.
#pragma once

#include "gcc/writeback/sites.h"

namespace lfcpa::writeback {

class Snapshot {
public:
  struct Place {
    FunctionId function;
    uint32_t origin = 0;
    /// It is in another block now, and so may run where it did not.
    bool moved = false;
  };

  /// `translation` must outlive the snapshot.
  explicit Snapshot(Translation &translation);

  /// No value if GCC has made, changed or removed the statement, or given it other callers.
  std::optional<Place> find(gimple *statement) const;
  /// None unless the name is one of that function, with the definition that it had.
  RegisterId find(FunctionId function, tree ssa_name) const;
  FunctionId find_function(tree declaration) const;

  /// Whether paths through the function may have been joined, by tail merging or by turning
  /// recursion into a loop. An answer for one context or one call then no longer holds.
  bool paths_joined(FunctionId function) const { return functions_[function].paths_joined; }

  /// Call before each pass.
  void note(const opt_pass &pass);
  /// Call when the collector has marked. Also clears the translation's maps of dead trees.
  void forget_garbage();

private:
  struct Seen {
    FunctionId function;
    uint32_t origin = 0;
    uint64_t fingerprint = 0;
    /// Only compared.
    const void *block = nullptr;
  };
  struct SeenFunction {
    tree declaration = NULL_TREE;
    bool paths_joined = false;
    /// By version: the `DECL_UID` of the variable that a default definition belongs to.
    boost::unordered_flat_map<unsigned, unsigned> defaults;
  };

  bool intact(FunctionId function) const;

  Translation *translation_;
  boost::unordered_flat_map<const gimple *, Seen> statements_;
  Table<FunctionId, SeenFunction> functions_;
};

} // namespace lfcpa::writeback

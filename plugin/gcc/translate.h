// GIMPLE to IR, and the way back.
//
// `translate` works wherever an IPA pass sees bodies in SSA form: after `build_ssa_passes`, in
// the link-time analysis, and on optimized code where `-fipa-pta` runs. It changes nothing that
// GCC's output depends on. The maps are not roots for GCC's collector: they hold until the
// calling pass returns.
#pragma once

#include "ir/program.h"

#include <boost/container/small_vector.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <span>
#include <string>
#include <vector>

#include "gcc/gcc.h"

namespace lfcpa {

/// A value's registers, one for each pointer-sized part of it, lowest address first.
using Lanes = boost::container::small_vector<RegisterId, 2>;

/// Where one function of the IR came from.
struct FunctionSource {
  cgraph_node *node = nullptr;
  /// By `Statement::origin`; entry 0 is null. Holds every φ and statement but the debug ones and
  /// virtual φs, whether or not it gave any IR. A thunk has none.
  std::vector<gimple *> statements;
  /// By `SSA_NAME_VERSION`. Empty for a virtual, released or unused name.
  std::vector<Lanes> ssa_names;
  /// By basic block index: the IR block that starts with the block's φs and statements.
  std::vector<BlockId> blocks;

  std::span<const RegisterId> lanes(const_tree ssa_name) const {
    const size_t version = SSA_NAME_VERSION(ssa_name);
    if (version >= ssa_names.size())
      return {};
    return {ssa_names[version].data(), ssa_names[version].size()};
  }
};

/// A function that could not be translated. It is part of the outside world instead.
struct Failure {
  cgraph_node *node = nullptr;
  std::string reason;
};

/// `prepare` keeps ids, so the maps stay right after it; what it adds lies beyond their ends.
struct Translation {
  Program program;
  Table<FunctionId, FunctionSource> functions;
  /// The declaration, `STRING_CST` or `LABEL_DECL` of each object; null if it has none.
  Table<ObjectId, tree> trees;
  /// For declarations. An alias has an object of its own, with `Object::alias_of` set.
  boost::unordered_flat_map<const_tree, ObjectId> objects;
  std::vector<Failure> failures;
  /// The text of each `asm` in those functions.
  std::vector<std::string> assembly;

  /// None for a declaration that no translated code names, or that lives in SSA names only.
  ObjectId object_of(const_tree decl) const {
    const auto found = objects.find(decl);
    return found == objects.end() ? ObjectId() : found->second;
  }
  tree tree_of(ObjectId object) const {
    return object.index < trees.size() ? trees[object] : NULL_TREE;
  }
  /// Null if the statement has no origin. For a per-call copy, pass `Function::original`.
  gimple *gimple_of(FunctionId function, const Statement &statement) const {
    return function.index < functions.size() && statement.origin != 0
               ? functions[function].statements[statement.origin]
               : nullptr;
  }
};

struct TranslateOptions {
  /// For a unit that `link` will join with others: visibility is what the object file will say,
  /// even under `-fwhole-program`.
  bool for_linking = false;
  /// Off, a probe is a function like any other, and what its body does counts.
  bool probes = true;
  /// At the link, in a process that will not compile them: each body is read when its turn comes,
  /// and freed afterwards, with its `ssa_names` and `blocks`.
  bool consumes_bodies = false;
};

/// Translates every function and variable that GCC's symbol table holds now.
Translation translate(const TranslateOptions &options = {});

/// After `consumes_bodies`: keeps only the program, and gives the rest of the bodies' memory back.
void drop_sources(Translation &translation);

} // namespace lfcpa

#include <boost/container_hash/hash.hpp>

#include "gcc/writeback/snapshot.h"

#include <ipa-utils.h>

namespace lfcpa::writeback {
namespace {

/// Passes change operands in place, at any depth, but share declarations, names and constants.
uint64_t fingerprint(gimple *statement) {
  size_t hash = gimple_code(statement);
  const auto add = [&](tree operand) {
    walk_tree(
        &operand,
        [](tree *node, int *, void *state) {
          size_t &sum = *static_cast<size_t *>(state);
          boost::hash_combine(sum, static_cast<unsigned>(TREE_CODE(*node)));
          boost::hash_combine(
              sum, EXPR_P(*node) || TREE_CODE(*node) == CONSTRUCTOR ? TREE_TYPE(*node) : *node);
          return NULL_TREE;
        },
        &hash, nullptr);
    boost::hash_combine(hash, operand != NULL_TREE);
  };
  if (const auto *phi = dyn_cast<gphi *>(statement)) {
    add(gimple_phi_result(phi));
    for (unsigned i = 0; i < gimple_phi_num_args(phi); ++i)
      add(gimple_phi_arg_def(phi, i));
    return hash;
  }
  if (is_gimple_assign(statement) || is_a<gcond *>(statement))
    boost::hash_combine(hash, static_cast<unsigned>(statement->subcode));
  for (unsigned i = 0; i < gimple_num_ops(statement); ++i)
    add(gimple_op(statement, i));
  return hash;
}

bool calls_itself(function *body) {
  bool found = false;
  for_each_call(body, [&](gcall *call) {
    tree callee = gimple_call_fndecl(call);
    found |= callee && recursive_call_p(body->decl, callee);
  });
  return found;
}

} // namespace

Snapshot::Snapshot(Translation &translation)
    : translation_(&translation), functions_(translation.functions.size()) {
  for (FunctionId id : translation.functions.ids()) {
    function *body = body_of(translation, id);
    if (!body)
      continue;
    functions_[id].declaration = body->decl;
    const auto &statements = translation.functions[id].statements;
    for (uint32_t origin = 1; origin < statements.size(); ++origin) {
      gimple *statement = statements[origin];
      statements_[statement] = {id, origin, fingerprint(statement), gimple_bb(statement)};
    }
    for_each_pointer(body, [&](tree name) {
      if (SSA_NAME_IS_DEFAULT_DEF(name) && SSA_NAME_VAR(name))
        functions_[id].defaults[SSA_NAME_VERSION(name)] = DECL_UID(SSA_NAME_VAR(name));
    });
  }
}

bool Snapshot::intact(FunctionId function) const {
  tree declaration = functions_[function].declaration;
  const cgraph_node *node = declaration ? cgraph_node::get(declaration) : nullptr;
  return node && !node->icf_merged;
}

std::optional<Snapshot::Place> Snapshot::find(gimple *statement) const {
  const auto found = statements_.find(statement);
  if (found == statements_.end())
    return std::nullopt;
  const Seen &seen = found->second;
  if (!intact(seen.function) || !gimple_bb(statement) || fingerprint(statement) != seen.fingerprint)
    return std::nullopt;
  return Place{seen.function, seen.origin, gimple_bb(statement) != seen.block};
}

RegisterId Snapshot::find(FunctionId function, tree name) const {
  if (SSA_NAME_IN_FREE_LIST(name))
    return {};
  if (SSA_NAME_IS_DEFAULT_DEF(name)) {
    const auto &defaults = functions_[function].defaults;
    const auto found = defaults.find(SSA_NAME_VERSION(name));
    if (found == defaults.end() || !SSA_NAME_VAR(name) ||
        found->second != DECL_UID(SSA_NAME_VAR(name)))
      return {};
  } else if (const auto definition = find(SSA_NAME_DEF_STMT(name));
             !definition || definition->function != function) {
    return {};
  }
  return pointer_register(translation_->functions[function], name);
}

FunctionId Snapshot::find_function(tree declaration) const {
  const ObjectId object = translation_->object_of(declaration);
  if (!object || TREE_CODE(declaration) != FUNCTION_DECL)
    return {};
  const FunctionId id = translation_->program.objects[object].function;
  return id.index < functions_.size() && intact(id) ? id : FunctionId();
}

void Snapshot::note(const opt_pass &pass) {
  if (!cfun || pass.type != GIMPLE_PASS || !pass.name)
    return;
  const std::string_view name = pass.name;
  if ((name == "pre" && flag_tree_tail_merge) || (name == "tailr" && calls_itself(cfun)))
    if (const FunctionId id = find_function(cfun->decl))
      functions_[id].paths_joined = true;
}

void Snapshot::forget_garbage() {
  const auto garbage = [](const auto &entry) { return !ggc_marked_p(entry.first); };
  erase_if(statements_, garbage);
  erase_if(translation_->objects, garbage);
  const auto clear = [](tree &node) {
    if (node && !ggc_marked_p(node))
      node = NULL_TREE;
  };
  std::ranges::for_each(translation_->trees, clear);
  for (SeenFunction &function : functions_)
    clear(function.declaration);
}

} // namespace lfcpa::writeback

#include "names/names.h"

#include <boost/unordered/unordered_flat_set.hpp>

#include "gcc/writeback/annotate.h"
#include "gcc/writeback/sites.h"

#include <tree-dfa.h>

namespace lfcpa::writeback {
namespace {

constexpr const char *kSet = "lfcpa";
constexpr const char *kFallback = "lfcpa_approximated";

void strip(tree declaration) {
  for (const char *name : {kSet, kFallback})
    DECL_ATTRIBUTES(declaration) = remove_attribute(name, DECL_ATTRIBUTES(declaration));
}

void prepend(tree declaration, tree name, tree arguments) {
  DECL_ATTRIBUTES(declaration) = tree_cons(name, arguments, DECL_ATTRIBUTES(declaration));
}

bool is_annotated(tree declaration) {
  return declaration && DECL_P(declaration) && POINTER_TYPE_P(TREE_TYPE(declaration)) &&
         (!VAR_P(declaration) || !DECL_ARTIFICIAL(declaration));
}

/// The operands of the function's `return`s.
std::vector<tree> returned_values(function *body) {
  std::vector<tree> values;
  for_each_gimple(body, [&](gimple *statement) {
    if (const auto *exit = dyn_cast<greturn *>(statement))
      if (tree value = gimple_return_retval(exit))
        values.push_back(value);
  });
  return values;
}

/// The pointer parameters whose argument is never read, and so has no SSA name. Each comes with
/// the register that the argument arrives in, if that can be found.
std::vector<std::pair<tree, RegisterId>> unread_parameters(const Translation &translation,
                                                           FunctionId id, function *body) {
  const Function &function = translation.program.functions[id];
  std::vector<std::pair<tree, RegisterId>> unread;
  for (tree parameter = DECL_ARGUMENTS(body->decl); parameter; parameter = DECL_CHAIN(parameter)) {
    if (!is_annotated(parameter) || translation.object_of(parameter) ||
        ssa_default_def(body, parameter))
      continue;
    const auto same_name = [&](RegisterId reg) {
      const VariableId variable = function.registers[reg].variable;
      return variable && DECL_NAME(parameter) &&
             function.variables[variable].name == IDENTIFIER_POINTER(DECL_NAME(parameter));
    };
    const bool unique = std::ranges::count_if(function.parameters, same_name) == 1;
    unread.emplace_back(parameter, unique ? *std::ranges::find_if(function.parameters, same_name)
                                          : RegisterId());
  }
  return unread;
}

class Annotator {
public:
  Annotator(const Translation &translation, const Solution &solution)
      : translation_(translation), solution_(solution), program_(translation.program),
        names_(program_, solution.model()), originals_(program_) {}

  /// Variables in memory: globals, and locals whose address is taken.
  void objects() {
    for (ObjectId id : translation_.trees.ids()) {
      tree declaration = translation_.trees[id];
      const Object &object = program_.objects[id];
      if (!is_annotated(declaration) ||
          (object.kind == ObjectKind::Local && solution_.contexts(object.function).empty()))
        continue;
      attach(declaration, contents_of(solution_, originals_, id), object.type);
    }
  }

  void registers(FunctionId id, function *body) {
    std::map<unsigned, Variable> variables;
    const auto add_version = [&](tree declaration, RegisterId reg) {
      Variable &variable = variables[DECL_UID(declaration)];
      variable.declaration = declaration;
      add(variable, id, reg);
    };
    for_each_pointer(body, [&](tree name) {
      tree declaration = SSA_NAME_VAR(name);
      if (!is_annotated(declaration) || translation_.object_of(declaration))
        return;
      // A local's default definition is its value only where something reads it.
      if (VAR_P(declaration) && SSA_NAME_IS_DEFAULT_DEF(name) && has_zero_uses(name))
        return;
      add_version(declaration, pointer_register(translation_.functions[id], name));
    });
    for (const auto &[parameter, reg] : unread_parameters(translation_, id, body))
      add_version(parameter, reg);
    tree result = DECL_RESULT(body->decl);
    if (is_annotated(result) && !DECL_BY_REFERENCE(result) && !translation_.object_of(result))
      variables[DECL_UID(result)] = returned(id, result);
    for (const auto &[uid, variable] : variables)
      if (variable.complete)
        attach(variable.declaration, variable.values, variable.type);
  }

private:
  struct Variable {
    tree declaration = NULL_TREE;
    Union values;
    TypeId type;
    bool complete = true;
  };

  void add(Variable &variable, FunctionId id, RegisterId reg) const {
    const auto pointees = reg ? solution_.pointees(id, reg) : std::nullopt;
    variable.complete &= pointees.has_value();
    if (pointees) {
      variable.values.add(*pointees);
      variable.type = program_.functions[id].registers[reg].type;
    }
  }

  Variable returned(FunctionId id, tree result) const {
    Variable variable{.declaration = result};
    if (const TypeId type = program_.objects[program_.functions[id].object].type)
      variable.type = program_.types[type].target;
    for_each_statement(program_, id, [&](Point at, const Statement &statement) {
      if (statement.op != Op::Return)
        return;
      for (const Operand &value : statement.operands) {
        const auto pointees = solution_.pointees(at, value);
        variable.complete &= pointees.has_value();
        if (pointees)
          variable.values.add(*pointees);
      }
    });
    return variable;
  }

  void attach(tree declaration, const Union &values, TypeId type) const {
    // An empty list would read as "points to nothing" for a variable that is just never set.
    if (values.locations.empty())
      return;
    const auto members = names_.members(values.locations, pointee_type(program_, type));
    tree list = NULL_TREE;
    for (auto member = members.rbegin(); member != members.rend(); ++member)
      list = tree_cons(NULL_TREE, build_string(member->name.size(), member->name.data()), list);
    strip(declaration);
    if (values.approximated)
      prepend(declaration, get_identifier(kFallback), NULL_TREE);
    prepend(declaration, get_identifier(kSet), list);
  }

  const Translation &translation_;
  const Solution &solution_;
  const Program &program_;
  const Names names_;
  const Originals originals_;
};

/// While `icf` runs: a list of the globals, each with the attributes that it had before.
tree hidden;
bool folding;
const ggc_root_tab kRoots[] = {
    {&hidden, 1, sizeof(hidden), gt_ggc_mx_tree_node, gt_pch_nx_tree_node}, LAST_GGC_ROOT_TAB};

/// GCC folds two functions or tables only if the globals that they name have equal attributes.
void hide_globals() {
  varpool_node *node = nullptr;
  FOR_EACH_VARIABLE(node) {
    if (!lookup_attribute(kSet, DECL_ATTRIBUTES(node->decl)))
      continue;
    hidden = tree_cons(node->decl, copy_list(DECL_ATTRIBUTES(node->decl)), hidden);
    strip(node->decl);
  }
}

void after_folding() {
  for (; hidden; hidden = TREE_CHAIN(hidden))
    for (const char *name : {kFallback, kSet})
      if (tree attribute = lookup_attribute(name, TREE_VALUE(hidden)))
        prepend(TREE_PURPOSE(hidden), TREE_PURPOSE(attribute), TREE_VALUE(attribute));

  // A body that now runs in place of another one gets that one's arguments too.
  cgraph_node *node = nullptr;
  FOR_EACH_DEFINED_FUNCTION(node) {
    function *body = DECL_STRUCT_FUNCTION(node->decl);
    if (!node->icf_merged || !body || !body->gimple_df)
      continue;
    for_each_declaration(body, [](tree declaration) {
      if (!is_global_var(declaration))
        strip(declaration);
    });
    for_each_pointer(body, [](tree name) {
      if (tree declaration = SSA_NAME_VAR(name))
        strip(declaration);
    });
  }
}

void on_pass(void *event, void *) {
  const auto &pass = *static_cast<const opt_pass *>(event);
  if (pass.type != IPA_PASS && pass.type != SIMPLE_IPA_PASS)
    return;
  if (folding)
    after_folding();
  folding = pass.name && std::string_view(pass.name) == "icf";
  if (folding)
    hide_globals();
}

} // namespace

void register_annotations(const char *plugin) {
  register_callback(plugin, PLUGIN_REGISTER_GGC_ROOTS, nullptr, const_cast<ggc_root_tab *>(kRoots));
  register_callback(plugin, PLUGIN_PASS_EXECUTION, on_pass, nullptr);
}

void keep_annotated_live(const Translation &translation, SolverOptions &options) {
  boost::unordered_flat_set<tree> returned;
  for (FunctionId id : translation.functions.ids())
    if (function *body = body_of(translation, id)) {
      for (tree value : returned_values(body))
        returned.insert(value);
      for (const auto &[parameter, reg] : unread_parameters(translation, id, body))
        if (reg)
          options.keep_live.emplace_back(id, reg);
    }
  keep_pointers_live(translation, options, [&](tree name, tree) {
    return is_annotated(SSA_NAME_VAR(name)) || returned.contains(name);
  });
}

void annotate(const Translation &translation, const Solution &solution) {
  Annotator annotator(translation, solution);
  annotator.objects();
  for (FunctionId id : translation.functions.ids())
    if (function *body = body_of(translation, id); body && !solution.contexts(id).empty())
      annotator.registers(id, body);
}

} // namespace lfcpa::writeback

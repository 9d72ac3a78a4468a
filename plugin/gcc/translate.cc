// Translates GCC's symbol table: first ids for all functions, then their bodies, then the
// initialisers of all that they name. translate/ has one file for each part of GIMPLE.
#include "gcc/translate.h"

#include "gcc/translate/references.h"
#include "gcc/translate/statements.h"
#include "gcc/translate/symbols.h"

namespace lfcpa {
namespace {

template <class Node>
void sort_in_source_order(std::vector<Node *> &nodes) {
  std::ranges::stable_sort(nodes, {}, [](const Node *node) { return node->order; });
}

std::vector<cgraph_node *> functions_to_translate(const TranslateOptions &options) {
  std::vector<cgraph_node *> nodes;
  cgraph_node *node = nullptr;
  FOR_EACH_DEFINED_FUNCTION(node) {
    if (is_translated(node) && !(options.probes && probe_kind(node->decl)))
      nodes.push_back(node);
  }
  sort_in_source_order(nodes);
  return nodes;
}

/// Bodies are read from the object files, and changed as the IPA passes decided, only on demand.
void load_body(cgraph_node *node) {
  if (!node->has_gimple_body_p() || node->inlined_to || node->in_other_partition)
    return;
  if (symtab->global_info_ready)
    node->get_body();
  else if (in_lto_p)
    node->get_untransformed_body();
}

/// What a function that the compiler made does can depend on the arguments of its calls.
bool calls_artificial(const cgraph_node *node) {
  for (const cgraph_edge *call = node->callees; call; call = call->next_callee)
    if (DECL_ARTIFICIAL(call->callee->decl) && call->callee->definition &&
        !call->callee->externally_visible)
      return true;
  return false;
}

/// Also that of a naked function, whose statements are not translated.
void collect_assembly(const cgraph_node *node, std::vector<std::string> &texts) {
  const function *body = DECL_STRUCT_FUNCTION(node->decl);
  if (!body || !body->cfg || (body->curr_properties & PROP_rtl) != 0)
    return;
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, body) {
    for (auto at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
      if (const auto *assembly = dyn_cast<gasm *>(gsi_stmt(at)))
        texts.emplace_back(gimple_asm_string(assembly));
  }
}

/// Frees a function's blocks and SSA form. Its statements and trees stay, since nothing collects
/// them meanwhile.
void release_body(FunctionSource &source) {
  if (source.blocks.empty())
    return;
  release_function_body(source.node->decl);
  source.ssa_names = decltype(source.ssa_names)();
  source.blocks = decltype(source.blocks)();
}

/// Variables and aliases count even if no function names them: outside code can.
void declare_other_symbols(Unit &unit) {
  std::vector<symtab_node *> nodes;
  symtab_node *node = nullptr;
  FOR_EACH_DEFINED_SYMBOL(node) {
    if (is_a<varpool_node *>(node) || node->alias)
      nodes.push_back(node);
  }
  sort_in_source_order(nodes);
  for (const symtab_node *symbol : nodes)
    unit.object(symbol->decl);
}

void translate_function(Unit &unit, FunctionId id) {
  cgraph_node *node = unit.result().functions[id].node;
  unit.result().functions[id].statements = {nullptr};
  try {
    Builder builder(unit, id);
    if (node->thunk || node->alias)
      translate_forwarder(builder);
    else if (is_naked(node->decl))
      translate_as_outside(builder);
    else
      translate_body(builder);
  } catch (const std::exception &error) {
    unit.result().failures.push_back({node, error.what()});
    Builder builder(unit, id);
    translate_as_outside(builder);
  }
  Function &function = unit.program().functions[id];
  function.aliasing = aliasing_of(node->decl);
  if (DECL_STATIC_CONSTRUCTOR(node->decl))
    function.constructor = node->get_init_priority();
  if (DECL_STATIC_DESTRUCTOR(node->decl))
    function.destructor = node->get_fini_priority();
}

bool is_closed(const TranslateOptions &options) {
  if (in_lto_p)
    return !flag_incremental_link && flag_lto_linker_output != LTO_LINKER_OUTPUT_DYN &&
           (!flag_ltrans || flag_lto_partition == LTO_PARTITION_ONE);
  return flag_whole_program && !flag_generate_lto && !options.for_linking;
}

} // namespace

Translation translate(const TranslateOptions &options) {
  cgraph_node *defined = nullptr;
  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(defined) {
    if (!options.consumes_bodies || calls_artificial(defined))
      load_body(defined);
  }
  Translation result;
  Unit unit(result, options);
  result.program.closed = is_closed(options);
  result.program.null_is_valid = !flag_delete_null_pointer_checks;
  for (cgraph_node *node : functions_to_translate(options)) {
    unit.declare(node);
    if (!opt_for_fn(node->decl, flag_delete_null_pointer_checks))
      result.program.null_is_valid = true;
  }
  declare_other_symbols(unit);
  for (FunctionId id : result.functions.ids()) {
    if (options.consumes_bodies)
      load_body(result.functions[id].node);
    translate_function(unit, id);
    collect_assembly(result.functions[id].node, result.assembly);
    if (options.consumes_bodies)
      release_body(result.functions[id]);
  }
  unit.finish();
  return result;
}

void drop_sources(Translation &translation) {
  for (const FunctionSource &source : translation.functions)
    if (source.node->has_gimple_body_p())
      source.node->release_body();
  translation = {.program = std::move(translation.program)};
  versions::collect_garbage();
  ggc_trim();
}

} // namespace lfcpa

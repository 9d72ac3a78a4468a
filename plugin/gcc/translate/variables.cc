// What only names and queries need of a function: its variables with their scopes, and the types
// that untyped memory is given.
//
// GIMPLE has no casts between pointer types, so `struct node *n = malloc (size)` is a `void *`
// that is later copied or stored. The result of a call takes the type of where it ends up.
#include "gcc/translate/statements.h"

namespace lfcpa {
namespace {

/// How many SSA names the search for a result's type visits.
constexpr size_t kNamesFollowed = 16;

/// Where the value of an SSA name goes: to another name, or to something that only has a type.
struct Receiver {
  tree name;
  const_tree type;
};

using Receivers = boost::unordered_flat_map<const_tree, std::vector<Receiver>>;

void note_receivers(Receivers &receivers, gimple *statement, const_tree result_type) {
  const auto note = [&](tree value, tree name, const_tree type) {
    if (value && TREE_CODE(value) == SSA_NAME && POINTER_TYPE_P(TREE_TYPE(value)) &&
        POINTER_TYPE_P(type))
      receivers[value].push_back({name && TREE_CODE(name) == SSA_NAME ? name : NULL_TREE, type});
  };
  if (gimple_assign_single_p(statement) || gimple_assign_cast_p(statement)) {
    tree target = gimple_assign_lhs(statement);
    note(gimple_assign_rhs1(statement), target, TREE_TYPE(target));
  } else if (auto *phi = dyn_cast<gphi *>(statement)) {
    tree target = gimple_phi_result(phi);
    for (unsigned index = 0; index < gimple_phi_num_args(phi); ++index)
      note(gimple_phi_arg_def(phi, index), target, TREE_TYPE(target));
  } else if (const auto *exit = dyn_cast<greturn *>(statement)) {
    note(gimple_return_retval(exit), NULL_TREE, result_type);
  } else if (const auto *call = dyn_cast<gcall *>(statement); call && gimple_call_fntype(call)) {
    const_tree link = TYPE_ARG_TYPES(gimple_call_fntype(call));
    for (unsigned index = 0; link && index < gimple_call_num_args(call);
         ++index, link = TREE_CHAIN(link))
      note(gimple_call_arg(call, index), NULL_TREE, TREE_VALUE(link));
  }
}

/// How much a pointer's type says about its memory: `void` least, then `char`, then by size.
int64_t weight(const_tree pointer) {
  const_tree target = TREE_TYPE(pointer);
  if (VOID_TYPE_P(target))
    return 0;
  return size_of(target) == kEndless ? 3 : 2 * size_of(target);
}

const_tree receiving_type(const Receivers &receivers, tree result) {
  const_tree best = TREE_TYPE(result);
  std::vector<tree> names{result};
  for (size_t next = 0; next < names.size() && next < kNamesFollowed; ++next) {
    // A variable that the source declares with a real type settles the matter.
    const_tree variable = SSA_NAME_VAR(names[next]);
    const auto found = receivers.find(names[next]);
    if (found == receivers.end() ||
        (variable && !DECL_ARTIFICIAL(variable) && weight(TREE_TYPE(variable)) > 0))
      continue;
    for (const Receiver &receiver : found->second) {
      if (weight(receiver.type) > weight(best))
        best = receiver.type;
      if (receiver.name)
        names.push_back(receiver.name);
    }
  }
  return best;
}

/// The last line that each scope, with those nested in it, has a statement on.
boost::unordered_flat_map<const_tree, uint32_t> last_lines(Builder &builder) {
  boost::unordered_flat_map<const_tree, uint32_t> lines;
  const FileId file = builder.result().end.file;
  for (const gimple *statement : builder.source().statements) {
    if (!statement)
      continue;
    const Position at = builder.unit().position(gimple_location(statement));
    for (const_tree scope = gimple_block(statement);
         at.file == file && scope && TREE_CODE(scope) == BLOCK && lines[scope] < at.line;
         scope = BLOCK_SUPERCONTEXT(scope))
      lines[scope] = at.line;
  }
  return lines;
}

/// The pointer through which GCC reaches a variable-length array; null for other variables.
const_tree array_pointer(tree decl) {
  if (!VAR_P(decl) || !DECL_HAS_VALUE_EXPR_P(decl) || size_of(TREE_TYPE(decl)) != kEndless)
    return NULL_TREE;
  const_tree value = DECL_VALUE_EXPR(decl);
  return INDIRECT_REF_P(value) || TREE_CODE(value) == MEM_REF ? TREE_OPERAND(value, 0) : NULL_TREE;
}

/// Variable-length arrays, by the pointer through which GCC reaches them.
using Arrays = boost::unordered_flat_map<const_tree, tree>;

void describe(Builder &builder, tree decl, uint32_t last_line, Arrays &arrays) {
  if (const_tree pointer = array_pointer(decl))
    arrays.emplace(pointer, decl);
  else if (DECL_HAS_VALUE_EXPR_P(decl))
    return;
  if (const VariableId id = builder.variable(decl)) {
    const bool in_memory = !DECL_HAS_VALUE_EXPR_P(decl) && !is_gimple_reg(decl);
    // An unused static variable has been removed from the program.
    const ObjectId object = in_memory && !is_global_var(decl)
                                ? builder.unit().object(decl, builder.id())
                                : builder.unit().result().object_of(decl);
    builder.result().variables[id].object = object;
    builder.result().variables[id].last_line = last_line;
  }
}

Arrays list_variables(Builder &builder) {
  Arrays arrays;
  for (tree decl = DECL_ARGUMENTS(builder.decl()); decl; decl = DECL_CHAIN(decl))
    describe(builder, decl, 0, arrays);
  auto lines = last_lines(builder);
  tree outermost = DECL_INITIAL(builder.decl());
  std::vector<tree> scopes;
  if (outermost && TREE_CODE(outermost) == BLOCK)
    scopes.push_back(outermost);
  for (size_t next = 0; next < scopes.size(); ++next) {
    tree scope = scopes[next];
    for (tree decl = BLOCK_VARS(scope); decl; decl = DECL_CHAIN(decl))
      if (VAR_P(decl)) {
        const auto line = static_cast<uint32_t>(DECL_SOURCE_LINE(decl));
        describe(builder, decl, scope == outermost ? 0 : std::max(lines[scope], line), arrays);
      }
    for (tree inner = BLOCK_SUBBLOCKS(scope); inner; inner = BLOCK_CHAIN(inner))
      scopes.push_back(inner);
  }
  return arrays;
}

/// Gives the object that `alloca` made at `call` its type, and if it is an array its name.
void describe_stack_object(Builder &builder, ObjectId id, tree result, const_tree pointer_type,
                           const Arrays &arrays) {
  Types &types = builder.unit().types();
  const auto array = arrays.find(SSA_NAME_VAR(result));
  Object &object = builder.unit().program().objects[id];
  if (array != arrays.end()) {
    object.name = text_of(DECL_NAME(array->second));
    object.type = types.of(TREE_TYPE(array->second));
    if (const VariableId variable = builder.variable(array->second))
      builder.result().variables[variable].object = id;
  } else if (const_tree target = TREE_TYPE(pointer_type); !VOID_TYPE_P(target)) {
    object.type = size_of(target) == kEndless ? types.of(target) //
                                              : types.endless_array_of(types.of(target));
  }
}

} // namespace

void describe_variables(Builder &builder) {
  const Arrays arrays = list_variables(builder);
  Receivers receivers;
  for (gimple *statement : builder.source().statements)
    if (statement)
      note_receivers(receivers, statement, TREE_TYPE(TREE_TYPE(builder.decl())));
  for (const Block &block : builder.result().blocks)
    for (const Statement &statement : block.statements) {
      const auto *call = safe_dyn_cast<gcall *>(builder.source().statements[statement.origin]);
      tree result = call ? gimple_call_lhs(call) : NULL_TREE;
      if (!result || TREE_CODE(result) != SSA_NAME || !POINTER_TYPE_P(TREE_TYPE(result)))
        continue;
      if (statement.op == Op::Call && !statement.results.empty())
        builder.result().registers[statement.results[0]].type =
            builder.unit().types().of(receiving_type(receivers, result));
      else if (statement.op == Op::Assign && gimple_alloca_call_p(call))
        describe_stack_object(builder, statement.operands[0].object(), result,
                              receiving_type(receivers, result), arrays);
    }
}

} // namespace lfcpa

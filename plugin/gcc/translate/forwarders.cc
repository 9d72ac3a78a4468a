// Bodies for functions that have no GIMPLE to translate.
//
// A C++ thunk moves `this`, or its result, and calls the real method. An indirect function calls
// whatever its resolver returns. A function whose translation failed calls the outside world.
#include "gcc/translate/amounts.h"
#include "gcc/translate/statements.h"
#include "gcc/translate/symbols.h"
#include "ir/start.h"

// clang-format off
#include <alloc-pool.h>
#include <symbol-summary.h>
#include <symtab-thunks.h>
// clang-format on

namespace lfcpa {
namespace {

size_t result_lanes(Builder &builder) {
  const_tree type = TREE_TYPE(builder.decl());
  return VOID_TYPE_P(TREE_TYPE(type)) || returns_through_pointer(type)
             ? 0
             : builder.lane_count(TREE_TYPE(type));
}

/// Gives the function the parameters of its prototype, and returns them as arguments.
Value receive_by_type(Builder &builder) {
  const_tree type = TREE_TYPE(builder.decl());
  size_t count = returns_through_pointer(type) ? 1 : 0;
  for (const_tree link = TYPE_ARG_TYPES(type); link && !VOID_TYPE_P(TREE_VALUE(link));
       link = TREE_CHAIN(link))
    count += TREE_ADDRESSABLE(TREE_VALUE(link)) ? 1 : builder.lane_count(TREE_VALUE(link));
  const Lanes parameters = builder.temporaries(count);
  builder.result().parameters.assign(parameters.begin(), parameters.end());
  Value arguments = value_of(parameters);
  if (stdarg_p(type) || !prototype_p(type)) {
    builder.result().variadic = builder.temporaries(1)[0];
    // Without a prototype, nobody knows how many parameters the real function has.
    arguments.insert(arguments.end(), prototype_p(type) ? 1 : kMostLanes,
                     Operand::of(builder.result().variadic));
  }
  return arguments;
}

Value call(Builder &builder, Operand callee, Value arguments, size_t results) {
  arguments.insert(arguments.begin(), callee);
  return value_of(builder.emit(Op::Call, arguments, builder.temporaries(results)).results);
}

/// `pointer` moved by the number that lies `slot` bytes into its object's vtable.
Operand moved_by_vtable(Builder &builder, Operand pointer, int64_t slot, int64_t stride) {
  const Lanes words = builder.temporaries(2);
  const int64_t size = builder.pointer_size();
  builder.load({.base = pointer, .size = size}, {words[0]});
  builder.load({.base = Operand::of(words[0]), .step = arithmetic_step(slot), .size = size},
               {words[1]});
  Statement &offset =
      builder.emit(Op::Offset, {pointer, Operand::of(words[1])}, builder.temporaries(1));
  offset.step = {Offsets::every(stride)};
  offset.by_operand = true;
  return Operand::of(offset.results[0]);
}

Operand adjusted(Builder &builder, Operand pointer, const thunk_info &thunk) {
  const Step fixed{Offsets::at(thunk.fixed_offset)};
  // On the way to `this`, both ends hold a vtable pointer.
  const int64_t stride = thunk.this_adjusting ? builder.pointer_size() : 1;
  if (thunk.this_adjusting)
    pointer = builder.offset(pointer, fixed);
  if (thunk.virtual_offset_p)
    pointer = moved_by_vtable(builder, pointer, thunk.virtual_value, stride);
  if (thunk.indirect_offset != 0)
    pointer = builder.offset(pointer, {Offsets::every(stride)});
  return thunk.this_adjusting ? pointer : builder.offset(pointer, fixed);
}

Operand address_of(Builder &builder, const symtab_node *node) {
  return Operand::address(builder.unit().object(node->decl));
}

/// Each probe still gets its note, which says `unknown`.
void keep_probes(Builder &builder) {
  if (!builder.body() || !builder.body()->cfg)
    return;
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, builder.body()) {
    for (auto at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
      gimple *statement = gsi_stmt(at);
      const auto kind =
          is_gimple_call(statement) ? probe_kind(gimple_call_fndecl(statement)) : std::nullopt;
      if (!kind)
        continue;
      builder.set_origin(builder.source().statements.size(),
                         builder.unit().position(gimple_location(statement)));
      builder.source().statements.push_back(statement);
      builder.emit(*kind, Value(kind == Op::Show ? 1 : 2, kFromOutside));
    }
  }
  builder.set_origin(0, {});
}

} // namespace

void translate_forwarder(Builder &builder) {
  cgraph_node *node = builder.source().node;
  builder.set_origin(0, builder.unit().position(DECL_SOURCE_LOCATION(node->decl)));
  Value arguments = receive_by_type(builder);
  if (node->ifunc_resolver) {
    builder.result().constructor = kIndirectFunction;
    const Value chosen = call(builder, address_of(builder, node->get_alias_target()), {}, 1);
    builder.emit(Op::Return, call(builder, chosen[0], arguments, result_lanes(builder)));
    return;
  }
  const thunk_info *thunk = thunk_info::get(node);
  if (!thunk || !node->callees)
    throw std::runtime_error("the thunk has no target");
  if (thunk->this_adjusting) {
    Operand &self = arguments.at(returns_through_pointer(TREE_TYPE(node->decl)) ? 1 : 0);
    self = adjusted(builder, self, *thunk);
  }
  Value results =
      call(builder, address_of(builder, node->callees->callee), arguments, result_lanes(builder));
  if (!thunk->this_adjusting)
    results.at(0) = adjusted(builder, results.at(0), *thunk);
  builder.emit(Op::Return, results);
}

void translate_as_outside(Builder &builder) {
  cgraph_node *node = builder.source().node;
  builder.source() = {.node = node, .statements = {nullptr}};
  keep_probes(builder);
  builder.result().variadic = builder.temporaries(1)[0];
  Value given{Operand::of(builder.result().variadic)};
  ipa_ref *reference = nullptr;
  for (unsigned index = 0; node->iterate_reference(index, reference); ++index)
    given.push_back(address_of(builder, reference->referred));
  for (const cgraph_edge *edge = node->callees; edge; edge = edge->next_callee)
    given.push_back(address_of(builder, edge->callee));
  if (DECL_STATIC_CHAIN(node->decl))
    given.push_back(Operand::address(builder.unit().chain_of(node->decl)));
  builder.emit(Op::Return, call(builder, kFromOutside, given, result_lanes(builder)));
}

} // namespace lfcpa

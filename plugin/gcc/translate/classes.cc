#include "gcc/translate/classes.h"

#include "gcc/translate/symbols.h"

#include <map>

#include <except.h>
#include <ipa-utils.h>
#include <tree-cfg.h>

namespace lfcpa {
namespace {

/// How many blocks can lie between a handler's label and its call of `__cxa_begin_catch`.
constexpr int kBlocksSearched = 16;

struct AddressPoint {
  tree vtable = NULL_TREE;
  unsigned HOST_WIDE_INT offset = 0;
};

AddressPoint address_point(const_tree binfo) {
  AddressPoint point;
  const bool known =
      binfo && BINFO_VTABLE(binfo) &&
      vtable_pointer_value_to_vtable(BINFO_VTABLE(binfo), &point.vtable, &point.offset) &&
      VAR_P(point.vtable);
  return known ? point : AddressPoint();
}

/// A virtual base is listed once, however many paths lead to it.
std::vector<const_tree> subobjects(const_tree type) {
  std::vector<const_tree> all{TYPE_BINFO(type)};
  for (size_t next = 0; next < all.size(); ++next)
    for (unsigned index = 0; index < BINFO_N_BASE_BINFOS(all[next]); ++index)
      if (const_tree base = BINFO_BASE_BINFO(all[next], index); std::ranges::count(all, base) == 0)
        all.push_back(base);
  return all;
}

/// The region whose exception a call is given.
eh_region region_of(function *body, const gcall *call) {
  const_tree argument = gimple_call_arg(call, 0);
  const gimple *source = TREE_CODE(argument) == SSA_NAME ? SSA_NAME_DEF_STMT(argument) : nullptr;
  if (!source || !gimple_call_builtin_p(source, BUILT_IN_EH_POINTER) ||
      !tree_fits_shwi_p(gimple_call_arg(source, 0)))
    return nullptr;
  return get_eh_region_from_number_fn(body, tree_to_shwi(gimple_call_arg(source, 0)));
}

/// The block to which the region's dispatch goes, on the only way to `block`.
basic_block handler_start(const_basic_block block, eh_region region) {
  for (int left = kBlocksSearched; left > 0 && single_pred_p(block); --left) {
    const edge in = single_pred_edge(block);
    if (const auto *dispatch =
            safe_dyn_cast<const geh_dispatch *>(gsi_stmt(gsi_last_nondebug_bb(in->src))))
      return gimple_eh_dispatch_region(dispatch) == region->index ? in->dest : nullptr;
    block = in->src;
  }
  return nullptr;
}

/// Until LTO streams it, a handler has the type itself.
tree type_info_of(eh_catch handler) {
  if (!handler->type_list || TREE_CHAIN(handler->type_list))
    return NULL_TREE;
  tree address = TREE_VALUE(handler->type_list);
  if (TYPE_P(address))
    address = lookup_type_for_runtime(address);
  STRIP_NOPS(address);
  return TREE_CODE(address) == ADDR_EXPR && VAR_P(TREE_OPERAND(address, 0))
             ? TREE_OPERAND(address, 0)
             : NULL_TREE;
}

} // namespace

tree vtable_of(const_tree type) {
  return TREE_CODE(type) == RECORD_TYPE ? address_point(TYPE_BINFO(TYPE_MAIN_VARIANT(type))).vtable
                                        : NULL_TREE;
}

std::vector<Member> layout_members(const_tree type, TypeId nothing) {
  const std::vector<const_tree> all = subobjects(TYPE_MAIN_VARIANT(type));
  // A primary base has no address point of its own: it shares that of the class at its offset.
  std::map<int64_t, int64_t> points;
  for (const_tree binfo : all)
    if (const AddressPoint point = address_point(binfo); point.vtable == vtable_of(type))
      points.emplace(tree_to_shwi(BINFO_OFFSET(binfo)), point.offset);
  std::vector<Member> members;
  for (const_tree binfo : all) {
    const auto point = points.find(tree_to_shwi(BINFO_OFFSET(binfo)));
    if (tree own = vtable_of(BINFO_TYPE(binfo)); own && point != points.end())
      members.push_back({symbol_of(own), point->second, nothing});
  }
  std::ranges::stable_sort(members, {}, &Member::offset);
  return members;
}

std::vector<tree> handled_types(function *body, const gcall *call) {
  tree callee = gimple_call_fndecl(call);
  if (!callee || !DECL_NAME(callee) || gimple_call_num_args(call) != 1 ||
      !(id_equal(DECL_NAME(callee), "__cxa_begin_catch") ||
        id_equal(DECL_NAME(callee), "__cxa_get_exception_ptr")))
    return {};
  const eh_region region = region_of(body, call);
  const_basic_block start =
      region && region->type == ERT_TRY ? handler_start(gimple_bb(call), region) : nullptr;
  if (!start)
    return {};
  std::vector<tree> earlier;
  std::vector<tree> types;
  for (eh_catch handler = region->u.eh_try.first_catch; handler; handler = handler->next_catch) {
    tree type_info = type_info_of(handler);
    if (handler->label && label_to_block(body, handler->label) == start) {
      if (!type_info || !types.empty())
        return {};
      types = {type_info};
      types.insert(types.end(), earlier.begin(), earlier.end());
    } else if (type_info) {
      earlier.push_back(type_info);
    }
  }
  return types;
}

} // namespace lfcpa

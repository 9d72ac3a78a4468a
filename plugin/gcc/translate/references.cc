#include "gcc/translate/references.h"

#include "gcc/translate/amounts.h"
#include "gcc/translate/types.h"

#include <attribs.h>
#include <langhooks.h>

namespace lfcpa {
namespace {

/// The size of an element, or what it is a multiple of if it varies.
int64_t stride_of(const_tree element) {
  while (size_of(element) == kEndless && TREE_CODE(element) == ARRAY_TYPE)
    element = TREE_TYPE(element);
  return size_of(element) == kEndless ? TYPE_ALIGN_UNIT(element) : size_of(element);
}

Offsets index_offsets(tree reference) {
  const_tree array = TREE_OPERAND(reference, 0);
  const_tree element = TREE_TYPE(TREE_TYPE(array));
  const_tree domain = TYPE_DOMAIN(TREE_TYPE(array));
  tree index = TREE_OPERAND(reference, 1);
  const int64_t stride = stride_of(element);
  const auto low = domain && TYPE_MIN_VALUE(domain) ? small_constant(TYPE_MIN_VALUE(domain)) : 0;
  if (TREE_CODE(index) == INTEGER_CST && low && size_of(element) != kEndless)
    return element_offset(index, *low, stride);
  if (stride == 0)
    return {};
  const int64_t size = size_of(TREE_TYPE(array));
  // Fortran reaches an array section from its first element, with strides of either sign.
  if (size == kEndless && TREE_CODE(array) == MEM_REF)
    return Offsets::every(stride);
  const bool endless = size == kEndless || array_at_struct_end_p(reference);
  return Offsets::elements(stride, endless ? kEndless : size / stride);
}

std::optional<int64_t> bits_accessed(const_tree reference) {
  if (TREE_CODE(reference) == COMPONENT_REF)
    return small_constant(DECL_SIZE(TREE_OPERAND(reference, 1)));
  if (TREE_CODE(reference) == BIT_FIELD_REF)
    return small_constant(TREE_OPERAND(reference, 1));
  return small_constant(DECL_P(reference) ? DECL_SIZE(reference) : TYPE_SIZE(TREE_TYPE(reference)));
}

/// Adds one component's way from its operand: whole bytes to `by`, and bits to `bits`.
void add_component(tree component, Offsets &by, int64_t &bits) {
  switch (TREE_CODE(component)) {
  case COMPONENT_REF: {
    const_tree field = TREE_OPERAND(component, 1);
    const auto bytes = small_constant(DECL_FIELD_OFFSET(field));
    by = by + (bytes ? Offsets::at(*bytes) : Offsets::elements(1, kEndless));
    bits += small_constant(DECL_FIELD_BIT_OFFSET(field)).value_or(0);
    break;
  }
  case BIT_FIELD_REF:
    if (const auto position = small_constant(TREE_OPERAND(component, 2)))
      bits += *position;
    else
      by = by + Offsets::every(1);
    break;
  case ARRAY_REF:
  case ARRAY_RANGE_REF:
    by = by + index_offsets(component);
    break;
  case IMAGPART_EXPR:
    by = by + Offsets::at(size_of(TREE_TYPE(component)));
    break;
  default:
    break;
  }
}

bool may_alias(const_tree type) {
  return lookup_attribute("may_alias", TYPE_ATTRIBUTES(type)) != NULL_TREE;
}

/// Whether a component leads to a member or an element that the type around it declares.
bool follows_type(tree component) {
  if (may_alias(TREE_TYPE(component)))
    return false;
  switch (TREE_CODE(component)) {
  case COMPONENT_REF:
    return small_constant(DECL_FIELD_OFFSET(TREE_OPERAND(component, 1))).has_value();
  case ARRAY_REF: {
    const auto index = small_constant(TREE_OPERAND(component, 1));
    const int64_t size = size_of(TREE_TYPE(TREE_OPERAND(component, 0)));
    const int64_t element = size_of(TREE_TYPE(component));
    return element != kEndless &&
           (!index || (*index >= 0 && (*index < size / std::max<int64_t>(element, 1) ||
                                       array_at_struct_end_p(component))));
  }
  case REALPART_EXPR:
  case IMAGPART_EXPR:
    return true;
  default:
    return false;
  }
}

/// The optimizers access memory in one type on behalf of another, which they keep in the offset.
bool has_its_own_type(const_tree memory) {
  const_tree pointer = TREE_TYPE(TREE_OPERAND(memory, 1));
  tree named = TREE_TYPE(pointer);
  tree accessed = TREE_TYPE(memory);
  return !TYPE_REF_CAN_ALIAS_ALL(pointer) && !may_alias(named) &&
         (TYPE_MAIN_VARIANT(named) == TYPE_MAIN_VARIANT(accessed) ||
          (!VOID_TYPE_P(named) && useless_type_conversion_p(accessed, named)));
}

const_tree path_of(tree reference) {
  for (; handled_component_p(reference); reference = TREE_OPERAND(reference, 0))
    if (!follows_type(reference))
      return void_type_node;
  const bool typed =
      TREE_CODE(reference) == MEM_REF
          ? has_its_own_type(reference) && small_constant(TREE_OPERAND(reference, 1)).has_value()
          : DECL_P(reference);
  return typed && !may_alias(TREE_TYPE(reference)) ? TREE_TYPE(reference) : void_type_node;
}

} // namespace

// GCC leaves strict aliasing off below -O2, which says nothing about the source.
Aliasing aliasing_of(tree function) {
  gcc_options options = global_options;
  gcc_options given = global_options_set;
  if (tree own = DECL_FUNCTION_SPECIFIC_OPTIMIZATION(function))
    cl_optimization_restore(&options, &given, TREE_OPTIMIZATION(own));
  const bool waived = given.x_flag_strict_aliasing != 0 && options.x_flag_strict_aliasing == 0;
  return waived || lang_GNU_Fortran() ? Aliasing::Waived : Aliasing::Strict;
}

Step operator+(const Step &a, const Step &b) { return {a.by + b.by, a.arithmetic + b.arithmetic}; }

Reference decompose(tree reference) {
  if (TREE_CODE(reference) == WITH_SIZE_EXPR)
    reference = TREE_OPERAND(reference, 0);
  const auto width = bits_accessed(reference);
  Reference result;
  result.within = path_of(reference);
  int64_t bits = 0;
  while (!result.indirect) {
    const tree_code code = TREE_CODE(reference);
    if (handled_component_p(reference)) {
      add_component(reference, result.step.by, bits);
    } else if (code == MEM_REF || code == TARGET_MEM_REF) {
      const auto offset = small_constant(TREE_OPERAND(reference, 1));
      const bool indexed =
          code == TARGET_MEM_REF && (TMR_INDEX(reference) || TMR_INDEX2(reference));
      result.step = result.step + (offset && !indexed ? arithmetic_step(*offset) //
                                                      : Step{Offsets::every(1)});
      result.indirect = TREE_CODE(TREE_OPERAND(reference, 0)) != ADDR_EXPR;
      if (!result.indirect)
        reference = TREE_OPERAND(reference, 0);
    } else if (code == INDIRECT_REF) {
      result.indirect = true;
    } else if (code == COMPOUND_LITERAL_EXPR) {
      reference = COMPOUND_LITERAL_EXPR_DECL(reference);
      break;
    } else {
      break;
    }
    reference = TREE_OPERAND(reference, 0);
  }
  result.base = reference;
  result.step.by = result.step.by + Offsets::at(bits / BITS_PER_UNIT);
  bits %= BITS_PER_UNIT;
  result.size = width && *width >= 0 ? CEIL(bits + *width, BITS_PER_UNIT) : kEndless;
  result.partial = bits != 0 || width.value_or(0) % BITS_PER_UNIT != 0;
  return result;
}

} // namespace lfcpa

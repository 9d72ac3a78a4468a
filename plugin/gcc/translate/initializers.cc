// The initialisers of static objects, as runs of bytes that point somewhere.
//
// `int *t[1000] = {&a, &a, [500] = &b}` gives two runs: 16 bytes at 0, and 8 bytes at 4000.
// Zero needs none, since it is the object's fill.
#include "gcc/translate/amounts.h"
#include "gcc/translate/references.h"
#include "gcc/translate/unit.h"

namespace lfcpa {
namespace {

/// How many elements of `[a ... b] = {...}` ranges one initialiser spells out.
constexpr int64_t kRepeatsSpelledOut = 1 << 16;

/// How many rows a constant table can have for its integers to be recorded.
constexpr unsigned kLongestTable = 200;

/// A part of the initialiser, and the bytes that it gives a value.
struct Part {
  tree value;
  int64_t offset;
  int64_t size;
  /// It is only known to lie somewhere within those bytes.
  bool vague;
  /// An integer here is an offset of C++'s, and is recorded.
  bool holds_offset = false;
};

class Walk {
public:
  /// In a `table`, small integers are recorded.
  Walk(Unit &unit, Position position, bool table)
      : unit_(&unit), position_(position), table_(table) {}

  std::vector<Initializer> run(tree value, bool is_vtable) {
    pending_.push_back({value, 0, size_of(TREE_TYPE(value)), false, is_vtable});
    while (!pending_.empty()) {
      const Part part = pending_.back();
      pending_.pop_back();
      const size_t first_child = pending_.size();
      if (TREE_CODE(part.value) != CONSTRUCTOR)
        visit_scalar(part);
      else if (has_elements(TREE_TYPE(part.value)))
        visit_array(part);
      else
        visit_struct(part);
      std::reverse(pending_.begin() + static_cast<ptrdiff_t>(first_child), pending_.end());
    }
    std::ranges::stable_sort(runs_, {}, &Initializer::offset);
    return std::move(runs_);
  }

private:
  void add(const Part &part, ObjectId target, Offsets offsets = {}) {
    if (!runs_.empty()) {
      Initializer &last = runs_.back();
      if (last.target == target && last.target_offsets == offsets &&
          last.offset + last.size == part.offset && last.size % unit_->pointer_size() == 0) {
        last.size += part.size;
        return;
      }
    }
    runs_.push_back({part.offset, part.size, target, offsets});
  }

  void push(const Part &parent, tree value, int64_t offset, int64_t size,
            bool holds_offset = false) {
    if (value)
      pending_.push_back(parent.vague ? Part{value, parent.offset, parent.size, true}
                                      : Part{value, parent.offset + offset, size, false,
                                             parent.holds_offset || holds_offset});
  }

  void push_vague(const Part &whole, tree value) {
    add(whole, kNull);
    pending_.push_back({value, whole.offset, whole.size, true});
  }

  void visit_struct(const Part &part) {
    unsigned index = 0;
    tree field = NULL_TREE;
    tree value = NULL_TREE;
    FOR_EACH_CONSTRUCTOR_ELT(CONSTRUCTOR_ELTS(part.value), index, field, value) {
      const auto bytes = field ? small_constant(DECL_FIELD_OFFSET(field)) : std::nullopt;
      if (!bytes) {
        push_vague(part, value);
        continue;
      }
      const int64_t bits = small_constant(DECL_FIELD_BIT_OFFSET(field)).value_or(0);
      push(part, value, *bytes + bits / BITS_PER_UNIT,
           small_constant(DECL_SIZE_UNIT(field)).value_or(size_of(TREE_TYPE(value))),
           is_member_offset(field));
    }
  }

  void visit_array(const Part &part) {
    const_tree type = TREE_TYPE(part.value);
    const int64_t stride = size_of(TREE_TYPE(type));
    const_tree domain = TREE_CODE(type) == ARRAY_TYPE ? TYPE_DOMAIN(type) : NULL_TREE;
    const int64_t low = domain ? small_constant(TYPE_MIN_VALUE(domain)).value_or(0) : 0;
    int64_t last = low - 1;
    unsigned number = 0;
    tree index = NULL_TREE;
    tree value = NULL_TREE;
    FOR_EACH_CONSTRUCTOR_ELT(CONSTRUCTOR_ELTS(part.value), number, index, value) {
      const bool range = index && TREE_CODE(index) == RANGE_EXPR;
      const int64_t first =
          small_constant(range ? TREE_OPERAND(index, 0) : index).value_or(last + 1);
      last = range ? small_constant(TREE_OPERAND(index, 1)).value_or(first)
                   : first + versions::elements_in(value) - 1;
      const int64_t count = last - first + 1;
      const int64_t offset = (first - low) * stride;
      if (!range || part.vague ||
          (stride % unit_->pointer_size() == 0 && //
           is_gimple_reg_type(TREE_TYPE(type)))) {
        push(part, value, offset, count * stride);
      } else if (initializer_zerop(value)) {
        continue;
      } else if (count <= repeats_left_) {
        repeats_left_ -= count;
        for (int64_t copy = 0; copy < count; ++copy)
          push(part, value, offset + copy * stride, stride);
      } else {
        push_vague({value, part.offset + offset, count * stride, true}, value);
      }
    }
  }

  void visit_scalar(const Part &part) {
    tree value = part.value;
    const_tree type = TREE_TYPE(value);
    if (part.holds_offset || is_member_offset(value))
      if (const auto offset = small_constant(tree_strip_nop_conversions(value)))
        return add(part, kNumber, Offsets::at(Operand::recorded(*offset).value));
    if (table_ && INTEGRAL_TYPE_P(type) && !part.vague && part.size == size_of(type))
      if (const auto offset = small_constant(value);
          offset && *offset >= 0 && *offset <= kLargestTableOffset)
        return add(part, kNumber, Offsets::at(Operand::recorded(*offset).value));
    if (table_ && CONSTANT_CLASS_P(value) && !POINTER_TYPE_P(type) && !initializer_zerop(value))
      return add(part, kNumber);
    if (TREE_CODE(value) == STRING_CST || initializer_zerop(value))
      return;
    if (TREE_CODE(value) == INTEGER_CST && POINTER_TYPE_P(type)) {
      add(part, pointer_constant(value).object() ? kUnknown : kNumber);
    } else if (CONSTANT_CLASS_P(value) && !RECORD_OR_UNION_TYPE_P(type)) {
      if (size_of(type) >= unit_->pointer_size())
        add(part, kNumber);
    } else {
      visit_expression(part, value, {}, position_);
    }
  }

  void visit_address(const Part &part, tree operand, Offsets offsets, Position position) {
    const Reference reference = decompose(operand);
    offsets = offsets + reference.step.by;
    if (reference.indirect) {
      visit_expression(part, reference.base, offsets, position);
    } else if (TREE_CODE(reference.base) == STRING_CST) {
      add(part, unit_->string(reference.base, position), offsets);
    } else if (DECL_P(reference.base)) {
      const bool code = TREE_CODE(reference.base) == FUNCTION_DECL;
      add(part, unit_->object(reference.base), code ? Offsets() : offsets);
      if (may_be_absent(reference.base))
        add(part, kNull);
    } else {
      add(part, kUnknown);
    }
  }

  /// The linker computes no more than sums and differences of addresses, so these are shallow.
  void visit_expression(const Part &part, tree value, Offsets offsets, Position position) {
    if (const Position own = unit_->position(EXPR_LOCATION(value)); own.file)
      position = own;
    switch (TREE_CODE(value)) {
    CASE_CONVERT:
    case VIEW_CONVERT_EXPR:
    case NON_LVALUE_EXPR:
      if (AGGREGATE_TYPE_P(TREE_TYPE(TREE_OPERAND(value, 0))))
        return pending_.push_back({TREE_OPERAND(value, 0), part.offset, part.size, part.vague});
      return visit_expression(part, TREE_OPERAND(value, 0), offsets, position);
    case ADDR_EXPR:
    case FDESC_EXPR:
      return visit_address(part, TREE_OPERAND(value, 0), offsets, position);
    case POINTER_PLUS_EXPR:
    case PLUS_EXPR:
      if (const auto amount = small_constant(TREE_OPERAND(value, 1)))
        return visit_expression(part, TREE_OPERAND(value, 0), offsets + Offsets::at(*amount),
                                position);
      [[fallthrough]];
    case MINUS_EXPR:
    case POINTER_DIFF_EXPR:
      visit_expression(part, TREE_OPERAND(value, 0), Offsets::every(1), position);
      return visit_expression(part, TREE_OPERAND(value, 1), Offsets::every(1), position);
    case INTEGER_CST:
      return add(part, POINTER_TYPE_P(TREE_TYPE(value)) ? kUnknown : kNumber);
    default:
      add(part, kUnknown);
      for (int index = 0; EXPR_P(value) && index < TREE_OPERAND_LENGTH(value); ++index)
        if (tree operand = TREE_OPERAND(value, index))
          pending_.push_back({operand, part.offset, part.size, true});
    }
  }

  Unit *unit_;
  Position position_;
  bool table_;
  int64_t repeats_left_ = kRepeatsSpelledOut;
  std::vector<Part> pending_;
  std::vector<Initializer> runs_;
};

} // namespace

std::vector<Initializer> translate_initializer(Unit &unit, const_tree variable, tree value,
                                               Position position) {
  const bool table = VAR_P(variable) && TREE_READONLY(variable) && !TREE_THIS_VOLATILE(variable) &&
                     TREE_CODE(value) == CONSTRUCTOR && CONSTRUCTOR_NELTS(value) <= kLongestTable;
  return Walk(unit, position, table).run(value, VAR_P(variable) && DECL_VIRTUAL_P(variable));
}

} // namespace lfcpa

#include "gcc/translate/builder.h"

#include "gcc/translate/amounts.h"
#include "gcc/translate/references.h"

namespace lfcpa {
namespace {

bool is_zero(unsigned char byte) { return byte == 0; }

} // namespace

bool is_memory(tree operand) {
  if (TREE_CODE(operand) == WITH_SIZE_EXPR)
    operand = TREE_OPERAND(operand, 0);
  const bool whole = !handled_component_p(operand);
  while (handled_component_p(operand))
    operand = TREE_OPERAND(operand, 0);
  return DECL_P(operand) || REFERENCE_CLASS_P(operand) ||
         (TREE_CODE(operand) == STRING_CST && !whole);
}

Value value_of(const Lanes &lanes) {
  Value value;
  for (RegisterId lane : lanes)
    value.push_back(Operand::of(lane));
  return value;
}

Builder::Builder(Unit &unit, FunctionId id) : unit_(&unit), id_(id) {
  result() = {.object = result().object};
  block_ = add_block();
}

void Builder::set_origin(uint32_t origin, Position position) {
  origin_ = origin;
  position_ = position;
}

Statement &Builder::emit(Op op, Value operands, Lanes results) {
  Statement &statement = result().blocks[block_].statements.emplace_back();
  statement.op = op;
  statement.position = position_;
  statement.origin = origin_;
  statement.operands = std::move(operands);
  statement.results = std::move(results);
  return statement;
}

Operand Builder::compute(Op op, Value operands) {
  return Operand::of(emit(op, std::move(operands), temporaries(1)).results[0]);
}

Operand Builder::offset(Operand pointer, const Step &step) {
  if (step == Step())
    return pointer;
  if (pointer.object() && pointer.index >= kSpecialObjects && step.by.exact() &&
      step.arithmetic == 0)
    return Operand::address(pointer.object(), pointer.value + step.by.first);
  Statement &statement = emit(Op::Offset, {pointer}, temporaries(1));
  statement.step = step;
  return Operand::of(statement.results[0]);
}

Operand Builder::merged(const Value &value) {
  if (value.empty())
    return kPlainNumber;
  return value.size() == 1 ? value[0] : compute(Op::Assign, value);
}

size_t Builder::lane_count(int64_t size) const {
  return std::min<size_t>(CEIL(size, pointer_size()), kMostLanes);
}

Lanes Builder::temporaries(size_t count) {
  Lanes lanes;
  while (lanes.size() < count)
    lanes.push_back(result().registers.add({}));
  return lanes;
}

VariableId Builder::variable(tree decl) {
  if (!decl || !DECL_NAME(decl) || (DECL_ARTIFICIAL(decl) && !id_equal(DECL_NAME(decl), "this")))
    return {};
  const auto [entry, fresh] = variables_.try_emplace(decl);
  if (fresh)
    entry->second =
        result().variables.add({text_of(DECL_NAME(decl)), unit_->types().of(TREE_TYPE(decl)),
                                unit_->position(DECL_SOURCE_LOCATION(decl))});
  return entry->second;
}

Lanes Builder::lanes(tree name) {
  Lanes &lanes = source().ssa_names.at(SSA_NAME_VERSION(name));
  if (lanes.empty()) {
    lanes = temporaries(std::max<size_t>(lane_count(TREE_TYPE(name)), 1));
    if (lanes.size() == 1)
      result().registers[lanes[0]] = {unit_->types().of(TREE_TYPE(name)),
                                      variable(SSA_NAME_VAR(name))};
  }
  return lanes;
}

Place Builder::place(tree reference) {
  const Reference parts = decompose(reference);
  Place place{kFromOutside,
              parts.step,
              parts.size,
              unit_->types().of(TREE_TYPE(reference)),
              parts.indirect,
              parts.partial,
              unit_->types().of(parts.within)};
  if (parts.indirect)
    place.base = read_scalar(parts.base);
  else if (TREE_CODE(parts.base) == STRING_CST)
    place.base = Operand::address(unit_->string(parts.base, position_));
  else if (DECL_P(parts.base))
    place.base = Operand::address(unit_->object(parts.base, id_));
  return place;
}

void Builder::touch(const Place &place, bool writes) {
  if (!place.indirect)
    return;
  Statement &access = emit(Op::Dereference, {place.base});
  access.step = place.step;
  access.size = place.size;
  access.type = place.type;
  access.within = place.within;
  access.writes = writes;
}

Place Builder::lane_of(const Place &place, size_t lane) const {
  if (place.size <= pointer_size())
    return place;
  const int64_t start = static_cast<int64_t>(lane) * pointer_size();
  const int64_t fold = static_cast<int64_t>(kMostLanes) * pointer_size();
  const int64_t rest = place.size - start;
  Place part = place;
  part.step.by = place.step.by + Offsets::at(start) +
                 Offsets::elements(fold, place.size == kEndless ? kEndless : CEIL(rest, fold));
  part.size = std::min(rest, pointer_size());
  part.type = {};
  return part;
}

void Builder::load(const Place &place, const Lanes &into) {
  // The bits of a bit-field need not fall into the lanes of its type.
  const size_t count = lane_count(place.size);
  const bool lined_up = count == into.size() && (!place.partial || count == 1);
  const Lanes lanes = lined_up ? into : temporaries(count);
  for (size_t lane = 0; lane < count; ++lane) {
    const Place part = lane_of(place, lane);
    Statement &load = emit(Op::Load, {part.base}, {lanes[lane]});
    load.step = part.step;
    load.size = part.size;
    load.type = part.type;
    load.within = part.within;
  }
  if (!lined_up)
    for (RegisterId lane : into)
      emit(Op::Assign, count == 0 ? Value{kPlainNumber} : value_of(lanes), {lane});
}

void Builder::fill(const Place &place, Operand value, bool weak) {
  if (place.size == 0)
    return;
  Statement &store = emit(Op::Store, {place.base, value});
  store.step = place.step;
  store.size = place.size;
  store.type = place.type;
  store.within = place.within;
  store.weak = weak || place.partial || place.size == kEndless;
}

void Builder::store(const Place &place, const Value &value, bool weak) {
  if (place.partial || value.size() != lane_count(place.size))
    return fill(place, merged(value), weak);
  for (size_t lane = 0; lane < value.size(); ++lane)
    fill(lane_of(place, lane), value[lane], weak);
}

Operand Builder::address_of(tree expression) {
  // A string is named for where it stands, which can be a later line of its statement.
  const Position statement = position_;
  if (const Position own = unit_->position(EXPR_LOCATION(expression)); own.file)
    position_ = own;
  tree operand = TREE_OPERAND(expression, 0);
  const Place target = place(operand);
  position_ = statement;
  const Operand pointer = address(target);
  return may_be_absent(operand) ? compute(Op::Assign, {pointer, Operand::integer(0)}) : pointer;
}

Value Builder::constant(tree operand) const {
  const_tree type = TREE_TYPE(operand);
  const size_t count = lane_count(type);
  if (TREE_CODE(operand) == INTEGER_CST && POINTER_TYPE_P(type))
    return Value(count, pointer_constant(operand));
  if (const auto offset = is_member_offset(operand) ? small_constant(operand) : std::nullopt)
    return {Operand::recorded(*offset)};
  if (TREE_CODE(operand) == INTEGER_CST && count == 1)
    return {Operand::integer(wi::to_wide(operand).to_shwi())};
  if (initializer_zerop(operand))
    return Value(count, Operand::integer(0));
  Value value(count, kPlainNumber);
  if (count == 1 || count == kMostLanes)
    return value;
  std::vector<unsigned char> bytes(count * pointer_size());
  if (native_encode_expr(operand, bytes.data(), static_cast<int>(bytes.size())) == size_of(type))
    for (size_t lane = 0; lane < count; ++lane)
      if (std::ranges::all_of(std::span(bytes).subspan(lane * pointer_size(), pointer_size()),
                              is_zero))
        value[lane] = Operand::integer(0);
  return value;
}

/// A vector built from its elements, or from shorter vectors. What they leave out is zero.
Value Builder::elements(tree constructor) {
  std::vector<Value> lanes(lane_count(TREE_TYPE(constructor)));
  int64_t offset = 0;
  unsigned index = 0;
  tree element = NULL_TREE;
  FOR_EACH_CONSTRUCTOR_VALUE(CONSTRUCTOR_ELTS(constructor), index, element) {
    size_t lane = offset / pointer_size();
    for (Operand part : read(element))
      lanes[lane++ % lanes.size()].push_back(part);
    offset += size_of(TREE_TYPE(element));
  }
  const Operand rest =
      TREE_CLOBBER_P(constructor) ? Operand::address(kUninitialized) : Operand::integer(0);
  Value value;
  for (const Value &lane : lanes)
    value.push_back(lane.empty() ? rest : merged(lane));
  return value;
}

/// An element, some bits, or another view of a value that is not in memory.
Value Builder::part_of(tree reference) {
  const Reference parts = decompose(reference);
  const Value whole = read(parts.base);
  const size_t count = lane_count(TREE_TYPE(reference));
  const int64_t first = parts.step.by.first;
  if (!parts.step.by.exact() || first < 0 || parts.size == kEndless || parts.partial ||
      whole.empty())
    return Value(count, merged(whole));
  Value value;
  for (int64_t start = first; value.size() < count; start += pointer_size()) {
    const int64_t end = std::min(start + pointer_size(), first + parts.size);
    const Operand low = whole[start / pointer_size() % whole.size()];
    const Operand high = whole[(end - 1) / pointer_size() % whole.size()];
    value.push_back(low == high ? low : compute(Op::Assign, {low, high}));
  }
  return value;
}

Value Builder::read(tree operand) {
  if (TREE_CODE(operand) == SSA_NAME)
    return value_of(lanes(operand));
  if (TREE_CODE(operand) == ADDR_EXPR)
    return {address_of(operand)};
  if (TREE_CODE(operand) == OBJ_TYPE_REF)
    return read(OBJ_TYPE_REF_EXPR(operand));
  if (TREE_CODE(operand) == CONSTRUCTOR)
    return elements(operand);
  if (CONSTANT_CLASS_P(operand))
    return constant(operand);
  if (COMPARISON_CLASS_P(operand))
    return Value(lane_count(TREE_TYPE(operand)), kPlainNumber);
  if (is_memory(operand)) {
    const Place source = place(operand);
    const Lanes into = temporaries(lane_count(TREE_TYPE(operand)));
    if (into.size() == 1)
      result().registers[into[0]].type = source.type;
    touch(source, false);
    load(source, into);
    return value_of(into);
  }
  if (handled_component_p(operand))
    return part_of(operand);
  // An expression with no rule is the outside world's to compute.
  for (int index = 0; EXPR_P(operand) && index < TREE_OPERAND_LENGTH(operand); ++index)
    if (tree part = TREE_OPERAND(operand, index))
      emit(Op::Escape, read(part));
  return Value(lane_count(TREE_TYPE(operand)), kFromOutside);
}

void Builder::write(tree target, const Value &value) {
  if (!target)
    return;
  if (TREE_CODE(target) != SSA_NAME) {
    const Place destination = place(target);
    touch(destination, true);
    return store(destination, value);
  }
  const Lanes into = lanes(target);
  for (size_t lane = 0; lane < into.size(); ++lane)
    if (value.size() == into.size())
      emit(Op::Assign, {value[lane]}, {into[lane]});
    else
      emit(Op::Assign, value.empty() ? Value{kPlainNumber} : value, {into[lane]});
}

Lanes Builder::lanes_for(tree target) {
  if (!target)
    return {};
  if (TREE_CODE(target) == SSA_NAME)
    return lanes(target);
  Lanes into = temporaries(lane_count(TREE_TYPE(target)));
  if (into.size() == 1)
    result().registers[into[0]].type = unit_->types().of(TREE_TYPE(target));
  return into;
}

void Builder::commit(tree target, const Lanes &lanes) {
  if (target && TREE_CODE(target) != SSA_NAME)
    write(target, value_of(lanes));
}

} // namespace lfcpa

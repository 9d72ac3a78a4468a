// Builds one function of the IR, and turns GIMPLE's operands into values and places.
//
// A value is a list of lanes, one operand for each pointer-sized part, whatever its type. A value
// of more than `kMostLanes` parts is folded: lane i stands for parts i, i + kMostLanes, and so on.
// A place is memory. `read` and `write` take either, so `x = *p` is `write(x, read(*p))`.
#pragma once

#include "gcc/translate/unit.h"

namespace lfcpa {

using Value = boost::container::small_vector<Operand, 2>;

constexpr size_t kMostLanes = 64;

/// An integer that no pointer went into.
inline const Operand kPlainNumber = Operand::integer(1);
inline const Operand kFromOutside = Operand::address(kUnknown);

struct Place {
  Operand base;
  Step step;
  int64_t size = 0;
  TypeId type;
  /// The source reaches it through a pointer, so each access to it is a `Dereference`.
  bool indirect = false;
  /// A bit-field that shares a byte: a store leaves some of the old value.
  bool partial = false;
  TypeId within;
};

/// Whether an operand of a statement is memory, or part of it.
bool is_memory(tree operand);

Value value_of(const Lanes &lanes);

class Builder {
public:
  Builder(Unit &unit, FunctionId id);

  Unit &unit() { return *unit_; }
  FunctionId id() const { return id_; }
  Function &result() { return unit_->program().functions[id_]; }
  FunctionSource &source() { return unit_->result().functions[id_]; }
  tree decl() { return source().node->decl; }
  /// Null for a thunk or an indirect function.
  function *body() { return DECL_STRUCT_FUNCTION(decl()); }
  int64_t pointer_size() const { return unit_->pointer_size(); }

  BlockId add_block() { return result().blocks.add({}); }
  BlockId block() const { return block_; }
  /// Further statements go to the end of `block`.
  void move_to(BlockId block) { block_ = block; }
  Position position() const { return position_; }
  /// Further statements come from there.
  void set_origin(uint32_t origin, Position position);

  /// The reference holds until the next statement is added.
  Statement &emit(Op op, Value operands = {}, Lanes results = {});
  /// Emits into a new register.
  Operand compute(Op op, Value operands);
  Operand offset(Operand pointer, const Step &step);
  /// One operand that can be whatever any lane of `value` is.
  Operand merged(const Value &value);

  size_t lane_count(int64_t size) const;
  size_t lane_count(const_tree type) const { return lane_count(size_of(type)); }
  bool is_narrow(const_tree type) const { return size_of(type) < pointer_size(); }
  Lanes temporaries(size_t count);
  /// The registers of an SSA name.
  Lanes lanes(tree name);
  /// None for what the compiler made up.
  VariableId variable(tree decl);

  Place place(tree reference);
  Operand address(const Place &place) { return offset(place.base, place.step); }
  /// Marks a source-level access. `load` and `store` do not.
  void touch(const Place &place, bool writes);
  void load(const Place &place, const Lanes &into);
  void store(const Place &place, const Value &value, bool weak = false);
  /// Stores `value` in each lane, with one statement.
  void fill(const Place &place, Operand value, bool weak = false);

  Value read(tree operand);
  /// For an operand of one lane.
  Operand read_scalar(tree operand) { return merged(read(operand)); }
  /// Does nothing if `target` is null. A value with other lanes than the target's is merged.
  void write(tree target, const Value &value);
  /// Gives each lane of `target` the same value.
  void write_each(tree target, Operand value) { write(target, {value}); }
  /// Registers to compute the value of `target` into; pass them to `commit` afterwards.
  Lanes lanes_for(tree target);
  void commit(tree target, const Lanes &lanes);

private:
  Place lane_of(const Place &place, size_t lane) const;
  Operand address_of(tree expression);
  Value constant(tree operand) const;
  Value elements(tree constructor);
  Value part_of(tree reference);

  Unit *unit_;
  FunctionId id_;
  BlockId block_;
  Position position_;
  uint32_t origin_ = 0;
  boost::unordered_flat_map<const_tree, VariableId> variables_;
};

} // namespace lfcpa

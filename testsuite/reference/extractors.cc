#include "reference/extractors.h"

#include <stdexcept>

namespace lfcpa::reference {
namespace {

constexpr Location kT{kAnywhere, {}};

Locations pointees(const Holder &holder, const Pairs &pairs) {
  const auto found = pairs.find(holder);
  return found == pairs.end() ? Locations{} : found->second;
}

void refer(Holders &ref, const Operand &operand) {
  if (operand.reg())
    ref.insert({operand.reg()});
}

} // namespace

std::set<FunctionId> recursive_functions(const CallGraph &calls) {
  std::map<FunctionId, std::set<FunctionId>> reach;
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto &[call, callees] : calls)
      for (FunctionId callee : callees) {
        changed |= reach[call.function].insert(callee).second;
        changed |= add(reach[call.function], std::set(reach[callee]));
      }
  }
  std::set<FunctionId> recursive;
  for (const auto &[function, reached] : reach)
    if (reached.contains(function))
      recursive.insert(function);
  return recursive;
}

Locations rval(const Operand &operand, const Pairs &pairs) {
  if (operand.reg())
    return pointees({operand.reg()}, pairs);
  if (operand.object())
    return {{operand.object(), Offsets::at(operand.value)}};
  return {{operand.value == 0 ? kNull : kNumber, {}}};
}

Memory::Memory(const Program &program, Model model, const CallGraph &calls)
    : program_(program), model_(program, model), recursive_(recursive_functions(calls)) {
  for (FunctionId function : program.functions.ids())
    for_each_statement(program, function, [&](Point, const Statement &statement) {
      const Op op = statement.op;
      const bool access = op == Op::Load || op == Op::Store || op == Op::Dereference;
      for (size_t i = access ? 1 : 0; i < statement.operands.size(); ++i)
        address_taken_.insert(statement.operands[i].object());
    });
}

/// Whether one name stands for the locals of several activations.
bool Memory::is_stacked(ObjectId id) const {
  const Object &object = program_.objects[id];
  return object.kind == ObjectKind::Local && recursive_.contains(object.function) &&
         address_taken_.contains(id);
}

bool Memory::is_fresh(const Holder &holder, FunctionId function) const {
  const ObjectId id = holder.cell.location.object;
  return id && program_.objects[id].kind == ObjectKind::Local &&
         program_.objects[id].function == function && !is_stacked(id);
}

bool Memory::is_private(const Holder &holder) const {
  if (holder.reg)
    return true;
  const FunctionId owner = program_.objects[holder.cell.location.object].function;
  return recursive_.contains(owner) && is_fresh(holder, owner);
}

Holders Memory::cells(ObjectId id) const {
  Holders all;
  const Object &object = program_.objects[id];
  const int64_t word = program_.pointer_size;
  if (has_cells(object) && object.size == kEndless)
    throw std::invalid_argument("the reference solver needs the size of " + object.name);
  for (int64_t offset = 0; has_cells(object) && offset < object.size; offset += word)
    all.insert({.cell = {{id, Offsets::at(offset)}, word}});
  return all;
}

Holders Memory::cells(const Region &region) const {
  Holders met;
  if (region.location == kT) {
    for (ObjectId object : program_.objects.ids())
      add(met, cells(object));
    return filter(met, [&](const Holder &holder) { return !is_private(holder); });
  }
  for (const Holder &holder : cells(region.location.object)) {
    const int64_t begin = holder.cell.location.offsets.first;
    for (int64_t start = begin - region.size + 1; start < begin + holder.cell.size; ++start)
      if (contains(region.location.offsets, start))
        met.insert(holder);
  }
  return met;
}

Pairs Memory::initial() const {
  Pairs pairs;
  for (ObjectId id : program_.objects.ids()) {
    const Object &object = program_.objects[id];
    for (const Initializer &value : object.initializers)
      for (const Holder &cell : cells({{id, Offsets::at(value.offset)}, value.size}))
        pairs[cell].insert({value.target, value.target_offsets});
    for (const Holder &cell : cells(id))
      pairs.try_emplace(cell, Locations{{object.fill, {}}});
  }
  return pairs;
}

Locations Memory::shift(const Locations &pointer, const Step &step) {
  Locations moved;
  for (const Location &from : pointer) {
    const Location to = model_.shift(from, step);
    const Object &object = program_.objects[to.object];
    const int64_t extent = std::abs(to.offsets.first) + to.offsets.span + to.offsets.inner_span;
    if (has_cells(object) && extent > 2 * object.size + 2 * program_.pointer_size)
      truncated_ = true;
    else
      moved.insert(to);
  }
  return moved;
}

/// lval(*p, A) ∩ S, where `pointer` is rval(p, A). `?` and null have no cells.
Holders Memory::lval(const Locations &pointer, const Statement &access) const {
  Holders reached;
  for (const Location &target : pointer)
    if (target == kT)
      add(reached, cells({kT}));
    else if (const auto footprint = model_.touch(target, Access::of(access)))
      add(reached, cells(footprint->region));
  return reached;
}

/// lval(*p, Must(A)), less what the paper calls approx: the cells that a store surely overwrites.
Holders Memory::must(const Locations &targets, const Statement &store) const {
  if (store.weak || targets.size() != 1)
    return {};
  const auto footprint = model_.touch(*targets.begin(), Access::of(store));
  if (!footprint || !footprint->definite)
    return {};
  const Region &region = footprint->region;
  const Object &object = program_.objects[region.location.object];
  if (object.kind == ObjectKind::Heap || object.many || is_stacked(region.location.object))
    return {};
  return filter(cells(region), [&](const Holder &holder) {
    const int64_t within = holder.cell.location.offsets.first - region.location.offsets.first;
    return within >= 0 && within + holder.cell.size <= region.size;
  });
}

Extractors Memory::extract(const Statement &statement, const Pairs &ain, const Holders &lout) {
  Extractors result;
  // What is read if a holder in Def is live afterwards: the paper's ref(rhs, A).
  Holders read;
  const auto &operands = statement.operands;
  switch (statement.op) {
  case Op::Assign:
  case Op::Allocate:
  case Op::Offset:
    result.def = result.kill = {{statement.results[0]}};
    for (const Operand &operand : operands) {
      refer(read, operand);
      add(result.pointee, rval(operand, ain));
    }
    if (statement.op == Op::Offset)
      result.pointee = shift(result.pointee, statement.step);
    break;
  case Op::Load: {
    result.def = result.kill = {{statement.results[0]}};
    const Locations pointer = rval(operands[0], ain);
    // A load through T gives T, whatever T's members hold.
    for (const Location &target : pointer)
      if (model_.shift(target, statement.step) == kT)
        result.pointee.insert(kT);
      else
        add(read, lval({target}, statement));
    for (const Holder &cell : read)
      add(result.pointee, pointees(cell, ain));
    refer(read, operands[0]);
    break;
  }
  case Op::Store: {
    Locations targets = rval(operands[0], ain);
    targets.erase({kUninitialized, {}});
    targets.erase({kNull, {}});
    // With no target the paper kills everything. The reached bit does that here.
    result.passes = statement.weak || !targets.empty();
    result.def = lval(targets, statement);
    result.kill = must(targets, statement);
    refer(result.ref, operands[0]);
    if (operands.size() > 1) {
      refer(read, operands[1]);
      result.pointee = rval(operands[1], ain);
    }
    break;
  }
  case Op::Dereference:
  case Op::Use:
  case Op::Show:
  case Op::Alias:
    for (const Operand &operand : operands)
      refer(result.ref, operand);
    break;
  case Op::Nop:
  case Op::Phi:
    break;
  default:
    throw std::invalid_argument("the reference solver has no rule for the statement in line " +
                                std::to_string(statement.position.line));
  }
  if (std::ranges::any_of(result.def, [&](const Holder &holder) { return lout.contains(holder); }))
    add(result.ref, read);
  return result;
}

} // namespace lfcpa::reference

// Each parameter and each source of fresh memory in a function gets a bit, and the bits flow along
// registers and locals. Callers are scanned again whenever a callee's summary grows: first for what
// functions do with their parameters, and then, with that settled, for sources.
#include "ir/wrappers/detect.h"

#include "ir/emit.h"
#include "ir/origins.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <optional>
#include <set>

namespace lfcpa {
namespace {

/// A longer function is not worth copying, and is taken to keep its arguments.
constexpr size_t kMaxStatements = 400;
/// A call through a pointer that fits more wrappers than this is left alone.
constexpr size_t kMaxCandidates = 12;

using Bits = uint64_t;
constexpr size_t kParameterBits = 16;
constexpr size_t kSourceBits = 47;
constexpr Bits kParameters = (Bits{1} << kParameterBits) - 1;
/// Memory that is neither a parameter's nor fresh.
constexpr Bits kOther = Bits{1} << 63;

constexpr Bits bit(size_t index) { return Bits{1} << index; }

/// Where a value can come from, and from which of those by arithmetic.
struct Origins {
  Bits from = 0;
  Bits shifted = 0;

  bool add(Origins more) {
    const Origins before = std::exchange(*this, {from | more.from, shifted | more.shifted});
    return from != before.from || shifted != before.shifted;
  }
};

/// What a function does with its parameters.
struct Treatment {
  Bits returned = 0;
  /// It stores pointers into them, or stores them somewhere.
  Bits claimed = 0;
  bool operator==(const Treatment &) const = default;
};

class Scan {
public:
  Scan(const Program &program, FunctionId id, const Table<FunctionId, Treatment> &treatments,
       const Wrappers *wrappers)
      : program_(program), id_(id), function_(program.functions[id]), treatments_(treatments),
        wrappers_(wrappers), registers_(function_.registers.size()) {
    for (size_t index = 0; index < function_.parameters.size(); ++index)
      registers_[function_.parameters[index]].from = index < kParameterBits ? bit(index) : kOther;
    do {
      changed_ = false;
      sources_.clear();
      for_each_statement(program, id, [&](Point at, const Statement &next) { visit(at, next); });
    } while (changed_);
  }

  Treatment treatment() const { return {returned_.from & kParameters, claimed_ & kParameters}; }

  Wrapper wrapper(bool declared) const {
    const Bits usable = ~kParameters & ~kOther & (declared ? ~Bits{0} : ~claimed_);
    Origins handed = returned_;
    handed.add(passed_out_);
    Wrapper wrapper{.returns_fresh = (returned_.from & usable) != 0,
                    .out_parameters =
                        (passed_out_.from & usable) != 0 ? static_cast<uint32_t>(outs_) : 0,
                    .shifts = (handed.shifted & usable) != 0,
                    .returns_other = (returned_.from & ~usable & ~kParameters) != 0 ||
                                     (returned_.shifted & kParameters) != 0};
    for (size_t index = 0; index < sources_.size(); ++index)
      if ((handed.from & usable & bit(kParameterBits + index)) != 0)
        wrapper.sources.push_back(sources_[index]);
    return wrapper;
  }

private:
  bool is_local(Operand operand) const {
    return operand.object() && program_.objects[operand.object()].kind == ObjectKind::Local;
  }

  Origins origins(Operand operand) const {
    if (operand.reg())
      return registers_[operand.reg()];
    return {operand.object() && operand.index >= kSpecialObjects ? kOther : 0};
  }

  TypeId type_of(RegisterId reg) const { return function_.registers[reg].type; }

  void flow(RegisterId to, Origins value) { changed_ |= registers_[to].add(value); }

  Origins new_source(Point at) {
    if (sources_.size() == kSourceBits)
      return {kOther};
    sources_.push_back(at);
    return {bit(kParameterBits + sources_.size() - 1)};
  }

  /// The parameters of which `pointer` is a copy, if they can point to a lone pointer.
  Bits out_parameters(Operand pointer) const {
    const Origins address = origins(pointer);
    Bits outs = address.from & ~address.shifted & kParameters;
    for (size_t index = 0; index < kParameterBits; ++index)
      if ((outs & bit(index)) != 0) {
        const TypeId target = target_type(program_, type_of(function_.parameters[index]));
        if (target && !is_kind(program_, target, TypeKind::Pointer))
          outs &= ~bit(index);
      }
    return outs;
  }

  void put(Operand pointer, bool at_start, Origins value) {
    const Bits outs = at_start ? out_parameters(pointer) : 0;
    if (is_local(pointer)) {
      changed_ |= locals_[pointer.object()].add(value);
    } else if (outs != 0) {
      passed_out_.add(value);
      outs_ |= (value.from & ~kParameters & ~kOther) != 0 ? outs : 0;
      claimed_ |= value.from & kParameters;
    } else {
      // An aligning allocator keeps the block's own address within the block.
      claimed_ |= value.from & ~origins(pointer).from;
    }
  }

  bool is_pointer_value(const Statement &store) const {
    const Operand value = store.operands[1];
    if (value.reg())
      return is_kind(program_, type_of(value.reg()), TypeKind::Pointer);
    if (value.object() && value.index >= kSpecialObjects)
      return true;
    // A null counts where a struct declares a pointer.
    const auto types = pointee_types(program_, id_, store.operands[0]);
    if (types.empty() || !is_kind(program_, types.front(), TypeKind::Struct))
      return false;
    const auto parts = parts_at(program_, types.front(), store.step.by.first);
    return !parts.empty() && is_kind(program_, parts.back().type, TypeKind::Pointer);
  }

  void visit_store(const Statement &store, bool in_model) {
    if (store.operands.size() < 2 || store.size < program_.pointer_size)
      return;
    const Origins value = origins(store.operands[1]);
    put(store.operands[0], store.step.by == Offsets{}, value);
    if (!in_model && is_pointer_value(store))
      claimed_ |= origins(store.operands[0]).from & ~value.from;
  }

  void visit_load(const Statement &load) {
    const Operand pointer = load.operands[0];
    if (is_local(pointer))
      flow(load.results[0], locals_[pointer.object()]);
    else if (load.step.by == Offsets{} && (out_parameters(pointer) & outs_) != 0)
      flow(load.results[0], {passed_out_.from | kOther, passed_out_.shifted});
    else
      flow(load.results[0], {kOther});
  }

  void visit_call(Point at, const Statement &call) {
    const auto argument = [&](size_t index) { return call.operands[index + 1]; };
    const size_t count = std::min(call.operands.size() - 1, kParameterBits);
    const FunctionId callee = direct_callee(program_, call);
    const Treatment treatment = callee ? treatments_[callee] : Treatment{};
    Origins result;
    for (size_t index = 0; index < count; ++index) {
      if ((treatment.returned & bit(index)) != 0)
        result.add(origins(argument(index)));
      if ((treatment.claimed & bit(index)) != 0)
        claimed_ |= origins(argument(index)).from;
    }
    bool returns_fresh = false;
    const auto reached = wrappers_ ? wrappers_->reached_by(call) : std::vector<FunctionId>();
    const Origins fresh = reached.empty() ? Origins{} : new_source(at);
    for (FunctionId target : reached) {
      const Wrapper &wrapper = (*wrappers_)[target];
      returns_fresh |= wrapper.returns_fresh;
      for (size_t index = 0; index < count; ++index)
        if ((wrapper.out_parameters & bit(index)) != 0)
          put(argument(index), true, fresh);
    }
    result.add(returns_fresh ? fresh : Origins{});
    result.add({callee && (returns_fresh || treatment.returned != 0) ? 0 : kOther});
    for (RegisterId lane : call.results)
      flow(lane, result);
  }

  void visit_arithmetic(const Statement &statement) {
    Origins value;
    for (Operand operand : sources_of(statement))
      // In `p + n` and `(uintptr_t)p + n`, the address does not come from `n`.
      if (statement.op != Op::Mix || (origins(operand).from & ~kParameters & ~kOther) != 0)
        value.add(origins(operand));
      else
        value.add({origins(operand).from & kOther});
    const bool moves =
        statement.op == Op::Offset
            ? statement.step.by != Offsets{}
            : statement.op == Op::And || statement.op == Op::Or || statement.op == Op::Mix;
    flow(statement.results[0], {value.from, moves ? value.from : value.shifted});
  }

  void visit(Point at, const Statement &statement) {
    const Operands &operands = statement.operands;
    if (statement.op == Op::Use && !operands.empty() && operands[0].object())
      model_origin_ = statement.origin;
    const bool in_model = function_.synthetic || model_origin_ == statement.origin;
    if (forwards(statement.op))
      visit_arithmetic(statement);
    else if (statement.op == Op::Allocate)
      flow(statement.results[0], program_.objects[operands[0].object()].kind == ObjectKind::Heap
                                     ? new_source(at)
                                     : Origins{kOther});
    else if (statement.op == Op::Load)
      visit_load(statement);
    else if (statement.op == Op::Store)
      visit_store(statement, in_model);
    else if (statement.op == Op::Copy && !in_model && statement.type)
      claimed_ |= origins(operands[0]).from;
    else if (statement.op == Op::Call)
      visit_call(at, statement);
    else if (statement.op == Op::Return && operands.size() == 1)
      returned_.add(origins(operands[0]));
  }

  const Program &program_;
  FunctionId id_;
  const Function &function_;
  const Table<FunctionId, Treatment> &treatments_;
  /// Null while only the parameters are of interest.
  const Wrappers *wrappers_;
  Table<RegisterId, Origins> registers_;
  std::map<ObjectId, Origins> locals_;
  std::vector<Point> sources_;
  Origins returned_;
  Origins passed_out_;
  Bits outs_ = 0;
  Bits claimed_ = 0;
  /// The library call whose statements are being visited.
  std::optional<uint32_t> model_origin_;
  bool changed_ = false;
};

/// The functions short enough to scan, and which of them to scan again when another changes.
struct Candidates {
  std::set<FunctionId> all;
  Table<FunctionId, size_t> statements;
  Table<FunctionId, std::vector<FunctionId>> callers;
  /// Those that call through a pointer, by the number of arguments.
  std::map<size_t, std::set<FunctionId>> indirect_callers;
};

Candidates find_candidates(const Program &program) {
  Candidates found;
  found.callers.resize(program.functions.size());
  for (FunctionId id : program.functions.ids()) {
    size_t &count = found.statements.emplace_back();
    size_t registers = program.functions[id].registers.size();
    for (const Block &block : program.functions[id].blocks) {
      // Asking about a function must not change whether it is a wrapper.
      size_t own = 0;
      for (const Statement &statement : block.statements) {
        if (is_added(statement))
          registers -= statement.results.size();
        else
          ++own;
      }
      count += std::max<size_t>(own, 1);
    }
    if (count > kMaxStatements || registers > 4 * kMaxStatements)
      continue;
    found.all.insert(id);
    each_statement(program.functions[id], [&](const Statement &call) {
      if (call.op != Op::Call)
        return;
      if (const FunctionId callee = direct_callee(program, call))
        found.callers[callee].push_back(id);
      else if (call.operands[0].reg())
        found.indirect_callers[call.operands.size() - 1].insert(id);
    });
  }
  return found;
}

FunctionId take_first(std::set<FunctionId> &pending) {
  return pending.extract(pending.begin()).value();
}

Table<FunctionId, Treatment> find_treatments(const Program &program, const Candidates &candidates) {
  Table<FunctionId, Treatment> treatments(program.functions.size(), {.claimed = kParameters});
  for (FunctionId id : candidates.all)
    treatments[id] = {};
  for (std::set<FunctionId> pending = candidates.all; !pending.empty();) {
    const FunctionId id = take_first(pending);
    const Treatment old = treatments[id];
    const Treatment found = Scan(program, id, treatments, nullptr).treatment();
    treatments[id] = {old.returned | found.returned, old.claimed | found.claimed};
    if (treatments[id] != old)
      pending.insert(candidates.callers[id].begin(), candidates.callers[id].end());
  }
  return treatments;
}

/// Whether a call could pass one type for the other without a cast that anyone would write.
bool alike(const Program &program, TypeId a, TypeId b) {
  if (!a || !b || a == b)
    return true;
  const TypeId to_a = target_type(program, a);
  const TypeId to_b = target_type(program, b);
  return program.types[a].kind == program.types[b].kind &&
         (!to_a || !to_b || program.types[to_a].name == program.types[to_b].name);
}

bool fits(const Program &program, TypeId called, TypeId declared) {
  if (!is_kind(program, called, TypeKind::Function) ||
      !is_kind(program, declared, TypeKind::Function))
    return true;
  const Type &a = program.types[called];
  const Type &b = program.types[declared];
  for (size_t index = 0; index < std::min(a.members.size(), b.members.size()); ++index)
    if (!alike(program, a.members[index].type, b.members[index].type))
      return false;
  return alike(program, a.target, b.target);
}

} // namespace

FunctionId direct_callee(const Program &program, const Statement &call) {
  const ObjectId callee = call.operands[0].object();
  return callee && program.objects[callee].kind == ObjectKind::Function
             ? program.objects[callee].function
             : FunctionId();
}

bool forwards(Op op) {
  return op == Op::Assign || op == Op::Phi || op == Op::Offset || op == Op::And || op == Op::Or ||
         op == Op::Mix || op == Op::Cast;
}

Wrappers::Wrappers(const Program &program, const Table<FunctionId, bool> &declared)
    : program_(program), wrappers_(program.functions.size()), taken_(address_taken(program)) {
  Candidates candidates = find_candidates(program);
  const Table<FunctionId, Treatment> treatments = find_treatments(program, candidates);
  for (std::set<FunctionId> pending = candidates.all; !pending.empty();) {
    const FunctionId id = take_first(pending);
    Wrapper found = Scan(program, id, treatments, this).wrapper(declared[id]);
    if (!found)
      continue;
    // What callers see of a wrapper only grows, so this ends.
    Wrapper &known = wrappers_[id];
    found.statements = candidates.statements[id];
    found.returns_fresh |= known.returns_fresh;
    found.out_parameters |= known.out_parameters;
    const Wrapper old = std::exchange(known, std::move(found));
    if (old.returns_fresh == known.returns_fresh && old.out_parameters == known.out_parameters)
      continue;
    pending.insert(candidates.callers[id].begin(), candidates.callers[id].end());
    const size_t arity = program.functions[id].parameters.size();
    if (!old && is_address_taken(id) && by_arity_[arity].size() < 16 * kMaxCandidates) {
      by_arity_[arity].push_back(id);
      pending.insert(candidates.indirect_callers[arity].begin(),
                     candidates.indirect_callers[arity].end());
    }
  }
}

bool Wrappers::is_address_taken(FunctionId function) const {
  return taken_[program_.functions[function].object];
}

std::vector<FunctionId> Wrappers::reached_by(const Statement &call) const {
  std::vector<FunctionId> reached;
  if (const FunctionId callee = direct_callee(program_, call); callee && wrappers_[callee])
    reached.push_back(callee);
  const auto same_arity = by_arity_.find(call.operands.size() - 1);
  if (!call.operands[0].reg() || same_arity == by_arity_.end())
    return reached;
  for (FunctionId id : same_arity->second)
    if ((call.results.size() == 1 || wrappers_[id].out_parameters != 0) &&
        fits(program_, call.type, program_.objects[program_.functions[id].object].type))
      reached.push_back(id);
  return reached.size() > kMaxCandidates ? std::vector<FunctionId>() : reached;
}

std::vector<FunctionId> Wrappers::closure(std::vector<FunctionId> first, size_t statements) const {
  std::vector<FunctionId> all;
  std::vector<FunctionId> queue = std::move(first);
  std::set<FunctionId> seen;
  for (size_t next = 0; next < queue.size(); ++next) {
    const Wrapper &wrapper = wrappers_[queue[next]];
    if (wrapper.statements > statements || !seen.insert(queue[next]).second)
      continue;
    statements -= wrapper.statements;
    all.push_back(queue[next]);
    for (Point source : wrapper.sources)
      if (const Statement &call = statement_at(program_, source); call.op == Op::Call)
        for (FunctionId inner : reached_by(call))
          queue.push_back(inner);
  }
  return all;
}

} // namespace lfcpa

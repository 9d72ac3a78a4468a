#include "solver/conditions/repeats.h"

#include "ir/type_queries.h"
#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {
namespace {

bool lets_others_store(const Program &program, const Table<FunctionId, bool> &quiet,
                       const Statement &statement) {
  const FunctionId callee = only_callee(program, statement);
  return callee
             ? !quiet[callee]
             : statement.op == Op::Call || statement.op == Op::Yield || statement.op == Op::Spawn;
}

bool is_quiet(const Program &program, const Table<FunctionId, bool> &quiet, FunctionId id) {
  const auto stores = [&](const Statement &each) {
    if (each.op != Op::Store)
      return lets_others_store(program, quiet, each);
    const ObjectId named = each.operands[0].object();
    return !named || program.objects[named].kind != ObjectKind::Local ||
           program.objects[named].function != id;
  };
  const auto &blocks = program.functions[id].blocks;
  std::vector<BlockId> pending;
  for (BlockId block : blocks.ids())
    if (const auto &all = blocks[block].statements; !all.empty() && all.back().op == Op::Return)
      pending.push_back(block);
  for (Table<BlockId, uint8_t> seen(blocks.size()); !pending.empty();) {
    const Block &block = blocks[pending.back()];
    pending.pop_back();
    if (std::ranges::any_of(block.statements, stores))
      return false;
    for (BlockId from : block.predecessors)
      if (std::exchange(seen[from], 1) == 0)
        pending.push_back(from);
  }
  return true;
}

} // namespace

Table<FunctionId, bool> quiet_functions(const Program &program,
                                        std::span<const FunctionId> callees_first) {
  Table<FunctionId, bool> quiet(program.functions.size());
  for (FunctionId id : callees_first)
    quiet[id] = is_quiet(program, quiet, id);
  return quiet;
}

class Repeats::Finder {
public:
  Finder(Repeats &found, Domain &domain, const PreAnalysis &pre, FunctionId id, const Given &given)
      : found_(found), domain_(domain), pre_(pre), id_(id), given_(given) {}

  void run() {
    const Function &function = domain_.program.functions[id_];
    Table<BlockId, std::vector<Word>> at_end(function.blocks.size());
    for (BlockId id : pre_.shape(id_).order) {
      const Block &block = function.blocks[id];
      known_.clear();
      for (size_t edge = 0; edge < block.predecessors.size(); ++edge) {
        const BlockId from = block.predecessors[edge];
        if (edge == 0)
          known_ = at_end[from];
        else
          keep_common(known_, at_end[from]);
      }
      for (uint32_t index = 0; index < block.statements.size(); ++index)
        visit({id_, id, index}, block.statements[index]);
      if (block.on_throw.empty() && block.on_jump.empty())
        at_end[id] = known_;
    }
  }

private:
  /// Where paths join. One that closes a loop has not been visited, and knows nothing.
  static void keep_common(std::vector<Word> &words, const std::vector<Word> &others) {
    std::erase_if(words, [&](const Word &word) {
      return std::ranges::none_of(others, [&](const Word &other) {
        return other.access == word.access && other.base == word.base && other.value == word.value;
      });
    });
    for (Word &word : words)
      word.at = word.first;
  }

  /// The plane of an access to a member, where its type is trusted.
  PlaneId member_at(Point at) const {
    const Access &access = domain_.sets.access(pre_.shape(at.function).access(at.block, at.index));
    Planes &planes = domain_.typed.planes();
    const auto is_scalar_member = [&](LeafId id) {
      return planes.leaves()[id].record && !planes.leaves()[id].array;
    };
    return access.view == View::Typed && access.filters &&
                   planes.all_leaves(access.plane, is_scalar_member)
               ? access.plane
               : PlaneId();
  }

  /// A store to one member leaves another alone whose type cannot stand for its own.
  bool is_spared(const Word &word, Point store) const {
    Planes &planes = domain_.typed.planes();
    const PlaneId written = member_at(store);
    const PlaneId known = written ? member_at(word.first) : PlaneId();
    const TypeId type = statement_at(domain_.program, store).type;
    return known && type && is_kind(domain_.program, word.access->type, TypeKind::Pointer) &&
           !planes.leaves().compatible(type, word.access->type) && !planes.meet(written, known);
  }

  Operand first(Operand operand) const {
    return operand.reg() ? Operand::of(found_.first(operand.reg())) : operand;
  }

  LocationSet targets(const Statement &access) const {
    return domain_.targets(pre_.value(id_, access.operands[0]));
  }

  bool can_remember(const Statement &access) const {
    return access.size == domain_.program.pointer_size && access.step.by.exact() && !access.weak &&
           !access.bytewise && !access.declared_pointers && !access.unless_base &&
           (access.view == View::Untyped || access.view == View::Typed) &&
           domain_.sets.only(targets(access), given_.unsteady) == LocationSet::Empty;
  }

  void remember(Point at, const Statement &access, Operand base, Operand value) {
    if (known_.size() == limits::kWordsRemembered)
      known_.erase(known_.begin());
    known_.push_back({&access, at, at, first(base), value});
  }

  void load(Point at, const Statement &load) {
    if (!can_remember(load))
      return;
    const RegisterId result = load.results[0];
    const auto word = std::ranges::find_if(known_, [&](const Word &each) {
      return each.base == first(load.operands[0]) && each.access->step == load.step &&
             each.access->type == load.type && each.access->within == load.within;
    });
    if (word == known_.end())
      return remember(at, load, load.operands[0], Operand::of(result));
    if (word->value.reg())
      found_.first_[result] = found_.first(word->value.reg());
    if (word->access->op == Op::Store &&
        domain_.sets.only(targets(load), given_.heap) != LocationSet::Empty)
      found_.stored_.emplace(result, word->value);
    word->at = at;
  }

  void store(Point at, const Statement &store) {
    const LocationSet written = targets(store);
    std::erase_if(known_, [&](const Word &word) {
      if (word.base == first(store.operands[0]) && store.step.by.exact())
        return overlaps(word.access->step.by, word.access->size, store.step.by, store.size);
      return (domain_.sets.only(domain_.targets(pre_.value(id_, word.base)), written) !=
                  LocationSet::Empty ||
              domain_.overflowed) &&
             !is_spared(word, at);
    });
    if (store.operands.size() > 1 && can_remember(store))
      remember(at, store, store.operands[0], store.operands[1]);
  }

  void test(Point at, const Statement &test) {
    for (const Word &word : known_)
      if (test.operands[0].reg() && first(word.value) == first(test.operands[0]) &&
          statement_at(domain_.program, word.at).op == Op::Load)
        found_.tested_loads_[at.block] = word.at;
  }

  void leave(const Statement &exit) {
    std::vector<Word> left;
    for (const Word &word : known_)
      if (word.access->op == Op::Store)
        left.push_back({word.access, word.first, word.first, word.base, first(word.value)});
    if (std::exchange(has_returned_, true)) {
      keep_common(found_.left_, left);
      found_.result_.reset();
    } else {
      found_.left_ = std::move(left);
      if (exit.operands.size() == 1)
        found_.result_ = first(exit.operands[0]);
    }
  }

  /// What a value of the callee is to its caller, if it is a constant, a parameter or the result.
  std::optional<Operand> for_caller(const Statement &call, FunctionId callee, Operand value) const {
    if (value.object() && domain_.program.objects[value.object()].kind == ObjectKind::Local)
      return std::nullopt;
    if (!value.reg())
      return value;
    if (const auto argument = argument_for(domain_.program.functions[callee], value, call))
      return argument;
    if (value == given_.callees[callee]->result_ && call.results.size() == 1)
      return Operand::of(call.results[0]);
    return std::nullopt;
  }

  void call(const Statement &call) {
    known_.clear();
    const FunctionId callee = only_callee(domain_.program, call);
    if (!callee || given_.callees[callee] == nullptr)
      return;
    for (const Word &word : given_.callees[callee]->left_)
      if (const auto base = for_caller(call, callee, word.base); base && word.base.reg())
        if (const auto value = for_caller(call, callee, word.value))
          remember(word.first, *word.access, *base, *value);
  }

  void visit(Point at, const Statement &statement) {
    const Op op = statement.op;
    if (op == Op::Load)
      load(at, statement);
    else if (op == Op::Store)
      store(at, statement);
    else if (op == Op::Test)
      test(at, statement);
    else if (lets_others_store(domain_.program, given_.quiet, statement))
      call(statement);
    else if (op == Op::Return)
      leave(statement);
    else if (op == Op::Assign && statement.operands.size() == 1 && is_whole_copy(statement))
      found_.first_[statement.results[0]] = found_.first(statement.operands[0].reg());
  }

  /// A conversion to a narrower integer is an `Assign` too.
  bool is_whole_copy(const Statement &assign) const {
    const Program &program = domain_.program;
    const TypeId type = program.functions[id_].registers[assign.results[0]].type;
    return assign.operands[0].reg() && (!type || program.types[type].kind == TypeKind::Pointer);
  }

  Repeats &found_;
  Domain &domain_;
  const PreAnalysis &pre_;
  FunctionId id_;
  const Given &given_;
  std::vector<Word> known_;
  bool has_returned_ = false;
};

Repeats::Repeats(Domain &domain, const PreAnalysis &pre, FunctionId id, const Given &given) {
  for (RegisterId reg : domain.program.functions[id].registers.ids())
    first_.push_back(reg);
  if (domain.model.kind() != Model::Paper)
    Finder(*this, domain, pre, id, given).run();
}

std::optional<Operand> Repeats::stored(RegisterId result) const {
  const auto found = stored_.find(result);
  return found == stored_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Point> Repeats::tested_load(BlockId block) const {
  const auto found = tested_loads_.find(block);
  return found == tested_loads_.end() ? std::nullopt : std::optional(found->second);
}

} // namespace lfcpa

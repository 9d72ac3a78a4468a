#include "solver/repeats.h"

#include "solver/limits.h"

#include <algorithm>

namespace lfcpa {

class Repeats::Finder {
public:
  Finder(Repeats &found, Domain &domain, const PreAnalysis &pre, FunctionId id,
         LocationSet unsteady, LocationSet heap)
      : found_(found), domain_(domain), pre_(pre), id_(id), unsteady_(unsteady), heap_(heap) {}

  void run() {
    const Function &function = domain_.program.functions[id_];
    Table<BlockId, std::vector<Word>> at_end(function.blocks.size());
    for (BlockId id : pre_.shape(id_).order) {
      const Block &block = function.blocks[id];
      known_.clear();
      if (block.predecessors.size() == 1) {
        const Block &before = function.blocks[block.predecessors[0]];
        if (before.on_throw.empty() && before.on_jump.empty())
          known_ = at_end[block.predecessors[0]];
      }
      for (uint32_t index = 0; index < block.statements.size(); ++index)
        visit({id_, id, index}, block.statements[index]);
      at_end[id] = known_;
    }
  }

private:
  /// A word of memory whose value is known.
  struct Word {
    const Statement *access;
    Point at;
    Operand base;
    Operand value;
  };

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
           domain_.sets.only(targets(access), unsteady_) == LocationSet::Empty;
  }

  void remember(Point at, const Statement &access, Operand value) {
    if (known_.size() == limits::kWordsRemembered)
      known_.erase(known_.begin());
    known_.push_back({&access, at, first(access.operands[0]), value});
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
      return remember(at, load, Operand::of(result));
    if (word->value.reg())
      found_.first_[result] = found_.first(word->value.reg());
    if (word->access->op == Op::Store &&
        domain_.sets.only(targets(load), heap_) != LocationSet::Empty)
      found_.stored_.emplace(result, word->value);
    word->at = at;
  }

  void store(Point at, const Statement &store) {
    const LocationSet written = targets(store);
    std::erase_if(known_, [&](const Word &word) {
      if (word.base == first(store.operands[0]) && store.step.by.exact())
        return overlaps(word.access->step.by, word.access->size, store.step.by, store.size);
      return domain_.sets.only(targets(*word.access), written) != LocationSet::Empty ||
             domain_.overflowed;
    });
    if (store.operands.size() > 1 && can_remember(store))
      remember(at, store, store.operands[1]);
  }

  void test(Point at, const Statement &test) {
    for (const Word &word : known_)
      if (test.operands[0].reg() && first(word.value) == first(test.operands[0]) &&
          statement_at(domain_.program, word.at).op == Op::Load)
        found_.tested_loads_[at.block] = word.at;
  }

  void visit(Point at, const Statement &statement) {
    const Op op = statement.op;
    if (op == Op::Load)
      load(at, statement);
    else if (op == Op::Store)
      store(at, statement);
    else if (op == Op::Test)
      test(at, statement);
    else if (op == Op::Call || op == Op::Yield || op == Op::Spawn)
      known_.clear();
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
  LocationSet unsteady_;
  LocationSet heap_;
  std::vector<Word> known_;
};

Repeats::Repeats(Domain &domain, const PreAnalysis &pre, FunctionId id, LocationSet unsteady,
                 LocationSet heap) {
  for (RegisterId reg : domain.program.functions[id].registers.ids())
    first_.push_back(reg);
  if (domain.model.kind() != Model::Paper)
    Finder(*this, domain, pre, id, unsteady, heap).run();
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

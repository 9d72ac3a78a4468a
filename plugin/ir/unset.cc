#include "ir/unset.h"

#include "ir/emit.h"
#include "ir/origins.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// Finds the blocks that can run. A function can run as soon as such a block names it, and a
/// variable counts as set as soon as one names it other than to read it or to clear it.
class Reach {
public:
  explicit Reach(const Program &program)
      : program_(program), named_(program.objects.size()), waiting_(program.objects.size()),
        blocks_(program.functions.size()) {
    for (ObjectId id : program.objects.ids())
      if (program.objects[id].exported || !program.objects[id].defined)
        name(id);
    for (FunctionId id : program.functions.ids())
      if (const Function &function = program.functions[id];
          id == program.start || function.constructor >= 0 || function.destructor >= 0)
        enter(id, BlockId(0));
    while (!objects_.empty() || !pending_.empty())
      if (objects_.empty())
        visit(take(pending_));
      else
        visit(take(objects_));
  }

  /// Whether a function can run, but this block of it cannot.
  bool skips(FunctionId function, BlockId block) const {
    return !blocks_[function].empty() && !blocks_[function][block];
  }

private:
  using Place = std::pair<FunctionId, BlockId>;

  template <class T>
  static T take(std::vector<T> &list) {
    const T last = list.back();
    list.pop_back();
    return last;
  }

  bool starts_null(ObjectId id) const {
    const Object &object = program_.objects[id];
    return object.kind == ObjectKind::Global && !object.artificial && !object.replaceable &&
           is_kind(program_, object.type, TypeKind::Pointer) && object.fill == kNull &&
           std::ranges::all_of(object.initializers,
                               [](const Initializer &each) { return each.target == kNull; });
  }

  void name(ObjectId id) {
    if (!named_[id])
      objects_.push_back(id);
    named_[id] = true;
  }

  void enter(FunctionId function, BlockId block) {
    blocks_[function].resize(program_.functions[function].blocks.size());
    if (blocks_[function].empty() || blocks_[function][block])
      return;
    blocks_[function][block] = true;
    pending_.emplace_back(function, block);
  }

  void visit(ObjectId id) {
    const Object &object = program_.objects[id];
    if (object.kind == ObjectKind::Function && object.function)
      enter(object.function, BlockId(0));
    if (object.alias_of)
      name(object.alias_of);
    for (const Initializer &each : object.initializers)
      name(each.target);
    for (const auto &[function, block] : waiting_[id])
      enter(function, block);
  }

  /// The variable that a block ends by comparing with null, if it starts as null.
  ObjectId tested(const Block &block) const {
    const auto test = std::ranges::find(block.statements, Op::Test, &Statement::op);
    if (test == block.statements.end() || test->operands[1] != Operand::integer(0))
      return {};
    Operand value = test->operands[0];
    for (auto at = std::make_reverse_iterator(test); at != block.statements.rend(); ++at) {
      if (at->results.size() != 1 || at->results[0] != value.reg())
        continue;
      if (at->operands.size() != 1 || (at->op != Op::Load && at->op != Op::Assign))
        break;
      value = at->operands[0];
      if (at->op == Op::Load)
        return value.object() && starts_null(value.object()) ? value.object() : ObjectId();
    }
    return {};
  }

  void visit(Place place) {
    const Function &function = program_.functions[place.first];
    const Block &block = function.blocks[place.second];
    for (const Statement &statement : block.statements) {
      const auto &operands = statement.operands;
      const bool keeps_null =
          statement.op == Op::Load ||
          (statement.op == Op::Store && operands.size() == 2 && operands[1] == Operand::integer(0));
      for (size_t index = 0; index < operands.size() && !is_added(statement); ++index)
        if (const ObjectId id = operands[index].object();
            id && !(index == 0 && keeps_null && starts_null(id)))
          name(id);
    }
    const ObjectId variable = function.trusts_types ? tested(block) : ObjectId();
    for (const auto *edges : {&block.successors, &block.on_throw, &block.on_jump})
      for (const BlockId &next : *edges)
        if (variable && !named_[variable] && &next == &block.successors.back())
          waiting_[variable].emplace_back(place.first, next);
        else
          enter(place.first, next);
  }

  const Program &program_;
  Table<ObjectId, bool> named_;
  /// The blocks that can run once a variable is set.
  Table<ObjectId, std::vector<Place>> waiting_;
  /// Empty for a function that cannot run.
  Table<FunctionId, Table<BlockId, bool>> blocks_;
  std::vector<ObjectId> objects_;
  std::vector<Place> pending_;
};

} // namespace

void drop_calls_behind_unset_pointers(Program &program) {
  if (!program.trusts_types)
    return;
  const Reach reach(program);
  for (FunctionId id : program.functions.ids())
    for (BlockId block : program.functions[id].blocks.ids())
      if (program.functions[id].trusts_types && reach.skips(id, block))
        for (Statement &statement : program.functions[id].blocks[block].statements)
          if (statement.op == Op::Call || statement.op == Op::Spawn || statement.op == Op::Escape)
            statement = {.position = statement.position, .origin = statement.origin};
}

} // namespace lfcpa

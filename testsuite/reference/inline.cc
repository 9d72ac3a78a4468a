// Each target of a call is guarded by what remains of the call: it is redirected to a function
// that returns at once if it reaches that target, and to one that never returns otherwise.
#include "reference/inline.h"

#include <algorithm>

namespace lfcpa::reference {
namespace {

/// Where control goes when it leaves one copy of a function.
struct Exits {
  std::vector<BlockId> on_return, on_throw, on_jump;
  std::vector<RegisterId> results;
};

/// One copy of a function: its registers and blocks follow one another from these indices.
struct Copy {
  FunctionId function;
  uint32_t first_register;
  uint32_t first_block;
  Exits exits;

  RegisterId operator()(RegisterId reg) const { return RegisterId(first_register + reg.index); }
  BlockId operator()(BlockId block) const { return BlockId(first_block + block.index); }
  Operand operator()(const Operand &operand) const {
    return operand.reg() ? Operand::of((*this)(operand.reg())) : operand;
  }
};

class Inliner {
public:
  Inliner(const Program &program, const CallGraph &calls, size_t most_blocks)
      : source_(program), calls_(calls), most_blocks_(most_blocks), result_(program) {}

  std::optional<Program> run() {
    result_.functions.clear();
    result_.start = result_.functions.add({});
    Function stub;
    stub.blocks.add({});
    stops_ = result_.functions.add(stub);
    stub.blocks[BlockId(0)].statements.push_back({.op = Op::Return});
    passes_ = result_.functions.add(stub);
    for (Object &object : result_.objects)
      if (object.kind == ObjectKind::Local)
        object.function = result_.start;

    expand(source_.start, flat().blocks.add({}), {}, {});
    if (flat().blocks.size() > most_blocks_)
      return std::nullopt;
    set_predecessors(flat());
    return std::move(result_);
  }

private:
  Function &flat() { return result_.functions[result_.start]; }
  void emit(BlockId block, Statement statement) {
    flat().blocks[block].statements.push_back(std::move(statement));
  }
  void assign(BlockId block, RegisterId to, Operand from) {
    emit(block, {.op = Op::Assign, .results = {to}, .operands = {from}});
  }

  /// Appends a copy of `id` to the block `entry`.
  void expand(FunctionId id, BlockId entry, const std::vector<Operand> &arguments, Exits exits) {
    if (flat().blocks.size() > most_blocks_)
      return;
    const Function &function = source_.functions[id];
    const Copy copy{id, static_cast<uint32_t>(flat().registers.size()),
                    static_cast<uint32_t>(flat().blocks.size()), std::move(exits)};
    flat().registers.resize(copy.first_register + function.registers.size());
    flat().blocks.resize(copy.first_block + function.blocks.size());
    for (size_t i = 0; i < function.parameters.size(); ++i)
      assign(entry, copy(function.parameters[i]), arguments.at(i));
    for (ObjectId local : source_.objects.ids())
      if (const Object &object = source_.objects[local];
          object.kind == ObjectKind::Local && object.function == id)
        emit(entry, {.op = Op::Store,
                     .size = object.size,
                     .operands = {Operand::address(local), Operand::address(object.fill)}});
    flat().blocks[entry].successors = {copy(BlockId(0))};
    for (BlockId block : function.blocks.ids())
      expand_block(copy, block);
  }

  /// Gives each edge from `from` a block of its own, which does the work of the target's φs.
  std::vector<BlockId> edges(const Copy &copy, BlockId from, const std::vector<BlockId> &targets) {
    std::vector<BlockId> made;
    for (BlockId target : targets) {
      const Block &block = source_.functions[copy.function].blocks[target];
      const size_t slot = std::ranges::find(block.predecessors, from) - block.predecessors.begin();
      const BlockId edge = made.emplace_back(flat().blocks.add({.successors = {copy(target)}}));
      std::map<RegisterId, RegisterId> saved;
      for (const Statement &phi : block.statements)
        if (phi.op == Op::Phi)
          assign(edge, saved[copy(phi.results[0])] = flat().registers.add({}),
                 copy(phi.operands[slot]));
      for (const auto &[to, temporary] : saved)
        assign(edge, to, Operand::of(temporary));
    }
    return made;
  }

  void expand_block(const Copy &copy, BlockId id) {
    const Block &block = source_.functions[copy.function].blocks[id];
    Exits exits{.on_throw = edges(copy, id, block.on_throw),
                .on_jump = edges(copy, id, block.on_jump)};
    if (exits.on_throw.empty())
      exits.on_throw = copy.exits.on_throw;
    exits.on_jump.insert(exits.on_jump.end(), copy.exits.on_jump.begin(), copy.exits.on_jump.end());

    BlockId at = copy(id);
    std::vector<BlockId> next = edges(copy, id, block.successors);
    for (uint32_t index = 0; index < block.statements.size(); ++index) {
      Statement statement = block.statements[index];
      for (RegisterId &result : statement.results)
        result = copy(result);
      for (Operand &operand : statement.operands)
        operand = copy(operand);
      if (statement.op == Op::Call) {
        at = expand_call({copy.function, id, index}, statement, at, exits);
      } else if (statement.op == Op::Return) {
        for (size_t lane = 0; lane < copy.exits.results.size(); ++lane)
          assign(at, copy.exits.results[lane], statement.operands.at(lane));
        next = copy.exits.on_return;
      } else if (statement.op == Op::Throw || statement.op == Op::Jump) {
        next = statement.op == Op::Throw ? exits.on_throw : exits.on_jump;
      } else if (statement.op != Op::Phi) {
        emit(at, std::move(statement));
      }
    }
    flat().blocks[at].successors = next;
  }

  /// Returns the block in which the caller goes on.
  BlockId expand_call(Point point, const Statement &call, BlockId at, Exits exits) {
    const BlockId after = flat().blocks.add({});
    exits.on_return = {after};
    exits.results.assign(call.results.begin(), call.results.end());
    if (call.nothrow)
      exits.on_throw.clear();
    emit(at, {.op = Op::Use, .origin = call.origin, .operands = {call.operands[0]}});
    for (FunctionId target : calls_.at(point)) {
      std::vector<Redirect> redirects;
      for (FunctionId function : source_.functions.ids())
        redirects.push_back({function, function == target ? passes_ : stops_});
      const BlockId guard = flat().blocks.add({});
      flat().blocks[at].successors.push_back(guard);
      emit(guard, {.op = Op::Call,
                   .redirects = result_.redirects.add(std::move(redirects)),
                   .operands = {call.operands[0]}});
      expand(target, guard, {call.operands.begin() + 1, call.operands.end()}, exits);
    }
    return after;
  }

  const Program &source_;
  const CallGraph &calls_;
  size_t most_blocks_;
  Program result_;
  FunctionId passes_;
  FunctionId stops_;
};

} // namespace

std::optional<Program> inline_calls(const Program &program, const CallGraph &calls,
                                    size_t most_blocks) {
  return Inliner(program, calls, most_blocks).run();
}

} // namespace lfcpa::reference

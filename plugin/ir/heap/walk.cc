#include "ir/heap/walk.h"

#include "ir/origins.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

namespace lfcpa {
namespace {

/// Past this too, whatever has not been written yet counts as seen.
constexpr int kCallDepth = 16;
constexpr int64_t kLastWord = Words().size() - 1;

/// What a register has of the block's address.
struct Alias {
  /// None for anywhere in the block.
  std::optional<int64_t> offset;
  /// It is the block on every path, and not sometimes another.
  bool sure = false;
  bool operator==(const Alias &) const = default;
};

uint32_t key_of(ObjectId variable) { return ~variable.index; }

/// Whether an operand is an address that a statement does more with than access it.
bool takes_address(const Statement &statement, size_t operand) {
  const Op op = statement.op;
  return statement.operands[operand].object() && !is_added(statement) &&
         (operand > 0 || (op != Op::Load && op != Op::Store && op != Op::Dereference));
}

struct State {
  /// The words that may still have their first value.
  Words unwritten;
  /// By register, or by `key_of` a variable. On the way out of a function, by lane of the result.
  std::map<uint32_t, Alias> aliases;
  /// The block, if it is a local of the activation that is being walked.
  ObjectId local;
  /// What holds the block's size here.
  std::optional<Operand> size;
  bool operator==(const State &) const = default;

  void set(uint32_t key, std::optional<Alias> alias) {
    // In a loop, the next block's size has the same register.
    if (size == Operand::of(RegisterId(key)))
      size.reset();
    if (alias)
      aliases[key] = *alias;
    else
      aliases.erase(key);
  }
  std::optional<Alias> of(const Operand &operand) const {
    if (local && operand.object() == local)
      return Alias{operand.value, true};
    const auto found = operand.reg() ? aliases.find(operand.index) : aliases.end();
    return found == aliases.end() ? std::nullopt : std::optional(found->second);
  }
};

/// Says whether `known` changed.
bool join(std::optional<State> &known, const State &more) {
  if (!known)
    return known = more, true;
  State joined{known->unwritten | more.unwritten, more.aliases, more.local,
               known->size == more.size ? more.size : std::nullopt};
  for (auto &[key, alias] : joined.aliases)
    alias.sure = alias.sure && known->aliases.contains(key);
  for (const auto &[key, alias] : known->aliases) {
    Alias &own = joined.aliases.try_emplace(key, Alias{alias.offset, false}).first->second;
    own = own.offset == alias.offset ? Alias{own.offset, own.sure && alias.sure} : Alias{};
  }
  return std::exchange(*known, joined) != joined;
}

/// A model starts with a `Use` of the call's operands.
bool uses(const Program &program, const Statement &use, std::string_view function,
          size_t arguments) {
  return use.op == Op::Use && use.operands.size() == arguments + 1 && use.operands[0].object() &&
         program.objects[use.operands[0].object()].symbol == function;
}

/// The size of a block from `malloc`.
std::optional<Operand> size_asked(const Program &program, Point allocation) {
  const auto &statements =
      program.functions[allocation.function].blocks[allocation.block].statements;
  const uint32_t origin = statements[allocation.index].origin;
  for (uint32_t index = allocation.index; index-- > 0 && statements[index].origin == origin;)
    if (const Statement &use = statements[index]; uses(program, use, "malloc", 1))
      return use.operands[1];
  return std::nullopt;
}

class Walk {
public:
  Walk(Program &program, const Outlines &outlines, const Object &block)
      : program_(program), outlines_(outlines), fill_(block.fill),
        size_(block.firm && block.kind == ObjectKind::Heap ? size_of(program, block.type)
                                                           : block.size) {}

  Words from(Point allocation) {
    State start{all_words()};
    start.set(statement_at(program_, allocation).results[0].index, Alias{0, true});
    start.size = size_asked(program_, allocation);
    ++allocation.index;
    return settle([&] { upward(allocation, start, 0); });
  }

  Words from(ObjectId local) {
    const FunctionId id = program_.objects[local].function;
    return settle([&] {
      const auto returned = run({id, 0, false}, {id, BlockId(0)}, {~Words(), {}, local});
      if (returned && !returned->aliases.empty())
        seen_.set();
    });
  }

private:
  /// The walk through one activation.
  struct Frame {
    FunctionId id;
    int depth;
    /// It was entered with the address, so other blocks may run the same statements.
    bool shared;
    std::map<BlockId, std::optional<State>> entries;
    std::set<BlockId> pending;
    std::optional<State> returned;
  };

  /// A block from a wrapper has no size that would keep an access from the words past its end.
  Words all_words() const {
    const int64_t count = (size_ + program_.pointer_size - 1) / program_.pointer_size;
    return size_ > 0 && count <= kLastWord ? ~(~Words() << count) : ~Words();
  }

  /// Walks again while more words turn out to hold the block's own address.
  Words settle(const std::function<void()> &walk) {
    for (Words before = ~holding_self_; before != holding_self_ && !seen_.all();) {
      before = holding_self_;
      resumed_.clear();
      walk();
    }
    // A load that comes before a word is written gets its first value, if memory will not have it.
    for (const auto &[load, words] : early_loads_)
      if ((words & ~seen_).any())
        load->first_value = load->first_value == kUninitialized ? kUninitialized : fill_;
    return seen_;
  }

  /// The address has gone where it cannot be followed. Always false: the path ends.
  bool lose(const State &state) {
    seen_ |= state.unwritten;
    return false;
  }

  void upward(Point from, const State &state, int depth) {
    std::optional<State> returned = run({from.function, depth, false}, from, state);
    if (!returned || returned->aliases.empty())
      return;
    const auto &callers = outlines_[from.function].callers;
    if (!callers) {
      lose(*returned);
      return;
    }
    // Where the result is something else, nothing leads to the block any more.
    if (auto &lanes = returned->aliases; lanes.size() == 1 && lanes.begin()->second.offset)
      lanes.begin()->second.sure = true;
    for (Point call : *callers) {
      State after{returned->unwritten};
      take_results(statement_at(program_, call), *returned, after);
      if (returned->size)
        after.size = argument_for(program_.functions[from.function], *returned->size,
                                  statement_at(program_, call));
      ++call.index;
      // Wrappers that allocate through a pointer seem to call themselves.
      if (std::vector<State> &walked = resumed_[call]; std::ranges::count(walked, after) == 0) {
        walked.push_back(after);
        upward(call, after, depth + 1);
      }
    }
  }

  /// Gives the state in which the function returns.
  std::optional<State> run(Frame frame, Point from, const State &state) {
    if (frame.depth > kCallDepth || outlines_[frame.id].lands_jumps)
      return lose(state), std::nullopt;
    run_block(frame, from.block, from.index, state);
    while (!frame.pending.empty()) {
      const BlockId block = frame.pending.extract(frame.pending.begin()).value();
      run_block(frame, block, 0, frame.entries[block].value());
    }
    return frame.returned;
  }

  void run_block(Frame &frame, BlockId id, uint32_t index, State state) {
    Block &block = program_.functions[frame.id].blocks[id];
    bool failed = false;
    for (; index < block.statements.size(); ++index) {
      Statement &statement = block.statements[index];
      if ((state.unwritten & ~seen_).none() ||
          (state.aliases.empty() && !state.local && !frame.shared))
        return;
      if (!is_added(statement) && --left_ < 0 && !lose(state))
        return;
      if (statement.op == Op::Call || statement.op == Op::Throw)
        for (BlockId handler : block.on_throw)
          follow(frame, id, handler, state);
      if (statement.op == Op::Test)
        failed = is_test_for_failure(statement, state);
      if (!execute(frame, {frame.id, id, index}, statement, state))
        return;
    }
    for (size_t edge = failed ? 1 : 0; edge < block.successors.size(); ++edge)
      follow(frame, id, block.successors[edge], state);
  }

  /// Where the new pointer is null, there is no block.
  static bool is_test_for_failure(const Statement &test, const State &state) {
    const auto tested = state.of(test.operands[0]);
    return tested && tested->sure && test.operands[1] == Operand::integer(0);
  }

  void follow(Frame &frame, BlockId from, BlockId to, const State &state) {
    const Block &block = program_.functions[frame.id].blocks[to];
    const auto edge = std::ranges::find(block.predecessors, from) - block.predecessors.begin();
    State next = state;
    for (const Statement &phi : block.statements) {
      if (phi.op != Op::Phi)
        break;
      next.set(phi.results[0].index, state.of(phi.operands[edge]));
    }
    if (join(frame.entries[to], next))
      frame.pending.insert(to);
  }

  /// The words that an access can touch, or only those that it surely covers.
  Words words(const Alias &pointer, const Statement &access, bool covered) const {
    if (!pointer.offset || !access.step.by.exact() || access.bytewise || access.size >= kEndless)
      return covered ? Words() : ~Words();
    const int64_t word = program_.pointer_size;
    const int64_t begin = *pointer.offset + access.step.by.first;
    const int64_t slack = covered ? word - 1 : 0;
    const int64_t end = (begin + access.size + word - 1 - slack) / word;
    Words found;
    for (int64_t index = std::max<int64_t>(begin + slack, 0) / word;
         index < std::min(end, kLastWord); ++index)
      found.set(index);
    found[kLastWord] =
        covered ? begin <= kLastWord * word && begin + access.size >= size_ : end > kLastWord;
    return found;
  }

  void load(const Frame &frame, Statement &load, State &state) {
    if (const ObjectId named = load.operands[0].object())
      if (const auto held = state.aliases.find(key_of(named)); held != state.aliases.end())
        return state.set(load.results[0].index,
                         names_variable(frame.id, load) ? held->second : Alias{});
    const std::optional<Alias> pointer = state.of(load.operands[0]);
    const bool is_number = load.view == View::Typed && load.size < program_.pointer_size;
    const Words read = pointer && !is_number ? words(*pointer, load, false) : Words();
    state.set(load.results[0].index,
              (read & holding_self_).any() ? std::optional(Alias{}) : std::nullopt);
    if ((read & state.unwritten).none())
      return;
    // A local is mostly updated strongly, which tells more than this walk can.
    if (is_added(load) || (!frame.shared && fill_ == kUninitialized && !state.local))
      early_loads_.emplace_back(&load, read & state.unwritten);
    else
      seen_ |= read & state.unwritten;
  }

  /// Whether an access is to all of a local pointer variable, by its name.
  bool names_variable(FunctionId function, const Statement &access) const {
    const ObjectId id = access.operands[0].object();
    if (!id || access.operands[0].value != 0 || access.step != Step{} || access.weak ||
        access.size != program_.pointer_size)
      return false;
    const Object &variable = program_.objects[id];
    return variable.kind == ObjectKind::Local && variable.function == function && !variable.many &&
           is_kind(program_, variable.type, TypeKind::Pointer);
  }

  /// Whether nothing on the way to a point has used the address of a local.
  bool is_private(ObjectId variable, Point at) {
    const auto &blocks = program_.functions[at.function].blocks;
    std::set<BlockId> visited;
    for (std::vector<std::pair<BlockId, size_t>> pending{{at.block, at.index}}; !pending.empty();) {
      const auto [block, end] = pending.back();
      pending.pop_back();
      for (const Statement &each : std::span(blocks[block].statements).first(end)) {
        if (!is_added(each) && --left_ < 0)
          return false;
        for (size_t i = 0; i < each.operands.size(); ++i)
          if (each.operands[i].object() == variable && takes_address(each, i))
            return false;
      }
      for (BlockId from : blocks[block].predecessors)
        if (visited.insert(from).second)
          pending.emplace_back(from, blocks[from].statements.size());
    }
    return true;
  }

  bool store(Point at, const Statement &store, State &state) {
    const auto pointer = state.of(store.operands[0]);
    const bool sure = pointer && pointer->sure;
    const auto value = store.operands.size() > 1 ? state.of(store.operands[1]) : std::nullopt;
    const ObjectId named = store.operands[0].object();
    const bool holds = named && state.aliases.contains(key_of(named));
    if (!pointer && names_variable(at.function, store) && (value ? is_private(named, at) : holds))
      return state.set(key_of(named), value), true;
    if (holds)
      return lose(state);
    if (value) {
      if (!sure)
        return lose(state);
      holding_self_ |= words(*pointer, store, false);
    }
    if (ends_scope(store, state.local))
      state.unwritten.set();
    else if (sure && !store.weak && !store.declared_pointers)
      state.unwritten &= ~words(*pointer, store, true);
    return true;
  }

  static void take_results(const Statement &call, const State &returned, State &state) {
    for (uint32_t lane = 0; lane < call.results.size(); ++lane) {
      const auto found = returned.aliases.find(lane);
      state.set(call.results[lane].index,
                found != returned.aliases.end() ? std::optional(found->second) : std::nullopt);
    }
  }

  bool call(const Frame &frame, const Statement &call, State &state) {
    const FunctionId id = only_callee(program_, call);
    if (!id)
      return lose(state);
    const auto &parameters = program_.functions[id].parameters;
    State entry{state.unwritten};
    for (size_t lane = 0; lane + 1 < call.operands.size(); ++lane)
      if (const auto argument = state.of(call.operands[lane + 1])) {
        if (lane >= parameters.size())
          return lose(state);
        entry.set(parameters[lane].index, *argument);
      }
    const std::optional<State> returned = run({id, frame.depth + 1, true}, {id, BlockId(0)}, entry);
    if (returned) {
      state.unwritten = returned->unwritten;
      take_results(call, *returned, state);
    }
    return returned.has_value();
  }

  static void give_results(Frame &frame, const Statement &statement, const State &state) {
    State leaving{state.unwritten};
    for (uint32_t lane = 0; lane < statement.operands.size(); ++lane)
      leaving.set(lane, state.of(statement.operands[lane]));
    leaving.size = state.size;
    join(frame.returned, leaving);
  }

  static Alias computed(const Statement &statement, const State &state) {
    const auto from =
        statement.operands.size() == 1 ? state.of(statement.operands[0]) : std::nullopt;
    if (!from || !from->offset)
      return {};
    if (statement.op == Op::Offset && statement.step.by.exact())
      return {*from->offset + statement.step.by.first, from->sure};
    return statement.op == Op::Assign ? *from : Alias{};
  }

  /// `memset (p, 0, n)` after `p = malloc (n)`.
  bool clears_block(const Statement &use, const State &state) const {
    return uses(program_, use, "memset", 3) && state.of(use.operands[1]) == Alias{0, true} &&
           use.operands[3] == state.size;
  }

  /// Says whether the path goes on.
  bool execute(Frame &frame, Point at, Statement &statement, State &state) {
    for (size_t i = 0; i < statement.operands.size(); ++i)
      if (takes_address(statement, i) &&
          state.aliases.contains(key_of(statement.operands[i].object())))
        return lose(state);
    const bool involved = std::ranges::any_of(
        statement.operands, [&](const Operand &operand) { return state.of(operand).has_value(); });
    switch (statement.op) {
    case Op::Phi:
      return true;
    case Op::Load:
      return load(frame, statement, state), true;
    case Op::Store:
      return store(at, statement, state);
    case Op::Return:
      return give_results(frame, statement, state), false;
    case Op::Use:
      if (clears_block(statement, state))
        state.unwritten.reset();
      return true;
    case Op::Escape:
    case Op::Spawn:
      return !involved || lose(state);
    default:
      if (involved && statement.op == Op::Call)
        return call(frame, statement, state);
      for (RegisterId result : statement.results)
        state.set(result.index,
                  involved ? std::optional(computed(statement, state)) : std::nullopt);
      return true;
    }
  }

  Program &program_;
  const Outlines &outlines_;
  ObjectId fill_;
  int64_t size_;
  Words seen_;
  /// The words into which the block's own address is stored, as by a list's head or a short string.
  Words holding_self_;
  std::vector<std::pair<Statement *, Words>> early_loads_;
  /// The states in which the walk has gone on after each call.
  std::map<Point, std::vector<State>> resumed_;
  int left_ = kStatementsPerWalk;
};

} // namespace

bool ends_scope(const Statement &store, ObjectId local) {
  return local && store.op == Op::Store && store.operands.size() == 2 &&
         store.operands[0].object() == local && store.operands[1].object() == kUninitialized;
}

Words first_values_seen(Program &program, const Outlines &outlines, Point allocation) {
  const ObjectId block = statement_at(program, allocation).operands[0].object();
  return Walk(program, outlines, program.objects[block]).from(allocation);
}

Words first_values_seen(Program &program, const Outlines &outlines, ObjectId local) {
  return Walk(program, outlines, program.objects[local]).from(local);
}

} // namespace lfcpa

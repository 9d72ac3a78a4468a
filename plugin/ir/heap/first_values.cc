// Follows each new block from its allocation until other code can come by its address.
//
//   n = malloc (sizeof *n);
//   n->data = x;               surely the new block, so `data` has lost its `?`
//   list->head = n;            `next` was not written: from here on anyone may find its `?`
//
// Until the address is stored somewhere, only the registers that come from the allocation lead to
// the block. The walk goes with them into the functions that they are passed to, and up to the
// callers that they are returned to.
#include "ir/emit.h"
#include "ir/heap.h"
#include "ir/heap/calls.h"
#include "ir/origins.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

namespace lfcpa {
namespace {

/// Past these, whatever has not been written yet counts as seen.
constexpr int kStatementsPerWalk = 3000;
constexpr int kCallDepth = 16;

/// The last bit stands for all further words.
using Words = decltype(Object::written_first);
constexpr int64_t kLastWord = Words().size() - 1;

/// What a register has of the block's address.
struct Alias {
  /// None for anywhere in the block.
  std::optional<int64_t> offset;
  /// It is the block on every path, and not sometimes another.
  bool sure = false;
  bool operator==(const Alias &) const = default;
};

struct State {
  /// The words that may still have their first value.
  Words unwritten;
  /// By register. On the way out of a function, by lane of the result.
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

/// What a walk has to know of a function.
struct Outline {
  /// The calls that can enter it; no value if others can too.
  std::optional<std::vector<Point>> callers;
  int statements = 0;
  /// A `longjmp` can land in it, from anywhere.
  bool lands_jumps = false;
};
using Outlines = Table<FunctionId, Outline>;

Outlines outline(const Program &program, const Table<FunctionId, bool> &reached,
                 const Table<ObjectId, bool> &taken) {
  Outlines all;
  for (const Function &function : program.functions) {
    Outline &own = all.emplace_back();
    if (function.original ||
        (!taken[function.object] && !program.objects[function.object].exported))
      own.callers.emplace();
    own.lands_jumps = std::ranges::any_of(
        function.blocks, [](const Block &block) { return !block.on_jump.empty(); });
    each_statement(function,
                   [&](const Statement &each) { own.statements += is_added(each) ? 0 : 1; });
  }
  for (FunctionId id : program.functions.ids())
    if (reached[id])
      for_each_statement(program, id, [&](Point at, const Statement &call) {
        for (FunctionId callee : known_callees(program, call))
          if (auto &callers = all[callee].callers)
            callers->push_back(at);
      });
  return all;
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

/// What a call passes for a value of its callee, if that is a parameter.
std::optional<Operand> argument_for(const Function &callee, std::optional<Operand> value,
                                    const Statement &call) {
  for (size_t lane = 0; lane < std::min(callee.parameters.size(), call.operands.size() - 1); ++lane)
    if (value == Operand::of(callee.parameters[lane]))
      return call.operands[lane + 1];
  return std::nullopt;
}

bool ends_scope(const Statement &store, ObjectId local) {
  return local && store.op == Op::Store && store.operands.size() == 2 &&
         store.operands[0].object() == local && store.operands[1].object() == kUninitialized;
}

class Walk {
public:
  Walk(Program &program, const Outlines &outlines, const Object &block)
      : program_(program), outlines_(outlines), fill_(block.fill),
        size_(block.firm && block.kind == ObjectKind::Heap ? size_of(program, block.type)
                                                           : block.size) {}

  /// The words whose first value other code can find.
  Words from(Point allocation) {
    State start{all_words()};
    start.set(statement_at(program_, allocation).results[0].index, Alias{0, true});
    start.size = size_asked(program_, allocation);
    ++allocation.index;
    return settle([&] { upward(allocation, start, 0); });
  }

  /// The same for a local, which ends when its function returns.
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
      after.size = argument_for(program_.functions[from.function], returned->size,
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
      if (!execute(frame, statement, state))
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

  bool store(const Statement &store, State &state) {
    const auto pointer = state.of(store.operands[0]);
    const bool sure = pointer && pointer->sure;
    if (store.operands.size() > 1 && state.of(store.operands[1])) {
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
    const ObjectId named = call.operands[0].object();
    const FunctionId id = named ? body_called(program_, call, named) : FunctionId();
    if (!id || program_.objects[named].replaceable)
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
  bool execute(Frame &frame, Statement &statement, State &state) {
    const bool involved = std::ranges::any_of(
        statement.operands, [&](const Operand &operand) { return state.of(operand).has_value(); });
    switch (statement.op) {
    case Op::Phi:
      return true;
    case Op::Load:
      return load(frame, statement, state), true;
    case Op::Store:
      return store(statement, state);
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

/// A local that cannot be updated strongly would have `?` wherever it is read.
void follow_locals(Program &program, const Outlines &outlines,
                   const Table<FunctionId, bool> &reached, const Table<ObjectId, bool> &taken) {
  const Table<TypeId, bool> has_pointer = types_with_pointers(program);
  for (ObjectId id : program.objects.ids()) {
    Object &object = program.objects[id];
    const bool is_struct = is_kind(program, object.type, TypeKind::Struct);
    if (object.kind != ObjectKind::Local || !object.function || !reached[object.function] ||
        outlines[object.function].statements > kStatementsPerWalk || !taken[id] || object.many ||
        object.fill != kUninitialized ||
        !(is_struct ? has_pointer[object.type] : is_kind(program, object.type, TypeKind::Pointer)))
      continue;
    // The words past a pointer's end are seen if its address is kept, and so may come to dangle.
    if (const Words seen = Walk(program, outlines, object).from(id); is_struct || seen.none())
      object.written_first = ~seen;
  }
  for (Function &function : program.functions)
    each_statement(function, [&](Statement &store) {
      const ObjectId local = store.operands.empty() ? ObjectId() : store.operands[0].object();
      if (ends_scope(store, local) && program.objects[local].written_first.any())
        store.operands.pop_back();
    });
}

} // namespace

void find_first_values(Program &program) {
  const Table<FunctionId, bool> reached = possibly_reached(program);
  const Table<ObjectId, bool> taken = address_taken(program);
  const Outlines outlines = outline(program, reached, taken);
  std::map<ObjectId, Words> seen;
  for (FunctionId id : program.functions.ids())
    if (reached[id])
      for_each_statement(program, id, [&](Point at, const Statement &statement) {
        if (statement.op != Op::Allocate)
          return;
        const ObjectId block = statement.operands[0].object();
        const Object &object = program.objects[block];
        const bool followed =
            object.one_block && (object.fill == kUninitialized || object.fill == kNull);
        seen[block] |= followed ? Walk(program, outlines, object).from(at) : ~Words();
      });
  for (const auto &[block, words] : seen)
    program.objects[block].written_first = ~words;
  follow_locals(program, outlines, reached, taken);
}

} // namespace lfcpa

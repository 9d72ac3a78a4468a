#include "reference/solver.h"

#include <algorithm>
#include <array>

namespace lfcpa::reference {
namespace {

/// The ways out of a statement, and out of a function.
enum Way : uint8_t { kNext, kThrow, kJump };
constexpr std::array kWays = {kNext, kThrow, kJump};
template <class T>
using ByWay = std::array<T, kWays.size()>;

/// Simultaneous assignments: φs, arguments to parameters, and results.
using Moves = std::map<RegisterId, Operand>;

/// No value until the point is reached.
using State = std::optional<Pairs>;

/// The register in which a lane of the result leaves a function.
RegisterId result_lane(size_t lane) { return RegisterId(RegisterId::kNone - 1 - lane); }

/// For the paper's A | L.
auto in(const Holders &live) {
  return [&live](const Holder &holder) { return live.contains(holder); };
}

bool all(const Holder &) { return true; }

/// Adds the pairs of `more` whose holder passes `keep`, and says whether that changed anything.
template <class Keep>
bool join(Pairs &pairs, const Pairs &more, Keep keep) {
  bool changed = false;
  for (const auto &[holder, pointees] : more)
    if (!pointees.empty() && keep(holder))
      changed |= add(pairs[holder], pointees);
  return changed;
}

template <class Keep>
Pairs only(const Pairs &pairs, Keep keep) {
  Pairs kept;
  join(kept, pairs, keep);
  return kept;
}

/// `after`, with the values that the moves take from `before`.
Pairs move_pairs(const Moves &moves, const Pairs &before, Pairs after) {
  for (const auto &[to, from] : moves)
    after[{to}] = rval(from, before);
  return after;
}

Holders unmoved(const Moves &moves, const Holders &live) {
  return filter(live, [&](const Holder &holder) { return !moves.contains(holder.reg); });
}

/// The registers that the moves read for what is live after them.
Holders sources(const Moves &moves, const Holders &live) {
  Holders read;
  for (const auto &[to, from] : moves)
    if (from.reg() && live.contains({to}))
      read.insert({from.reg()});
  return read;
}

struct Edge {
  Way way;
  /// None to leave the function.
  std::optional<Point> to;
  Moves moves;
};

/// The edges out of a statement, or out of the end of a block.
std::vector<Edge> edges_from(const Program &program, Point point) {
  const auto &blocks = program.functions[point.function].blocks;
  const Block &block = blocks[point.block];
  std::vector<Edge> edges;
  const auto enter = [&](Way way, const std::vector<BlockId> &targets) {
    for (BlockId target : targets) {
      Edge &edge = edges.emplace_back(Edge{way, Point{point.function, target, 0}, {}});
      const auto &from = blocks[target].predecessors;
      for (const Statement &phi : blocks[target].statements)
        if (phi.op == Op::Phi)
          edge.moves[phi.results[0]] =
              phi.operands[std::ranges::find(from, point.block) - from.begin()];
    }
  };
  if (point.index == block.statements.size()) {
    enter(kNext, block.successors);
    return edges;
  }
  const Statement &statement = block.statements[point.index];
  const Op op = statement.op;
  if (op == Op::Return) {
    Edge &edge = edges.emplace_back(Edge{kNext, {}, {}});
    for (size_t lane = 0; lane < statement.operands.size(); ++lane)
      edge.moves[result_lane(lane)] = statement.operands[lane];
  } else if (op == Op::Test) {
    enter(kNext, block.successors);
  } else if (op != Op::Throw && op != Op::Jump) {
    edges.push_back({kNext, Point{point.function, point.block, point.index + 1}, {}});
  }
  if (op == Op::Throw || (op == Op::Call && !statement.nothrow)) {
    enter(kThrow, block.on_throw);
    if (block.on_throw.empty())
      edges.push_back({kThrow, {}, {}});
  }
  if (op == Op::Jump || op == Op::Call) {
    enter(kJump, block.on_jump);
    edges.push_back({kJump, {}, {}});
  }
  return edges;
}

struct Key {
  FunctionId function;
  ByWay<Holders> live_at_exit;
  Pairs pairs_at_entry;
  auto operator<=>(const Key &) const = default;
};

struct Node {
  Extractors extractors;
  Holders lin;
  ByWay<Holders> lout;
  Pairs ain;
  ByWay<State> aout;
  /// For a call, the contexts that it presents now.
  std::vector<const Key *> callees;
};

struct Context {
  /// The points that are reached, and the order in which they were.
  std::map<Point, Node> nodes;
  std::vector<Point> order;
  Holders live_at_entry;
  ByWay<State> pairs_at_exit;
};

class Solver {
public:
  Solver(const Program &program, Model model, const Premises &premises)
      : program_(program), memory_(program, model, premises) {}

  std::optional<Result> solve(size_t most_contexts) {
    const Key *root = &contexts_.try_emplace({program_.start, {}, memory_.initial()}).first->first;
    std::vector<const Key *> in_use;
    do {
      changed_ = false;
      in_use = {root};
      for (size_t i = 0; i < in_use.size(); ++i) {
        if (contexts_.size() > most_contexts)
          return std::nullopt;
        for (const auto &[point, node] : visit(*in_use[i]).nodes)
          for (const Key *callee : node.callees)
            if (std::ranges::find(in_use, callee) == in_use.end())
              in_use.push_back(callee);
      }
    } while (changed_);
    return summarize(in_use);
  }

private:
  /// One round over a context: backward, then forward. Every value only grows.
  const Context &visit(const Key &key) {
    Context &context = contexts_.at(key);
    for (size_t i = context.order.size(); i-- > 0;) {
      const Point point = context.order[i];
      Node &node = context.nodes.at(point);
      gather_liveness(key, context, point, node);
      transfer(point, node);
    }
    enter(key, context);
    for (size_t i = 0; i < context.order.size(); ++i) {
      const Point point = context.order[i];
      Node &node = context.nodes.at(point);
      transfer(point, node);
      spread_pairs(key, context, point, node);
    }
    return context;
  }

  /// Ain of the start node: Lin × {?} for what the function makes, the caller's pairs for the rest.
  void enter(const Key &key, Context &context) {
    const Function &function = program_.functions[key.function];
    Node &start = reach(context, {key.function, BlockId(0), 0});
    Pairs pairs = key.pairs_at_entry;
    for (const Holder &holder : start.lin)
      if (memory_.is_fresh(holder, key.function))
        pairs[holder] = {Value{{program_.objects[holder.cell.location.object].fill}}};
      else if (holder.reg && std::ranges::count(function.parameters, holder.reg) == 0)
        pairs[holder] = {Value{{kUninitialized}}};
      else
        changed_ |= context.live_at_entry.insert(holder).second;
    changed_ |= join(start.ain, pairs, in(start.lin));
  }

  /// What an edge carries. That of a test needs the tested register, which may be dead after it.
  State along(Point point, const Node &node, const Edge &edge) {
    const auto &statements = program_.functions[point.function].blocks[point.block].statements;
    if (!node.aout[edge.way] || !edge.to || point.index == statements.size() ||
        statements[point.index].op != Op::Test)
      return node.aout[edge.way];
    return memory_.tested(point, edge.to->block, node.ain);
  }

  /// Lout = ∪ Lin of the successors.
  void gather_liveness(const Key &key, Context &context, Point point, Node &node) {
    for (const Edge &edge : edges_from(program_, point))
      if (along(point, node, edge)) {
        const Holders live = edge.to ? reach(context, *edge.to).lin : key.live_at_exit[edge.way];
        undefined_ |= !edge.to && std::ranges::any_of(live, [&](const Holder &holder) {
          return memory_.is_fresh(holder, key.function);
        });
        changed_ |= add(node.lout[edge.way], unmoved(edge.moves, live));
        changed_ |= add(node.lout[edge.way], sources(edge.moves, live));
      }
  }

  /// Ain = (∪ Aout of the predecessors) | Lin.
  void spread_pairs(const Key &key, Context &context, Point point, const Node &node) {
    for (const Edge &edge : edges_from(program_, point))
      if (State aout = along(point, node, edge)) {
        Pairs &pairs = *aout;
        if (!edge.moves.empty())
          pairs = move_pairs(edge.moves,
                             edge.to ? memory_.narrowed(point, edge.to->block, pairs)
                                     : memory_.narrowed(point, pairs),
                             pairs);
        if (edge.to) {
          Node &next = reach(context, *edge.to);
          changed_ |= join(next.ain, pairs, in(next.lin));
        } else {
          grow(context.pairs_at_exit[edge.way], pairs, in(key.live_at_exit[edge.way]));
        }
      }
  }

  /// Lin from Lout, and Aout from Ain.
  void transfer(Point point, Node &node) {
    const auto &statements = program_.functions[point.function].blocks[point.block].statements;
    static const Statement nothing;
    const Statement &statement =
        point.index < statements.size() ? statements[point.index] : nothing;
    const Op op = statement.op;
    if (op == Op::Call)
      return call(point, statement, node);
    const Way way = op == Op::Throw ? kThrow : op == Op::Jump ? kJump : kNext;
    const Holders &lout = node.lout[way];
    if (op != Op::Return && way == kNext)
      node.extractors = memory_.extract(point, statement, node.ain, lout);
    const auto &[def, kill, ref, pointee, made, passes] = node.extractors;
    const auto survives = [&kill = kill](const Holder &holder) { return !kill.contains(holder); };

    changed_ |= add(node.lin, filter(lout, survives));
    changed_ |= add(node.lin, ref);

    if (!passes)
      return;
    const auto stays = [&](const Holder &holder) {
      return survives(holder) && lout.contains(holder);
    };
    grow(node.aout[way], op == Op::Allocate ? memory_.after_sites(point, node.ain) : node.ain,
         stays);
    grow(node.aout[way], made, in(lout));
  }

  /// What is private to the caller goes round the call, once the callee's exit is reached. All
  /// else goes through the callee. Results are joined with those of the call's earlier contexts.
  void call(Point point, const Statement &statement, Node &node) {
    const Pairs read = memory_.narrowed(point, node.ain);
    const auto is_private = [&](const Holder &holder) { return memory_.is_private(holder); };
    const auto is_shared = [&](const Holder &holder) { return !memory_.is_private(holder); };
    ByWay<Moves> results;
    for (size_t lane = 0; lane < statement.results.size(); ++lane)
      results[kNext][statement.results[lane]] = Operand::of(result_lane(lane));

    Key key;
    for (Way way : kWays) {
      changed_ |= add(node.lin, filter(unmoved(results[way], node.lout[way]), is_private));
      key.live_at_exit[way] = filter(node.lout[way], is_shared);
      add(key.live_at_exit[way], sources(results[way], node.lout[way]));
    }
    if (const RegisterId pointer = statement.operands[0].reg())
      changed_ |= node.lin.insert({pointer}).second;

    node.callees.clear();
    for (const Value &target : rval(statement.operands[0], read)) {
      key.function = body_called(program_, statement, target.location.object);
      if (!key.function)
        continue;
      Moves arguments;
      for (RegisterId parameter : program_.functions[key.function].parameters)
        arguments.emplace(parameter, statement.operands.at(arguments.size() + 1));
      key.pairs_at_entry = move_pairs(arguments, read, only(node.ain, is_shared));

      const auto [entry, made] = contexts_.try_emplace(key);
      const Context &callee = entry->second;
      changed_ |= made;
      node.callees.push_back(&entry->first);
      changed_ |= add(node.lin, filter(callee.live_at_entry, is_shared));
      changed_ |= add(node.lin, sources(arguments, callee.live_at_entry));
      for (Way way : kWays)
        if (const State &exit = callee.pairs_at_exit[way]) {
          Pairs aout = memory_.after_sites(point, only(node.ain, is_private));
          join(aout, *exit, is_shared);
          grow(node.aout[way], move_pairs(results[way], *exit, aout), in(node.lout[way]));
        }
    }
  }

  Node &reach(Context &context, Point point) {
    const auto [entry, made] = context.nodes.try_emplace(point);
    if (made)
      context.order.push_back(point);
    changed_ |= made;
    return entry->second;
  }

  /// Marks a state as reached, and joins pairs into it.
  template <class Keep>
  void grow(State &state, const Pairs &pairs, Keep keep) {
    changed_ |= !state;
    changed_ |= join(state ? *state : state.emplace(), pairs, keep);
  }

  Result summarize(const std::vector<const Key *> &in_use) {
    Result result{.truncated = memory_.truncated(), .undefined = undefined_};
    for (const Key *key : in_use)
      for (const auto &[point, node] : contexts_.at(*key).nodes) {
        if (point.index == program_.functions[point.function].blocks[point.block].statements.size())
          continue;
        Values &values = result.values[point];
        add(values.extractors.def, node.extractors.def);
        add(values.extractors.kill, node.extractors.kill);
        add(values.extractors.ref, node.extractors.ref);
        add(values.extractors.pointee, node.extractors.pointee);
        if (const Statement &statement = statement_at(program_, point); !statement.operands.empty())
          add(values.operand,
              memory_.first_operand(point.function, statement, memory_.narrowed(point, node.ain)));
        add(values.lin, node.lin);
        join(values.ain, node.ain, all);
        for (Way way : kWays) {
          add(values.lout, node.lout[way]);
          join(values.aout, node.aout[way].value_or(Pairs{}), all);
        }
      }
    return result;
  }

  const Program &program_;
  Memory memory_;
  std::map<Key, Context> contexts_;
  bool changed_ = false;
  bool undefined_ = false;
};

} // namespace

std::optional<Result> solve(const Program &program, Model model, const Premises &premises,
                            size_t most_contexts) {
  return Solver(program, model, premises).solve(most_contexts);
}

} // namespace lfcpa::reference

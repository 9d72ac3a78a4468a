// The paper's values at each statement, put together from a solved context.
#include "solver/solution_data.h"

#include <algorithm>

namespace lfcpa {

/// Liveness again, over the final sets and every cell.
struct Solution::Data::ForFacts {
  explicit ForFacts(Data &data)
      : extractors(data.domain, *data.storage, Extractors::Scope::All),
        setting{data.domain,     data.pre,      data.sharing, data.newest,
                data.conditions, *data.storage, extractors,   data.options},
        liveness(setting, data.graph, data.modified, Liveness::Mode::PerContext) {}

  Extractors extractors;
  Setting setting;
  Liveness liveness;
  boost::unordered_flat_map<uint64_t, LocationSet> entry_values;
  /// For the context last asked about, the registers live at the end of each block.
  std::pair<ContextId, Table<BlockId, std::vector<RegisterId>>> live_registers;
};

namespace {

using Registers = std::set<RegisterId>;

/// The state just before a statement.
State state_before(const Context &context, BlockId block, uint32_t index) {
  if (context.plan == nullptr)
    return State::Unchanged;
  const Plan::BlockPlan &own = context.plan->blocks[block];
  const auto first = context.plan->steps.begin() + own.first_step;
  const auto next =
      std::partition_point(first, first + (own.end_step - own.first_step),
                           [&](const Plan::Step &step) { return step.index < index; });
  return next == first ? context.block_states[block]
                       : context.step_states[next - 1 - context.plan->steps.begin()];
}

/// What a cell holds on entry to a context: what it holds at the calls, on up to the entry points.
LocationSet entry_value(Solution::Data &data, ContextId start, CellId cell) {
  Storage &storage = *data.storage;
  const auto key = [&](ContextId id) { return uint64_t{id.index} << 32 | cell.index; };
  LocationSet all = LocationSet::Empty;
  const auto add = [&](LocationSet set) { all = data.domain.sets.join(all, set); };
  boost::unordered_flat_set<uint32_t> seen{start.index};
  for (std::vector<ContextId> pending{start}; !pending.empty();) {
    const ContextId id = pending.back();
    const Context &context = data.graph.contexts[id];
    pending.pop_back();
    if (const auto known = data.for_facts->entry_values.find(key(id));
        known != data.for_facts->entry_values.end()) {
      add(known->second);
      continue;
    }
    if (data.domain.states.contains(storage.owned(context.function), cell)) {
      add(storage.initial(cell));
      continue;
    }
    if (context.is_entry()) {
      const Held held = data.domain.states.find(context.entered_in, cell);
      add(data.domain.states.then({storage.initial(cell)}, held).set);
    }
    for (const CallEdge &edge : context.callers) {
      const Held held = data.domain.states.find(
          state_before(data.graph.contexts[edge.caller], edge.call.block, edge.call.index), cell);
      add(held.set);
      if (!held.killed && seen.insert(edge.caller.index).second)
        pending.push_back(edge.caller);
    }
  }
  return data.for_facts->entry_values[key(start)] = all;
}

class BlockFacts {
public:
  BlockFacts(Solution::Data &data, ContextId id)
      : data_(data), states_(data.domain.states), id_(id), context_(data.graph.contexts[id]),
        function_(data.domain.program.functions[context_.function]),
        shape_(data.pre.shape(context_.function)), liveness_(data.for_facts->liveness) {}

  std::vector<Facts> of(BlockId block) {
    std::vector<Facts> facts(function_.blocks[block].statements.size());
    if (!shape_.visits(block) || !context_.reached(block, 0))
      return facts;
    const std::vector<Liveness::AtStatement> cells = live_cells(block);
    const auto &at_end = live_registers()[block];
    Registers live(at_end.begin(), at_end.end());
    for (auto index = static_cast<uint32_t>(cells.size()); index-- > 0;) {
      const Liveness::AtStatement &at = cells[index];
      Facts &own = facts[index];
      own.reached = true;
      if (context_.reached(block, index + 1) || !is_store(block, index))
        fill(own.lout, own.aout, live, at.out, block, index + 1);
      const Registers used = step_back({context_.function, block, index}, at, live);
      fill(own.lin, own.ain, live, at.in, block, index);
      own.ref = holders(used, at.ref);
      extract(own, block, index, at.effective);
    }
    return facts;
  }

private:
  bool is_store(BlockId block, uint32_t index) const {
    return function_.blocks[block].statements[index].op == Op::Store;
  }

  bool is_live(RegisterId reg) const {
    const auto &instances = liveness_.instances(id_);
    // A register that nothing defines needs no liveness bit: it holds `?` wherever it is used.
    if (reg && !shape_.definer[reg])
      return true;
    return reg && std::any_of(instances.begin(), instances.end(),
                              [&](const Liveness::Instance *each) { return each->live[reg]; });
  }

  /// The union over the context's instances.
  std::vector<Liveness::AtStatement> live_cells(BlockId block) {
    std::vector<Liveness::AtStatement> all;
    for (size_t which = 0; which < liveness_.instances(id_).size(); ++which) {
      const auto one = liveness_.statements(*liveness_.instances(id_)[which], block);
      all.resize(one.size());
      for (size_t i = 0; i < one.size(); ++i)
        all[i] = {states_.unite(all[i].in, one[i].in), states_.unite(all[i].out, one[i].out),
                  states_.unite(all[i].ref, one[i].ref), all[i].used | one[i].used,
                  all[i].effective || one[i].effective};
    }
    return all;
  }

  /// Takes `live` from after a statement to before it, and gives the registers that it uses.
  Registers step_back(Point point, const Liveness::AtStatement &at, Registers &live) const {
    const Statement &statement = statement_at(data_.domain.program, point);
    Registers used;
    for (RegisterId result : statement.results)
      live.erase(result);
    for (size_t i = 0; i < statement.operands.size(); ++i)
      if ((at.used & Liveness::Demand::bit(i)) != 0 && is_live(statement.operands[i].reg()))
        used.insert(statement.operands[i].reg());
    if (statement.op == Op::Load && is_live(statement.results[0]))
      if (const auto stored =
              data_.conditions.of(point.function).repeats().stored(statement.results[0]);
          stored && is_live(stored->reg()))
        used.insert(stored->reg());
    // A φ uses each operand at the end of the block that it comes from.
    if (statement.op != Op::Phi)
      live.insert(used.begin(), used.end());
    return used;
  }

  /// Follows each use of a register back to its definition.
  const Table<BlockId, std::vector<RegisterId>> &live_registers() {
    auto &at_end = data_.for_facts->live_registers.second;
    if (std::exchange(data_.for_facts->live_registers.first, id_) == id_)
      return at_end;
    Table<RegisterId, std::vector<BlockId>> ends(function_.registers.size());
    for (BlockId block : shape_.order)
      if (context_.reached(block, 0))
        note_uses(block, ends);
    at_end.assign(function_.blocks.size(), {});
    for (RegisterId reg : ends.ids())
      for (auto &pending = ends[reg]; !pending.empty();) {
        const BlockId block = pending.back();
        pending.pop_back();
        if (!at_end[block].empty() && at_end[block].back() == reg)
          continue;
        at_end[block].push_back(reg);
        if (shape_.definer[reg] != block)
          add_predecessors(block, pending);
      }
    return at_end;
  }

  void add_predecessors(BlockId block, std::vector<BlockId> &to) const {
    const auto &predecessors = function_.blocks[block].predecessors;
    for (uint32_t i = 0; i < predecessors.size(); ++i)
      if (context_.edge_reached(shape_.first_edge[block] + i))
        to.push_back(predecessors[i]);
  }

  void note_uses(BlockId id, Table<RegisterId, std::vector<BlockId>> &ends) {
    const Block &block = function_.blocks[id];
    const auto cells = live_cells(id);
    Registers live;
    for (auto index = static_cast<uint32_t>(cells.size()); index-- > 0;) {
      const Statement &statement = block.statements[index];
      step_back({context_.function, id, index}, cells[index], live);
      if (statement.op == Op::Phi && is_live(statement.results[0]))
        for (uint32_t i = 0; i < statement.operands.size(); ++i)
          if (is_live(statement.operands[i].reg()) &&
              context_.edge_reached(shape_.first_edge[id] + i))
            ends[statement.operands[i].reg()].push_back(block.predecessors[i]);
    }
    for (RegisterId reg : live)
      add_predecessors(id, ends[reg]);
  }

  Pointees publish(LocationSet set) const {
    return data_.publish(data_.domain.sets.unmerged(data_.domain.seen(set, kAnyPlane)),
                         context_.plan == nullptr);
  }

  /// Sorted: cells, whose `reg` is none, come last.
  std::vector<std::pair<Holder, CellId>> cell_holders(CellSet cells) const {
    std::vector<std::pair<Holder, CellId>> found;
    states_.for_each(cells, [&](CellId cell) {
      found.push_back({{{}, data_.storage->cells()[cell].region}, cell});
    });
    std::sort(found.begin(), found.end());
    return found;
  }

  std::vector<Holder> holders(const Registers &registers, CellSet cells) const {
    std::vector<Holder> found;
    for (RegisterId reg : registers)
      found.push_back({reg});
    for (const auto &[holder, cell] : cell_holders(cells))
      found.push_back(holder);
    return found;
  }

  void fill(std::vector<Holder> &live, Facts::Pairs &pairs, const Registers &registers,
            CellSet cells, BlockId block, uint32_t index) {
    const State state = state_before(context_, block, index);
    Storage &storage = *data_.storage;
    const auto add = [&](const Holder &holder, LocationSet set) {
      live.push_back(holder);
      if (set != LocationSet::Empty)
        pairs.emplace_back(holder, publish(set));
    };
    for (RegisterId reg : registers)
      add({reg}, data_.value_at(context_, {context_.function, block, index}, Operand::of(reg)));
    for (const auto &[holder, cell] : cell_holders(cells)) {
      const Held held = states_.find(state, cell);
      if (!storage.is_tracked(cell))
        add(holder, storage.initial(cell));
      else
        add(holder, held.killed ? held.set
                                : data_.domain.sets.join(held.set, entry_value(data_, id_, cell)));
    }
  }

  /// Def, Kill and Pointee.
  void extract(Facts &facts, BlockId block, uint32_t index, bool effective) const {
    Domain &domain = data_.domain;
    const Statement &statement = function_.blocks[block].statements[index];
    const auto value = [&](const Operand &operand) {
      return data_.value(context_, operand)
                 ? data_.value_at(context_, {context_.function, block, index}, operand)
                 : LocationSet::Empty;
    };
    LocationSet pointee = LocationSet::Empty;
    if (statement.op == Op::Store) {
      const AccessId access = shape_.access(block, index);
      const Operand &pointer = statement.operands[0];
      const Extractors::Store store = data_.for_facts->extractors.store(
          data_.newest.at({context_.function, block, index}, pointer, value(pointer)), access);
      facts.def = holders({}, store.def);
      facts.kill = holders({}, store.kill);
      if (statement.operands.size() > 1 && (effective || !statement.operands[1].reg()))
        pointee = domain.kept(value(statement.operands[1]), kAnyPlane, domain.sets.access(access));
    } else {
      Extractors &extractors = data_.for_facts->extractors;
      Extractors::Renewal renewal;
      if (const ObjectId site =
              statement.op == Op::Allocate ? statement.operands[0].object() : ObjectId())
        renewal = extractors.renewal(site, extractors.renewed(site));
      const Registers results(statement.results.begin(), statement.results.end());
      facts.def = holders(results, renewal.def);
      facts.kill = holders(results, renewal.kill);
      for (RegisterId result : statement.results)
        if (is_live(result))
          pointee = domain.sets.join(pointee, value_in(data_.pre, context_, Operand::of(result)));
    }
    facts.pointee = publish(pointee);
  }

  Solution::Data &data_;
  States &states_;
  ContextId id_;
  const Context &context_;
  const Function &function_;
  const Shape &shape_;
  Liveness &liveness_;
};

} // namespace

std::vector<Facts> Solution::facts(ContextId context, BlockId block) const {
  Data &data = *data_;
  if (!data.options.keep_facts)
    throw std::logic_error("facts were not kept");
  if (!data.for_facts)
    data.for_facts = std::make_shared<Data::ForFacts>(data);
  return BlockFacts(data, context).of(block);
}

} // namespace lfcpa

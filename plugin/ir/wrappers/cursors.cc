#include "ir/wrappers/cursors.h"

#include "ir/emit.h"
#include "ir/origins.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <set>

namespace lfcpa {
namespace {

/// The arithmetic on the way from a value's source to its use.
struct Way {
  bool moved = false;
  bool varies = false;
  /// The last of it adds a constant.
  bool headed = false;
  auto operator<=>(const Way &) const = default;
};

bool varies(const Statement &statement) {
  return statement.op == Op::Mix || (statement.op == Op::Offset && !statement.step.by.exact());
}

/// Calls `visit(Operand, const Statement *definition, Way)` for each value that `from` is computed
/// from, and goes on behind those for which it returns true.
template <class Visit>
void walk_back(Places &places, FunctionId function, Operand from, const Visit &visit) {
  std::set<std::pair<Operand, Way>> seen;
  for (std::vector<std::pair<Operand, Way>> pending{{from, {}}}; !pending.empty();) {
    auto [value, way] = pending.back();
    pending.pop_back();
    const Statement *definition = places.definition(function, value.reg());
    if (!seen.emplace(value, way).second || !visit(value, definition, way) ||
        definition == nullptr || !forwards(definition->op))
      continue;
    const Op op = definition->op;
    if (op == Op::Offset && !way.moved)
      way.headed = definition->step.by.exact() && definition->step.by.first > 0;
    way.moved = way.moved || op == Op::And || op == Op::Or || op == Op::Mix ||
                (op == Op::Offset && definition->step.by != Offsets{});
    way.varies = way.varies || varies(*definition);
    for (Operand source : sources_of(*definition))
      pending.emplace_back(source, way);
  }
}

bool is_load(const Statement *statement) {
  return statement != nullptr && statement->op == Op::Load;
}

class Shape {
public:
  Shape(const Program &program, Places &places, FunctionId id)
      : program_(program), places_(places), id_(id), function_(program.functions[id]) {}

  std::optional<Advance> advance(const Statement &store, PlaceId place) const {
    std::optional<Advance> found;
    walk_back(places_, id_, store.operands[1], [&](Operand, const Statement *load, Way way) {
      if (!is_load(load))
        return true;
      if (places_.of(id_, *load) == place && (way.varies || way.headed)) {
        found = {{Cursor::Kind::Pointer, place}, &store, way.varies};
      } else if (!way.moved && load->step.by.exact() && is_read_from(load->operands[0], place)) {
        const PlaceId link = places_.of(id_, *load);
        if (places_.record(link) || load->step == Step{})
          found = {{Cursor::Kind::List, place, places_.record(link) ? link : PlaceId()}, &store};
      }
      return false;
    });
    return found;
  }

  std::optional<Carver> carver(const Wrappers &wrappers) {
    const TypeId type = program_.objects[function_.object].type;
    if (!is_kind(program_, type, TypeKind::Function) ||
        !is_kind(program_, program_.types[type].target, TypeKind::Pointer))
      return std::nullopt;
    const TypeId block = target_type(program_, program_.types[type].target);
    found_.typed = block && size_of(program_, block) != 1;
    found_.takes_size = std::ranges::any_of(function_.parameters, [&](RegisterId reg) {
      return is_number(program_, function_.registers[reg]);
    });
    each_statement(function_, [&](const Statement &statement) {
      if (statement.op == Op::Return && statement.operands.size() == 1)
        walk_back(places_, id_, statement.operands[0],
                  [&](Operand value, const Statement *definition, Way way) {
                    return fits_ && add_source(wrappers, value, definition, way);
                  });
    });
    return fits_ && !found_.cursors.empty() ? std::optional(std::move(found_)) : std::nullopt;
  }

private:
  bool is_read_from(Operand value, PlaceId place) const {
    bool found = false;
    walk_back(places_, id_, value, [&](Operand, const Statement *definition, Way way) {
      found = found || (is_load(definition) && !way.moved && places_.of(id_, *definition) == place);
      return !way.moved;
    });
    return found;
  }

  bool is_integer(Operand value) const {
    return value.reg() ? is_number(program_, function_.registers[value.reg()])
                       : value.object().index < kSpecialObjects || !value.object();
  }

  /// Whether a store adds to a count. All that is left of arithmetic on a narrow one is that it
  /// gave some number.
  bool counts(const Statement &store, PlaceId place, std::set<RegisterId> &sizes) const {
    bool found = false;
    walk_back(places_, id_, store.operands[1], [&](Operand value, const Statement *from, Way way) {
      if (value.reg() && from == nullptr)
        sizes.insert(value.reg());
      found = found || (is_load(from) && way.moved && places_.of(id_, *from) == place);
      if (store.size < program_.pointer_size && from != nullptr && from->op == Op::Assign &&
          from->operands == Operands{Operand::integer(1)}) {
        sizes.insert(function_.parameters.begin(), function_.parameters.end());
        found = true;
      }
      return true;
    });
    return found;
  }

  /// The store to the count by which an `Offset` finds the block. If the amount is not at hand,
  /// all that the function is told must go into the count, and none be left for an index.
  const Statement *count_of(const Statement &offset) const {
    const Statement *found = nullptr;
    each_statement(function_, [&](const Statement &store) {
      const PlaceId place = store.op == Op::Store && store.operands.size() == 2 &&
                                    is_number_type(program_, store.type)
                                ? places_.of(id_, store)
                                : PlaceId();
      std::set<RegisterId> sizes;
      if (!place || !counts(store, place, sizes))
        return;
      const auto is_size = [&](RegisterId reg) {
        return sizes.contains(reg) || !is_number(program_, function_.registers[reg]);
      };
      if (offset.by_operand ? is_read_from(offset.operands[1], place)
                            : store.size >= program_.pointer_size && found_.takes_size &&
                                  std::ranges::all_of(function_.parameters, is_size))
        found = found != nullptr && !offset.by_operand ? found : &store;
    });
    return found;
  }

  void add_cursor(const Cursor &cursor, const Statement *source) {
    found_.sources.push_back(source);
    if (std::ranges::count(found_.cursors, cursor) == 0)
      found_.cursors.push_back(cursor);
    // Code that steps through the elements of an array goes on from one into the next.
    fits_ = fits_ && (cursor.kind == Cursor::Kind::List || !found_.typed);
  }

  bool add_load(const Statement &load, Way way) {
    const PlaceId place = places_.of(id_, load);
    const auto all = place ? advances(program_, places_, id_, place) : std::vector<Advance>();
    if (all.empty())
      return false;
    const bool before = std::ranges::any_of(
        all, [&](const Advance &each) { return precedes(function_, &load, each.store); });
    const Cursor &cursor = all.front().cursor;
    if (cursor.kind == Cursor::Kind::List)
      fits_ = fits_ && !way.moved;
    else
      found_.ambiguous = found_.ambiguous || before == way.varies;
    add_cursor(cursor, &load);
    return true;
  }

  bool is_at_cursor(Operand pointer) const {
    bool found = false;
    walk_back(places_, id_, pointer, [&](Operand, const Statement *definition, Way) {
      const PlaceId place = is_load(definition) ? places_.of(id_, *definition) : PlaceId();
      found = found || (place && !advances(program_, places_, id_, place).empty());
      return true;
    });
    return found;
  }

  /// True to go on behind the value.
  bool add_source(const Wrappers &wrappers, Operand value, const Statement *definition, Way way) {
    if (definition != nullptr && definition->op == Op::Offset && varies(*definition) &&
        !is_at_cursor(definition->operands[0]))
      if (const Statement *store = count_of(*definition)) {
        found_.headed = found_.headed || way.headed;
        found_.ambiguous = found_.ambiguous || !precedes(function_, definition, store);
        add_cursor({Cursor::Kind::Count, places_.of(id_, *store)}, definition);
        return false;
      }
    if (definition != nullptr && forwards(definition->op))
      return true;
    const Op op = definition != nullptr ? definition->op : Op::Nop;
    if (is_integer(value) && (op != Op::Load || !is_at_cursor(value))) {
      fits_ = way.moved || !value.reg();
      return false;
    }
    found_.headed = found_.headed || way.headed;
    if (op == Op::Call || op == Op::Allocate) {
      const FunctionId callee =
          op == Op::Call ? direct_callee(program_, *definition) : FunctionId();
      if (callee && !wrappers[callee].returns_fresh)
        found_.relies_on.push_back(callee);
      fits_ = !way.varies && (op == Op::Allocate || callee || definition->allocates ||
                              !wrappers.reached_by(*definition).empty());
      found_.allocates = true;
      found_.sources.push_back(definition);
    } else if (op != Op::Load || !add_load(*definition, way)) {
      // A variable that is not set on some path is no source.
      fits_ = op == Op::Nop && value.reg() &&
              std::ranges::count(function_.parameters, value.reg()) == 0;
    }
    return false;
  }

  const Program &program_;
  Places &places_;
  FunctionId id_;
  const Function &function_;
  Carver found_;
  bool fits_ = true;
};

} // namespace

std::vector<Advance> advances(const Program &program, Places &places, FunctionId function,
                              PlaceId place) {
  std::vector<Advance> found;
  each_statement(program.functions[function], [&](const Statement &store) {
    if (store.op == Op::Store && store.operands.size() == 2 && store.size == program.pointer_size &&
        !is_added(store) && places.of(function, store) == place &&
        places.model_of({function, &store}).empty())
      if (const auto advance = Shape(program, places, function).advance(store, place))
        found.push_back(*advance);
  });
  return found;
}

bool precedes(const Function &function, const Statement *first, const Statement *second) {
  Table<BlockId, bool> reached(function.blocks.size());
  for (BlockId id : function.blocks.ids()) {
    for (const Statement &statement : function.blocks[id].statements) {
      if (&statement == second)
        return reached[id];
      reached[id] = reached[id] || &statement == first;
    }
    for (BlockId next : function.blocks[id].successors)
      reached[next] = reached[next] || reached[id];
  }
  return false;
}

bool repeats(const Function &function, const Statement *statement) {
  const auto own = std::ranges::find_if(function.blocks, [&](const Block &block) {
    return std::ranges::any_of(block.statements,
                               [&](const Statement &each) { return &each == statement; });
  });
  Table<BlockId, bool> reached(function.blocks.size());
  for (std::vector<BlockId> pending = own->successors; !pending.empty();) {
    const BlockId id = pending.back();
    pending.pop_back();
    if (!reached[id])
      std::ranges::copy(function.blocks[id].successors, std::back_inserter(pending));
    reached[id] = true;
  }
  return reached[BlockId(own - function.blocks.begin())];
}

std::optional<Carver> as_carver(const Program &program, Places &places, const Wrappers &wrappers,
                                FunctionId function) {
  return Shape(program, places, function).carver(wrappers);
}

} // namespace lfcpa

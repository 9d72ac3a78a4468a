#include "ir/copies.h"

#include "ir/emit.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

// All in words.
/// Up to this size every word of a copy is a lane of its own; up to the second size, unless the
/// type shows it to be part of a long array without pointers.
constexpr int64_t kShortCopy = 32;
constexpr int64_t kExactCopy = 128;
/// In a longer copy, an array longer than this has one lane per word of its element.
constexpr int64_t kShortArray = 16;
/// The period where no type is known: it keeps apart the fields of 1, 2, 3, 4, 6 and 12 words.
constexpr int64_t kUntypedPeriod = 12;
/// Past this many lanes, the rest of a copy is one more.
constexpr size_t kMaxLanes = 512;

struct Range {
  int64_t first;
  int64_t size;
};

struct Lane {
  Offsets at;
  int64_t size;
};

struct Plan {
  std::vector<Lane> lanes;
  /// The ranges that strided lanes cover: those cannot kill by themselves.
  std::vector<Range> runs;
  bool bytewise = false;
  View view = View::Untyped;
  /// The types at the two ends, if the source gives both and the members may differ.
  TypeId to;
  TypeId from;
  /// Both ends are declared as arrays of this pointer, which may be different members.
  TypeId pointer;

  size_t loads() const { return (pointer ? 2 : 1) * lanes.size(); }
  size_t statements() const { return 2 * loads() + runs.size(); }
};

class Planner {
public:
  explicit Planner(const Program &program)
      : program_(program), word_(program.pointer_size), has_pointer_(types_with_pointers(program)) {
  }

  Plan plan(FunctionId function, const Statement &copy) const {
    const TypeId type = choose_type(function, copy);
    Plan plan;
    if (copy.size >= kEndless) {
      add_run(plan, {0, kEndless}, element_type(program_, type));
      plan.bytewise = !moves_pointers(function, copy);
    } else {
      add_sized(plan, copy.size, type);
    }
    if (copy.weak || copy.size >= kEndless)
      plan.runs.clear();
    if (trusts_types(program_, program_.functions[function]))
      choose_view(plan, function, copy);
    return plan;
  }

private:
  bool has_pointer(TypeId type) const { return type && has_pointer_[type]; }

  /// Whether a copy is from one member to another, and so leaves no value with its own: it fills
  /// one pointer, or starts at a pointer in the middle of a variable.
  bool moves_between_members(FunctionId function, const Statement &copy) const {
    const auto to = pointee_types(program_, function, copy.operands[0]);
    const auto from = pointee_types(program_, function, copy.operands[1]);
    const auto starts_at_pointer = [&](const std::vector<TypeId> &types) {
      return !types.empty() && is_kind(program_, types.front(), TypeKind::Pointer);
    };
    if (copy.type || to.empty() ||
        (!from.empty() && from.front() == to.front() && !starts_at_pointer(to)))
      return false;
    if (copy.size == word_ && is_kind(program_, to.back(), TypeKind::Pointer))
      return true;
    return !from.empty() && ((copy.operands[0].object() && starts_at_pointer(to)) ||
                             (copy.operands[1].object() && starts_at_pointer(from)));
  }

  void choose_view(Plan &plan, FunctionId function, const Statement &copy) const {
    if (moves_between_members(function, copy)) {
      // With no path, such an access meets every member.
      plan.view = View::Typed;
      return;
    }
    std::array<TypeId, 2> ends;
    bool text = false;
    for (size_t side = 0; side < 2; ++side) {
      const auto types = pointee_types(program_, function, copy.operands[side]);
      if (types.empty())
        continue;
      if (size_of(program_, element_type(program_, types.front())) == 1)
        text = true;
      else
        ends[side] = types.front();
    }
    const bool pointers = has_pointer(ends[0]) || has_pointer(ends[1]) || has_pointer(copy.type);
    plan.view = !pointers && (text || ends[0]) ? View::Text : View::Moved;
    if (ends[0] && ends[1] && ends[0] != ends[1])
      std::tie(plan.to, plan.from) = std::pair(ends[0], ends[1]);
    else if (ends[0] == ends[1] && is_kind(program_, ends[0], TypeKind::Pointer))
      plan.pointer = ends[0];
  }

  /// Prefers a type with pointers, and then one that fits the size.
  TypeId choose_type(FunctionId function, const Statement &copy) const {
    if (copy.type)
      return copy.type;
    TypeId best;
    int best_score = -1;
    for (Operand side : copy.operands)
      for (TypeId type : pointee_types(program_, function, side)) {
        const int64_t element = size_of(program_, element_type(program_, type));
        const int score = (has_pointer(type) ? 2 : 0) + (copy.size % element == 0 ? 1 : 0);
        if (copy.size >= kEndless ? score / 2 * 2 > best_score : score > best_score) {
          best = type;
          best_score = score;
        }
      }
    return best;
  }

  /// Whether the source says that pointers are copied, so that no `char` member confines the run.
  bool moves_pointers(FunctionId function, const Statement &copy) const {
    int addresses = 0;
    for (Operand side : copy.operands) {
      const auto types = pointee_types(program_, function, side);
      if (!types.empty() && has_pointer(types.front()) && (side.reg() || ++addresses == 2))
        return true;
    }
    return has_pointer(copy.type);
  }

  /// Where the lane that begins at `from` ends: at the next word, unless a packed member is near.
  int64_t lane_end(TypeId type, int64_t from) const {
    const auto wide_scalar_at = [&](int64_t offset) {
      const auto parts = parts_at(program_, type, offset);
      return !parts.empty() && parts.back().start == offset &&
             size_of(program_, parts.back().type) == word_;
    };
    if (wide_scalar_at(from))
      return from + word_;
    int64_t end = from + 1;
    if (!type)
      return from - from % word_ + word_;
    while (end % word_ != 0 && !wide_scalar_at(end))
      ++end;
    return end;
  }

  int64_t period_of(TypeId element) const {
    if (!element)
      return kUntypedPeriod * word_;
    const int64_t size = size_of(program_, element);
    if (size <= kExactCopy * word_)
      return size < word_ || (size % word_ != 0 && !has_pointer(element)) ? word_ : size;
    return has_pointer(element) || size >= kEndless ? kUntypedPeriod * word_ : word_;
  }

  /// Adds strided lanes for the whole periods within `range`, and returns where they end.
  int64_t add_run(Plan &plan, Range range, TypeId element) const {
    const int64_t period = period_of(element);
    const int64_t count = range.size >= kEndless ? kEndless : range.size / period;
    if (count < 2)
      return range.first;
    for (int64_t from = 0; from < period;) {
      const int64_t end = std::min(lane_end(element, from), period);
      Offsets at = Offsets::elements(period, count);
      at.first = range.first + from;
      plan.lanes.push_back({at, end - from});
      from = end;
    }
    plan.runs.push_back({range.first, count >= kEndless ? kEndless : count * period});
    return range.first + plan.runs.back().size;
  }

  /// If a long array goes on from `from`, adds it as a run. Returns how far that came.
  int64_t add_array(Plan &plan, int64_t from, int64_t size, TypeId type) const {
    const bool exact = size <= kExactCopy * word_;
    const auto attempt = [&](TypeId element, int64_t start, int64_t end) {
      const int64_t width = size_of(program_, element);
      const bool usable =
          width < word_ || (width <= kExactCopy * word_ && (from - start) % width == 0);
      if (end - from <= kShortArray * word_ || (exact && has_pointer(element)) || !usable)
        return from;
      return add_run(plan, {from, end - from}, element);
    };
    if (!type)
      return exact || from < kShortCopy * word_ ? from : add_run(plan, {from, size - from}, {});
    if (size > size_of(program_, type))
      if (const int64_t end = attempt(element_type(program_, type), 0, size); end != from)
        return end;
    for (const Part &part : parts_at(program_, type, from))
      if (is_kind(program_, part.type, TypeKind::Array))
        return attempt(element_type(program_, part.type), part.start,
                       std::min(size, part.start + size_of(program_, part.type)));
    return from;
  }

  void add_sized(Plan &plan, int64_t size, TypeId type) const {
    for (int64_t from = 0; from < size;) {
      int64_t end = from;
      if (plan.lanes.size() >= kMaxLanes)
        end = add_run(plan, {from, size - from}, {});
      else if (size > kShortCopy * word_)
        end = add_array(plan, from, size, type);
      if (end == from) {
        end = std::min(lane_end(type, from), size);
        plan.lanes.push_back({Offsets::at(from), end - from});
      }
      from = end;
    }
  }

  const Program &program_;
  int64_t word_;
  Table<TypeId, bool> has_pointer_;
};

void emit_closure(Emitter &out, const Statement &copy, const Plan &plan) {
  const Operand to = copy.operands[0];
  std::vector<Operand> values;
  for (const Lane &lane : plan.lanes) {
    values.push_back(out.load(copy.operands[1], lane.at, lane.size));
    out.last().bytewise = plan.bytewise;
    out.last().view = plan.view;
  }
  // The elements also go from one array to the other as `to[i] = from[i]` would take them.
  const auto as_element = [&](Statement &access) {
    access.view = View::Typed;
    access.type = access.within = plan.pointer;
  };
  for (const Lane &lane : plan.pointer ? plan.lanes : std::span<const Lane>()) {
    values.push_back(out.load(copy.operands[1], lane.at, lane.size));
    as_element(out.last());
  }
  for (Range run : plan.runs)
    out.store(to, Offsets::at(run.first), run.size, {}).operands.pop_back();
  for (size_t index = 0; index < values.size(); ++index) {
    const Lane &lane = plan.lanes[index % plan.lanes.size()];
    Statement &store = out.store(to, lane.at, lane.size, values[index]);
    store.weak = copy.weak || !lane.at.exact();
    store.bytewise = plan.bytewise;
    store.view = plan.view;
    store.within = plan.to;
    store.punned = plan.from;
    if (index >= plan.lanes.size()) {
      store.weak = true;
      as_element(store);
    }
  }
}

/// `family` is a function and its copies, which have their `Copy` statements in the same places.
void close_family(Program &program, const Planner &planner, const std::vector<FunctionId> &family) {
  std::vector<std::vector<Plan>> plans(family.size());
  for (size_t member = 0; member < family.size(); ++member)
    each_statement(program.functions[family[member]], [&](const Statement &statement) {
      if (statement.op == Op::Copy)
        plans[member].push_back(planner.plan(family[member], statement));
    });
  if (plans.front().empty())
    return;
  std::vector<size_t> statements(plans.front().size());
  std::vector<size_t> registers(plans.front().size());
  for (const auto &of_member : plans)
    for (size_t index = 0; index < of_member.size(); ++index) {
      statements[index] = std::max(statements[index], of_member[index].statements());
      registers[index] = std::max(registers[index], of_member[index].loads());
    }
  for (size_t member = 0; member < family.size(); ++member) {
    size_t index = 0;
    rewrite(program, family[member], [&](const Statement &statement, Emitter &out) {
      if (statement.op != Op::Copy)
        return false;
      const Plan &plan = plans[member][index];
      emit_closure(out, statement, plan);
      for (size_t have = plan.loads(); have < registers[index]; ++have)
        out.new_register();
      // Even an empty copy leaves a statement, by which its origin can be found.
      for (size_t have = plan.statements(); have < std::max<size_t>(statements[index], 1); ++have)
        out.add(Op::Nop);
      ++index;
      return true;
    });
  }
}

} // namespace

void close_copies(Program &program) {
  Table<FunctionId, std::vector<FunctionId>> families(program.functions.size());
  for (FunctionId id : program.functions.ids()) {
    const FunctionId original = program.functions[id].original;
    families[original ? original : id].push_back(id);
  }
  const Planner planner(program);
  for (const auto &family : families)
    if (!family.empty())
      close_family(program, planner, family);
}

} // namespace lfcpa

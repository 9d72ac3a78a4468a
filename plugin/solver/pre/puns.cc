// The net under `types=trust`: where types would leave a statement with nothing, the program must
// be punning there, or never get there. Either way it is safe to stop trusting them for that
// statement.
#include "solver/pre/pre_analysis.h"

#include "ir/type_queries.h"
#include "solver/limits.h"

#include <algorithm>
#include <utility>

namespace lfcpa {
namespace {

/// Whether a pointer comes from `container_of`. If nothing fits there, the list is empty, and the
/// pointer was computed from its head.
bool is_container(const Statement *origin) {
  return origin != nullptr && origin->op == Op::Offset && origin->step.by.exact() &&
         origin->step.arithmetic < 0;
}

/// Whether a callee is read from a union of several kinds of function. If nothing fits there, the
/// union only ever holds another kind, and the program tests a tag.
bool is_one_of_several(const Program &program, const Statement *origin) {
  if (origin == nullptr || origin->op != Op::Load)
    return false;
  const auto is_callback = [&](const Member &member) {
    return is_kind(program, target_type(program, member.type), TypeKind::Function);
  };
  return std::ranges::any_of(
      parts_at(program, origin->within, origin->step.by.first - origin->step.arithmetic),
      [&](const Part &part) {
        const Type &type = program.types[part.type];
        return type.kind == TypeKind::Union && std::ranges::count_if(type.members, is_callback) > 1;
      });
}

/// Whether a firm object has, at this address, a struct that shares a base with `record`. Code that
/// casts down to `record` has then tested a tag, and does not run on that object.
bool is_sibling(Domain &domain, const Location &pointer, TypeId record) {
  const Program &program = domain.program;
  const Object &object = program.objects[pointer.object];
  if (!object.firm || !pointer.offsets.exact() || !is_kind(program, record, TypeKind::Struct))
    return false;
  Leaves &leaves = domain.typed.planes().leaves();
  const std::vector<PlacedLeaf> &own = leaves.of(record);
  const std::vector<PlacedLeaf> &there = leaves.of(object.type);
  const auto shared = [&](const PlacedLeaf &member) {
    return std::ranges::any_of(there, [&](const PlacedLeaf &each) {
      return contains(each.at, pointer.offsets.first + member.at.first) &&
             leaves.may_alias(leaves.limited(member.leaf, Leaf::Reach::Strict), each.leaf);
    });
  };
  const auto base = std::ranges::find_if_not(own, shared);
  // The base is a struct of its own, or too many members to be chance.
  return base != own.begin() && base != own.end() &&
         (leaves[base[-1].leaf].record != record ||
          std::cmp_greater_equal(base - own.begin(), limits::kMembersOfBase));
}

} // namespace

/// The statement that a pointer comes from, past any copies; null for a parameter.
const Statement *PreAnalysis::origin_of(FunctionId function, Operand pointer) const {
  while (const auto at = shape(function).definition(function, pointer)) {
    const Statement &definition = statement_at(program_, *at);
    if (definition.op != Op::Assign || definition.operands.size() != 1)
      return &definition;
    pointer = definition.operands[0];
  }
  return nullptr;
}

bool PreAnalysis::relax_call(FunctionId function, const Statement &call) {
  const LocationSet callee = value(function, call.operands[0]);
  const auto is_tagged = [&] {
    return call.view == View::Typed &&
           is_one_of_several(program_, origin_of(function, call.operands[0]));
  };
  // A virtual call that nothing fits is on an object that the program never makes.
  if (is_virtual_call(call) && call.view == View::Typed)
    return false;
  // Where types are trusted, a number that is meant to be called has been cast to `unknown`.
  if (domain_.targets(call.view == View::Typed ? domain_.sets.without(callee, domain_.number)
                                               : callee) == LocationSet::Empty)
    return false;
  if (domain_.targets(callable(call, callee)) == LocationSet::Empty) {
    // A struct is no code. It comes from the other members of a union, and so may the rest.
    bool structs = false;
    domain_.sets.for_each_object(callee,
                                 [&](ObjectId id) { structs |= program_.objects[id].firm; });
    const bool functions =
        domain_.sets.only(callee, domain_.sets.join(with_body_, without_body_)) !=
        LocationSet::Empty;
    return (functions || !structs) && !is_tagged() && untyped_calls_.insert(&call).second;
  }
  // Data beside functions is imprecision. Data alone must be code that the program made, and so
  // the outside world.
  const CallTargets known = targets(call, callee);
  return known.bodies.empty() && !known.outside && !is_tagged() && data_calls_.insert(&call).second;
}

/// Whether other planes hold an address where a load looks. In a pool they always do, and that
/// shows nothing.
bool PreAnalysis::finds_only_puns(LocationSet pointer, const Access &access) {
  LocationSets &sets = domain_.sets;
  bool found = false;
  bool pool = false;
  sets.for_each(pointer,
                [&](const Location &location) { pool = pool || domain_.typed.is_pool(location); });
  if (!pool)
    sets.for_each(pointer, [&](const Location &location) {
      domain_.lval(location, access, [&](Footprint footprint) {
        footprint.region.location.plane = {};
        found = found || footprint.region.location.object == kAnywhere ||
                sets.without(contents(footprint.region), domain_.no_address) != LocationSet::Empty;
      });
    });
  return found;
}

/// A pointer that is only ever null has found nothing too. A number is at least some number.
bool PreAnalysis::finds_nothing(FunctionId function, const Statement &load, LocationSet pointer,
                                const Access &access) {
  const LocationSet found = value(function, load.results[0]);
  if (!is_kind(program_, load.type, TypeKind::Pointer))
    return found == LocationSet::Empty;
  return domain_.sets.without(found, domain_.no_address) == LocationSet::Empty &&
         finds_only_puns(pointer, access);
}

bool PreAnalysis::relax_access(FunctionId function, const Statement &statement, AccessId &id) {
  LocationSets &sets = domain_.sets;
  Access access = sets.access(id);
  const LocationSet pointer = domain_.targets(value(function, statement.operands[0]));
  if (statement.op == Op::Cast) {
    // A member that holds only numbers is the address of a device.
    if (pointer != LocationSet::Empty && sets.without(pointer, domain_.plain) == LocationSet::Empty)
      id = {};
    return !id;
  }
  if (access.view != View::Typed || pointer == LocationSet::Empty)
    return false;
  const LocationSet objects = sets.without(pointer, domain_.number);
  if (domain_.filter(objects == LocationSet::Empty ? pointer : objects, id) == LocationSet::Empty) {
    access.filters = false;
  } else if (statement.op == Op::Load && access.plane != kAnyPlane &&
             finds_nothing(function, statement, pointer, access)) {
    access.plane = kAnyPlane;
  } else {
    return false;
  }
  bool dead = is_container(origin_of(function, statement.operands[0]));
  sets.for_each(objects, [&](const Location &location) {
    dead = dead || is_sibling(domain_, location, statement.within);
  });
  if (dead)
    return false;
  id = sets.intern(access);
  return true;
}

/// All statements are judged by the same fixed point, so the order of the work cannot matter.
bool PreAnalysis::relax() {
  std::vector<UseId> relaxed;
  for (FunctionId function : reachable_) {
    UseId use = functions_[function].first_use;
    Shape &own = *functions_[function].shape;
    for (BlockId block : own.order) {
      const auto &statements = program_.functions[function].blocks[block].statements;
      for (uint32_t index = 0; index < statements.size(); ++index) {
        const Statement &statement = statements[index];
        const bool watched = use.index < uses_.size() && uses_[use].statement == &statement;
        AccessId &access = own.access(block, index);
        const bool calls = statement.op == Op::Call || statement.op == Op::Spawn;
        if (calls
                ? !relax_call(function, statement)
                : !access || is_put_off(statement) || !relax_access(function, statement, access)) {
          use.index += watched ? 1 : 0;
          continue;
        }
        if (!data_calls_.contains(&statement))
          puns_.push_back({function, block, index});
        if (watched)
          relaxed.emplace_back(use.index++);
      }
    }
  }
  for (UseId id : relaxed) {
    uses_[id].seen = LocationSet::Empty;
    evaluate(id);
  }
  return !relaxed.empty();
}

} // namespace lfcpa

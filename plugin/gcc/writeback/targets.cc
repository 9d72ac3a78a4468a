#include "gcc/writeback/targets.h"

#include "gcc/writeback/containment.h"
#include "gcc/writeback/sites.h"

namespace lfcpa::writeback {
namespace {

/// The names under which GCC may meet a global.
void add_with_aliases(tree declaration, std::vector<tree> &names) {
  varpool_node *node = VAR_P(declaration) ? varpool_node::get(declaration) : nullptr;
  if (!node) {
    names.push_back(declaration);
    return;
  }
  node->ultimate_alias_target()->call_for_symbol_and_aliases(
      [](varpool_node *alias, void *list) {
        static_cast<std::vector<tree> *>(list)->push_back(alias->decl);
        return false;
      },
      &names, true);
}

class Chooser {
public:
  Chooser(const Translation &translation, const Solution &solution)
      : translation_(translation), solution_(solution), program_(translation.program),
        containment_(translation, solution), originals_(program_) {
    for (const auto &[declaration, object] : translation.objects)
      if (VAR_P(declaration) && declaration != translation.tree_of(object))
        synonyms_.emplace(object, const_cast<tree>(declaration));
  }

  FunctionTargets choose(FunctionId id, function *body) {
    id_ = id;
    chosen_ = {.body = body};
    known_.clear();
    const FunctionSource &source = translation_.functions[id];
    const Sites sites = sites_of(translation_, id);
    for_each_pointer(body, [&](tree name) {
      const RegisterId reg = pointer_register(source, name);
      if (const Targets *targets = reg ? of_pointer(reg, sites.defined[reg]) : nullptr)
        chosen_.pointers.emplace_back(name, targets);
    });
    for (size_t origin = 1; origin < source.statements.size(); ++origin) {
      auto *call = dyn_cast<gcall *>(source.statements[origin]);
      const std::optional<Point> at = only_call(sites.points[origin]);
      if (!call || !at || !always_reached(solution_, *at) || !containment_.contained(*at))
        continue;
      const Effects effects = solution_.effects(*at);
      // GCC can turn the callee's store into a load and a wider store, as for bit-fields, and
      // then takes the call to overwrite all those bytes.
      std::vector<ObjectId> used = effects.reads;
      used.insert(used.end(), effects.writes.begin(), effects.writes.end());
      chosen_.calls.push_back({call, of_objects(used), of_objects(effects.writes)});
    }
    return std::move(chosen_);
  }

private:
  std::optional<Point> only_call(const auto &points) const {
    const auto is_call = [&](Point at) { return statement_at(program_, at).op == Op::Call; };
    if (std::ranges::count_if(points, is_call) != 1)
      return std::nullopt;
    return *std::ranges::find_if(points, is_call);
  }

  const Targets *of_pointer(RegisterId reg, const std::optional<Point> &defined) {
    const auto pointees = solution_.pointees(id_, reg);
    if (!pointees || pointees->number || (defined && !always_reached(solution_, *defined)))
      return nullptr;
    std::vector<ObjectId> objects;
    for (const Location &location : pointees->locations)
      objects.push_back(location.object);
    const Targets *targets = of_objects(objects);
    return targets && !targets->objects.empty() ? targets : nullptr;
  }

  const Targets *of_objects(std::vector<ObjectId> objects) {
    for (ObjectId &object : objects)
      object = originals_.of[object];
    std::erase(objects, kUninitialized);
    if (!program_.null_is_valid)
      std::erase(objects, kNull);
    std::ranges::sort(objects);
    objects.erase(std::unique(objects.begin(), objects.end()), objects.end());

    const auto [entry, added] = known_.try_emplace(objects);
    if (added) {
      auto targets = std::make_unique<Targets>();
      if (std::ranges::all_of(objects, [&](ObjectId id) { return describe(id, *targets); })) {
        targets->objects = std::move(objects);
        entry->second = chosen_.sets.emplace_back(std::move(targets)).get();
      }
    }
    return entry->second;
  }

  /// Adds the object's names to `targets`; false if it is in doubt.
  bool describe(ObjectId id, Targets &targets) const {
    const Object &object = program_.objects[id];
    tree declaration = translation_.tree_of(id);
    switch (object.kind) {
    case ObjectKind::Special:
      return false;
    case ObjectKind::Global:
      // An array without a size may be a linker's label for other objects.
      if (!declaration || !VAR_P(declaration) || object.replaceable ||
          (!object.defined && (object.size == 0 || object.size == kEndless)))
        return false;
      add_with_aliases(declaration, targets.declarations);
      for (auto [other, last] = synonyms_.equal_range(id); other != last; ++other)
        add_with_aliases(other->second, targets.declarations);
      targets.nameless |= object.many;
      return true;
    case ObjectKind::Local:
      return describe_local(id, declaration, targets);
    case ObjectKind::String:
      if (declaration && VAR_P(declaration))
        add_with_aliases(declaration, targets.declarations);
      [[fallthrough]];
    case ObjectKind::Heap:
    case ObjectKind::Function:
      targets.nameless = true;
      targets.code |= object.kind == ObjectKind::Function;
      return true;
    }
    return false;
  }

  bool describe_local(ObjectId id, tree declaration, Targets &targets) const {
    const Object &object = program_.objects[id];
    // A result can be the very variable that the caller assigns it to.
    if (!object.function || (declaration && TREE_CODE(declaration) == RESULT_DECL))
      return false;
    const FunctionId original = program_.functions[object.function].original;
    if ((original ? original : object.function) != id_) {
      targets.nameless = true;
      return true;
    }
    // GCC may yet turn `alloca` into a declaration.
    if (!declaration || !DECL_P(declaration) || object.many)
      return false;
    targets.declarations.push_back(declaration);
    targets.nameless |= !solution_.one_cell(id) || originals_.copies.contains(id);
    return true;
  }

  const Translation &translation_;
  const Solution &solution_;
  const Program &program_;
  const Containment containment_;
  const Originals originals_;
  /// Further declarations of one symbol, as `asm` labels make them.
  std::multimap<ObjectId, tree> synonyms_;

  FunctionId id_;
  FunctionTargets chosen_;
  std::map<std::vector<ObjectId>, const Targets *> known_;
};

/// GCC's own picture of control flow is loose around `setjmp`, and it copies the body of a SIMD
/// function, locals and all, after this pass.
bool may_refine(const function *body) {
  return opt_for_fn(body->decl, optimize) && !body->calls_setjmp && !body->has_nonlocal_label &&
         !lookup_attribute("omp declare simd", DECL_ATTRIBUTES(body->decl));
}

} // namespace

std::vector<FunctionTargets> safe_targets(const Translation &translation,
                                          const Solution &solution) {
  Chooser chooser(translation, solution);
  std::vector<FunctionTargets> all;
  for (FunctionId id : translation.functions.ids()) {
    function *body = body_of(translation, id);
    if (!body || !may_refine(body) || solution.contexts(id).empty())
      continue;
    FunctionTargets chosen = chooser.choose(id, body);
    if (!chosen.sets.empty())
      all.push_back(std::move(chosen));
  }
  return all;
}

} // namespace lfcpa::writeback

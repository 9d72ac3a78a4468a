#include "gcc/writeback/sites.h"

namespace lfcpa::writeback {

Sites sites_of(const Translation &translation, FunctionId function) {
  const size_t origins = translation.functions[function].statements.size();
  Sites sites;
  sites.points.resize(origins);
  sites.defined.resize(translation.program.functions[function].registers.size());
  for_each_statement(translation.program, function, [&](Point at, const Statement &statement) {
    for (RegisterId result : statement.results)
      sites.defined[result] = Point{function, at.block, at.index + 1};
    if (statement.origin == 0 || statement.origin >= origins)
      return;
    // The constant operands of a φ are computed in the entry block, which is not where it is.
    const bool of_phi = is_a<gphi *>(translation.functions[function].statements[statement.origin]);
    if (!of_phi || statement.op == Op::Phi)
      sites.points[statement.origin].push_back(at);
  });
  return sites;
}

void keep_pointers_live(const Translation &translation, SolverOptions &options,
                        const std::function<bool(tree name, tree function_decl)> &wanted) {
  for (FunctionId id : translation.functions.ids())
    if (function *body = body_of(translation, id))
      for_each_pointer(body, [&](tree name) {
        const RegisterId reg = pointer_register(translation.functions[id], name);
        if (reg && wanted(name, body->decl))
          options.keep_live.emplace_back(id, reg);
      });
}

function *body_of(const Translation &translation, FunctionId id) {
  if (id.index >= translation.functions.size())
    return nullptr;
  const FunctionSource &source = translation.functions[id];
  if (!source.node || source.statements.size() <= 1)
    return nullptr;
  function *body = DECL_STRUCT_FUNCTION(source.node->decl);
  return body && body->cfg && gimple_in_ssa_p(body) ? body : nullptr;
}

RegisterId pointer_register(const FunctionSource &source, const_tree name) {
  const auto lanes = source.lanes(name);
  return POINTER_TYPE_P(TREE_TYPE(name)) && lanes.size() == 1 ? lanes[0] : RegisterId();
}

Originals::Originals(const Program &program) {
  for (ObjectId id : program.objects.ids())
    of.add(id);
  for (FunctionId id : program.functions.ids()) {
    const FunctionId original = program.functions[id].original;
    if (!original)
      continue;
    for_each_statement(program, id, [&](Point at, const Statement &copy) {
      const Statement &model = statement_at(program, {original, at.block, at.index});
      for (size_t i = 0; i < std::min(copy.operands.size(), model.operands.size()); ++i) {
        const ObjectId object = copy.operands[i].object();
        if (object && model.operands[i].object() &&
            program.objects[object].kind == ObjectKind::Local)
          of[object] = model.operands[i].object();
      }
    });
  }
  for (ObjectId id : of.ids())
    if (of[id] != id)
      copies.emplace(of[id], id);
}

void Union::add(const Pointees &pointees) {
  const auto middle =
      locations.insert(locations.end(), pointees.locations.begin(), pointees.locations.end());
  std::inplace_merge(locations.begin(), middle, locations.end());
  locations.erase(std::unique(locations.begin(), locations.end()), locations.end());
  approximated |= pointees.approximated;
}

Union contents_of(const Solution &solution, const Originals &originals, ObjectId variable) {
  const Program &program = solution.program();
  Union contents;
  const auto add = [&](ObjectId object) {
    contents.add(solution.contents({{object, {}}, program.pointer_size}));
  };
  add(program.objects[variable].alias_of ? program.objects[variable].alias_of : variable);
  const auto [first, last] = originals.copies.equal_range(variable);
  for (auto copy = first; copy != last; ++copy)
    add(copy->second);
  return contents;
}

bool always_reached(const Solution &solution, Point at) {
  const auto contexts = solution.contexts(at.function);
  return !contexts.empty() && std::ranges::all_of(contexts, [&](ContextId context) {
    return solution.reached(at, context);
  });
}

} // namespace lfcpa::writeback

#include <boost/unordered/unordered_flat_set.hpp>

#include "gcc/writeback/requests.h"

namespace lfcpa::writeback {
namespace {

struct Collector final : query::Requests {
  void keep_live(tree name_or_declaration) override { kept.insert(name_or_declaration); }
  void keep_live(gimple *at, tree variable) override {
    kept.insert(variable);
    if (at && variable && !is_a<gphi *>(at))
      watched.emplace(at, variable);
  }

  boost::unordered_flat_set<tree> kept;
  std::multimap<const gimple *, tree> watched;
};

void insert_loads(Translation &translation, FunctionId id, const Collector &requests,
                  Watches &watches) {
  Program &program = translation.program;
  Function &function = program.functions[id];
  for (Block &block : function.blocks) {
    std::vector<Statement> statements;
    for (Statement &statement : block.statements) {
      const gimple *source = translation.gimple_of(id, statement);
      const auto [first, last] = requests.watched.equal_range(source);
      for (auto request = first; request != last; ++request) {
        const ObjectId variable = translation.object_of(request->second);
        if (!variable || !POINTER_TYPE_P(TREE_TYPE(request->second)))
          continue;
        const auto [watch, added] = watches.try_emplace({id, statement.origin, variable});
        if (!added)
          continue;
        const Object &object = program.objects[variable];
        watch->second = function.registers.add({.type = object.type});
        statements.push_back(
            {.op = Op::Load,
             .position = statement.position,
             .size = program.pointer_size,
             .results = {watch->second},
             .operands = {Operand::address(object.alias_of ? object.alias_of : variable)}});
      }
      statements.push_back(std::move(statement));
    }
    block.statements = std::move(statements);
  }
}

} // namespace

Granted take_requests(std::span<query::Client *const> clients, Translation &translation,
                      SolverOptions &options) {
  Collector requests;
  for (query::Client *client : clients)
    client->before_solving(requests);
  requests.kept.erase(NULL_TREE);
  options.keep_facts = true;
  const auto earlier = std::ssize(options.keep_live);
  keep_pointers_live(translation, options, [&](tree name, tree function) {
    return requests.kept.contains(name) || requests.kept.contains(SSA_NAME_VAR(name)) ||
           requests.kept.contains(function);
  });

  Watches watches;
  // A function and its per-call copies must keep the same statements.
  std::set<FunctionId> copied;
  for (const Function &function : translation.program.functions)
    copied.insert(function.original);
  for (FunctionId id : translation.functions.ids())
    if (!requests.watched.empty() && !copied.contains(id))
      insert_loads(translation, id, requests, watches);
  for (const auto &[where, reg] : watches)
    options.keep_live.emplace_back(std::get<FunctionId>(where), reg);
  return {std::move(watches), {options.keep_live.begin() + earlier, options.keep_live.end()}};
}

} // namespace lfcpa::writeback

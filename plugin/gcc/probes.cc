// One probe of the source can be many statements: GCC copies it with each instance of a template,
// each variant of a constructor, and each call inlined before the link. The copies share a
// position. So do the probes of one macro, which their order within the function tells apart.
#include "report/probe.h"

#include "gcc/probes.h"

namespace lfcpa {
namespace {

struct Probe {
  location_t location = UNKNOWN_LOCATION;
  std::vector<Point> copies;
};

bool is_probe(const Statement &statement) {
  return statement.op == Op::Show || statement.op == Op::Alias;
}

/// The scope that stands for the inlined call that a statement came from; null if there is none.
const_tree inlined_call(const gimple *statement) {
  const_tree scope = gimple_block(statement);
  while (scope && TREE_CODE(scope) == BLOCK && !inlined_function_outer_scope_p(scope))
    scope = BLOCK_SUPERCONTEXT(scope);
  return scope && TREE_CODE(scope) == BLOCK ? scope : NULL_TREE;
}

/// By position, and by rank among the probes at that position.
std::map<std::pair<Position, unsigned>, Probe> find_probes(const Translation &translation) {
  std::map<std::pair<Position, unsigned>, Probe> probes;
  for (FunctionId function : translation.functions.ids()) {
    std::map<std::pair<Position, const_tree>, std::vector<location_t>> seen;
    for_each_statement(translation.program, function, [&](Point at, const Statement &statement) {
      const gimple *call =
          is_probe(statement) ? translation.gimple_of(function, statement) : nullptr;
      if (!call)
        return;
      const location_t location = LOCATION_LOCUS(gimple_location(call));
      auto &earlier = seen[{statement.position, inlined_call(call)}];
      // Before the link, a location also says which part of a macro it is.
      const size_t rank =
          in_lto_p ? earlier.size() : std::ranges::find(earlier, location) - earlier.begin();
      if (rank == earlier.size())
        earlier.push_back(location);
      Probe &probe = probes[{statement.position, rank}];
      probe.location =
          linemap_resolve_location(line_table, location, LRK_MACRO_EXPANSION_POINT, nullptr);
      probe.copies.push_back(at);
    });
  }
  return probes;
}

} // namespace

bool has_probes(const Program &program) {
  for (const Function &function : program.functions)
    for (const Block &block : function.blocks)
      if (std::ranges::any_of(block.statements, is_probe))
        return true;
  return false;
}

void emit_probe_notes(const Analysis &analysis, const Names *names) {
  for (const auto &[key, probe] : find_probes(analysis.translation)) {
    const bool shows = statement_at(analysis.translation.program, probe.copies[0]).op == Op::Show;
    std::string note = shows ? "lfcpa: {unknown}" : "lfcpa: may alias";
    if (analysis.solution && names)
      note = probe_note(*analysis.solution, *names, probe.copies);
    inform(probe.location, "%s", note.c_str());
  }
}

} // namespace lfcpa

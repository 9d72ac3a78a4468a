#include <fmt/format.h>

#include "sites.h"

// clang-format off
#include <gimple-walk.h>
// clang-format on

namespace lfcpa::checker {
namespace {

/// Finds the sites of one statement, given the IR that was made of it.
struct StatementSites {
  const Translation &translation;
  FunctionId function;
  gimple *statement;
  /// Each is taken out when a site claims it.
  std::vector<Point> points;
  std::vector<Site> &sites;

  template <class Test>
  std::optional<Point> claim(Op op, tree pointer, Test test) {
    const auto lanes = TREE_CODE(pointer) == SSA_NAME
                           ? translation.functions[function].lanes(pointer)
                           : std::span<const RegisterId>();
    const auto found = std::ranges::find_if(points, [&](Point point) {
      const Statement &candidate = statement_at(translation.program, point);
      return candidate.op == op && test(candidate) &&
             (lanes.empty() || candidate.operands[0].reg() == lanes[0]);
    });
    if (found == points.end())
      return std::nullopt;
    const Point point = *found;
    points.erase(found);
    return point;
  }

  template <SiteKind Kind>
  static bool add_access(gimple * /*statement*/, tree base, tree reference, void *data) {
    auto &self = *static_cast<StatementSites *>(data);
    if (TREE_CODE(base) != MEM_REF && TREE_CODE(base) != TARGET_MEM_REF)
      return false;
    tree pointer = TREE_OPERAND(base, 0);
    if (TREE_CODE(reference) == WITH_SIZE_EXPR)
      reference = TREE_OPERAND(reference, 0);
    if (TREE_CODE(pointer) == ADDR_EXPR || int_size_in_bytes(TREE_TYPE(reference)) == 0)
      return false;
    const auto point = self.claim(Op::Dereference, pointer, [](const Statement &candidate) {
      return candidate.writes == (Kind == SiteKind::Store);
    });
    self.sites.push_back({Kind, self.function, self.statement, reference, point});
    return false;
  }

  void add_argument(tree pointer) {
    // A length that is not known may be 0, and then the pointer need not be in any object.
    const auto certain = [](const Statement &candidate) {
      return candidate.size > 0 && candidate.size < kEndless && candidate.step.by == Offsets();
    };
    if (TREE_CODE(pointer) == SSA_NAME && POINTER_TYPE_P(TREE_TYPE(pointer)))
      if (const auto point = claim(Op::Dereference, pointer, certain))
        sites.push_back({SiteKind::Argument, function, statement, pointer, point});
  }

  void add_call(gcall *call) {
    tree callee = gimple_call_fn(call);
    if (callee && TREE_CODE(callee) == OBJ_TYPE_REF)
      callee = OBJ_TYPE_REF_EXPR(callee);
    if (callee && TREE_CODE(callee) == SSA_NAME)
      sites.push_back({SiteKind::Call, function, statement, callee,
                       claim(Op::Call, callee, [](const Statement &) { return true; })});
    for (unsigned index = 0; index < gimple_call_num_args(call); ++index)
      add_argument(gimple_call_arg(call, index));
  }

  void add() {
    auto *call = dyn_cast<gcall *>(statement);
    // A clobber and an operand of assembly name memory, but need not touch it.
    if (!call && (!is_gimple_assign(statement) || gimple_clobber_p(statement)))
      return;
    walk_stmt_load_store_ops(statement, this, add_access<SiteKind::Load>,
                             add_access<SiteKind::Store>);
    if (call)
      add_call(call);
  }
};

void add_blocks(const Translation &translation, FunctionId function, std::vector<Site> &sites) {
  const FunctionSource &source = translation.functions[function];
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, DECL_STRUCT_FUNCTION(source.node->decl)) {
    gimple *first = gsi_stmt(gsi_start_nondebug_after_labels_bb(block));
    if (first && !bb_has_abnormal_pred(block) && source.blocks[block->index])
      sites.push_back({SiteKind::Block, function, first, NULL_TREE,
                       Point{function, source.blocks[block->index], 0}});
  }
}

} // namespace

bool has_body(const Translation &translation, FunctionId function) {
  const FunctionSource &source = translation.functions[function];
  return source.node && !source.node->thunk && !source.blocks.empty();
}

std::vector<Site> find_sites(const Translation &translation) {
  std::vector<Site> sites;
  for (FunctionId function : translation.functions.ids()) {
    if (!has_body(translation, function))
      continue;
    add_blocks(translation, function, sites);
    const auto &statements = translation.functions[function].statements;
    std::vector<std::vector<Point>> points(statements.size());
    for_each_statement(translation.program, function, [&](Point point, const Statement &made) {
      points[made.origin].push_back(point);
    });
    for (size_t origin = 1; origin < statements.size(); ++origin)
      StatementSites{translation, function, statements[origin], points[origin], sites}.add();
  }
  return sites;
}

std::string describe(const Site &site, const Translation &translation) {
  static constexpr std::array kKinds{"load", "store", "call", "argument", "block"};
  location_t location = gimple_location(site.statement);
  if (LOCATION_LOCUS(location) <= BUILTINS_LOCATION)
    location = DECL_SOURCE_LOCATION(translation.functions[site.function].node->decl);
  const expanded_location place = expand_location(location);
  return fmt::format("{}:{}:{}: {}", place.file ? place.file : "", place.line, place.column,
                     kKinds[static_cast<size_t>(site.kind)]);
}

} // namespace lfcpa::checker

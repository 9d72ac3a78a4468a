#include "report/live_variables.h"

namespace lfcpa {
namespace {

/// Just before a statement of a block, or with `kEnd` after them all.
struct Site {
  BlockId block;
  uint32_t index = 0;
};
constexpr uint32_t kEnd = UINT32_MAX;

} // namespace

std::vector<std::vector<RegisterId>> live_variables(const Function &function,
                                                    std::span<const Point> points) {
  Table<RegisterId, Site> definitions(function.registers.size());
  Table<RegisterId, std::vector<Site>> uses(function.registers.size());
  for (BlockId id : function.blocks.ids()) {
    const Block &block = function.blocks[id];
    for (uint32_t index = 0; index < block.statements.size(); ++index) {
      const Statement &statement = block.statements[index];
      for (RegisterId result : statement.results)
        if (result)
          definitions[result] = {id, index};
      for (size_t i = 0; i < statement.operands.size(); ++i)
        if (const RegisterId reg = statement.operands[i].reg();
            reg && function.registers[reg].variable)
          uses[reg].push_back(statement.op == Op::Phi ? Site{block.predecessors[i], kEnd}
                                                      : Site{id, index});
    }
  }
  Table<BlockId, std::vector<size_t>> asked(function.blocks.size());
  for (size_t i = 0; i < points.size(); ++i)
    asked[points[i].block].push_back(i);

  // Each use is followed back to the definition.
  std::vector<std::vector<RegisterId>> live(points.size());
  Table<BlockId, RegisterId> entered(function.blocks.size());
  for (RegisterId reg : uses.ids())
    for (std::vector<Site> &pending = uses[reg]; !pending.empty();) {
      const Site use = pending.back();
      pending.pop_back();
      const bool defined_here = definitions[reg].block == use.block;
      for (size_t i : asked[use.block])
        if (points[i].index <= use.index &&
            (!defined_here || points[i].index > definitions[reg].index) &&
            (live[i].empty() || live[i].back() != reg))
          live[i].push_back(reg);
      if (!defined_here && std::exchange(entered[use.block], reg) != reg)
        for (BlockId predecessor : function.blocks[use.block].predecessors)
          pending.push_back({predecessor, kEnd});
    }
  return live;
}

} // namespace lfcpa

// Tells the allocations of one block from those by which a model stands for a whole list or tree.
#include "ir/emit.h"
#include "ir/heap.h"

#include <algorithm>
#include <array>

namespace lfcpa {
namespace {

bool makes_one_block(const Object &function) {
  static constexpr std::array<std::string_view, 9> kNames = {
      "malloc",        "calloc",   "realloc",        "reallocarray", "valloc",
      "aligned_alloc", "memalign", "posix_memalign", "pvalloc"};
  const std::string &symbol = function.symbol.empty() ? function.name : function.symbol;
  return std::ranges::count(kNames, symbol) != 0 || symbol.starts_with("_Znw") ||
         symbol.starts_with("_Zna");
}

} // namespace

void mark_blocks(Program &program) {
  // The wrappers behind one call share its object.
  Table<ObjectId, bool> several(program.objects.size());
  for (const Function &function : program.functions) {
    // A model's statements follow a `Use` of its function, and a declared allocator's its call.
    bool one = function.synthetic && makes_one_block(program.objects[function.object]);
    each_statement(function, [&](const Statement &statement) {
      const ObjectId first =
          statement.operands.empty() ? ObjectId() : statement.operands[0].object();
      if (statement.op == Op::Use && first && program.objects[first].kind == ObjectKind::Function)
        one = makes_one_block(program.objects[first]);
      else if (statement.op == Op::Call && statement.allocates)
        one = true;
      else if (statement.op == Op::Allocate) {
        several[first] = several[first] || !one;
        program.objects[first].one_block = !several[first];
      }
    });
  }
}

} // namespace lfcpa

// A GCC plugin that uses lfcpa to warn where a pointer that can only be null is dereferenced.
// After `make install`:
//
//   g++ -shared -fPIC -fno-rtti -I"$(gcc -print-file-name=plugin)/include" -o null-dereference.so
//       null-dereference.cc
//   gcc -fplugin=liblfcpa.so -fplugin=./null-dereference.so -c program.c
#include <lfcpa/query.h>

// clang-format off
#include <gcc-plugin.h>
#include <tree.h>
#include <gimple.h>
#include <gimple-iterator.h>
#include <gimple-walk.h>
#include <cgraph.h>
#include <diagnostic-core.h>
// clang-format on

int plugin_is_GPL_compatible;

namespace {

using namespace lfcpa::query;

bool check_access(gimple *statement, tree base, tree, void *analysis) {
  if (TREE_CODE(base) != MEM_REF)
    return false;
  // A dead or unknown pointer has the target `Anything`, so the status needs no test.
  const Set set = static_cast<Analysis *>(analysis)->pointees(statement, TREE_OPERAND(base, 0));
  if (set.targets.size == 1 && set.targets.begin()->kind == Kind::Null)
    warning_at(gimple_location(statement), 0, "dereference of a pointer that can only be null");
  return false;
}

class NullCheck final : public Client {
  void after_solving(Analysis &analysis) override {
    cgraph_node *node = nullptr;
    FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node) {
      if (analysis.contexts(node->decl).size == 0)
        continue;
      basic_block block = nullptr;
      FOR_EACH_BB_FN(block, DECL_STRUCT_FUNCTION(node->decl)) {
        for (auto at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
          walk_stmt_load_store_ops(gsi_stmt(at), &analysis, check_access, check_access);
      }
    }
  }
} null_check;

// GCC starts plugins in no fixed order, so lfcpa may not be there yet in plugin_init.
void start_unit(void *, void *) {
  if (const char *reason = attach(null_check))
    error("null-dereference: %s", reason);
}

} // namespace

int plugin_init(plugin_name_args *plugin, plugin_gcc_version *) {
  register_callback(plugin->base_name, PLUGIN_START_UNIT, start_unit, nullptr);
  return 0;
}

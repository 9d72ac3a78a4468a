#include "gcc/writeback/answers.h"

#include "gcc/writeback/annotate.h"
#include "gcc/writeback/optimize.h"
#include "gcc/writeback/writeback.h"

namespace lfcpa::writeback {
namespace {

struct State {
  const char *plugin = nullptr;
  bool annotate = false;
  bool solved = false;
  std::vector<query::Client *> clients;
  Granted granted;
  /// Never freed: clients may ask until GCC exits.
  Answers *answers = nullptr;
} state;

void publish(std::unique_ptr<Analysis> analysis) {
  state.answers = new Answers(std::move(analysis), std::move(state.granted));
  register_callback(
      state.plugin, PLUGIN_PASS_EXECUTION,
      [](void *pass, void *) { state.answers->note(*static_cast<opt_pass *>(pass)); }, nullptr);
  register_callback(
      state.plugin, PLUGIN_GGC_MARKING, [](void *, void *) { state.answers->forget_garbage(); },
      nullptr);
  for (query::Client *client : state.clients)
    client->after_solving(*state.answers);
}

} // namespace

void register_all(const char *plugin, const Options &options) {
  state.plugin = plugin;
  state.annotate = options.annotate;
  if (options.annotate)
    register_annotations(plugin);
  if (options.changes_code())
    register_optimizer(plugin, options);
}

bool wants_solution() { return state.annotate || !state.clients.empty(); }

void before_solving(Translation &translation, SolverOptions &options) {
  state.solved = true;
  if (state.annotate)
    keep_annotated_live(translation, options);
  if (!state.clients.empty())
    state.granted = take_requests(state.clients, translation, options);
}

void after_solving(std::unique_ptr<Analysis> analysis) {
  if (state.annotate && analysis->solution)
    guarded("writing the attributes",
            [&] { annotate(analysis->translation, *analysis->solution); });
  if (!state.clients.empty())
    guarded("serving other plugins", [&] { publish(std::move(analysis)); });
}

/// What `query::attach` looks up. Its name and parameters are the same in every version.
extern "C" __attribute__((visibility("default"))) const char *lfcpa_attach(unsigned version,
                                                                           query::Client *client) {
  if (version != query::kVersion) {
    static std::string message;
    message = "it was built for version " + std::to_string(version) +
              " of the query API, but liblfcpa.so has version " + std::to_string(query::kVersion);
    return message.c_str();
  }
  if (!state.plugin)
    return "lfcpa does not analyse this unit";
  if (state.solved)
    return "the analysis has already run";
  state.clients.push_back(client);
  return nullptr;
}

} // namespace lfcpa::writeback

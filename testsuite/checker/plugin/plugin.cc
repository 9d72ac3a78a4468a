// The checker's plugin: analyses a unit as the product does, then instruments it. A program has
// one such unit, or one link under -flto -flto-partition=none, and is linked with the runtime.
//
// Options, as -fplugin-arg-checker-NAME[=VALUE], are the settings of tabulate.h and these:
//   late     run on optimized code, where `optimize` does; needed with -flto
//   linked   the unit is one of many that are built with `embed`: leave notes, and analyse nothing.
//            Load this plugin before the product's, whose pass then runs first.
#include "../linked/notes.h"

#include <stdexcept>

#include "instrument.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

namespace lfcpa::checker {
namespace {

struct Options {
  Settings settings;
  bool late = false;
  bool linked = false;
};

Options parse(std::span<const plugin_argument> arguments) {
  Options options;
  for (const plugin_argument &argument : arguments) {
    const std::string name = argument.key;
    if (name == "late")
      options.late = true;
    else if (name == "linked")
      options.linked = true;
    else
      options.settings.set(name, argument.value ? argument.value : "");
  }
  return options;
}

void check_unit(const Options &options) {
  const Translation translation = translate({.for_linking = options.linked});
  if (!translation.failures.empty())
    throw std::runtime_error("not translated: " + translation.failures.front().reason);
  const Program &program = translation.program;
  const std::vector<GimpleSite> sites = find_sites(translation);
  Unit unit{.statics = static_objects(translation, options.linked)};
  for (const GimpleSite &found : sites)
    unit.sites.push_back(found.site);
  if (options.linked) {
    const size_t number = count_notes(options.settings.folder);
    write_notes(options.settings.folder, program, unit);
    instrument(translation, number, sites, unit.statics, std::nullopt);
    return;
  }
  for (ObjectId id : program.objects.ids())
    unit.objects.add(id);
  for (FunctionId id : program.functions.ids())
    unit.functions.add(id);
  instrument(translation, 0, sites, unit.statics, tabulate(program, {unit}, options.settings));
}

const pass_data kPassData = {SIMPLE_IPA_PASS, "*checker", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0};

class Pass : public simple_ipa_opt_pass {
public:
  explicit Pass(Options options)
      : simple_ipa_opt_pass(kPassData, g), options_(std::move(options)) {}

  unsigned execute(function * /*none*/) override {
    try {
      check_unit(options_);
    } catch (const std::exception &failure) {
      fatal_error(UNKNOWN_LOCATION, "checker: %s", failure.what());
    }
    return 0;
  }

private:
  Options options_;
};

} // namespace
} // namespace lfcpa::checker

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version * /*version*/) {
  using namespace lfcpa::checker;
  try {
    const Options options = parse({plugin->argv, static_cast<size_t>(plugin->argc)});
    register_pass_info position{new Pass(options), options.late ? "simdclone" : "build_ssa_passes",
                                1, options.late ? PASS_POS_INSERT_BEFORE : PASS_POS_INSERT_AFTER};
    register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, nullptr, &position);
    return 0;
  } catch (const std::exception &failure) {
    error("checker: %s", failure.what());
    return 1;
  }
}

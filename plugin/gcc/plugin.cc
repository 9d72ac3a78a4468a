// The plugin's entry point: checks the compiler, reads the options, and registers the passes.
#include "gcc/embed.h"
#include "gcc/frames.h"
#include "gcc/pass.h"

#include "gcc/analysis.h"
#include "gcc/writeback/writeback.h"

#include <langhooks.h>
#include <opts.h>
#include <plugin-version.h>
#include <toplev.h>

#define LFCPA_ENTRY __attribute__((visibility("default")))

LFCPA_ENTRY int plugin_is_GPL_compatible;

namespace lfcpa {
namespace {

Options options;

std::string describe_version(const plugin_gcc_version &version) {
  return std::string(version.basever) + " (" + version.datestamp + ")";
}

bool check_version(plugin_gcc_version *running) {
  if (plugin_default_version_check(running, &gcc_version))
    return true;
  const std::string ours = describe_version(gcc_version);
  const std::string theirs = describe_version(*running);
  error("lfcpa: the plugin was built for GCC %s, but this is GCC %s%s; rebuild it with "
        "%<make GCC=...%>",
        ours.c_str(), theirs.c_str(),
        ours == theirs ? " with another target or configuration" : "");
  return false;
}

bool read_options(const plugin_name_args &plugin) {
  bool valid = true;
  for (const plugin_argument &argument : std::span(plugin.argv, plugin.argc)) {
    const auto value =
        argument.value ? std::optional<std::string_view>(argument.value) : std::nullopt;
    if (const auto problem = set_option(options, plugin.base_name, argument.key, value)) {
      error("lfcpa: %s", problem->c_str());
      valid = false;
    }
  }
  return valid;
}

/// GCC copies its command line into debug information. The plugin's own flags are taken out of
/// that copy, so that the output is the same as without them.
void leave_flags_unrecorded(const plugin_name_args &plugin) {
  const std::string prefix = std::string(plugin.base_name) + "-";
  for (cl_decoded_option &flag : std::span(save_decoded_options, save_decoded_options_count)) {
    const std::string_view value = flag.arg ? flag.arg : "";
    if ((flag.opt_index == OPT_fplugin_ &&
         (value == plugin.full_name || value == plugin.base_name)) ||
        (flag.opt_index == OPT_fplugin_arg_ && value.starts_with(prefix)))
      flag.opt_index = OPT_SPECIAL_ignore;
  }
}

/// Other languages have run-time systems that move pointers in ways that nothing here describes.
bool is_supported_language() {
  const std::string_view language = lang_hooks.name;
  return language.starts_with("GNU C") || language.starts_with("GNU Fortran") || is_link_time();
}

void start(const plugin_name_args &plugin) {
  static const std::string help = describe_options(plugin.base_name);
  static plugin_info info{LFCPA_VERSION, help.c_str()};
  register_callback(plugin.base_name, PLUGIN_INFO, nullptr, &info);
  // Standard output may be the assembly, or the list of objects that the linker reads.
  if (options.help && !flag_ltrans)
    fputs(help.c_str(), stderr);
  if (!options.changes_code())
    leave_flags_unrecorded(plugin);
  if (!is_supported_language()) {
    inform(UNKNOWN_LOCATION, "lfcpa: %s is not supported, so this unit is not analysed",
           lang_hooks.name);
    return;
  }
  register_analysis_pass(plugin.base_name, options);
  writeback::register_all(plugin.base_name, options);
  if (options.embed) {
    register_embed_pass(plugin.base_name);
    register_frame_recorder(plugin.base_name);
  }
}

} // namespace
} // namespace lfcpa

extern "C" LFCPA_ENTRY int plugin_init(plugin_name_args *plugin, plugin_gcc_version *version) {
  using namespace lfcpa;
  // Nothing else of this compiler can be relied on before its version is known.
  if (!check_version(version))
    return 1;
  bool valid = true;
  guarded("starting", [&] {
    valid = read_options(*plugin);
    if (valid)
      start(*plugin);
  });
  return valid ? 0 : 1;
}

#include "gcc/options.h"

#include <algorithm>
#include <charconv>

namespace lfcpa {
namespace {

using Text = std::string_view;

enum class Value : uint8_t { None, Optional, Required };

struct Option {
  Text name;
  Value takes;
  /// The form of the value, as `help` and error messages show it.
  Text form;
  Text effect;
  /// False if the value is not one of the choices. The value is empty if none was given.
  bool (*apply)(Options &options, Text value);
};

template <bool Options::*flag>
bool turn_on(Options &options, Text /*value*/) {
  options.*flag = true;
  return true;
}

bool set_dump(Options &options, Text value) {
  options.dump = true;
  options.details = options.details || value == "details";
  return value.empty() || value == "details";
}

bool set_model(Options &options, Text value) {
  options.solver.model = value == "paper" ? Model::Paper : Model::Addressable;
  return value == "paper" || value == "addressable";
}

bool set_types(Options &options, Text value) {
  options.prepare.types = value == "trust" ? TypeRules::Trust : TypeRules::Ignore;
  return value == "trust" || value == "ignore";
}

bool add_models(Options &options, Text value) {
  options.prepare.model_files.emplace_back(value);
  return true;
}

bool set_budget(Options &options, Text value) {
  uint64_t budget = 0;
  const auto [end, status] = std::from_chars(value.begin(), value.end(), budget);
  options.solver.budget = budget;
  return status == std::errc() && end == value.end();
}

bool set_liveness(Options &options, Text value) {
  options.solver.liveness = value == "on";
  return value == "on" || value == "off";
}

template <std::vector<std::string> PrepareOptions::*names>
bool add_names(Options &options, Text value) {
  for (size_t start = 0; start <= value.size();) {
    const size_t end = std::min(value.find(',', start), value.size());
    if (end == start)
      return false;
    (options.prepare.*names).emplace_back(value.substr(start, end - start));
    start = end + 1;
  }
  return true;
}

bool set_json(Options &options, Text value) {
  options.json = true;
  options.json_file = value;
  return true;
}

constexpr Option kOptions[] = {
    {"dump", Value::Optional, "details", "write the dump, *i.lfcpa; with details, for each context",
     set_dump},
    {"stats", Value::None, "", "print one line of statistics", turn_on<&Options::stats>},
    {"trace", Value::None, "", "say where the work went, and where precision was given up",
     turn_on<&Options::trace>},
    {"model", Value::Required, "addressable|paper", "the memory model; addressable by default",
     set_model},
    {"types", Value::Required, "trust|ignore", "whether to rely on C's rules for types", set_types},
    {"models", Value::Required, "FILE", "your own models of functions without a body", add_models},
    {"budget", Value::Required, "N", "work allowed before precision is given up; 0 for no limit",
     set_budget},
    {"liveness", Value::Required, "on|off", "off counts every pointer as live everywhere",
     set_liveness},
    {"allocator", Value::Required, "NAME[,NAME]", "functions whose every call gives a new object",
     add_names<&PrepareOptions::allocators>},
    {"interrupt", Value::Required, "NAME[,NAME]", "functions that can run at any time",
     add_names<&PrepareOptions::interrupts>},
    {"json", Value::Optional, "FILE", "write the sets as JSON; by default to *.lfcpa.json",
     set_json},
    {"annotate", Value::None, "", "leave the sets on declarations, as attributes",
     turn_on<&Options::annotate>},
    {"optimize", Value::None, "", "give the sets to GCC's optimizers", turn_on<&Options::optimize>},
    {"embed", Value::None, "", "put the unit into the object file, for the lfcpa command",
     turn_on<&Options::embed>},
    {"help", Value::None, "", "list these options", turn_on<&Options::help>},
};

std::string prefix_for(Text plugin) { return "-fplugin-arg-" + std::string(plugin) + "-"; }

/// `model=addressable|paper`, `json[=FILE]`.
std::string synopsis(const Option &option) {
  const std::string name(option.name);
  const std::string value = "=" + std::string(option.form);
  if (option.takes == Value::None)
    return name;
  return option.takes == Value::Optional ? name + "[" + value + "]" : name + value;
}

std::string unknown_option(const std::string &flag) {
  std::string message = "unknown option '" + flag + "'; the options are";
  for (const Option &option : kOptions)
    message += (&option == kOptions ? " " : ", ") + synopsis(option);
  return message;
}

} // namespace

std::optional<std::string> set_option(Options &options, Text plugin, Text name,
                                      std::optional<Text> value) {
  const std::string flag = prefix_for(plugin) + std::string(name);
  const Option *option = std::ranges::find(kOptions, name, &Option::name);
  if (option == std::end(kOptions))
    return unknown_option(flag);
  if (value && option->takes == Value::None)
    return "'" + flag + "' takes no value, but was given '" + std::string(*value) + "'";
  std::string usage = "; use " + synopsis(*option);
  if (option->form == "N")
    usage += ", where N is a whole number, 0 for no limit";
  if (value ? value->empty() : option->takes == Value::Required)
    return "'" + flag + "' needs a value" + usage;
  if (!option->apply(options, value.value_or("")))
    return "bad value '" + std::string(value.value_or("")) + "' for '" + flag + "'" + usage;
  return std::nullopt;
}

std::string describe_options(Text plugin) {
  size_t width = 0;
  for (const Option &option : kOptions)
    width = std::max(width, synopsis(option).size());
  std::string text = "lfcpa " LFCPA_VERSION
                     ": liveness-based points-to analysis. Options, each as " +
                     prefix_for(plugin) + "NAME[=VALUE]:\n";
  for (const Option &option : kOptions) {
    const std::string left = synopsis(option);
    text +=
        "  " + left + std::string(width + 2 - left.size(), ' ') + std::string(option.effect) + "\n";
  }
  return text;
}

} // namespace lfcpa

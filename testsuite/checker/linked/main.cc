// tabulate-linked PROGRAM [NAME=VALUE]...
//
// Writes the tables for an executable whose units were built with `embed` and with the checker's
// option `linked`. The settings are those of tabulate.h; `folder` also holds the units' notes.
#include "../tables/tabulate.h"
#include "elf/load.h"

#include <cstdio>

#include "notes.h"

namespace lfcpa::checker {
namespace {

void tabulate_linked(const std::vector<std::string> &arguments) {
  if (arguments.empty())
    throw std::invalid_argument("no program was named");
  Settings settings;
  for (const std::string &argument : std::span(arguments).subspan(1)) {
    const size_t equals = argument.find('=');
    settings.set(argument.substr(0, equals), argument.substr(equals + 1));
  }
  const cli::Loaded loaded = cli::load({.path = arguments.front()});
  if (loaded.units.size() != count_notes(settings.folder))
    throw std::runtime_error("the units that were linked are not those that left notes");
  Table<ObjectId, size_t> unit_of;
  for (const cli::UnitId unit : loaded.unit_of)
    unit_of.add(unit.index);
  unit_of.resize(loaded.program.objects.size());
  tabulate(loaded.program, read_notes(settings.folder, loaded.program, unit_of), settings);
}

} // namespace
} // namespace lfcpa::checker

int main(int argc, char **argv) {
  try {
    lfcpa::checker::tabulate_linked({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception &failure) {
    fprintf(stderr, "tabulate-linked: %s\n", failure.what());
    return 1;
  }
}

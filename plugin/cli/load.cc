#include "cli/load.h"

#include "cli/failure.h"
#include "cli/progress.h"
#include "cli/text.h"
#include "ir/format.h"
#include "ir/link.h"

#include <algorithm>
#include <unordered_set>

namespace lfcpa::cli {
namespace {

using SymbolSet = std::unordered_set<std::string>;

std::vector<Program> units_of(const Binary &binary, const std::string &path) {
  std::vector<Program> units;
  for (const Image &image : binary.images) {
    try {
      if (image.has_ir)
        std::ranges::move(read_units(image.ir), std::back_inserter(units));
    } catch (const FormatError &error) {
      throw Failure(Status::BadInput, image.name + ": " + error.what());
    }
  }
  if (!units.empty())
    return units;
  if (std::ranges::any_of(binary.images, &Image::has_ir))
    throw Failure(Status::BadInput, path + ": truncated or damaged .lfcpa section: it has no unit");
  throw Failure(Status::BadInput,
                path + " has no .lfcpa section\ncompile its sources with these flags added:\n"
                       "  -fplugin=liblfcpa.so -fplugin-arg-liblfcpa-embed");
}

/// Does what `ld --wrap=f` did: a use of `f` in another unit is one of `__wrap_f`, and a use of
/// `__real_f` is one of `f`.
void apply_wraps(const Binary &binary, std::vector<Program> &units) {
  const std::string wrap = "__wrap_";
  const std::string real = "__real_";
  SymbolSet wrapped;
  const auto note = [&](const std::string &symbol, bool defined) {
    if (defined && symbol.starts_with(wrap))
      wrapped.insert(symbol.substr(wrap.size()));
  };
  for (const Symbol &symbol : binary.images.front().symbols)
    note(symbol.name, symbol.defined);
  for (const Program &unit : units)
    for (const Object &object : unit.objects)
      note(object.symbol, object.defined);
  if (wrapped.empty())
    return;
  for (Program &unit : units) {
    for (Object &object : unit.objects) {
      if (!object.defined && wrapped.contains(object.symbol))
        object.name = object.symbol = wrap + object.symbol;
      else if (!object.defined && object.symbol.starts_with(real))
        object.name = object.symbol = object.symbol.substr(real.size());
    }
  }
}

/// `link` renumbers the objects, so each takes its unit's number along at the end of its name.
void link_units(std::vector<Program> units, const LinkOptions &options, Loaded &loaded) {
  for (Program &unit : units) {
    const std::string mark = '\0' + std::to_string(loaded.units.add(main_file(unit)).index);
    for (Object &object : unit.objects)
      if (object.kind != ObjectKind::Special && !object.symbol.empty())
        object.name += mark;
  }
  loaded.program = link(std::move(units), options);
  for (Object &object : loaded.program.objects) {
    const size_t mark = object.symbol.empty() ? std::string::npos : object.name.rfind('\0');
    loaded.unit_of.add(
        mark == std::string::npos ? UnitId() : UnitId(std::stoul(object.name.substr(mark + 1))));
    object.name.resize(std::min(mark, object.name.size()));
  }
}

void export_anchored(const Image &image, Program &program) {
  SymbolSet anchored;
  for (const Symbol &symbol : image.symbols)
    if (symbol.anchored)
      anchored.insert(symbol.name);
  for (Object &object : program.objects)
    if (object.defined && anchored.contains(object.symbol))
      object.exported = true;
}

} // namespace

Loaded load(const std::string &path, bool assume_closed) {
  const Progress progress("reading the program");
  const Binary binary = read_binary(path);
  std::vector<Program> units = units_of(binary, path);
  if (is_linked(binary.kind))
    apply_wraps(binary, units);
  Loaded loaded;
  loaded.coverage = measure_coverage(binary, units);

  SymbolSet exported;
  for (const Symbol &symbol : binary.images.front().dynamic_symbols)
    if (symbol.defined)
      exported.insert(symbol.name);
  LinkOptions options;
  if (assume_closed || (is_linked(binary.kind) && loaded.coverage.complete()))
    options.exported = [&](const std::string &symbol) { return exported.contains(symbol); };
  try {
    link_units(std::move(units), options, loaded);
  } catch (const LinkError &error) {
    throw Failure(Status::BadInput, path + ": " + error.what());
  }
  if (is_linked(binary.kind))
    export_anchored(binary.images.front(), loaded.program);
  return loaded;
}

Analysis analyse(Program &program, const AnalysisOptions &options) {
  const Progress progress("analysing " + counted(program.functions.size(), "function"));
  prepare(program, options.prepare);
  return {solve(program, options.solver), Names(program, options.solver.model)};
}

} // namespace lfcpa::cli

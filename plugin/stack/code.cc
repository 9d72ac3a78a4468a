#include "stack/code.h"

#include "elf/binary.h"
#include "elf/neighbours.h"
#include "ir/format.h"
#include "report/uses.h"

#include <algorithm>
#include <boost/range/iterator_range.hpp>
#include <functional>
#include <gelf.h>

namespace lfcpa::cli {
namespace {

template <class Map, class Key>
auto all_of_key(const Map &map, const Key &key) {
  return boost::make_iterator_range(map.equal_range(key));
}

std::string frames_section(const Image &image) {
  std::string bytes;
  for (size_t index = 1; index < image.sections.size(); ++index) {
    if (image.sections[index].name != kFramesSectionName || !image.sections[index].initialized)
      continue;
    Elf_Scn *section = checked(elf_getscn(image.elf.get(), index), image.name);
    if (const Elf_Data *data = elf_rawdata(section, nullptr); data && data->d_buf)
      bytes.append(static_cast<const char *>(data->d_buf), data->d_size);
  }
  return bytes;
}

/// A clone takes other arguments than its original, so no pointer leads to it.
bool is_clone(const std::string &symbol) {
  return std::ranges::any_of(std::array{".part.", ".constprop.", ".isra."}, [&](const char *mark) {
    return symbol.find(mark) != std::string::npos;
  });
}

void add_to(Resolved &all, const Resolved &more) {
  for (CodeId id : more.codes)
    if (std::ranges::count(all.codes, id) == 0)
      all.codes.push_back(id);
  all.unrecorded |= more.unrecorded;
}

} // namespace

std::string stem_of(const std::string &symbol) { return symbol.substr(0, symbol.find('.', 1)); }

FinalCode::FinalCode(const Input &input, const Loaded &loaded)
    : loaded_(loaded), program_(loaded.program) {
  for (FunctionId id : program_.functions.ids())
    if (in_source(program_.functions[id]))
      functions_.emplace(stem_of(program_.objects[program_.functions[id].object].symbol), id);
  read_file(input.path, 0);
  for (size_t index = 0; index < input.libraries.size(); ++index)
    read_file(input.libraries[index], index + 1);
  std::set<std::string> finished;
  for (const Record &record : records_) {
    add_definitions(record);
    relate(record);
    interruption_ = std::max(interruption_, record.frames.interruption);
    if (record.frames.final)
      finished.insert(record.frames.unit);
  }
  for (Code &code : codes_)
    code.folded = std::ranges::any_of(code.sources, [&](FunctionId id) { return folded(id); });
  // The link's own records stand for all the units that went to it as GIMPLE.
  incomplete_ = !finished.contains("") && !std::ranges::all_of(loaded.units, [&](const auto &unit) {
    return finished.contains(unit);
  });
}

void FinalCode::read_file(const std::string &path, size_t file) {
  Binary binary = read_binary(path);
  for (Image &image : binary.images) {
    try {
      for (Frames &frames : read_frames(frames_section(image)))
        records_.push_back({std::move(frames), file});
    } catch (const FormatError &error) {
      refuse(image.name, error.what());
    }
    if (cli::is_linked(binary.kind)) {
      add_debug_file(image);
      add_symbols(image, file);
    }
  }
}

void FinalCode::add_symbols(const Image &image, size_t file) {
  for (const Symbol &symbol : image.symbols) {
    const Section *section = image.section_of(symbol);
    if (!section || symbol.name.starts_with('$') || !(symbol.function() || section->executable))
      continue;
    listed_.insert(file);
    symbols_.emplace(symbol.name, LinkedSymbol{file, symbol.address, symbol.binding});
    by_address_.emplace(std::pair(file, symbol.address), symbol.name);
    if (file == 0 && image.kind == BinaryKind::Executable && symbol.address == image.entry &&
        !image.dynamic.has_interpreter && (entry_.empty() || symbol.function()))
      entry_ = symbol.name;
  }
  // Under an operating system, the program starts at `main`.
  if (symbols_.contains("__libc_start_main"))
    entry_.clear();
}

/// Those of the name in the same unit, and of these the ones on the same line, if there are any.
std::vector<FunctionId> FinalCode::functions_named(const CompiledName &name,
                                                   const Record &record) const {
  const auto object = [&](FunctionId id) -> const Object & {
    return program_.objects[program_.functions[id].object];
  };
  const auto on_line = [&](FunctionId id) { return object(id).position.line == name.line; };
  const auto in_unit = [&](FunctionId id) {
    const UnitId unit = loaded_.unit_of[program_.functions[id].object];
    return !unit || record.frames.unit.empty() || loaded_.units[unit] == record.frames.unit;
  };
  std::vector<FunctionId> found;
  for (const auto &[stem, id] : all_of_key(functions_, stem_of(name.symbol)))
    if (object(id).linkage != Linkage::Internal || in_unit(id))
      found.push_back(id);
  if (found.empty())
    for (const auto &[stem, id] : all_of_key(functions_, stem_of(name.name)))
      if (on_line(id) && in_unit(id))
        found.push_back(id);
  const auto prefer = [&](const auto &test) {
    if (std::ranges::any_of(found, test))
      std::erase_if(found, std::not_fn(test));
  };
  // The body of an OpenMP region is `f._omp_fn.0` in the IR too.
  prefer([&](FunctionId id) {
    const std::string &symbol = object(id).symbol;
    return symbol.find('.') != std::string::npos &&
           (name.symbol == symbol || name.symbol.starts_with(symbol + '.'));
  });
  prefer(on_line);
  return found;
}

void FinalCode::define(const Definition &definition) {
  definitions_.emplace(definition.name->symbol, definition);
  Code &code = codes_[definition.code];
  for (FunctionId id : functions_named(*definition.name, *code.record)) {
    code.sources.insert(id);
    // Where start-up code is optimized with `main`, a clone may be all that is left of that.
    if (!is_clone(definition.name->symbol) || stem_of(definition.name->symbol) == "main")
      whole_.emplace(id, definition.code);
  }
}

void FinalCode::add_definitions(const Record &record) {
  std::multimap<std::string, CodeId> own;
  for (const CompiledFunction &function : record.frames.functions) {
    const CodeId id = codes_.add({&function, &record});
    own.emplace(function.name.symbol, id);
    define({&function.name, function.binding, id});
  }
  for (const CompiledAlias &alias : record.frames.aliases)
    for (const auto &[symbol, id] : all_of_key(own, alias.target))
      define({&alias.name, alias.binding, id});
}

void FinalCode::relate(const Record &record) {
  for (const auto &[outer, inner] : record.frames.inlined)
    for (FunctionId into : functions_named(outer, record))
      for (FunctionId id : functions_named(inner, record))
        inlined_.emplace(into, id);
  for (const CompiledName &name : record.frames.folded)
    for (FunctionId id : functions_named(name, record))
      folded_.insert(id);
}

const std::set<FunctionId> &FinalCode::inlined(CodeId id) const {
  const Code &code = codes_[id];
  if (code.inlined)
    return *code.inlined;
  std::set<FunctionId> &found = code.inlined.emplace();
  std::vector<FunctionId> pending(code.sources.begin(), code.sources.end());
  if (code.folded)
    pending.insert(pending.end(), folded_.begin(), folded_.end());
  const auto add = [&](FunctionId inner) {
    if (found.insert(inner).second)
      pending.push_back(inner);
  };
  for (bool with_folded = false; !pending.empty();) {
    const FunctionId outer = pending.back();
    pending.pop_back();
    for (const auto &[into, inner] : all_of_key(inlined_, outer)) {
      add(inner);
      if (folded(inner) && !std::exchange(with_folded, true))
        std::ranges::for_each(folded_, add);
    }
  }
  return found;
}

/// Within a file a strong definition wins. Which weak one did, and which file, is not looked into.
Resolved FinalCode::external(const std::string &symbol) const {
  std::set<size_t> strong;
  for (const auto &[name, definition] : all_of_key(definitions_, symbol))
    if (definition.binding == Binding::Strong)
      strong.insert(codes_[definition.code].record->file);
  Resolved found;
  for (const auto &[name, linked] : all_of_key(symbols_, symbol))
    if (linked.binding == SymbolBinding::Strong && strong.insert(linked.file).second)
      found.unrecorded = true;
  for (const auto &[name, definition] : all_of_key(definitions_, symbol))
    if (definition.binding == Binding::Strong ||
        (definition.binding == Binding::Weak &&
         !strong.contains(codes_[definition.code].record->file)))
      found.codes.push_back(definition.code);
  std::ranges::sort(found.codes);
  return found;
}

std::set<std::string> FinalCode::synonyms(const std::string &symbol) const {
  std::set<std::string> names{symbol};
  for (const auto &[name, linked] : all_of_key(symbols_, symbol))
    for (const auto &[address, other] :
         all_of_key(by_address_, std::pair(linked.file, linked.address)))
      names.insert(other);
  return names;
}

Resolved FinalCode::named(const std::string &symbol) const {
  Resolved found = external(symbol);
  if (!found.codes.empty())
    return found;
  // The linker or assembly may have made it another name for a function that has a record.
  found = {};
  for (const std::string &other : synonyms(symbol))
    if (other != symbol)
      add_to(found, {external(other).codes});
  found.unrecorded = found.codes.empty();
  return found;
}

Resolved FinalCode::called(CodeId caller, const std::string &symbol) const {
  Resolved found;
  for (const auto &[name, definition] : all_of_key(definitions_, symbol))
    if (definition.binding == Binding::Local &&
        codes_[definition.code].record == codes_[caller].record)
      found.codes.push_back(definition.code);
  if (!found.codes.empty())
    return found;
  constexpr std::string_view kReal = "__real_";
  if (symbol.starts_with(kReal) && !definitions_.contains(symbol))
    return named(symbol.substr(kReal.size()));
  // Linkers differ on whether `--wrap` applies within the unit that defines the function.
  const std::string wrapper = "__wrap_" + symbol;
  if (definitions_.contains(wrapper) || symbols_.contains(wrapper))
    found = named(wrapper);
  add_to(found, named(symbol));
  return found;
}

Resolved FinalCode::addressed(ObjectId function) const {
  const Object &object = program_.objects[function];
  if (!object.function || !in_source(program_.functions[object.function])) {
    // A naked function has code but no body, and may be static.
    Resolved found;
    for (const auto &[name, definition] : all_of_key(definitions_, object.symbol))
      if (definition.binding == Binding::Local && codes_[definition.code].sources.empty())
        found.codes.push_back(definition.code);
    return found.codes.empty() ? named(object.symbol) : found;
  }
  Resolved found = object.linkage == Linkage::Internal ? Resolved() : external(object.symbol);
  if (!found.codes.empty() || found.unrecorded)
    return found;
  for (const auto &[source, id] : all_of_key(whole_, object.function))
    add_to(found, {{id}});
  if (found.codes.empty() && folded(object.function))
    for (CodeId id : ids())
      if (folded(id))
        found.codes.push_back(id);
  // A C inline function has its code wherever its external definition is.
  found.unrecorded = found.codes.empty() &&
                     (incomplete_ || symbols_.contains(object.symbol) || object.replaceable);
  return found;
}

bool FinalCode::is_linked(CodeId id) const {
  return !listed_.contains(codes_[id].record->file) || (*this)[id].binding == Binding::Local ||
         symbols_.contains((*this)[id].name.symbol);
}

} // namespace lfcpa::cli

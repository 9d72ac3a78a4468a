#include "elf/wraps.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

bool is_in_file(const Module &module, const std::string &name) {
  return !module.symbols(name).empty() || !module.exports(name).empty() ||
         !module.imports(name).empty();
}

bool is_relocated(const Module &module, const std::string &name) {
  return std::ranges::any_of(module.image().symbols, [&](const Symbol &symbol) {
    return symbol.relocated && symbol.name == name;
  });
}

/// GNU ld and gold only wrap what a unit leaves undefined, and do not sign `.comment`.
bool wraps_within_units(const Image &image) {
  const auto says = [&](const char *word) { return image.comment.find(word) != std::string::npos; };
  return image.comment.empty() || says("LLD") || says("mold");
}

/// Without `--wrap`, a use of `__real_f` would not have linked.
bool needs_real(const Module &module, const std::string &name) {
  const std::string real = std::string(kRealPrefix) + name;
  return is_unwrapped(module, real) &&
         std::ranges::any_of(module.declarations(real),
                             [&](Place use) { return module.at(use).linkage != Linkage::Weak; });
}

Wrapped between_units(const Module &module, const std::string &name) {
  const std::string wrapper = std::string(kWrapPrefix) + name;
  if (!is_in_file(module, wrapper)) {
    // If there are symbols, `--gc-sections` has dropped a wrapper that nothing uses.
    const bool hidden = module.stripped() || module.lto();
    return hidden && !module.external_definitions(wrapper).empty() ? Wrapped::Perhaps : Wrapped::No;
  }
  // Link-time optimization can join a call to its callee before the linker sees either.
  if (module.lto() && !module.external_definitions(name).empty())
    return Wrapped::Perhaps;
  const bool relocations = module.image().keeps_relocations && !module.stripped();
  if (relocations && !is_relocated(module, wrapper))
    return Wrapped::No;
  const bool unused =
      relocations ? !is_relocated(module, name) : !module.stripped() && !is_in_file(module, name);
  return unused || needs_real(module, name) ? Wrapped::Yes : Wrapped::Perhaps;
}

} // namespace

Wrapped is_wrapped(const Module &module, const std::string &name, bool own) {
  const Wrapped wrapped = between_units(module, name);
  if (!own || wrapped == Wrapped::No)
    return wrapped;
  // Even then, the compiler may have inlined the call.
  return wraps_within_units(module.image()) || module.lto() ? Wrapped::Perhaps : Wrapped::No;
}

bool is_unwrapped(const Module &module, const std::string &name) {
  return name.starts_with(kRealPrefix) && module.external_definitions(name).empty() &&
         !is_in_file(module, name);
}

} // namespace lfcpa::cli

// The section is written as assembler text. It is not allocated and has no relocations, so linkers
// concatenate it, and neither `--gc-sections` nor stripping removes it.
//
// With `-flto` the linker discards the compiler's first object. The text then travels as a
// top-level `asm`, which GCC streams with the unit and prints once, at the link.
#include "gcc/embed.h"

#include "gcc/pass.h"
#include "ir/format.h"

#include "gcc/analysis.h"
#include "gcc/marks.h"
#include "gcc/translate/symbols.h"

#include <output.h>

namespace lfcpa {
namespace {

/// A link that closes the program hides external symbols, but not internal ones. So whatever must
/// stay visible regardless gets a nameless internal alias that is exported.
void alias_pinned_symbols(Translation &translation) {
  auto &objects = translation.program.objects;
  for (ObjectId id : objects.ids()) {
    const Object &object = objects[id];
    tree decl = translation.tree_of(id);
    if (decl && object.defined && object.linkage != Linkage::Internal && is_pinned(decl))
      objects.add({.kind = object.kind, .alias_of = id, .exported = true, .artificial = true});
  }
}

void embed_unit() {
  Translation translation = translate({.for_linking = true});
  warn_of_failures(translation);
  alias_pinned_symbols(translation);
  std::string text = section_text(kSectionName, write_unit(translation.program));
  if (const std::string marks = write_marks(translation.program, find_marks(translation));
      !marks.empty())
    text += "\n\t" + section_text(kMarksSectionName, marks);
  if (flag_generate_lto)
    embed_in_gimple(text);
  // GCC prints a top-level `asm` itself into a fat object, but not into a slim one.
  if (!flag_generate_lto || !flag_fat_lto_objects)
    fprintf(asm_out_file, "\t%s\n", text.c_str());
}

class EmbedPass : public simple_ipa_opt_pass {
public:
  EmbedPass()
      : simple_ipa_opt_pass({SIMPLE_IPA_PASS, "*embed", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0}, g) {
  }

  bool gate(function * /*unused*/) override { return !seen_error(); }

  unsigned execute(function * /*unused*/) override {
    recoverable("embedding the unit", embed_unit);
    return 0;
  }
};

} // namespace

std::string section_text(const char *name, std::string_view bytes) {
  constexpr size_t kBytesPerLine = 256;
  std::string text = std::string(".pushsection ") + name + ",\"\",%progbits\n";
  for (size_t first = 0; first < bytes.size(); first += kBytesPerLine) {
    text += "\t.ascii \"";
    for (const unsigned char byte : bytes.substr(first, kBytesPerLine)) {
      if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\')
        text += static_cast<char>(byte);
      else
        text += {'\\', static_cast<char>('0' + (byte >> 6)),
                 static_cast<char>('0' + (byte >> 3 & 7)), static_cast<char>('0' + (byte & 7))};
    }
    text += "\"\n";
  }
  return text + "\t.popsection";
}

void embed_in_gimple(const std::string &text) {
  symtab->finalize_toplevel_asm(build_string(static_cast<int>(text.size() + 1), text.c_str()));
}

void register_embed_pass(const char *plugin) {
  if (is_link_time())
    return;
  // GCC's pass manager owns the pass.
  register_pass_info where{new EmbedPass, "build_ssa_passes", 1, PASS_POS_INSERT_AFTER};
  register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &where);
}

} // namespace lfcpa

// Nothing here is a pass. GCC says which pass it is about to run, and that is enough:
//
//   inline              identical functions have been folded; thunks still have their targets
//   pro_and_epilogue    the back end is about to count the frame
//   final               the instructions are final; their text is read as it goes by
#include "gcc/frames.h"

#include "gcc/embed.h"
#include "gcc/pass.h"
#include "ir/branches.h"
#include "ir/frames.h"

#include "gcc/analysis.h"
#include "gcc/translate/symbols.h"
#include "gcc/translate/types.h"

// clang-format off
#include <memmodel.h>
#include <rtl.h>
#include <emit-rtl.h>
#include <rtl-iter.h>
#include <output.h>
#include <file-prefix-map.h>
// clang-format on

namespace lfcpa {
namespace {

constexpr const char *kRecording = "recording frames";
/// In place of GCC's own -1, of which it would warn where a back end leaves it.
constexpr HOST_WIDE_INT kUncounted = HOST_WIDE_INT_MAX / 4;

// What differs between targets. Each test is for a macro of that target's header.

/// What `-fstack-usage` leaves out of the current function's frame.
int64_t uncounted_bytes() {
#if defined(RED_ZONE_SIZE) && defined(TARGET_64BIT_MS_ABI)
  // On x86-64, a leaf works below its stack pointer.
  return cfun->machine->frame.red_zone_size;
#elif defined(ARM_FT_STACKALIGN)
  // The arguments that a variadic function pushes, and a handler's aligning of its stack.
  return crtl->args.pretend_args_size +
         (IS_STACKALIGN(cfun->machine->func_type) ? UNITS_PER_WORD : 0);
#else
  return 0;
#endif
}

/// A Cortex-M pushes 8 words and one to align them. That leaves r4 to r11, the return code and the
/// stack limit to a kernel. A floating-point unit adds 18 words to the first, and 16 to the second.
Interruption interruption() {
#ifdef ARM_FT_STACKALIGN
  if (!arm_arch_notm)
    return arm_float_abi == ARM_FLOAT_ABI_SOFT ? Interruption{36, 40} : Interruption{108, 104};
#endif
  return {};
}

CompiledName name_of(tree function) {
  return {symbol_of(function), text_of(DECL_NAME(function)),
          static_cast<uint32_t>(DECL_SOURCE_LINE(function))};
}

Binding binding_of(const_tree function) {
  if (!TREE_PUBLIC(function))
    return Binding::Local;
  return DECL_WEAK(function) || DECL_COMDAT(function) ? Binding::Weak : Binding::Strong;
}

bool is_register(const std::string &word) { return decode_reg_name(word.c_str()) >= 0; }

CompiledCall call_of(tree function, bool tail) {
  return {fndecl_built_in_p(function) ? CallForm::Helper : CallForm::Named, tail,
          symbol_of(function)};
}

CompiledCall call_of(const_rtx symbol, bool tail) {
  const std::string_view name = XSTR(symbol, 0);
  tree function = SYMBOL_REF_DECL(symbol);
  // The declaration that GCC makes up for a routine of libgcc has no place in the source.
  const bool in_source =
      function && TREE_CODE(function) == FUNCTION_DECL && !fndecl_built_in_p(function) &&
      !(DECL_ARTIFICIAL(function) && DECL_EXTERNAL(function) && !DECL_CONTEXT(function));
  return {in_source ? CallForm::Named : CallForm::Helper, tail,
          std::string(name.substr(name.starts_with('*') ? 1 : 0))};
}

void add_functions_in(const_rtx value, std::vector<const_rtx> &symbols) {
  subrtx_iterator::array_type parts;
  FOR_EACH_SUBRTX(part, parts, value, ALL) {
    if (!*part || GET_CODE(*part) != SYMBOL_REF)
      continue;
    if (CONSTANT_POOL_ADDRESS_P(*part))
      add_functions_in(get_pool_constant(*part), symbols);
    else if (SYMBOL_REF_FUNCTION_P(*part))
      symbols.push_back(*part);
  }
}

/// Describes the current function from its final instructions.
class CodeReader {
public:
  CompiledFunction read() {
    for (rtx_insn *insn = get_insns(); insn; insn = NEXT_INSN(insn)) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      if (const auto *delayed = dyn_cast<rtx_sequence *>(PATTERN(insn)))
        for (int index = 0; index < delayed->len(); ++index)
          read(delayed->insn(index));
      else
        read(insn);
    }
    for (const bool tail : nameless_)
      for (const_rtx symbol : loaded_) {
        CompiledCall call = call_of(symbol, tail);
        call.form = CallForm::Loaded;
        code_.calls.insert(call);
      }
    measure();
    return std::move(code_);
  }

private:
  void read(rtx_insn *insn) {
    if (CALL_P(insn))
      return read_call(insn);
    rtx pattern = PATTERN(insn);
    add_functions_in(pattern, loaded_);
    if (GET_CODE(pattern) == PARALLEL && GET_CODE(XVECEXP(pattern, 0, 0)) == ASM_INPUT)
      pattern = XVECEXP(pattern, 0, 0);
    const_rtx operands = extract_asm_operands(pattern);
    const char *text = GET_CODE(pattern) == ASM_INPUT ? XSTR(pattern, 0)
                       : operands                     ? ASM_OPERANDS_TEMPLATE(operands)
                                                      : "";
    if (may_use_stack(text, is_register))
      code_.doubt = FrameDoubt::Assembly;
  }

  void read_call(const rtx_insn *insn) {
    const bool tail = SIBLING_CALL_P(insn);
    const_rtx call = get_call_rtx_from(insn);
    const_rtx target = call ? XEXP(call, 0) : nullptr;
    tree written = target && MEM_P(target) ? MEM_EXPR(target) : NULL_TREE;
    std::vector<const_rtx> symbols;
    if (target)
      add_functions_in(target, symbols);
    if (!symbols.empty()) {
      code_.calls.insert(call_of(symbols.front(), tail));
    } else if (written && TREE_CODE(written) == FUNCTION_DECL) {
      code_.calls.insert(call_of(written, tail));
    } else {
      code_.calls.insert({CallForm::Pointer, tail});
      // A long call of a helper, or calls that were joined into one instruction.
      if (!written)
        nameless_.insert(tail);
    }
  }

  void measure() {
    // Where a call pushes the return address, that counts as the callee's.
    code_.bytes = INCOMING_FRAME_SP_OFFSET;
    const stack_usage *usage = cfun->su;
    if (is_naked(cfun->decl))
      return;
    if (!usage || usage->static_stack_size < 0 || usage->static_stack_size == kUncounted) {
      code_.doubt = FrameDoubt::Unmeasured;
      return;
    }
    code_.bytes = usage->static_stack_size + constant_lower_bound(usage->pushed_stack_size) +
                  usage->dynamic_stack_size + uncounted_bytes();
    if (usage->has_unbounded_dynamic_stack_size || !usage->pushed_stack_size.is_constant())
      code_.doubt = FrameDoubt::Variable;
  }

  CompiledFunction code_{name_of(cfun->decl), binding_of(cfun->decl)};
  std::vector<const_rtx> loaded_;
  /// The values of `tail` among the calls that say nothing of their callee.
  std::set<bool> nameless_;
};

/// Holds back what GCC prints for one function, and then passes it on unchanged.
class Tap {
public:
  bool open() const { return real_ != nullptr; }

  void start() {
    FILE *memory = open_memstream(&text_, &size_);
    if (!memory)
      throw std::bad_alloc();
    real_ = std::exchange(asm_out_file, memory);
  }

  std::string finish() {
    const bool whole = fclose(std::exchange(asm_out_file, std::exchange(real_, nullptr))) == 0;
    if (!whole || !text_)
      fatal_error(UNKNOWN_LOCATION, "lfcpa: out of memory");
    const std::unique_ptr<char, decltype(&free)> owner(text_, &free);
    fwrite(text_, 1, size_, asm_out_file);
    return {text_, size_};
  }

private:
  FILE *real_ = nullptr;
  char *text_ = nullptr;
  size_t size_ = 0;
};

class Recorder {
public:
  void before(const opt_pass &pass) {
    // A precompiled header replaces the symbol table, so the hook cannot be set at the start.
    if (!std::exchange(hooked_, true))
      symtab->add_cgraph_removal_hook(on_removal, this);
    if (tap_.open())
      add_printed_calls(tap_.finish());
    const std::string_view name = pass.name ? pass.name : "";
    if (pass.type == IPA_PASS && name == "inline")
      after_folding();
    else if (pass.type == RTL_PASS && name == "pro_and_epilogue")
      before_prologue();
    else if (pass.type == RTL_PASS && name == "final")
      before_final();
  }

  /// With `-flto`, what this run knows must travel with the GIMPLE.
  void hand_on() {
    if (frames_.inlined.empty() && frames_.folded.empty())
      return;
    const Frames known{.unit = unit(),
                       .inlined = std::exchange(frames_.inlined, {}),
                       .folded = std::exchange(frames_.folded, {})};
    embed_in_gimple(section_text(kFramesSectionName, write_frames(known)));
  }

  void finish() {
    if (flag_wpa || !asm_out_file || (flag_generate_lto && !flag_fat_lto_objects))
      return;
    cgraph_node *node = nullptr;
    FOR_EACH_FUNCTION(node) {
      if (node->alias && node->analyzed && !node->transparent_alias)
        add_alias(node);
    }
    frames_.unit = unit();
    frames_.final = true;
    frames_.interruption = interruption();
    fprintf(asm_out_file, "\t%s\n",
            section_text(kFramesSectionName, write_frames(frames_)).c_str());
  }

  /// Makes GCC count frames, as for `-fstack-usage`, but without its file.
  void ask_for_sizes() {
    user_wants_sizes_ = flag_stack_usage || flag_callgraph_info ||
                        static_cast<HOST_WIDE_INT>(warn_stack_usage) != HOST_WIDE_INT_MAX;
    flag_stack_usage_info = true;
  }

private:
  static std::string unit() {
    return in_lto_p || !main_input_filename ? "" : remap_debug_filename(main_input_filename);
  }

  /// The copy of a function that is made for inlining is removed once that is done.
  static void on_removal(cgraph_node *node, void *self) {
    guarded(kRecording, [&] {
      Frames &frames = static_cast<Recorder *>(self)->frames_;
      if (node->inlined_to)
        frames.inlined.emplace(name_of(node->inlined_to->decl), name_of(node->decl));
      if (node->icf_merged)
        frames.folded.insert(name_of(node->decl));
    });
  }

  void after_folding() {
    cgraph_node *node = nullptr;
    FOR_EACH_FUNCTION(node) {
      if (node->icf_merged)
        frames_.folded.insert(name_of(node->decl));
    }
    if (flag_wpa)
      hand_on();
  }

  void before_prologue() const {
    if (cfun->su && !user_wants_sizes_)
      cfun->su->static_stack_size = kUncounted;
  }

  void before_final() {
    add_thunks(cgraph_node::get(cfun->decl));
    frames_.functions.push_back(CodeReader().read());
    tap_.start();
  }

  /// Most thunks are printed by the back end, and go through no pass.
  void add_thunks(cgraph_node *target) {
    if (!target)
      return;
    for (const cgraph_edge *edge = target->callers; edge; edge = edge->next_caller)
      if (cgraph_node *thunk = edge->caller; thunk->thunk && !thunk->inlined_to) {
        frames_.functions.push_back({.name = name_of(thunk->decl),
                                     .binding = binding_of(thunk->decl),
                                     .calls = {call_of(target->decl, true)}});
        add_thunks(thunk);
      }
    ipa_ref *alias = nullptr;
    FOR_EACH_ALIAS(target, alias) { add_thunks(dyn_cast<cgraph_node *>(alias->referring)); }
  }

  void add_printed_calls(std::string_view text) {
    std::set<CompiledCall> &calls = frames_.functions.back().calls;
    std::set<std::string> targets = branch_targets(text, is_register);
    for (const CompiledCall &call : calls)
      if (call.form != CallForm::Loaded)
        targets.erase(call.symbol);
    for (const std::string &symbol : targets)
      calls.insert({CallForm::Helper, false, symbol});
  }

  void add_alias(cgraph_node *node) {
    const CompiledName name = name_of(node->decl);
    const Binding binding = binding_of(node->decl);
    if (node->ifunc_resolver)
      frames_.functions.push_back(
          {.name = name, .binding = binding, .calls = {{CallForm::Pointer, true}}});
    else
      frames_.aliases.push_back({name, binding, symbol_of(node->ultimate_alias_target()->decl)});
  }

  Frames frames_;
  Tap tap_;
  bool hooked_ = false;
  bool user_wants_sizes_ = false;
};

Recorder recorder;

void on_pass(void *pass, void * /*unused*/) {
  guarded(kRecording, [&] { recorder.before(*static_cast<const opt_pass *>(pass)); });
}

void on_early_passes_end(void * /*unused*/, void * /*unused*/) {
  if (flag_generate_lto && !in_lto_p)
    guarded(kRecording, [] { recorder.hand_on(); });
}

void on_finish(void * /*unused*/, void * /*unused*/) {
  if (!seen_error())
    guarded(kRecording, [] { recorder.finish(); });
}

} // namespace

void register_frame_recorder(const char *plugin) {
  recorder.ask_for_sizes();
  register_callback(plugin, PLUGIN_PASS_EXECUTION, on_pass, nullptr);
  register_callback(plugin, PLUGIN_EARLY_GIMPLE_PASSES_END, on_early_passes_end, nullptr);
  register_callback(plugin, PLUGIN_FINISH_UNIT, on_finish, nullptr);
}

} // namespace lfcpa

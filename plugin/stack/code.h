// The functions of the final code, and how they relate to those of the source.
//
// They are tied by name and not by the position of a call, since GCC joins calls from different
// lines into one instruction.
#pragma once

#include "elf/load.h"
#include "ir/frames.h"

#include <deque>
#include <set>
#include <unordered_map>

namespace lfcpa::cli {

using CodeId = Id<struct CodeTag>;

/// What a symbol can stand for.
struct Resolved {
  std::vector<CodeId> codes;
  /// It can be code of which there is no record.
  bool unrecorded = false;
};

class FinalCode {
public:
  /// `loaded` must outlive the result. Throws a `Failure` for a damaged record.
  FinalCode(const Input &input, const Loaded &loaded);

  const CompiledFunction &operator[](CodeId id) const { return *codes_[id].function; }
  IdRange<CodeId> ids() const { return codes_.ids(); }

  /// What a call of `symbol` in the code of `caller` runs.
  Resolved called(CodeId caller, const std::string &symbol) const;
  /// What a pointer to a function leads to. Nothing where GCC has removed the function.
  Resolved addressed(ObjectId function) const;
  Resolved named(const std::string &symbol) const;

  /// The functions of the source of which it is the code, a clone or a part.
  const std::set<FunctionId> &sources(CodeId id) const { return codes_[id].sources; }
  /// Whether GCC found it identical to another function. It does not say to which.
  bool folded(CodeId id) const { return codes_[id].folded; }
  bool folded(FunctionId function) const { return folded_.contains(function); }
  /// Whether a call of `function` can run this code.
  bool runs(CodeId id, FunctionId function) const {
    return sources(id).contains(function) || (folded(id) && folded(function));
  }
  /// The functions whose statements it can hold besides those of its own source.
  const std::set<FunctionId> &inlined(CodeId id) const;

  /// False if the linker has dropped it, as far as the symbols tell.
  bool is_linked(CodeId id) const;
  /// The symbols at the address of one, itself included.
  std::set<std::string> synonyms(const std::string &symbol) const;
  /// The symbol at the ELF entry point of firmware; else empty.
  const std::string &entry() const { return entry_; }
  Interruption interruption() const { return interruption_; }
  /// Whether some unit has no record of its code.
  bool incomplete() const { return incomplete_; }

private:
  struct Record {
    Frames frames;
    size_t file = 0;
  };
  struct Code {
    const CompiledFunction *function = nullptr;
    const Record *record = nullptr;
    std::set<FunctionId> sources;
    bool folded = false;
    mutable std::optional<std::set<FunctionId>> inlined;
  };
  /// A function or an alias.
  struct Definition {
    const CompiledName *name = nullptr;
    Binding binding = Binding::Local;
    CodeId code;
  };
  struct LinkedSymbol {
    size_t file = 0;
    uint64_t address = 0;
    SymbolBinding binding = SymbolBinding::Local;
  };

  void read_file(const std::string &path, size_t file);
  void add_symbols(const Image &image, size_t file);
  void add_definitions(const Record &record);
  void define(const Definition &definition);
  void relate(const Record &record);
  std::vector<FunctionId> functions_named(const CompiledName &name, const Record &record) const;
  Resolved external(const std::string &symbol) const;

  const Loaded &loaded_;
  const Program &program_;
  std::deque<Record> records_;
  Table<CodeId, Code> codes_;
  std::unordered_multimap<std::string, Definition> definitions_;
  /// By their symbols, up to the first dot.
  std::unordered_multimap<std::string, FunctionId> functions_;
  /// The code that a function's address leads to, and so without its clones.
  std::multimap<FunctionId, CodeId> whole_;
  std::multimap<FunctionId, FunctionId> inlined_;
  std::set<FunctionId> folded_;
  std::unordered_multimap<std::string, LinkedSymbol> symbols_;
  std::multimap<std::pair<size_t, uint64_t>, std::string> by_address_;
  /// The files that are linked and have their symbols.
  std::set<size_t> listed_;
  std::string entry_;
  Interruption interruption_;
  bool incomplete_ = false;
};

/// `f` for `f.constprop.0`.
std::string stem_of(const std::string &symbol);

} // namespace lfcpa::cli

#include "ir/word_copies.h"

#include "ir/emit.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <map>

namespace lfcpa {
namespace {

bool passes_bits(const Statement &statement) {
  return statement.op == Op::Assign || statement.op == Op::Mix;
}

class Finder {
public:
  Finder(Program &program, FunctionId id, const ValueUses &uses)
      : program_(program), id_(id), function_(program.functions[id]), uses_(uses),
        definitions_(definitions_of(function_)) {}

  void run() {
    each_statement(function_, [&](Statement &statement) {
      for (size_t index = 0; index < statement.operands.size(); ++index)
        if (Statement *load = source_of(statement.operands[index]); load && is_bare_word(*load))
          add_use(*load, statement, index);
    });
    for (auto &[reg, word] : words_)
      if (!word.used_otherwise)
        make_copy(*definitions_[reg], word);
  }

private:
  struct Word {
    std::vector<Statement *> stores;
    bool makes_number = false;
    bool used_otherwise = false;
  };

  /// The most that is left of a value where it is used.
  enum class Fate : uint8_t { Piece, Float, Whole };

  Fate fate_of_type(RegisterId reg) const {
    const TypeId type = function_.registers[reg].type;
    if (size_of(program_, type) < program_.pointer_size && !uses_.is_stored_as_character(id_, reg))
      return Fate::Piece;
    return is_kind(program_, type, TypeKind::Float) ? Fate::Float : Fate::Whole;
  }

  /// Follows each use back through conversions and arithmetic.
  Table<RegisterId, Fate> find_fates() const {
    Table<RegisterId, Fate> fates(function_.registers.size());
    std::vector<std::pair<RegisterId, Fate>> pending;
    const auto use = [&](const Statement &user, Fate fate) {
      for (Operand operand : user.operands)
        if (operand.reg())
          pending.emplace_back(operand.reg(), std::min(fate, fate_of_type(operand.reg())));
    };
    each_statement(function_, [&](const Statement &each) {
      if (!passes_bits(each))
        use(each, Fate::Whole);
    });
    while (!pending.empty()) {
      const auto [reg, fate] = pending.back();
      pending.pop_back();
      if (fate <= fates[reg])
        continue;
      fates[reg] = fate;
      if (const Statement *definition = definitions_[reg]; definition && passes_bits(*definition))
        use(*definition, fate);
    }
    return fates;
  }

  /// Without a member or a pointer type, a word says no more about its contents than a byte.
  bool is_bare_word(const Statement &access) const {
    return access.size > 1 &&
           (access.view == View::Untyped || is_kind(program_, access.within, TypeKind::Void) ||
            (access.view == View::Typed && is_kind(program_, access.within, TypeKind::Integer) &&
             access.operands[0].reg()));
  }

  /// The load that a register's value comes straight from.
  Statement *source_of(Operand value) const {
    Statement *definition = origin_of(definitions_, value);
    return definition != nullptr && definition->op == Op::Load ? definition : nullptr;
  }

  /// Whether a statement takes a word of plain bytes apart, or swaps them for a floating-point
  /// number, as a decoder does.
  bool decodes(const Statement &load, const Statement &user) {
    if (!is_kind(program_, load.within, TypeKind::Void) || load.view == View::Typed ||
        !load.operands[0].reg() || declared_type(load) || !passes_bits(user) ||
        uses_.becomes_pointer(id_, load.results[0]))
      return false;
    if (fates_.empty())
      fates_ = find_fates();
    const bool swaps = user.op == Op::Mix && user.operands.size() == 1;
    return fates_[user.results[0]] <= (swaps ? Fate::Float : Fate::Piece);
  }

  void add_use(Statement &load, Statement &user, size_t operand) {
    Word &word = words_[load.results[0]];
    if (user.op == Op::Store && operand == 1 && is_bare_word(user) && user.size <= load.size)
      word.stores.push_back(&user);
    else if (decodes(load, user))
      word.makes_number = true;
    else if (user.op != Op::Assign || source_of(Operand::of(user.results[0])) != &load)
      word.used_otherwise = true;
  }

  bool changes_type(const Statement &load, const Statement &store) const {
    return declared_type(store) != declared_type(load) || store.step.by != load.step.by ||
           is_kind(program_, declared_type(store), TypeKind::Pointer);
  }

  void make_copy(Statement &load, const Word &word) {
    if (word.stores.empty() ? !word.makes_number
                            : word.stores.size() == 1 && make_assignment(load, *word.stores[0]))
      return;
    load.view = View::Moved;
    for (Statement *store : word.stores) {
      const bool changes = changes_type(load, *store);
      // A word that is copied into a pointer is one, whichever member it comes from.
      if (changes && is_kind(program_, type_at(*store), TypeKind::Pointer)) {
        load.view = store->view = View::Untyped;
        continue;
      }
      store->view = View::Moved;
      store->within = changes ? type_at(*store) : TypeId();
      store->punned = changes ? type_at(load) : TypeId();
    }
  }

  /// `memcpy (&bits, &p->real, sizeof bits)` is `bits = p->real`, and brings no other member along.
  bool make_assignment(Statement &load, Statement &store) const {
    const RegisterId pointer = load.operands[0].reg();
    const Statement *member = pointer ? definitions_[pointer] : nullptr;
    const TypeId to = type_at(store);
    if (member == nullptr || member->op != Op::Offset || !is_record(program_, member->within) ||
        load.step != Step{} || !is_number_type(program_, member->type) ||
        size_of(program_, member->type) != load.size || !store.operands[0].object() ||
        to != declared_type(store) || size_of(program_, to) != load.size)
      return false;
    load.operands[0] = member->operands[0];
    std::tie(load.step, load.within, load.type) =
        std::tie(member->step, member->within, member->type);
    store.within = store.type = to;
    load.view = store.view = View::Typed;
    return true;
  }

  /// What the source says that the pointer of an access points to.
  TypeId declared_type(const Statement &access) const {
    const Operand pointer = access.operands[0];
    if (pointer.reg())
      return declared_target(program_, function_.registers[pointer.reg()]);
    return pointer.object() ? program_.objects[pointer.object()].type : TypeId();
  }

  /// The scalar there that an access of a word lands on.
  TypeId type_at(const Statement &access) const {
    if (!access.step.by.exact())
      return {};
    const auto parts =
        parts_at(program_, declared_type(access), access.operands[0].value + access.step.by.first);
    return parts.empty() || size_of(program_, parts.back().type) == 1 ? TypeId()
                                                                      : parts.back().type;
  }

  Program &program_;
  FunctionId id_;
  Function &function_;
  const ValueUses &uses_;
  Table<RegisterId, Statement *> definitions_;
  /// Made when first needed.
  Table<RegisterId, Fate> fates_;
  std::map<RegisterId, Word> words_;
};

} // namespace

void find_word_copies(Program &program, FunctionId function, const ValueUses &uses) {
  Finder(program, function, uses).run();
}

} // namespace lfcpa

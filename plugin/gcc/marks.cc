#include "gcc/marks.h"

#include "ir/format.h"

#include "gcc/translate/symbols.h"

namespace lfcpa {
namespace {

constexpr std::string_view kBlanks = " \t\r";

bool is_in_word(char letter) {
  return ISIDNUM(letter) || letter == '.' || static_cast<unsigned char>(letter) >= 0x80;
}

/// Adds the operands of one statement. Its labels, its mnemonic and `%eax` name no symbol of ours.
void add_operands(std::string_view statement, std::set<std::string> &words) {
  bool in_operands = false;
  for (auto at = statement.begin(); at != statement.end();) {
    const auto first = std::find_if(at, statement.end(), is_in_word);
    at = std::find_if_not(first, statement.end(), is_in_word);
    if (first == at)
      break;
    if (in_operands && !ISDIGIT(*first) && *first != '.' && first[-1] != '%')
      words.emplace(first, at);
    in_operands = in_operands || at == statement.end() || *at != ':';
  }
}

void add_words(std::string_view text, std::set<std::string> &words) {
  while (!text.empty()) {
    text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
    // Each target has its own signs for a comment. At the start of a line, these are nothing else.
    const bool comment = text.starts_with('#') || text.starts_with('@') || text.starts_with("//");
    const std::string_view statement = text.substr(0, text.find_first_of("\n;"));
    if (!comment)
      add_operands(statement, words);
    text.remove_prefix(std::min(statement.size() + 1, text.size()));
  }
}

std::set<std::string> words_of_assembly(const Translation &translation) {
  std::set<std::string> words;
  // Under -flto, that is how `embed` passes its sections on.
  const std::string ours = std::string(".pushsection ") + kSectionName;
  for (const asm_node *node = symtab->first_asm_symbol(); node;
       node = static_cast<const asm_node *>(node->next)) {
    tree string = TREE_CODE(node->asm_str) == ASM_EXPR ? ASM_STRING(node->asm_str) : node->asm_str;
    if (const std::string_view text = TREE_STRING_POINTER(string); !text.starts_with(ours))
      add_words(text, words);
  }
  for (const std::string &text : translation.assembly)
    add_words(text, words);
  return words;
}

/// Some targets keep the attribute on the type.
bool is_interrupt(tree function) {
  for (const char *name : {"interrupt", "isr", "interrupt_handler", "signal"})
    if (lookup_attribute(name, DECL_ATTRIBUTES(function)) ||
        lookup_attribute(name, TYPE_ATTRIBUTES(TREE_TYPE(function))))
      return true;
  return false;
}

bool starts_with_stack_pointer(const_tree type) {
  const_tree first = TREE_CODE(type) == RECORD_TYPE ? first_field(type) : NULL_TREE;
  if (!first || !POINTER_TYPE_P(TREE_TYPE(first)))
    return false;
  const_tree word = TREE_TYPE(TREE_TYPE(first));
  return VOID_TYPE_P(POINTER_TYPE_P(word) ? TREE_TYPE(word) : word) ||
         (INTEGRAL_TYPE_P(word) && !TYPE_READONLY(word));
}

bool is_task_pointer(const_tree variable) {
  const_tree type = TREE_TYPE(variable);
  return DECL_PRESERVE_P(variable) && TREE_THIS_VOLATILE(variable) && POINTER_TYPE_P(type) &&
         starts_with_stack_pointer(TREE_TYPE(type));
}

void mark_variable(ObjectId id, const symtab_node *node, Marks &marks) {
  if (node->get_section() && lookup_attribute("section", DECL_ATTRIBUTES(node->decl)))
    marks.sections[id] = node->get_section();
  else if (is_task_pointer(node->decl))
    marks.task_pointers.insert(id);
}

} // namespace

Marks find_marks(const Translation &translation) {
  Marks marks{.assembly = words_of_assembly(translation), .lto = flag_generate_lto != 0};
  for (ObjectId id : translation.trees.ids()) {
    const Object &object = translation.program.objects[id];
    tree decl = translation.trees[id];
    if (!decl || !object.defined || object.symbol.empty() || !VAR_OR_FUNCTION_DECL_P(decl))
      continue;
    symtab_node *node = symtab_node::get(decl);
    if (!node)
      continue;
    if (VAR_P(decl) && !object.alias_of)
      mark_variable(id, node, marks);
    else if (object.kind == ObjectKind::Function && is_interrupt(decl))
      marks.interrupts.insert(id);
    if (is_pinned(decl) && !is_visible(node))
      marks.only_pinned.insert(id);
    if (flag_shlib && object.linkage == Linkage::External &&
        DECL_VISIBILITY(decl) == VISIBILITY_DEFAULT && !is_interposable(node))
      marks.bound_early.insert(id);
  }
  return marks;
}

} // namespace lfcpa

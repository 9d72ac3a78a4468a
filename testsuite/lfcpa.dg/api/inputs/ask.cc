// A client that asks what a test's labels say, about the last statement on the label's line, and
// answers with a note. A label is words joined by `_`; a trailing number makes it unique.
//
//   pointees_p  alias_p_q  live_p  callees  reads  writes
//   each_...    once for each context of the function
//   keep_...    first asks for the pointers to be kept live
//   late_...    asks from a pass just before expansion
//   changed_p_q, copied_p    late, after replacing p by q, or about a copy of the statement
//   entered_p   the parameter p of the callee, in the contexts that the call enters
#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include <gcc-plugin.h>
#include <tree.h>
#include <gimple.h>
#include <gimple-iterator.h>
#include <ssa.h>
#include <cgraph.h>
#include <context.h>
#include <tree-pass.h>
#include <diagnostic-core.h>

#include <lfcpa/query.h>

int plugin_is_GPL_compatible;

namespace {

using namespace lfcpa::query;

struct Question {
  int line;
  std::vector<std::string> words;
  bool each, keep, late;
};

std::vector<Question> questions;
Analysis *analysis;

template <class Visit>
void for_each_statement(function *body, Visit visit) {
  basic_block block = nullptr;
  FOR_EACH_BB_FN(block, body)
  for (auto at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
    visit(gsi_stmt(at));
}

/// Calls `visit(body, question, statement)` for each question about a statement of the body.
template <class Visit>
void for_each_question(function *body, Visit visit) {
  for (const Question &question : questions) {
    gimple *last = nullptr;
    for_each_statement(body, [&](gimple *statement) {
      if (gimple_lineno(statement) == question.line &&
          (is_gimple_assign(statement) || is_gimple_call(statement)))
        last = statement;
    });
    if (last)
      visit(body, question, last);
  }
}

template <class Visit>
void for_each_body(Visit visit) {
  cgraph_node *node = nullptr;
  FOR_EACH_FUNCTION_WITH_GIMPLE_BODY(node) visit(DECL_STRUCT_FUNCTION(node->decl));
}

/// The SSA name, or else the global, that a word names; with a capital A before it, its address.
tree lookup(function *body, const std::string &word) {
  if (word[0] == 'A')
    return build_fold_addr_expr(lookup(body, word.substr(1)));
  unsigned i = 0;
  tree name = NULL_TREE;
  FOR_EACH_SSA_NAME(i, name, body)
  if (SSA_NAME_IDENTIFIER(name) && word == IDENTIFIER_POINTER(SSA_NAME_IDENTIFIER(name)))
    return name;
  varpool_node *node = nullptr;
  FOR_EACH_VARIABLE(node)
  if (word == node->name())
    return node->decl;
  return NULL_TREE;
}

std::string text(Status status) {
  return std::vector<std::string>{"exact", "approximated", "dead", "unknown"}[int(status)];
}

std::string text(const Set &set) {
  std::string names;
  for (const Target &target : set.targets) {
    names += (names.empty() ? "" : ", ") + std::string(target.name);
    if (target.kind == Kind::Variable && !target.declaration)
      names += " without declaration";
    if (target.has_offset && target.offset != 0)
      names += " at " + std::to_string(target.offset);
  }
  return text(set.status) + " <" + names + ">";
}

std::string entered(gimple *call, const std::string &parameter, Context context) {
  function *callee = DECL_STRUCT_FUNCTION(gimple_call_fndecl(call));
  gimple *first = gsi_stmt(gsi_start_bb(single_succ(ENTRY_BLOCK_PTR_FOR_FN(callee))));
  std::string sets;
  for (Context inner : analysis->entered(call, context))
    sets += text(analysis->pointees(first, lookup(callee, parameter), inner));
  return sets;
}

std::string answer(function *body, const Question &question, gimple *at, Context context) {
  const std::string &verb = question.words[0];
  const auto pointer = [&](size_t i) { return lookup(body, question.words.at(i)); };
  if (verb == "pointees")
    return text(analysis->pointees(at, pointer(1), context));
  if (verb == "copied")
    return text(analysis->pointees(gimple_copy(at), pointer(1), context));
  if (verb == "changed") {
    TREE_OPERAND(gimple_assign_lhs(at), 0) = pointer(2);
    update_stmt(at);
    return text(analysis->pointees(at, pointer(1), context));
  }
  if (verb == "alias") {
    const AliasAnswer result = analysis->alias(at, pointer(1), pointer(2), context);
    return text(result.status) + std::vector<std::string>{" no", " may", " must"}[int(result.alias)];
  }
  if (verb == "live")
    return std::vector<std::string>{"live", "dead",
                                    "unknown"}[int(analysis->liveness(at, pointer(1), context))];
  if (verb == "entered")
    return entered(at, question.words.at(1), context);
  return text(verb == "callees" ? analysis->callees(at, context)
              : verb == "reads" ? analysis->reads(at, context)
                                : analysis->writes(at, context));
}

void ask(function *body, bool late) {
  for_each_question(body, [&](function *, const Question &question, gimple *at) {
    if (question.late != late)
      return;
    std::vector<std::string> answers;
    if (question.each)
      for (Context context : analysis->contexts(body->decl))
        answers.push_back(answer(body, question, at, context));
    else
      answers.push_back(answer(body, question, at, Context::All));
    std::sort(answers.begin(), answers.end());
    std::string all;
    for (const std::string &one : answers)
      all += (all.empty() ? "" : "; ") + one;
    inform(gimple_location(at), "%s: %s", question.words[0].c_str(), (all + ".").c_str());
  });
}

void read_label(gimple *statement) {
  const auto *label = dyn_cast<glabel *>(statement);
  if (!label || !DECL_NAME(gimple_label_label(label)))
    return;
  Question question{DECL_SOURCE_LINE(gimple_label_label(label)), {}, false, false, false};
  std::istringstream words(IDENTIFIER_POINTER(DECL_NAME(gimple_label_label(label))));
  for (std::string word; std::getline(words, word, '_');) {
    question.each |= word == "each";
    question.keep |= word == "keep";
    question.late |= word == "late" || word == "changed" || word == "copied";
    if (word != "each" && word != "keep" && word != "late" && !ISDIGIT(word[0]))
      question.words.push_back(word);
  }
  questions.push_back(question);
}

struct Asker final : Client {
  void before_solving(Requests &requests) override {
    for_each_body([](function *body) { for_each_statement(body, read_label); });
    for_each_body([&](function *body) {
      for_each_question(body, [&](function *, const Question &question, gimple *at) {
        for (size_t i = 1; question.keep && i < question.words.size(); ++i)
          requests.keep_live(at, lookup(body, question.words[i]));
      });
    });
  }
  void after_solving(Analysis &solved) override {
    analysis = &solved;
    for_each_body([](function *body) { ask(body, false); });
  }
} asker;

struct Late : gimple_opt_pass {
  Late() : gimple_opt_pass({GIMPLE_PASS, "*late", OPTGROUP_NONE, TV_NONE, 0, 0, 0, 0, 0}, g) {}
  unsigned execute(function *body) override {
    if (analysis)
      ask(body, true);
    return 0;
  }
};

void start_unit(void *, void *wrong_version) {
  using Attach = const char *(*)(unsigned, Client *);
  const char *reason =
      wrong_version ? reinterpret_cast<Attach>(dlsym(RTLD_DEFAULT, "lfcpa_attach"))(999, &asker)
                    : attach(asker);
  if (reason)
    error("cannot attach: %s", reason);
}

} // namespace

int plugin_init(plugin_name_args *plugin, plugin_gcc_version *) {
  register_pass_info position{new Late, "optimized", 1, PASS_POS_INSERT_BEFORE};
  register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, nullptr, &position);
  register_callback(plugin->base_name, PLUGIN_START_UNIT, start_unit,
                    plugin->argc > 0 ? plugin : nullptr);
  return 0;
}

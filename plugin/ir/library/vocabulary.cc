#include "ir/library/vocabulary.h"

#include "ir/library/cxx_classes.h"
#include "ir/library/spelling.h"

#include <algorithm>
#include <set>
#include <span>

namespace lfcpa {
namespace {

using Kind = Term::Kind;

constexpr size_t kAny = SIZE_MAX;

struct Verb {
  std::string_view name;
  size_t least = 0;
  size_t most = 0;
};

constexpr Verb kValues[] = {
    {"null"},
    {"unknown"},
    {"number"},
    {"word"},
    {"caught", 0, kAny},
    {"own_vtable"},
    {"ctype_facet"},
    {"library_object", 1, 1},
    {"error_argument"},
    {"new", 0, 2},
    {"zeroed", 0, 2},
    {"buffer", 0, 2},
    {"filled", 0, 2},
    {"inside", 1, 2},
    {"past", 2, 2},
    {"at", 1, 1},
    {"each", 1, 2},
    {"contents", 1, 2},
    {"mix", 1, kAny},
    {"walk", 2, kAny},
    {"listed", 1, kAny},
    {"functions", 1, kAny},
    {"call", 1, kAny},
    {"downcast", 3, 3},
    {"block", 0, 2},
    {"ios", 1, 1},
    {"ios_member", 2, 2},
    {"construct", 2, 2},
    {"own_buffer", 2, 2},
};

constexpr Verb kActions[] = {
    {"pure"},
    {"primitive"},
    {"when", 1, 2},
    {"if_linked", 2, 2},
    {"read", 1, kAny},
    {"write", 1, kAny},
    {"update", 1, kAny},
    {"set", 1, kAny},
    {"scan", 1, kAny},
    {"kernel", 1, kAny},
    {"stream", 0, kAny},
    {"escape", 1, kAny},
    {"share", 1, kAny},
    {"release", 1, kAny},
    {"input", 1, 2},
    {"output", 1, 2},
    {"numbers", 1, 2},
    {"permute", 1, 2},
    {"record", 2, 2},
    {"spread", 2, 3},
    {"fill", 2, 3},
    {"copy", 2, 3},
    {"merge", 2, 3},
    {"call", 1, kAny},
    {"repeat", 1, kAny},
    {"spawn", 1, kAny},
    {"thread", 1, kAny},
    {"defer", 2, kAny},
    {"run", 1, 1},
    {"outside", 0, kAny},
    {"yield"},
    {"exit"},
    {"may_exit"},
    {"throw"},
    {"may_throw", 0, 1},
    {"jump"},
    {"jump_later"},
    {"halt"},
    {"attach", 2, 2},
    {"take_state", 2, 2},
    {"use_buffer", 1, kAny},
    {"raise", 2, 2},
    {"raise_named"},
};

const Verb *find(std::span<const Verb> verbs, std::string_view name) {
  const auto found = std::ranges::find(verbs, name, &Verb::name);
  return found == verbs.end() ? nullptr : &*found;
}

std::string quoted(const Term &term) { return "'" + std::string(term.name) + "'"; }

void require(bool holds, const Term &term, const std::string &message) {
  if (!holds)
    throw BadModel(term.start, message);
}

bool is_bare_name(const Term &term) { return term.kind == Kind::Name && term.terms.empty(); }
bool is_class(const Term &term) { return is_bare_name(term) && class_tagged(term.name) != nullptr; }
bool is_integer(const Term &term) { return term.kind == Kind::Integer; }

bool is_place(const Term &term) {
  return term.kind == Kind::Cell || term.kind == Kind::PrivateCell || term.kind == Kind::Word ||
         term.kind == Kind::AnyWord;
}

/// Whether the term, or each of its alternatives, passes the test.
bool all_choices(const Term &term, bool (*test)(const Term &)) {
  return term.kind == Kind::Either ? std::ranges::all_of(term.terms, test) : test(term);
}

void check_condition(const Term &when) {
  const Term &subject = when.terms[0];
  if (when.terms.size() == 1)
    return require(subject.is("trusted") || subject.is("standard_streams") ||
                       subject.is("in_char_traits"),
                   subject, "expected 'trusted', or an argument and a test");
  require(subject.kind == Kind::Argument, subject, "expected an argument, such as $0");
  const Term &test = when.terms[1];
  const bool mask = test.is("without") && test.terms.size() == 1 && is_integer(test.terms[0]);
  require(mask || test.is("null") || test.is("address") || all_choices(test, is_integer), test,
          "expected 'null', 'address', 'without(BITS)' or integers");
}

class Checker {
public:
  void action(const Term &term) {
    if (term.kind == Kind::Set || term.kind == Kind::Add || term.kind == Kind::SetUnlessNull)
      return assignment(term);
    require(term.kind == Kind::Name, term, "expected an action or an assignment");
    verb(term, kActions, "action");
    std::span<const Term> values = term.terms;
    if (term.is("when"))
      return check_condition(term);
    if (term.is("if_linked")) {
      require(all_choices(values[0], is_bare_name), values[0], "expected the names of symbols");
      return action(values[1]);
    }
    if (term.is("defer") || term.is("run")) {
      require(is_bare_name(values[0]), values[0], "expected the name of a queue");
      values = values.subspan(1);
    }
    if (term.is("may_throw") && !values.empty())
      return require(values[0].kind == Kind::Cell || is_class(values[0]), values[0],
                     "expected a cell, such as @exception, or a class, such as bad_alloc");
    for (const Term &each : values)
      value(each);
  }

private:
  void verb(const Term &term, std::span<const Verb> verbs, const std::string &kind) const {
    const Verb *known = find(verbs, term.name);
    if (known == nullptr) {
      std::vector<std::string> names;
      for (const Verb &each : verbs)
        names.emplace_back(each.name);
      if (kind == "value")
        names.insert(names.end(), variables_.begin(), variables_.end());
      throw BadModel(term.start,
                     "no " + kind + " is named " + quoted(term) + nearest_names(term.name, names));
    }
    const size_t given = term.terms.size();
    const size_t bound = given < known->least ? known->least : known->most;
    const char *how = given < known->least ? "at least " : "at most ";
    require(given >= known->least && given <= known->most, term,
            quoted(term) + " takes " + (known->least == known->most ? "" : how) +
                std::to_string(bound) + (bound == 1 ? " argument" : " arguments") + ", not " +
                std::to_string(given));
  }

  void assignment(const Term &term) {
    const Term &target = term.terms[0];
    value(term.terms[1]);
    if (is_place(target))
      return value(target);
    require(is_bare_name(target), target, "expected a variable, a cell or a word to assign to");
    require(find(kValues, target.name) == nullptr, target, quoted(target) + " is not a variable");
    require(term.kind == Kind::Set, target, "a variable takes only '='");
    variables_.insert(target.name);
  }

  void value(const Term &term) const {
    require(term.kind != Kind::Rest || term.number >= 0, term, "'..' counts only from the front");
    if (term.kind == Kind::Name && !(term.terms.empty() && variables_.contains(term.name)))
      verb(term, kValues, "value");
    if (term.is("library_object") && !term.terms.empty())
      return require(is_class(term.terms[0]), term.terms[0], "expected a class of libstdc++'s");
    if (term.is("ios_member") || term.is("construct") || term.is("own_buffer")) {
      require(is_bare_name(term.terms[1]), term.terms[1], "expected a name of libstdc++'s");
      return value(term.terms[0]);
    }
    if (term.is("at"))
      require(is_place(term.terms[0]), term.terms[0], "expected a word, such as $0[1]");
    if (term.is("walk"))
      for (const Term &index : std::span(term.terms).subspan(1))
        require(is_integer(index) && index.number >= 0 && index.number <= INT32_MAX, index,
                "expected the index of a word");
    for (const Term &each : term.terms)
      value(each);
  }

  std::set<std::string_view> variables_{"result"};
};

} // namespace

void check_actions(const Actions &model) {
  Checker checker;
  for (const Term &action : model)
    checker.action(action);
}

} // namespace lfcpa

#include <boost/dynamic_bitset.hpp>
#include <tuple>

#include "gcc/writeback/refine.h"
#include "gcc/writeback/sites.h"

namespace lfcpa::writeback {
namespace {

constexpr size_t kMostGroups = 2000;

/// Slots with equal answers from both analyses.
struct Group {
  pt_solution gcc{};
  const Targets *targets = nullptr;
  bool of_call = false;
  /// GCC's set lists declarations and nothing else.
  bool declarations_only = false;
  pt_solution result{};
  /// The groups that it may overlap by both analyses, and the tokens that it holds.
  boost::dynamic_bitset<> may_meet;
  std::vector<size_t> tokens;
};

/// Leaves out `null`, which is GCC's knowledge about one name's value.
unsigned flags_of(const pt_solution &s) {
  unsigned flags = 0;
  for (const unsigned flag : std::initializer_list<unsigned>{
           s.anything, s.nonlocal, s.escaped, s.ipa_escaped, s.vars_contains_nonlocal,
           s.vars_contains_escaped, s.vars_contains_escaped_heap, s.vars_contains_restrict,
           s.vars_contains_interposable, versions::may_share_address(s)})
    flags = flags << 1 | flag;
  return flags;
}

bool lists_only(const pt_solution &solution, const DeclarationUids &globals,
                const DeclarationUids &locals) {
  if (solution.anything || solution.nonlocal || solution.escaped || solution.ipa_escaped ||
      !solution.vars)
    return false;
  unsigned uid = 0;
  bitmap_iterator iterator;
  EXECUTE_IF_SET_IN_BITMAP(solution.vars, 0, uid, iterator) {
    if (!globals.contains(uid) && !locals.contains(uid))
      return false;
  }
  return true;
}

/// The declarations in both sets, and the flags that GCC would give them.
pt_solution intersection(pt_solution &gcc, const Targets &targets) {
  pt_solution result{};
  result.vars = BITMAP_GGC_ALLOC();
  bool escapes = targets.nameless;
  for (tree declaration : targets.declarations) {
    if (!pt_solution_includes(&gcc, declaration))
      continue;
    bitmap_set_bit(result.vars, DECL_PT_UID(declaration));
    escapes |= pt_solution_includes(&cfun->gimple_df->escaped, declaration);
    if (is_global_var(declaration)) {
      result.vars_contains_nonlocal = 1;
      result.vars_contains_interposable |= !decl_binds_to_current_def_p(declaration);
    }
  }
  result.vars_contains_escaped =
      escapes && (gcc.anything || gcc.escaped || gcc.vars_contains_escaped);
  // Unlike `vars_contains_nonlocal`, this flag does not make the set meet any other.
  result.vars_contains_escaped_heap = targets.nameless && versions::outlives_function(gcc);
  // GCC's own sets have no number for a function, and only this flag keeps two of them equal.
  result.vars_contains_nonlocal |= targets.code && versions::outlives_function(gcc);
  // Two of our objects can have one address: equal literals, or a block and what `realloc` returns.
  if (targets.nameless)
    versions::set_may_share_address(result);
  return result;
}

bool share_object(const Targets &a, const Targets &b) {
  auto i = a.objects.begin(), j = b.objects.begin();
  while (i != a.objects.end() && j != b.objects.end() && *i != *j)
    ++(*i < *j ? i : j);
  return i != a.objects.end() && j != b.objects.end();
}

bool may_meet(Group &a, Group &b) {
  if ((a.targets && a.targets->objects.empty()) || (b.targets && b.targets->objects.empty()))
    return false;
  if (a.targets && b.targets && !share_object(*a.targets, *b.targets))
    return false;
  if ((a.targets || b.targets) && (a.declarations_only || b.declarations_only))
    return pt_solutions_intersect(&a.result, &b.result);
  // The locals of one activation, and globals, are met by name.
  if (a.targets && b.targets && !(a.targets->nameless && b.targets->nameless))
    return pt_solutions_intersect(&a.result, &b.result);
  return pt_solutions_intersect(&a.gcc, &b.gcc);
}

/// Covers the pairs that must meet with few tokens, each held by groups that all may meet.
class Tokens {
public:
  explicit Tokens(std::vector<Group> &groups) : groups_(groups) {}

  void join(size_t a, size_t b) {
    if (reuse(a, b) || reuse(b, a))
      return;
    tokens_.push_back({allocate_decl_uid(), boost::dynamic_bitset<>(groups_.size())});
    give(tokens_.size() - 1, a);
    give(tokens_.size() - 1, b);
  }

private:
  struct Token {
    int uid;
    boost::dynamic_bitset<> holders;
  };

  bool reuse(size_t holder, size_t other) {
    for (const size_t token : groups_[holder].tokens)
      if (tokens_[token].holders.is_subset_of(groups_[other].may_meet)) {
        give(token, other);
        return true;
      }
    return false;
  }

  void give(size_t token, size_t index) {
    Group &group = groups_[index];
    if (tokens_[token].holders.test_set(index))
      return;
    group.tokens.push_back(token);
    if (group.result.vars == group.gcc.vars) {
      group.result.vars = BITMAP_GGC_ALLOC();
      if (group.gcc.vars)
        bitmap_copy(group.result.vars, group.gcc.vars);
    }
    bitmap_set_bit(group.result.vars, tokens_[token].uid);
  }

  std::vector<Group> &groups_;
  std::vector<Token> tokens_;
};

void connect(std::vector<Group> &groups) {
  for (Group &group : groups)
    group.may_meet.resize(groups.size());
  for (size_t a = 0; a < groups.size(); ++a)
    for (size_t b = a; b < groups.size(); ++b)
      // GCC never compares the sets of two calls.
      groups[a].may_meet[b] = groups[b].may_meet[a] =
          (groups[a].of_call && groups[b].of_call) || may_meet(groups[a], groups[b]);

  Tokens tokens(groups);
  for (size_t a = 0; a < groups.size(); ++a) {
    Group &group = groups[a];
    if (!group.targets)
      continue;
    // GCC takes a set of one declaration for certain, so whatever else it holds must show.
    if (group.targets->nameless && !group.declarations_only && !group.of_call &&
        group.tokens.empty() && group.may_meet[a])
      tokens.join(a, a);
    for (size_t b = 0; b < groups.size(); ++b)
      if (group.may_meet[b] && !(group.of_call && groups[b].of_call) &&
          !pt_solutions_intersect(&group.result, &groups[b].result))
        tokens.join(a, b);
  }
}

} // namespace

RefinedSets refine(std::span<const Slot> slots, const DeclarationUids &globals) {
  std::vector<Group> groups;
  std::map<std::tuple<unsigned, bitmap, const Targets *, bool>, size_t> known;
  const auto group_of = [&](const Slot &slot, const Targets *targets) {
    const pt_solution &gcc = *slot.solution;
    const auto [entry, added] =
        known.try_emplace({flags_of(gcc), gcc.vars, targets, slot.of_call}, groups.size());
    if (added)
      groups.push_back({.gcc = gcc, .targets = targets, .of_call = slot.of_call});
    return entry->second;
  };
  std::vector<size_t> members;
  std::map<size_t, size_t> fallbacks;
  for (const Slot &slot : slots) {
    // What a `restrict` pointer's set lists is a promise, not the memory that it points to.
    const Targets *targets = slot.solution->vars_contains_restrict ? nullptr : slot.targets;
    members.push_back(group_of(slot, targets));
    if (targets && slot.of_call)
      fallbacks.try_emplace(members.back(), group_of(slot, nullptr));
  }
  if (groups.size() > kMostGroups)
    return {};

  DeclarationUids locals;
  for_each_declaration(cfun, [&](tree declaration) { locals.insert(DECL_PT_UID(declaration)); });
  for (Group &group : groups) {
    group.declarations_only = lists_only(group.gcc, globals, locals);
    group.result = group.targets ? intersection(group.gcc, *group.targets) : group.gcc;
  }
  connect(groups);

  RefinedSets refined;
  for (const Group &group : groups)
    if (group.targets)
      refined[group.result.vars].targets = group.targets;
  for (const auto &[group, fallback] : fallbacks)
    refined[groups[group].result.vars].fallback = groups[fallback].result;

  // Nothing below can fail, so the function never has half of the new sets.
  for (size_t i = 0; i < slots.size(); ++i) {
    const unsigned null = slots[i].solution->null;
    *slots[i].solution = groups[members[i]].result;
    slots[i].solution->null = null;
  }
  return refined;
}

} // namespace lfcpa::writeback

#include "stack/graph.h"

#include "ir/emit.h"
#include "ir/library/spelling.h"

#include <algorithm>
#include <boost/core/demangle.hpp>

namespace lfcpa::cli {
namespace {

/// The few instructions that GCC prints itself or calls behind its own back, and that call nothing.
std::optional<uint64_t> helper_bytes(const std::string &symbol) {
  constexpr std::pair<std::string_view, uint64_t> kHelpers[] = {{"__x86.get_pc_thunk.", 4},
                                                                {"__gnu_thumb1_case_", 8}};
  for (const auto &[prefix, bytes] : kHelpers)
    if (symbol.starts_with(prefix))
      return bytes;
  return {};
}

/// Without its parameters. `demangle` would take a short C name for a type.
std::string readable(const std::string &symbol) {
  const std::string text =
      symbol.starts_with("_Z") ? boost::core::demangle(symbol.c_str()) : symbol;
  return text.substr(0, text.find('(', 1));
}

StackGap gap_in_frame(FrameDoubt doubt, const std::string &name, Position position) {
  const std::string option = "--frame " + name + "=BYTES";
  if (doubt == FrameDoubt::Variable)
    return {GapKind::VariableFrame, name, position, name + " has a frame of variable size", option};
  if (doubt == FrameDoubt::Assembly)
    return {GapKind::Assembly, name, position,
            name + " has assembly that uses the stack or jumps through a register", option};
  return {GapKind::NoFrame, name, position, name + " has no frame size", option};
}

} // namespace

FrameGraph::FrameGraph(const FinalCode &code, CallSites &sites, const Solution &solution,
                       const Names &names, const StackBounds &bounds)
    : code_(code), sites_(sites), solution_(solution), program_(solution.program()), names_(names),
      bounds_(bounds), address_taken_(address_taken(program_)) {
  for (ObjectId id : program_.objects.ids())
    if (address_taken_[id] && program_.objects[id].kind == ObjectKind::Function)
      passed_on_.insert(program_.objects[id].symbol);
}

std::optional<uint64_t> FrameGraph::bound(const Bounds &bounds,
                                          const std::set<std::string> &names) {
  std::optional<uint64_t> largest;
  if (bounds.empty())
    return largest;
  asked_[&bounds].insert(names.begin(), names.end());
  for (const std::string &name : names)
    if (const auto found = bounds.find(name); found != bounds.end()) {
      used_.insert(&found->first);
      largest = std::max(largest.value_or(0), found->second);
    }
  return largest;
}

std::vector<std::string> FrameGraph::unused_bounds() const {
  std::vector<std::string> warnings;
  const auto check = [&](const Bounds &bounds, const std::string &option, const char *what) {
    const auto asked = asked_.find(&bounds);
    std::vector<std::string> known;
    if (asked != asked_.end())
      known.assign(asked->second.begin(), asked->second.end());
    for (const auto &[name, value] : bounds)
      if (!used_.contains(&name))
        warnings.push_back(option + ": '" + name + "' matches no " + what + " on any stack" +
                           nearest_names(name, known));
  };
  check(bounds_.frames, "--frame", "function");
  check(bounds_.recursion, "--recursion", "function");
  check(bounds_.calls, "--call", "call with an unknown target");
  return warnings;
}

std::vector<Position> FrameGraph::without_target() const {
  std::vector<Position> positions;
  for (const auto &[position, has_target] : has_target_)
    if (!has_target)
      positions.push_back(position);
  return positions;
}

std::set<std::string> FrameGraph::names_of(CodeId id) const {
  const std::string &symbol = code_[id].name.symbol;
  std::set<std::string> names{symbol, stem_of(symbol)};
  for (FunctionId function : code_.sources(id))
    names.insert(
        {names_.function(function), program_.objects[program_.functions[function].object].name});
  return names;
}

uint32_t FrameGraph::add_node(Label label, uint64_t bytes) {
  labels_.push_back(std::move(label));
  code_of_.emplace_back();
  nodes_.push_back({bytes});
  return static_cast<uint32_t>(nodes_.size() - 1);
}

FrameGraph::Run FrameGraph::in_any_context(CodeId id) const {
  Run run{id};
  for (FunctionId function : code_.sources(id))
    std::ranges::copy(solution_.contexts(function), std::back_inserter(run.contexts));
  return run;
}

uint32_t FrameGraph::node_of(Run run) {
  const CompiledFunction &compiled = code_[run.code];
  const std::set<std::string> names = bounds_.recursion.empty() && bounds_.frames.empty()
                                          ? std::set<std::string>()
                                          : names_of(run.code);
  // A bound counts the activations of a function in all its contexts together.
  const std::optional<uint64_t> most = bound(bounds_.recursion, names);
  if (most) {
    Run all = in_any_context(run.code);
    if (code_.folded(run.code))
      all.contexts.insert(all.contexts.end(), run.contexts.begin(), run.contexts.end());
    all.idle = run.idle && all.contexts.empty();
    run = std::move(all);
  }
  std::ranges::sort(run.contexts);
  run.contexts.erase(std::unique(run.contexts.begin(), run.contexts.end()), run.contexts.end());
  const auto [entry, fresh] = runs_.try_emplace(run, nodes_.size());
  if (!fresh)
    return entry->second;

  const std::string &symbol = compiled.name.symbol;
  Label label{.source = readable(stem_of(symbol))};
  for (FunctionId function : code_.sources(run.code))
    if (const Object &object = program_.objects[program_.functions[function].object];
        !label.position.file || stem_of(object.symbol) == stem_of(symbol)) {
      label.source = object.name.empty() ? label.source : stem_of(object.name);
      label.position = object.position;
    }
  label.name = label.source + symbol.substr(stem_of(symbol).size());
  const std::optional<uint64_t> given = bound(bounds_.frames, names);
  label.given = given > compiled.bytes;
  if (!given && compiled.doubt != FrameDoubt::None)
    label.gaps.push_back(gap_in_frame(compiled.doubt, label.source, label.position));
  const uint32_t node = add_node(std::move(label), std::max(given.value_or(0), compiled.bytes));
  nodes_[node].most = most.value_or(0);
  code_of_[node] = run.code;
  pending_.emplace_back(node, &entry->first);
  return node;
}

uint32_t FrameGraph::unrecorded(const std::string &symbol, const CallSite *site) {
  const Contexts callbacks = site ? site->callbacks : Contexts();
  const auto [entry, fresh] = unrecorded_.try_emplace({symbol, callbacks}, nodes_.size());
  if (!fresh)
    return entry->second;
  Label label{.name = readable(symbol), .source = readable(symbol)};
  std::set<std::string> names = code_.synonyms(symbol);
  names.insert(label.name);
  const std::optional<uint64_t> given = bound(bounds_.frames, names);
  label.given = given.has_value();
  if (!given && !helper_bytes(symbol))
    label.gaps.push_back(
        gap_in_frame(FrameDoubt::Unmeasured, label.name, site ? site->position : Position()));
  const uint32_t node =
      add_node(std::move(label), given.value_or(helper_bytes(symbol).value_or(0)));
  for (ContextId context : callbacks) {
    const CallSite callback{.indirect = true,
                            .target = program_.functions[sites_.source_of(context)].object,
                            .context = context};
    for (uint32_t target : targets_of(callback))
      link(node, target, false, &callback);
  }
  return node;
}

uint32_t FrameGraph::unknown_target(const std::string &caller, Position position) {
  const auto [entry, fresh] = unknown_.try_emplace({caller, position}, nodes_.size());
  if (!fresh)
    return entry->second;
  const std::string place = position.file ? names_.position(position) : caller;
  std::set<std::string> names{caller, place};
  if (position.file)
    names.insert(program_.files[position.file].path + ':' + std::to_string(position.line));
  const std::optional<uint64_t> given = bound(bounds_.calls, names);
  Label label{.name = "(unknown)", .given = given.has_value()};
  if (!given)
    label.gaps.push_back({GapKind::UnknownTarget, caller, position,
                          "a call in " + caller + " has an unknown target",
                          "--call " + place + "=BYTES"});
  return add_node(std::move(label), given.value_or(0));
}

std::vector<uint32_t> FrameGraph::targets_of(const CallSite &site) {
  if (site.target == kUnknown)
    return {unknown_target(names_.function(site.caller), site.position)};
  std::vector<uint32_t> targets;
  const Resolved resolved = code_.addressed(site.target);
  for (CodeId id : resolved.codes) {
    if (!code_.is_linked(id))
      continue;
    const bool solved = site.context && code_.runs(id, sites_.source_of(site.context));
    targets.push_back(node_of(solved ? Run{id, {site.context}} : in_any_context(id)));
  }
  if (resolved.unrecorded)
    targets.push_back(unrecorded(program_.objects[site.target].symbol, &site));
  return targets;
}

void FrameGraph::link(uint32_t from, uint32_t to, bool tail, const CallSite *site) {
  if (!linked_.emplace(from, to, tail).second)
    return;
  Via via;
  if (site) {
    const bool inlined = code_of_[from] && !code_.runs(code_of_[from], site->caller);
    via = {site->position, inlined ? site->caller : FunctionId(), site->indirect};
  }
  nodes_[from].edges.push_back({to, tail});
  labels_[from].calls.push_back(via);
}

FrameGraph::Sites FrameGraph::sites_of(const Run &run) {
  const std::set<FunctionId> &inlined = code_.inlined(run.code);
  Sites all;
  std::set<ContextId> seen(run.contexts.begin(), run.contexts.end());
  Contexts order = run.contexts;
  for (size_t next = 0; next < order.size(); ++next)
    for (const CallSite &site : sites_.in(order[next])) {
      all.push_back(&site);
      if (site.context && inlined.contains(sites_.source_of(site.context)) &&
          seen.insert(site.context).second)
        order.push_back(site.context);
    }
  return all;
}

/// Whether a call that the code has, but that none of `sites` makes, is one that does not happen in
/// this context: it is not reached, or is GCC's guess at the target of a pointer. `callee` is none
/// for a call through a register.
bool FrameGraph::explains_absence(const Run &run, const Sites &sites, CodeId callee) const {
  const std::set<FunctionId> &inlined = code_.inlined(run.code);
  const auto taken = [&](FunctionId id) { return address_taken_[program_.functions[id].object]; };
  const bool may_be_guess = !callee || std::ranges::any_of(code_.sources(callee), taken) ||
                            std::ranges::any_of(inlined, taken);
  return run.idle || std::ranges::any_of(sites, [&](const CallSite *site) {
           if (site->indirect)
             return may_be_guess;
           const FunctionId target = program_.objects[site->target].function;
           return !site->reached && target &&
                  (inlined.contains(target) || (callee && code_.runs(callee, target)));
         });
}

void FrameGraph::add_named_call(uint32_t node, const Run &run, const Sites &sites,
                                const CompiledCall &call) {
  const Resolved resolved = code_.called(run.code, call.symbol);
  const auto names_symbol = [&](const CallSite *site) {
    return site->target && program_.objects[site->target].symbol == call.symbol;
  };
  // The address of a function that the source only passes on is loaded too.
  if (call.form == CallForm::Loaded && std::ranges::none_of(sites, names_symbol) &&
      passed_on_.contains(call.symbol))
    return;
  const auto written = std::ranges::find_if(sites, names_symbol);
  const CallSite *named = written == sites.end() ? nullptr : *written;

  for (CodeId callee : resolved.codes) {
    std::vector<std::pair<ContextId, const CallSite *>> entered;
    for (const CallSite *site : sites)
      if (site->context && code_.runs(callee, sites_.source_of(site->context)))
        entered.emplace_back(site->context, site);
    // A part that was split off a function, or the body of an identical one, carries on its work.
    for (ContextId context : run.contexts)
      if (callee != run.code && code_.runs(callee, sites_.source_of(context)))
        entered.emplace_back(context, named);
    if (code_.folded(callee) && !entered.empty()) {
      Run together{callee};
      for (const auto &[context, site] : entered)
        together.contexts.push_back(context);
      link(node, node_of(together), call.tail, named ? named : entered.front().second);
    } else {
      for (const auto &[context, site] : entered)
        link(node, node_of({callee, {context}}), call.tail, site);
    }
    const bool helper = call.form != CallForm::Named;
    if (entered.empty() && !helper && explains_absence(run, sites, callee))
      link(node, node_of({callee, {}, true}), call.tail, named);
    else if (entered.empty() || helper)
      link(node, node_of(in_any_context(callee)), call.tail, named);
  }
  if (!resolved.unrecorded)
    return;
  for (const CallSite *site : sites)
    if (names_symbol(site))
      link(node, unrecorded(call.symbol, site), call.tail, site);
  if (!named)
    link(node, unrecorded(call.symbol, nullptr), call.tail, nullptr);
}

void FrameGraph::add_pointer_call(uint32_t node, const Run &run, const Sites &sites, bool tail) {
  for (const CallSite *site : sites) {
    if (!site->indirect || !site->reached)
      continue;
    has_target_[site->position] |= static_cast<bool>(site->target);
    if (site->target)
      for (uint32_t target : targets_of(*site))
        link(node, target, tail, site);
  }
  const bool long_call =
      std::ranges::count(code_[run.code].calls, CallForm::Loaded, &CompiledCall::form) != 0;
  if (!explains_absence(run, sites, {}) && !(long_call && !run.contexts.empty()))
    link(node, unknown_target(std::string(labels_[node].source), {}), tail, nullptr);
}

void FrameGraph::expand_pending() {
  while (!pending_.empty()) {
    const auto [node, run] = pending_.back();
    pending_.pop_back();
    const Sites sites = sites_of(*run);
    for (const CompiledCall &call : code_[run->code].calls) {
      if (call.form == CallForm::Pointer)
        add_pointer_call(node, *run, sites, call.tail);
      else
        add_named_call(node, *run, sites, call);
    }
    linked_.clear();
  }
}

std::vector<uint32_t> FrameGraph::enter(const CallSite &site) {
  std::vector<uint32_t> entered = targets_of(site);
  expand_pending();
  return entered;
}

std::vector<uint32_t> FrameGraph::enter(const std::string &symbol, const Contexts &callbacks) {
  const Resolved resolved = code_.named(symbol);
  std::vector<uint32_t> entered;
  for (CodeId id : resolved.codes)
    entered.push_back(node_of(in_any_context(id)));
  if (const CallSite site{.callbacks = callbacks}; resolved.unrecorded)
    entered.push_back(unrecorded(symbol, &site));
  expand_pending();
  return entered;
}

} // namespace lfcpa::cli

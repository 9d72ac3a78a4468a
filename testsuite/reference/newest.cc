// The newest block of a site: its cells, and the registers that still lead to it.
#include "reference/extractors.h"

namespace lfcpa::reference {
namespace {

template <class Test>
Contents aged_where(const Contents &set, const Test &test) {
  Contents left;
  for (Value value : set) {
    value.location.newest = value.location.newest && !test(value.location.object);
    left.insert(value);
  }
  return left;
}

} // namespace

Contents aged(const Contents &set) {
  return aged_where(set, [](ObjectId) { return true; });
}

Pairs Memory::as_read(Point use, Pairs pairs) const {
  if (premises_.places.newest_sites.empty())
    return pairs;
  for (auto &[holder, set] : pairs) {
    const bool all = premises_.places.aged.contains({use, holder.reg});
    const auto is_any_block = [&, &set = set](ObjectId site) {
      return all || std::ranges::any_of(set, [&](const Value &value) {
               return value.location.object == site && !value.location.newest;
             });
    };
    if (holder.reg)
      set = aged_where(set, is_any_block);
  }
  return pairs;
}

Pairs Memory::after_sites(Point point, Pairs pairs) const {
  if (premises_.places.newest_sites.empty())
    return pairs;
  std::set<ObjectId> sites;
  std::set<FunctionId> seen;
  for (std::vector<Point> pending{point}; !pending.empty();) {
    const Point at = pending.back();
    pending.pop_back();
    if (const Statement &statement = statement_at(program_, at); statement.op == Op::Allocate)
      sites.insert(statement.operands[0].object());
    if (const auto callees = premises_.calls.find(at); callees != premises_.calls.end())
      for (FunctionId callee : callees->second)
        if (seen.insert(callee).second)
          for_each_statement(program_, callee,
                             [&](Point each, const Statement &) { pending.push_back(each); });
  }
  for (auto &[holder, set] : pairs)
    set = aged_where(set, [&](ObjectId site) { return sites.contains(site); });
  return pairs;
}

void Memory::renew(ObjectId site, const Pairs &ain, const Holders &lout, Extractors &result) const {
  if (!premises_.places.newest_sites.contains(site))
    return;
  result.pointee = {Value{{.object = site, .newest = true}}};
  for (const Holder &older : cells(site)) {
    Holder newest = older;
    newest.cell.location.newest = true;
    add(result.def, Holders{older, newest});
    result.kill.insert(newest);
    if (lout.contains(older))
      result.ref.insert(newest);
    if (const auto held = ain.find(newest); held != ain.end())
      result.made[older] = held->second;
    result.made[newest] = {Value{{program_.objects[site].fill}}};
  }
}

} // namespace lfcpa::reference

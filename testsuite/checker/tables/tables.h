// Builds the tables of runtime/tables.h from the answers of several solutions.
#pragma once

#include "../runtime/tables.h"

#include <map>
#include <set>

#include "answers.h"

namespace lfcpa::checker {

class Tables {
public:
  /// `prepare` has added the objects from number `source_objects` on.
  Tables(const Solution &first, size_t source_objects, const std::vector<Unit> &units);

  /// `answers` has an entry for each site.
  void add_analysis(const std::string &name, const Solution &solution,
                    const std::vector<Answer> &answers);

  /// Lets the runtime follow the contexts of the analysis that was added last, and gives a site its
  /// set in one of them.
  void add_entries(const Solution &solution);
  void add_own_set(ContextId context, size_t site, const Answer &answer);

  /// By function and origin: the calls that allocate, have redirects or enter a context.
  const std::set<std::pair<FunctionId, uint32_t>> &listed_calls() const { return listed_calls_; }
  std::string bytes() const;

private:
  uint32_t add_text(const std::string &text);
  check_list add_list(const std::vector<uint32_t> &entries);
  uint32_t add_set(const Answer &answer);
  void add_unit(const Unit &unit);
  void add_calls(const Solution &solution, FunctionId function);
  void add_copied_locals(FunctionId copy, const std::vector<ObjectId> &originals,
                         std::vector<ObjectId> copies);

  const Program &program_;
  check_header header_{.by_context = CHECK_MAX_ANALYSES};
  std::vector<check_location> locations_;
  std::vector<check_set> sets_;
  std::vector<check_unit> units_;
  std::vector<check_site> sites_;
  std::vector<check_object> objects_;
  std::vector<check_call> calls_;
  std::vector<uint32_t> lists_;
  std::string text_;
  /// The flags that a set gets by holding each object.
  Table<ObjectId, uint32_t> flags_;
  /// What a library's allocators make when they are called through a pointer and have no copy.
  std::vector<uint32_t> shared_allocations_;
  std::map<Location, uint32_t> location_ids_;
  std::set<std::pair<FunctionId, uint32_t>> listed_calls_;
  /// The sets of the last analysis. A solution interns them, so equal ones mostly share an address.
  std::map<std::tuple<const Location *, size_t, bool, uint32_t>, uint32_t> set_ids_;
  using Rows = std::map<std::array<uint32_t, 3>, uint32_t>;
  Rows entries_;
  Rows own_sets_;
};

} // namespace lfcpa::checker

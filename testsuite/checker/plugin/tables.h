// Builds the tables of runtime/tables.h from the answers of several solutions.
#pragma once

#include "../runtime/tables.h"
#include "solver/solution.h"

#include <map>
#include <set>

#include "sites.h"

namespace lfcpa::checker {

/// A site's set in one solution: its locations, or else one of the flags for having none.
struct Answer {
  std::optional<Pointees> pointees;
  uint32_t absent = 0;
};

Answer answer(const Solution &solution, const Site &site);
Answer pre_analysis_answer(const Solution &solution, const Site &site);

class Tables {
public:
  /// `located` are the objects whose addresses the runtime gets.
  Tables(const Translation &translation, const std::vector<Site> &sites,
         const std::vector<ObjectId> &located);

  /// `answers` has an entry for each site.
  void add_analysis(const std::string &name, const Solution &solution,
                    const std::vector<Answer> &answers);

  /// Whether the call allocates or has redirects, in the function or in any copy of it.
  bool lists_call(FunctionId function, uint32_t origin) const {
    return listed_calls_.contains({function, origin});
  }
  bool unreached_somewhere(size_t site) const;
  std::string bytes(size_t statics) const;

private:
  uint32_t add_text(const std::string &text);
  check_list add_list(const std::vector<uint32_t> &entries);
  uint32_t add_set(const Answer &answer);
  void add_calls(FunctionId function);
  void add_copied_locals(FunctionId copy, const std::vector<ObjectId> &originals,
                         std::vector<ObjectId> copies);

  const Program &program_;
  check_header header_{};
  std::vector<check_location> locations_;
  std::vector<check_set> sets_;
  std::vector<check_site> sites_;
  std::vector<check_object> objects_;
  std::vector<check_call> calls_;
  std::vector<uint32_t> lists_;
  std::string text_;
  std::vector<bool> in_library_;
  std::map<Location, uint32_t> location_ids_;
  std::set<std::pair<FunctionId, uint32_t>> listed_calls_;
};

} // namespace lfcpa::checker

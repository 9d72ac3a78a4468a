// Asks a solution the questions that were posed, and writes the answers as records.
#pragma once

#include "answers/questions.h"
#include "answers/records.h"
#include "saved/store.h"

namespace lfcpa::cli {

/// The records that do not depend on a question, and take time to make.
struct Parts {
  bool calls = false;
  bool graph = false;
  bool accesses = false;
};

constexpr Parts kAllParts{true, true, true};

/// An imprecise set can hold every variable of the program, and thousands of calls can share it.
constexpr size_t kListedData = 16;

/// `solution` is that of the program after `pose`.
StoreWriter record_answers(const Loaded &loaded, const Posed &posed, const Solution &solution,
                           const Names &names, const std::vector<Note> &notes, Parts parts);

} // namespace lfcpa::cli

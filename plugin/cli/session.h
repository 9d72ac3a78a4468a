// Gets the answers that a command needs: the saved ones if they will do, and else by solving.
//
// The first question about a program is solved together with all that its source lines suggest,
// and the answers are saved. A later one that is not among them is solved alone.
#pragma once

#include "answers/answers.h"
#include "answers/record.h"
#include "cli/analysis.h"

#include <functional>

namespace lfcpa::cli {

/// A solve, for what needs more than its records.
class Solved {
public:
  Solved(const Setup &setup, const std::optional<Question> &question, bool everything);

  const Analysis &analysis() const { return analysis_; }
  const Posed &posed() const { return posed_; }
  StoreWriter record(Parts parts) const;

private:
  Analysis analysis_;
  Posed posed_;
};

Answers answers_from(std::string bytes);

/// Calls `use` until it returns true, which says that it has found its answer. It may be left by
/// `Damaged`, and so must write nothing.
void with_answers(const Setup &setup, const std::optional<Question> &question, Parts parts,
                  const std::function<bool(Answers &)> &use);

/// All that can be saved, even where it is not. With `anew`, saved answers are replaced.
Answers all_answers(const Setup &setup, bool anew);

} // namespace lfcpa::cli

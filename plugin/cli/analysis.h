// From the files that the user names to a solution.
#pragma once

#include "answers/records.h"
#include "elf/load.h"
#include "ir/prepare.h"

namespace lfcpa::cli {

/// What to analyse, and how. Whatever changes an answer must also be in `key_of`, in session.cc.
struct Setup {
  Input input;
  PrepareOptions prepare;
  SolverOptions solver;
  std::vector<std::string> source_roots;
  bool cache = true;
  bool stats = false;
  bool trace = false;
};

/// The program and its libraries.
std::vector<std::string> linked_files(const Input &input);

/// Where to look for the program's sources.
SourceSearch source_search(const Setup &setup);

/// A program on its way from the files to its solution. Each step tells the user its notes, and
/// throws a `Failure` for bad input.
class Analysis {
public:
  /// Reads and links.
  explicit Analysis(const Setup &setup);
  Analysis(const Analysis &) = delete;

  /// Statements can be added until `prepare`.
  Loaded &loaded() { return loaded_; }
  const Loaded &loaded() const { return loaded_; }
  void prepare();
  /// Registers to keep live can be added until `solve`.
  SolverOptions &options() { return setup_.solver; }
  void solve();

  const Solution &solution() const { return *solution_; }
  const Names &names() const { return *names_; }
  const std::vector<Note> &notes() const { return notes_; }

private:
  void note(const std::string &kind, const std::string &text);

  Setup setup_;
  Loaded loaded_;
  std::vector<Note> notes_;
  std::optional<Solution> solution_;
  std::optional<Names> names_;
};

} // namespace lfcpa::cli

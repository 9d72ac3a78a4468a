// The command's answers as text for people, and as JSON. docs/command.md shows both.
#pragma once

#include "cli/query.h"

namespace lfcpa::cli {

/// The `version` of each JSON document. Keys may be added without changing it.
constexpr int kJsonVersion = 1;

struct Style {
  /// Cut off no set and no list.
  bool all = false;
  /// Highlight for a terminal the calls with no target or with `unknown`.
  bool colour = false;
};

/// The source lines that an answer shows, and the files that it names.
class Quotes {
public:
  explicit Quotes(Sources &sources) : sources_(&sources) {}

  void mention(Position position);
  /// A line of output, after `indent`; empty if the file is gone or has changed.
  std::string line(Position position, const std::string &indent);
  /// About the mentioned files that have changed since the build; empty if none has.
  std::string warning(const Table<FileId, std::string> &file_names) const;

private:
  Sources *sources_;
  std::set<FileId> mentioned_;
};

std::string query_text(const Answers &records, const Question &question,
                       const std::vector<Answer> &answers, Style style, Quotes &quotes);
std::string accessors_text(const Answers &records, const PlaceAnswer &answer, bool writes,
                           Style style, Quotes &quotes);
std::string calls_text(Answers &records, Style style);

/// A document with only the keys that all have.
std::string empty_json(const char *command, const Loaded &loaded);
std::string query_json(const Answers &records, const Details &details,
                       const std::vector<Answer> &answers);
std::string accessors_json(const Answers &records, const PlaceAnswer &answer, bool writes);
std::string calls_json(Answers &records);
std::string callgraph_json(Answers &records);

/// `resolved`, `unknown`, `no target` or `not reached`.
std::string status_of(const Call &call);

} // namespace lfcpa::cli

// The requests that the language server answers, about one build of the program.
#pragma once

#include "answers/answers.h"
#include "lsp/documents.h"

namespace lfcpa::cli {

/// Each request takes its `params` and gives its `result`. It throws `Json::exception` if they are
/// malformed, and can throw `Damaged`.
class Features {
public:
  Features(Answers answers, SourceSearch search, const OpenTexts &open);
  Features(const Features &) = delete;

  Json hover(const Json &parameters);
  Json implementation(const Json &parameters);
  Json references(const Json &parameters);
  Json prepare_call_hierarchy(const Json &parameters);
  Json incoming_calls(const Json &parameters);
  Json outgoing_calls(const Json &parameters);

  const Overview &overview() const { return answers_.overview(); }
  Documents &documents() { return documents_; }

private:
  /// The expression under a cursor, and what is known of it.
  struct Subject {
    size_t begin = 0;
    size_t end = 0;
    std::vector<Found> found;
  };

  Subject subject(const Cursor &cursor, bool place);
  std::vector<Found> value_at(const Cursor &cursor, const std::string &key, size_t end);
  std::vector<Pointee> targets(const Cursor &cursor);
  bool same_file(Position position, FileId file) const;
  Json item(NodeId node, const std::string &detail);
  Json calls(const Json &parameters, bool incoming);

  Answers answers_;
  Documents documents_;
};

} // namespace lfcpa::cli

#include "cli/session.h"

#include "answers/accesses.h"
#include "messages/tell.h"
#include "saved/cache.h"

#include <sstream>

namespace lfcpa::cli {
namespace {

CacheKey key_of(const Setup &setup) {
  CacheKey key;
  for (const std::string &file : linked_files(setup.input))
    key.add_file("linked", file);
  for (const std::string &file : setup.prepare.model_files)
    key.add_file("models", file);
  for (const std::string &name : setup.prepare.allocators)
    key.add("allocator", name);
  for (const std::string &name : setup.prepare.interrupts)
    key.add("interrupt", name);
  key.add("closed", setup.input.closed ? "yes" : "no");
  key.add("types", std::to_string(static_cast<int>(setup.prepare.types)));
  key.add("model", std::to_string(static_cast<int>(setup.solver.model)));
  key.add("budget", setup.solver.budget ? std::to_string(*setup.solver.budget) : "default");
  return key;
}

void tell_notes(const Answers &answers) {
  for (const Note &note : answers.overview().notes)
    tell(note.kind, note.text);
}

Answers solve_and_save(const Setup &setup, const std::optional<Question> &question,
                       const Cache &cache, const CacheKey &key) {
  StoreWriter writer = Solved(setup, question, true).record(kAllParts);
  Cache::sign(key, writer);
  std::string bytes = writer.bytes();
  // A build that ran meanwhile would put one program's answers under the key of another.
  if (key_of(setup).text() == key.text())
    cache.save(key, bytes);
  return answers_from(std::move(bytes));
}

void use_fresh(Answers answers, const std::function<bool(Answers &)> &use) {
  if (!use(answers))
    throw std::logic_error("a question was solved, but has no answer");
}

} // namespace

Solved::Solved(const Setup &setup, const std::optional<Question> &question, bool everything)
    : analysis_(setup) {
  Loaded &loaded = analysis_.loaded();
  Sources sources(loaded.program.files, source_search(setup));
  posed_ = pose(loaded, setup.solver.model, sources, question, everything);
  analysis_.prepare();
  keep_live(loaded.program, posed_.watches);
  if (everything || (question && question->place))
    keep_accesses_live(loaded.program, analysis_.options());
  analysis_.solve();
}

StoreWriter Solved::record(Parts parts) const {
  return record_answers(analysis_.loaded(), posed_, analysis_.solution(), analysis_.names(),
                        analysis_.notes(), parts);
}

Answers answers_from(std::string bytes) {
  return Answers(Store(std::make_unique<std::istringstream>(std::move(bytes))));
}

void with_answers(const Setup &setup, const std::optional<Question> &question, Parts parts,
                  const std::function<bool(Answers &)> &use) {
  // The statistics are those of a solve for this question alone.
  if (setup.cache && !setup.stats && !setup.trace) {
    const Cache cache;
    const CacheKey key = key_of(setup);
    bool sound = false;
    try {
      if (std::optional<Store> store = cache.find(key)) {
        Answers saved(std::move(*store));
        if (use(saved))
          return tell_notes(saved);
        sound = true;
      }
    } catch (const Damaged &) {
      sound = false;
    }
    if (!sound && key.complete() && cache.writable())
      return use_fresh(solve_and_save(setup, question, cache, key), use);
  }
  use_fresh(answers_from(Solved(setup, question, false).record(parts).bytes()), use);
}

Answers all_answers(const Setup &setup, bool anew) {
  if (!setup.cache)
    return answers_from(Solved(setup, {}, true).record(kAllParts).bytes());
  const Cache cache;
  const CacheKey key = key_of(setup);
  try {
    if (std::optional<Store> store = anew ? std::nullopt : cache.find(key))
      return Answers(std::move(*store));
  } catch (const Damaged &) {
    return solve_and_save(setup, {}, cache, key);
  }
  return solve_and_save(setup, {}, cache, key);
}

} // namespace lfcpa::cli

// Copies a maker for one call, together with the makers and wrappers that it calls: its *family*.
//
// Callees come first, so a maker's own calls have their copies by the time that it is copied. Two
// allocations within it therefore stay two. The C++ library is copied only from the program's
// calls.
#include "ir/emit.h"
#include "ir/heap.h"
#include "ir/heap/makers.h"
#include "ir/origins.h"
#include "ir/wrappers/copier.h"

#include <algorithm>
#include <map>

namespace lfcpa {
namespace {

/// The most statements that are copied for one call: of the program's own makers, and of all. The
/// C++ library's containers take a dozen calls to get to `operator new`.
constexpr size_t kOwnStatements = 300;
constexpr size_t kAllStatements = 5000;
/// All copies together may have this many statements, and as many as the program.
constexpr size_t kFreeGrowth = 100'000;

class Separator {
public:
  explicit Separator(Program &program)
      : program_(program), order_(program), makers_(program, order_), copier_(program),
        reached_(possibly_reached(program)), calls_(reached_.size()) {
    for (FunctionId id : program.functions.ids()) {
      size_t &size = sizes_.emplace_back();
      each_statement(program.functions[id], [&](const Statement &statement) {
        size += is_added(statement) ? 0 : 1;
        for (FunctionId callee : known_callees(program, statement))
          calls_[callee] += reached_[id] ? 1 : 0;
      });
      allowance_ += reached_[id] ? size : 0;
    }
  }

  void run() {
    for (FunctionId id : order_.callees_first) {
      if (!reached_[id] || makers_[id].in_library || program_.functions[id].original)
        continue;
      std::vector<Point> sites;
      for_each_statement(program_, id, [&](Point at, const Statement &call) {
        if (call.op == Op::Call && call.operands[0].object() && !call.allocates)
          sites.push_back(at);
      });
      for (Point site : sites)
        for (FunctionId callee : known_callees(program_, statement_at(program_, site)))
          if (is_worth_copying(callee))
            copy_for(site, callee);
    }
  }

private:
  bool is_worth_copying(FunctionId callee) const {
    const Makers::Summary &summary = makers_[callee];
    return !program_.functions[callee].original && !program_.functions[callee].synthetic &&
           (summary.in_library ? summary.allocates : summary.is_maker && calls_[callee] > 1);
  }

  /// Empty if it is too large. Text in the program's own makers is left shared.
  std::vector<FunctionId> family(FunctionId root) const {
    const bool library = makers_[root].in_library;
    size_t all = 0;
    size_t own = 0;
    std::vector<FunctionId> members{root};
    for (size_t next = 0; next < members.size(); ++next) {
      all += sizes_[members[next]];
      own += library || makers_[members[next]].in_library ? 0 : sizes_[members[next]];
      if (all > std::min(allowance_, kAllStatements) || own > kOwnStatements)
        return {};
      each_statement(program_.functions[members[next]], [&](const Statement &call) {
        for (FunctionId callee : known_callees(program_, call))
          if ((library ? makers_[callee].allocates : makers_[callee].allocates_holder) &&
              std::ranges::count(members, callee) == 0)
            members.push_back(callee);
      });
    }
    return members;
  }

  /// The heap objects of one call, by those of the functions that were copied.
  struct Made {
    Position position;
    /// What the library makes for one call is one thing to its user.
    bool numbered;
    std::map<ObjectId, ObjectId> objects;
    std::map<std::pair<Position, uint32_t>, uint32_t> ordinals;
  };

  ObjectId own_object(ObjectId shared, Made &made) {
    const auto [entry, added] = made.objects.try_emplace(shared);
    if (!added)
      return entry->second;
    Object object = program_.objects[shared];
    const auto ordinal = made.ordinals.try_emplace({object.position, object.ordinal},
                                                   static_cast<uint32_t>(made.ordinals.size()));
    if (made.position.file) {
      object.position = made.position;
      object.ordinal = made.numbered ? ordinal.first->second + 1 : 1;
    }
    return entry->second = program_.objects.add(std::move(object));
  }

  /// Gives the allocations their objects, in the order in which the code makes them.
  void rename(FunctionId id, std::map<FunctionId, FunctionId> &pending, Made &made) {
    const auto copy = pending.extract(id);
    if (copy.empty())
      return;
    each_statement(program_.functions[copy.mapped()], [&](Statement &statement) {
      if (statement.op == Op::Allocate)
        statement.operands[0].index = own_object(statement.operands[0].object(), made).index;
      for (FunctionId callee : known_callees(program_, statement))
        rename(callee, pending, made);
    });
  }

  void copy_for(Point site, FunctionId root) {
    std::map<FunctionId, FunctionId> copies;
    for (FunctionId member : family(root)) {
      copies[member] = copier_.copy(member);
      makers_.add_copy(member);
      sizes_.add(sizes_[member]);
      allowance_ -= sizes_[member];
    }
    Statement &call = program_.functions[site.function].blocks[site.block].statements[site.index];
    Made made{call.position, !makers_[root].in_library};
    std::map<FunctionId, FunctionId> pending = copies;
    rename(root, pending, made);
    for (const auto &[member, copy] : copies)
      each_statement(program_.functions[copy],
                     [&](Statement &inner) { redirect(program_, inner, copies); });
    redirect(program_, call, copies);
  }

  Program &program_;
  CallOrder order_;
  Makers makers_;
  Copier copier_;
  Table<FunctionId, bool> reached_;
  Table<FunctionId, uint32_t> calls_;
  Table<FunctionId, size_t> sizes_;
  size_t allowance_ = kFreeGrowth;
};

} // namespace

void separate_makers(Program &program) { Separator(program).run(); }

} // namespace lfcpa

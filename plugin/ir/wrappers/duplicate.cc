#include "ir/wrappers/duplicate.h"

#include "ir/emit.h"
#include "ir/type_queries.h"
#include "ir/wrappers/copier.h"

#include <algorithm>
#include <bit>

namespace lfcpa {
namespace {

constexpr size_t kFreeGrowth = 100'000;
constexpr size_t kGrowthFactor = 2;

Statement &mutable_statement(Program &program, FunctionId function, Point at) {
  return program.functions[function].blocks[at.block].statements[at.index];
}

/// It hands out blocks in more than one way, so its sources are not just alternatives.
bool makes_several(const Wrapper &wrapper) {
  return wrapper.sources.size() > 1 &&
         std::popcount(wrapper.out_parameters) + (wrapper.returns_fresh ? 1 : 0) > 1;
}

class Duplicator {
public:
  Duplicator(Program &program, const Wrappers &wrappers)
      : program_(program), wrappers_(wrappers), originals_(program.functions.size()),
        copier_(program) {}

  void run() {
    for (const auto &sites : find_sites())
      for (Point site : sites)
        if (const FunctionId callee = direct_callee(program_, statement_at(program_, site));
            callee && makes_several(wrappers_[callee]))
          copy_apart(site, callee);
        else
          copy_for(site, statement_at(program_, site).position, 0);
    for (FunctionId id(originals_); id.index < program_.functions.size(); ++id.index)
      inherit_redirects(id);
  }

private:
  /// Direct calls, then indirect ones, whose copies may never run, then the sources of wrappers
  /// that can be entered without being copied.
  std::array<std::vector<Point>, 3> find_sites() {
    std::array<std::vector<Point>, 3> sites;
    for (FunctionId id : program_.functions.ids()) {
      const std::vector<Point> &sources = wrappers_[id].sources;
      const bool entry = program_.objects[program_.functions[id].object].exported ||
                         wrappers_.is_address_taken(id);
      for_each_statement(program_, id, [&](Point at, const Statement &call) {
        allowance_ += kGrowthFactor;
        if (call.op != Op::Call || call.allocates || wrappers_.reached_by(call).empty())
          return;
        if (std::ranges::count(sources, at) == 0)
          sites[call.operands[0].reg() ? 1 : 0].push_back(at);
        else if (entry)
          sites[2].push_back(at);
      });
    }
    return sites;
  }

  /// The type of the pointer in which the caller receives the object.
  TypeId receiver(Point site, const Wrapper &wrapper) const {
    const Statement &call = statement_at(program_, site);
    if (wrapper.returns_fresh && !call.results.empty())
      return program_.functions[site.function].registers[call.results.front()].type;
    const size_t operand = 1 + std::countr_zero(wrapper.out_parameters);
    if (operand >= call.operands.size())
      return {};
    const auto types = pointee_types(program_, site.function, call.operands[operand]);
    return types.empty() ? TypeId() : types.back();
  }

  /// The innermost pointer type that is more than a pointer to bytes. None if the caller's pointer
  /// is not to the start of the object.
  TypeId object_pointer(Point site, const std::vector<FunctionId> &family) const {
    if (std::ranges::any_of(family, [&](FunctionId id) { return wrappers_[id].shifts; }))
      return {};
    TypeId best = receiver(site, wrappers_[family.front()]);
    for (FunctionId id : family)
      for (Point source : wrappers_[id].sources)
        for (RegisterId result : statement_at(program_, source).results) {
          const TypeId pointer = program_.functions[id].registers[result].type;
          const TypeId target = target_type(program_, pointer);
          if (target &&
              (!target_type(program_, best) || is_kind(program_, target, TypeKind::Struct)))
            best = pointer;
        }
    return best;
  }

  /// A site has one object, or two if its memory can start both as `?` and as null.
  ObjectId site_object(std::vector<ObjectId> &made, ObjectId inner, Position position,
                       TypeId type) {
    const Object model = program_.objects[inner];
    for (ObjectId id : made)
      if (Object &object = program_.objects[id]; object.fill == model.fill) {
        object.size = object.size == model.size ? model.size : kEndless;
        object.alignment = std::min(object.alignment, model.alignment);
        return id;
      }
    made.push_back(program_.objects.add(model));
    program_.objects.back().position = position;
    program_.objects.back().type = type;
    return made.back();
  }

  /// Gives each source of a wrapper an object of its own.
  void copy_apart(Point site, FunctionId original) {
    if (wrappers_[original].statements > allowance_)
      return;
    allowance_ -= wrappers_[original].statements;
    const Position position = statement_at(program_, site).position;
    const FunctionId copy = copier_.copy(original);
    each_statement(program_.functions[copy], [](Statement &each) { each.redirects = {}; });
    uint32_t ordinal = 0;
    for (Point at : wrappers_[original].sources) {
      at.function = copy;
      ++ordinal;
      if (statement_at(program_, at).op == Op::Call) {
        copy_for(at, position, ordinal);
        continue;
      }
      Operand &block = mutable_statement(program_, copy, at).operands[0];
      std::vector<ObjectId> made;
      block.index =
          site_object(made, block.object(), position, program_.objects[block.object()].type).index;
      program_.objects.back().ordinal = ordinal;
    }
    mutable_statement(program_, site.function, site).redirects =
        program_.redirects.add({{original, copy}});
  }

  void copy_for(Point site, Position position, uint32_t ordinal) {
    const std::vector<FunctionId> family =
        wrappers_.closure(wrappers_.reached_by(statement_at(program_, site)),
                          std::min(allowance_, kStatementsPerSite));
    if (family.empty())
      return;
    const TypeId pointer = object_pointer(site, family);
    const TypeId type = target_type(program_, pointer);
    const RedirectId redirects = program_.redirects.add({});
    std::vector<ObjectId> made;
    for (FunctionId original : family) {
      allowance_ -= wrappers_[original].statements;
      const FunctionId copy = copier_.copy(original);
      each_statement(program_.functions[copy], [](Statement &each) { each.redirects = {}; });
      program_.redirects[redirects].push_back({original, copy});
      for (Point at : wrappers_[original].sources) {
        Statement &source = mutable_statement(program_, copy, at);
        if (source.op == Op::Call)
          source.redirects = redirects;
        else
          source.operands[0].index =
              site_object(made, source.operands[0].object(), position, type).index;
        // This lets `close_copies` cut a copy into the object by the caller's type.
        if (type && source.results.size() == 1 &&
            (source.op == Op::Allocate ||
             is_kind(program_, program_.functions[copy].registers[source.results[0]].type,
                     TypeKind::Pointer)))
          program_.functions[copy].registers[source.results[0]].type = pointer;
      }
    }
    for (ObjectId object : made)
      program_.objects[object].ordinal = ordinal;
    mutable_statement(program_, site.function, site).redirects = redirects;
  }

  /// A call that is not a source is one site, in the original and in all its copies.
  void inherit_redirects(FunctionId copy) {
    const FunctionId original = program_.functions[copy].original;
    for_each_statement(program_, original, [&](Point at, const Statement &statement) {
      if (RedirectId &own = mutable_statement(program_, copy, at).redirects; !own)
        own = statement.redirects;
    });
  }

  Program &program_;
  const Wrappers &wrappers_;
  size_t originals_;
  Copier copier_;
  size_t allowance_ = kFreeGrowth;
};

} // namespace

void duplicate_wrappers(Program &program, const Wrappers &wrappers) {
  Duplicator(program, wrappers).run();
}

} // namespace lfcpa

// An index of a program by the names that its source gives to memory, for following a value before
// any points-to set is known.
//
// A *place* is a variable, a member of all the structs of one type, or the elements of an array
// that such a place points to. `a->top = p` and `q = b->top` meet in the place `arena.top`.
#pragma once

#include "ir/program.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <map>
#include <memory>

namespace lfcpa {

using PlaceId = Id<struct PlaceTag>;

/// A statement, or one of its operands.
struct Mention {
  FunctionId function;
  const Statement *statement = nullptr;
  uint32_t operand = 0;

  const Statement *operator->() const { return statement; }
};

/// Valid until the program is changed. Each part of it is made when it is first asked for.
class Places {
public:
  /// Where a place is named in the whole program.
  struct Mentions {
    std::vector<Mention> loads;
    std::vector<Mention> stores;
    /// The operands that are its address, and the `Offset`s that compute it from a register.
    std::vector<Mention> addresses;
    /// The addresses that it starts with.
    std::vector<Operand> initial;
    /// The places that start with its address.
    std::vector<PlaceId> holders;
  };

  explicit Places(const Program &program);

  /// None for a parameter, and for a register that nothing defines.
  const Statement *definition(FunctionId function, RegisterId reg);
  const std::vector<Mention> &uses(FunctionId function, RegisterId reg);
  /// The library function whose model the statement is part of; empty for the program's own.
  std::string_view model_of(Mention site);
  /// The calls that name the function.
  const std::vector<Mention> &callers(FunctionId function);

  /// The place of a `Load`, a `Store` or an `Offset`; none if it has no name.
  PlaceId of(FunctionId function, const Statement &access);
  PlaceId of(ObjectId object, int64_t offset);
  /// The struct or union of a member; none for any other place.
  TypeId record(PlaceId place) const { return place ? places_[place].record : TypeId(); }
  /// The declared type of a member or a variable.
  TypeId type(PlaceId place) const { return place ? places_[place].type : TypeId(); }
  /// The other members of the same struct, with this one.
  std::vector<PlaceId> siblings(PlaceId member);
  const Mentions &mentions(PlaceId place);

private:
  struct Place {
    TypeId record;
    TypeId type;
    PlaceId elements;
  };
  struct Body {
    Table<RegisterId, const Statement *> definitions;
    Table<RegisterId, std::vector<Mention>> uses;
    std::map<uint32_t, ObjectId> models;
  };

  Body &body(FunctionId function);
  PlaceId member(TypeId record, const Member &member);
  PlaceId within(TypeId type, int64_t offset);
  bool is_address_of_record(Mention site);
  void index();
  void index(Mention site);

  const Program &program_;
  Table<PlaceId, Place> places_;
  /// Units name one struct by several ids, so members are told apart by names and layout.
  std::map<std::tuple<std::string_view, int64_t, std::string_view, int64_t>, PlaceId> members_;
  boost::unordered_flat_map<std::pair<TypeId, int64_t>, PlaceId> by_type_;
  Table<ObjectId, PlaceId> variables_;
  Table<FunctionId, std::unique_ptr<Body>> bodies_;
  std::map<PlaceId, Mentions> mentions_;
  Table<FunctionId, std::vector<Mention>> callers_;
};

} // namespace lfcpa

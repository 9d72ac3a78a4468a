// What all the functions of a translation share: files, types, and the objects for GCC's
// declarations and literals. Objects are made when first named.
#pragma once

#include <map>

#include "gcc/translate.h"
#include "gcc/translate/types.h"

namespace lfcpa {

class Unit {
public:
  Unit(Translation &result, const TranslateOptions &options);

  Translation &result() { return *result_; }
  Program &program() { return result_->program; }
  Types &types() { return types_; }
  const TranslateOptions &options() const { return options_; }
  int64_t pointer_size() const { return result_->program.pointer_size; }

  /// Where the source shows it: for code from a macro, where the macro was used.
  Position position(location_t location);

  /// Gives a function its id, with no body yet. Call it for all before anything names them.
  void declare(cgraph_node *node);

  /// The object of a declaration or label. An automatic variable belongs to `user`.
  ObjectId object(tree decl, FunctionId user = {});
  /// One object for each literal and position, although GCC may merge equal ones.
  ObjectId string(tree literal, Position position);
  ObjectId add(Object object, tree source = NULL_TREE);

  /// The cell in which a nested function finds its static chain.
  ObjectId chain_of(tree function);
  /// Where variadic arguments wait that are neither pointers nor pointer-sized integers.
  ObjectId variadic_numbers();

  /// Resolves the aliases, and translates the initialisers, of all objects named so far.
  void finish();

private:
  Object describe_local(tree decl, FunctionId user);
  Object describe_symbol(tree decl, symtab_node *node);
  Object pointer_cell(std::string name) const;
  FunctionId body_of(tree function) const;
  FileId file(const char *path);

  Translation *result_;
  TranslateOptions options_;
  Types types_;
  std::string directory_;
  boost::unordered_flat_map<const char *, FileId> files_by_address_;
  std::map<std::string, FileId> files_;
  /// Public symbols: GCC can have several declarations of one, such as a builtin and the user's.
  boost::unordered_flat_map<std::string, ObjectId> symbols_;
  std::map<std::pair<Position, std::string>, ObjectId> strings_;
  std::map<ObjectId, ObjectId> chains_;
  ObjectId variadic_numbers_;
};

/// What a pointer-typed integer constant is: null, a marker such as `SIG_IGN`, or an address.
Operand pointer_constant(const_tree constant);

/// Whether a declaration that is not defined here may be absent at run time, with address null.
bool may_be_absent(tree decl);

/// The initial contents of a static object, from its `DECL_INITIAL`.
std::vector<Initializer> translate_initializer(Unit &unit, const_tree variable, tree value,
                                               Position position);

} // namespace lfcpa

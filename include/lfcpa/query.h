// Points-to queries for other GCC plugins. Needs C++11 and no linking; docs/api.md has more.
//
// Derive from `Client` and `attach` it from a PLUGIN_START_UNIT callback. An answer holds until
// your pass or callback returns. A statement or SSA name that GCC has made or changed since the
// analysis gets `Status::Unknown`, never a stale answer.
#ifndef LFCPA_QUERY_H
#define LFCPA_QUERY_H

#include <dlfcn.h>

union tree_node;
struct gimple;

namespace lfcpa {
namespace query {

/// Changes with any change to the types below.
constexpr unsigned kVersion = 1;

template <class T>
struct List {
  const T *data;
  unsigned size;
  const T *begin() const { return data; }
  const T *end() const { return data + size; }
};

enum class Status {
  Exact,
  Approximated, ///< Sound, but from a fallback that may have made it larger.
  Dead,         ///< Nothing uses the pointer, so it has no set. See `Requests`.
  Unknown,      ///< The analysis has not seen this code, or failed.
};

enum class Kind {
  Variable,
  Function,
  Heap, ///< All objects of one allocation site, and the null that it may return.
  String,
  Null,
  Uninitialized,
  Outside,  ///< Memory outside the analysed code, and all that has escaped to there.
  Anything, ///< The one target of a dead or unknown answer.
};

struct Target {
  Kind kind;
  const char *name;       ///< As the probes print it: `main::s.next`, `heap@t.c:12`.
  tree_node *declaration; ///< Or null. It also stands for the copies that inlining makes.
  bool has_offset;        ///< False for an unknown index, and for a whole object.
  long long offset;       ///< In bytes.
};

/// Empty only if there is no target, as at a statement that is never reached.
struct Set {
  Status status;
  List<Target> targets;
};

/// Whether two pointers are the same address. `May` if the status is dead or unknown.
enum class Alias { No, May, Must };
struct AliasAnswer {
  Status status;
  Alias alias;
};

enum class Liveness { Live, Dead, Unknown };

/// One of the distinct inputs that a function is called with, or all of them together.
enum class Context : unsigned { All = ~0U };

/// A `pointer` is an SSA name, a constant address, or a pointer variable that lives in memory.
/// Its value is the one just before `at`, or for a name that `at` defines, the one it gets.
class Analysis {
public:
  virtual Set pointees(gimple *at, tree_node *pointer, Context = Context::All) = 0;
  virtual AliasAnswer alias(gimple *at, tree_node *a, tree_node *b, Context = Context::All) = 0;
  virtual Liveness liveness(gimple *at, tree_node *pointer, Context = Context::All) = 0;

  virtual Set callees(gimple *call, Context = Context::All) = 0;
  /// Whole objects, with data of any type, through all that the call calls.
  virtual Set reads(gimple *call, Context = Context::All) = 0;
  virtual Set writes(gimple *call, Context = Context::All) = 0;

  virtual List<Context> contexts(tree_node *function_decl) = 0;
  /// The contexts of its callees that a call enters.
  virtual List<Context> entered(gimple *call, Context = Context::All) = 0;

protected:
  ~Analysis() = default;
};

/// The analysis follows only pointers that are used. Ask here for others.
class Requests {
public:
  /// An SSA name; every SSA name of a variable; or every SSA name of a function.
  virtual void keep_live(tree_node *name_or_declaration) = 0;
  /// A variable in memory, at one statement. Without this its answer is approximated.
  virtual void keep_live(gimple *at, tree_node *variable) = 0;

protected:
  ~Requests() = default;
};

/// Both calls come from the pass `lfcpa`, with every body in SSA form. Neither may change code.
class Client {
public:
  virtual void before_solving(Requests &) {}
  /// Keep the reference to ask from later passes.
  virtual void after_solving(Analysis &) = 0;

protected:
  ~Client() = default;
};

/// `client` must live until GCC exits. Returns null, or the reason why it is not attached.
inline const char *attach(Client &client) {
  using Attach = const char *(*)(unsigned version, Client *);
  const auto entry = reinterpret_cast<Attach>(dlsym(RTLD_DEFAULT, "lfcpa_attach"));
  return entry ? entry(kVersion, &client) : "liblfcpa.so is not loaded";
}

} // namespace query
} // namespace lfcpa

#endif

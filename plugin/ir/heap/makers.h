// Finds makers: functions that hand their caller a new block which can hold pointers.
//
//   struct list *list_new (void)                 returns it
//   void list_add (struct list *l, void *data)   links it to an argument
//
// A function that also keeps the block, in a global or in a registry beside returning it, is its
// owner. All its blocks meet there anyway, so telling them apart would only make the sets larger.
//
// A maker is only ever copied, which is sound for any function, so all of this is heuristic.
#pragma once

#include "ir/heap/calls.h"

#include <array>

namespace lfcpa {

class Makers {
public:
  Makers(const Program &program, const CallOrder &order);

  /// Where values go in a function. Each of the first parameters has a bit, and so do new blocks.
  struct Summary {
    static constexpr size_t kParameters = 12;
    using Bits = uint16_t;

    Bits returned = 0;
    /// For each parameter and for new blocks, the parameters, blocks or globals that come to lead
    /// to them.
    std::array<Bits, kParameters + 1> stored_in{};
    /// It or the makers and wrappers that it calls allocate: anything, or what can hold pointers.
    bool allocates = false;
    bool allocates_holder = false;
    /// It puts an argument into a new block, or beside one.
    bool fills = false;
    bool is_maker = false;
    /// It is from the headers of the C++ library, where any function that allocates counts.
    bool in_library = false;
  };

  /// A copy that was made later has the summary of its source.
  const Summary &operator[](FunctionId id) const { return summaries_[id]; }
  void add_copy(FunctionId source) { summaries_.add(summaries_[source]); }

private:
  Table<FunctionId, Summary> summaries_;
};

} // namespace lfcpa

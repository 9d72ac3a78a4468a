// What the clients of the query API ask to be kept live.
//
// The solver has a set for each live register, but not for memory at each point. So a request for
// a variable in memory becomes a load of it, just before the statement, into a live register.
#pragma once

#include <lfcpa/query.h>

#include <span>

#include "gcc/writeback/sites.h"

namespace lfcpa::writeback {

/// For a function, a statement's origin and a variable: the register that was loaded.
using Watches = std::map<std::tuple<FunctionId, uint32_t, ObjectId>, RegisterId>;

struct Granted {
  Watches watches;
  /// The registers that count as live everywhere.
  std::set<std::pair<FunctionId, RegisterId>> kept;
};

/// Asks each client, and changes the program and the options to match.
Granted take_requests(std::span<query::Client *const> clients, Translation &translation,
                      SolverOptions &options);

} // namespace lfcpa::writeback

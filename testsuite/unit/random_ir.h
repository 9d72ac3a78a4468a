// Random programs in the text form of ir_text.h, and ways to make one smaller.
//
// A program is structured (branches, loops, handlers), so it is in SSA form by construction. Its
// data pointers mostly point to pointers, so that few stores stop control and most of it runs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lfcpa::test {

struct Features {
  /// What the reference solver has no rule for: unknown callees, exported names, threads and
  /// integer arithmetic.
  bool outside = false;
  /// Member accesses, firm objects and copies. Any member is used on any object.
  bool types = false;
};

/// The seed also picks which other features the program has, so that small mixes of them come up.
std::string random_ir(uint64_t seed, Features features = {});

/// The program with a run of statements or an edge left out, larger cuts first. A register that
/// loses its definition holds `?`, so each is a valid program.
std::vector<std::string> smaller_ir(const std::string &text);

} // namespace lfcpa::test

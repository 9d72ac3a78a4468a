// bench-analyse PROGRAM [types=ignore] [liveness=off] [models=FILE]
//
// Analyses a program that was built with `embed` as the `lfcpa` command does, but with no saved
// solution. It prints what that cost, before counting adds to it, and then the statistics.
#include "elf/load.h"
#include "ir/prepare.h"
#include "report/stats.h"

#include <cstdio>
#include <ctime>
#include <fstream>

namespace {

/// Not from `getrusage`, whose peak includes the process that started this one.
long peak_kilobytes() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  long kilobytes = 0;
  status >> kilobytes;
  return kilobytes;
}

void analyse(const std::string &path, std::span<char *> options) {
  lfcpa::PrepareOptions preparing;
  lfcpa::SolverOptions solving;
  for (const std::string option : options) {
    if (option == "types=ignore")
      preparing.types = lfcpa::TypeRules::Ignore;
    else if (option == "liveness=off")
      solving.liveness = false;
    else if (option.starts_with("models="))
      preparing.model_files.push_back(option.substr(option.find('=') + 1));
    else
      throw std::invalid_argument("unknown option " + option);
  }
  lfcpa::cli::Loaded loaded = lfcpa::cli::load({.path = path});
  lfcpa::prepare(loaded.program, preparing);
  const lfcpa::Solution solution = lfcpa::solve(loaded.program, solving);
  static_assert(CLOCKS_PER_SEC == 1'000'000);
  printf("cost: microseconds=%ld kilobytes=%ld\n", std::clock(), peak_kilobytes());
  printf("%s\n", lfcpa::statistics_line(solution).c_str());
}

} // namespace

int main(int argc, char **argv) {
  try {
    if (argc < 2)
      throw std::invalid_argument("no program was named");
    analyse(argv[1], {argv + 2, argv + argc});
    return 0;
  } catch (const std::exception &failure) {
    fprintf(stderr, "bench-analyse: %s\n", failure.what());
    return 1;
  }
}

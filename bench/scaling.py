"""How the analysis grows when a generated program grows tenfold in one dimension.

Every program moves pointers through memory and ends by dereferencing them, so that liveness cannot
discard the work. The sets stay small: a program whose answer is quadratic would measure that.
"""

from collections.abc import Callable, Iterator, Sequence
from statistics import fmean

from .measure import Analysis, Setup, analyse_at_link, progress
from .process import Cost, parallel
from .programs import Program, compile_program
from .sources import Unit
from .tables import Table, exact, ratio

PRELUDE = """#include <stdlib.h>
struct node { struct node *next; int *value; };
int a, b;
volatile int choice;
"""
# At -O0 the early optimizers do not shrink the program before the plugin sees it.
FLAGS = ["-O0", "-flto"]
GROUP = 50
MOST_ROUNDS = 3
GROWTH = 10


def calling_all(size: int) -> Iterator[str]:
    """A main that reaches f0, f1, ... through groups, so that no function grows with `size`."""
    starts = range(0, size, GROUP)
    for start in starts:
        calls = " + ".join(f"f{i}(n)" for i in range(start, min(start + GROUP, size)))
        yield f"int group{start}(struct node *n) {{ return {calls}; }}"
    yield "int main(void) { struct node n = {&n, &a}; int sum = 0;"
    yield from (f"  sum += group{start}(&n);" for start in starts)
    yield "  return sum; }"


def functions(size: int) -> Iterator[str]:
    for i in range(size):
        yield (f"int *g{i}; int f{i}(struct node *n) {{ int x = 0; struct node m = {{n, &x}};"
               f" g{i} = choice ? m.next->value : &b; n->value = g{i}; return *m.value + *g{i}; }}")
    yield from calling_all(size)


def statements(size: int) -> Iterator[str]:
    yield "int main(void) { int sum = 0; struct node n0 = {&n0, &a};"
    for i in range(1, size):
        yield (f"  struct node n{i} = {{&n{i - 1}, &b}};"
               f" if (choice) n{i}.value = n{i}.next->value; sum += *n{i}.value;")
    yield "  return sum; }"


def call_depth(size: int) -> Iterator[str]:
    yield "int *f0(struct node *n) { return n->value; }"
    for i in range(1, size):
        yield (f"int *f{i}(struct node *n) {{ struct node m = {{0, n->value}};"
               f" n->value = choice ? f{i - 1}(&m) : &b; return m.value; }}")
    yield f"int main(void) {{ struct node n = {{0, &a}}; return *f{size - 1}(&n) + *n.value; }}"


def heap_sites(size: int) -> Iterator[str]:
    for i in range(size):
        yield (f"struct node *h{i}; int f{i}(struct node *n) {{ h{i} = malloc(sizeof *n);"
               f" h{i}->next = n; h{i}->value = &b; return *h{i}->next->value + *h{i}->value; }}")
    yield from calling_all(size)


# At the smaller size the analysis takes some 20 MB, and so stands out from the few by which the
# peaks of GCC's own processes differ.
DIMENSIONS: dict[str, tuple[Callable[[int], Iterator[str]], int]] = {
    "functions": (functions, 2000),
    "statements in one function": (statements, 4000),
    "call depth": (call_depth, 2000),
    "heap sites": (heap_sites, 2000),
}


def generated(setup: Setup, generate: Callable[[int], Iterator[str]], size: int) -> Program:
    name = f"{generate.__name__}-{size}"
    source = setup.scratch / f"{name}.c"
    source.write_text(PRELUDE + "\n".join(generate(size)) + "\n")
    program = Program(name, (Unit(source),))
    compile_program(program, setup.scratch / name, FLAGS)
    return program


def measure(setup: Setup, dimension: str) -> list[Analysis]:
    """A round does as much work at one size as at the other. A single short run would often fall
    into a quiet moment of the machine, and a long one never."""
    def analyse(program: Program, times: int, flags: list[str]) -> Analysis:
        runs = [analyse_at_link(setup, program, setup.scratch / program.name, FLAGS + flags)
                for _ in range(times)]
        return Analysis(Cost(fmean(run.cost.seconds for run in runs),
                             fmean(run.cost.megabytes for run in runs)), runs[0].stats)

    def best(runs: Sequence[Analysis]) -> Analysis:
        return min(runs, key=lambda run: run.cost.seconds)

    progress(f"scaling: {dimension}")
    generate, size = DIMENSIONS[dimension]
    programs = [(generated(setup, generate, size), GROWTH),
                (generated(setup, generate, GROWTH * size), 1)]
    ways: list[list[str]] = [setup.ours("stats"), []]
    rounds = [[analyse(program, times, flags) for program, times in programs for flags in ways]
              for _ in range(min(setup.repeats, MOST_ROUNDS))]
    fastest = [best(runs) for runs in zip(*rounds)]
    return [Analysis(ours.cost - plain.cost, ours.stats)
            for ours, plain in zip(fastest[::2], fastest[1::2])]


def tables(setup: Setup) -> dict[str, Table]:
    results = parallel(lambda name: measure(setup, name), DIMENSIONS, setup.jobs)
    table = Table(["dimension", "size", "analysis alone", "at ten times the size", "time", "memory",
                   "functions exact, larger size"])
    for (dimension, (_, size)), (small, large) in zip(DIMENSIONS.items(), results):
        table.add(dimension, size, small.cost, large.cost,
                  ratio(large.cost.seconds, small.cost.seconds),
                  ratio(large.cost.megabytes, small.cost.megabytes), exact(large.stats))
    return {"scaling": table}

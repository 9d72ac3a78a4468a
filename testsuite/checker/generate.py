#!/usr/bin/python3
"""Writes a random C program that is heavy in pointers, calls, recursion and heap.

    generate.py SEED > program.c

Apart from the puns of puns.py, the programs are free of undefined behaviour by construction.
Every pointer but `node.maybe` is valid from the moment that its holder is made, expressions have
no side effects, and calls that can recurse burn fuel. No pointer dangles, because each belongs to
a region, and a cell only gets pointers that live at least as long as it does:

    GLOBAL   globals, main's locals, and what they reach
    CALLER   the parameters and the result, and what they reach: outlives this call
    LOCAL    this call's locals

A pointer to plain data may move to a shorter region. A pointer to pointers may not, since a
short-lived address could then be stored through it. The checksum depends on no address.
"""

import random
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum
from pathlib import Path

from puns import PUNS


class Region(IntEnum):
    GLOBAL = 0
    CALLER = 1
    LOCAL = 2


class Kind(Enum):
    """The pointer types, by their typedefs in prelude.inc."""

    DATA = "data_p"
    SLOT = "slot_p"
    ROW = "row_p"
    NODE = "node_p"
    PAIR = "pair_p"
    LINK = "link_p"
    CODE = "code_p"


@dataclass(frozen=True)
class Variable:
    name: str
    # A `Kind`'s pointer, or "int", "array", "node" or "pair".
    shape: Kind | str
    region: Region


MEMBERS = (
    "unsigned value",
    "unsigned numbers[4]",
    "unsigned flag : 3, mode : 7",
    "char text[5]",
    "data_p data",
    "data_p slots[4]",
    "data_p grid[2][4]",
    "slot_p slot",
    "node_p next",
    "node_p maybe",
    "node_p children[2]",
    "code_p code",
    "struct pair pair",
    "struct pair pairs[2]",
    "struct link link",
    "union cell cell",
)
HOLE = re.compile(r"<([=@]?\w+)>")
PARAMETERS = ((Kind.NODE, "n"), (Kind.SLOT, "s"), (Kind.DATA, "d"))
PUN_SHARE = 0.5
COMMON_KINDS = [Kind.DATA] * 4 + [Kind.NODE] * 3 + [Kind.SLOT] * 2 + list(Kind)


@dataclass(frozen=True)
class Features:
    jumps: bool
    # It hands pointers and control to assembly, so its sets may hold `unknown`.
    outside: bool
    # Only a few to a program: one that blurs its sets would hide the loss of another's pointee.
    puns: tuple[str, ...]

    @staticmethod
    def of(seed: int) -> "Features":
        puns = random.Random(seed).sample(list(PUNS), seed % 4)
        return Features(jumps=seed % 3 == 0, outside=seed % 5 == 0, puns=tuple(puns))


class Body:
    """Writes one function. Expressions are templates, whose holes `fill` expands.

    A hole is `<KIND>` for a pointer of that kind, `<=KIND>` for a cell that holds one,
    `<@shape>` for a variable, and `<2>` or `<4>` for an index below that bound.
    """

    CELLS = {
        Kind.DATA: "*<SLOT>;*<SLOT>;<ROW>[<4>];<@array>[<4>];<NODE>->data;<NODE>->slots[<4>];"
        "<NODE>->grid[<2>][<4>];<PAIR>->first;<NODE>->cell.pointer;<@pair>.first",
        Kind.SLOT: "<NODE>->slot",
        Kind.ROW: "",
        Kind.NODE: "<NODE>->next;<NODE>->next;<NODE>->children[<2>];<PAIR>->second",
        Kind.PAIR: "",
        Kind.LINK: "<LINK>->peer",
        Kind.CODE: "<NODE>->code",
    }
    VALUES = {
        Kind.DATA: "&<NODE>->value;&<NODE>->numbers[<4>];<NODE>->numbers + <4>;same(<DATA>);"
        "either(<DATA>, <DATA>);(data_p)<NODE>->cell.bits;UNTAG(TAG(<DATA>));"
        "pick(<2>, <DATA>, <DATA>);join(<DATA>, <NODE>).first;*(<ROW> + 3 - <4>)",
        Kind.SLOT: "<ROW> + <4>;&<NODE>->data;&<PAIR>->first;&<NODE>->slots[<4>]",
        Kind.ROW: "<NODE>->slots;<NODE>->grid[<2>]",
        Kind.NODE: "OWNER(<LINK>);follow(<NODE>, <4>);or_self(<NODE>);second_of(*<PAIR>)",
        Kind.PAIR: "&<NODE>->pair;&<NODE>->pairs[<2>];<NODE>->pairs + <2>",
        Kind.LINK: "&<NODE>->link",
        Kind.CODE: "table[<2>]",
    }
    LEAVES = {
        Kind.DATA: "&<@int>",
        Kind.SLOT: "&<@DATA>;&<@DATA>;&<@array>[<4>]",
        Kind.ROW: "<@array>;<NODE>->slots",
        Kind.NODE: "&<@node>",
        Kind.PAIR: "&<@pair>;&<NODE>->pair",
        Kind.LINK: "&<NODE>->link",
        Kind.CODE: "<function>",
    }
    UPDATES = (
        "*<PAIR> = *<PAIR>;",
        "*<NODE> = *<NODE>;",
        "{ struct pair t = join(<DATA>, <NODE>); *<PAIR> = t; }",
        "memmove(<PAIR>, <PAIR>, sizeof(struct pair));",
        "memmove(<ROW>, <ROW>, <4> * sizeof(data_p));",
        "copy_bytes(<SLOT>, <SLOT>, sizeof(data_p));",
        "copy_bytes(<NODE>, <NODE>, sizeof(struct node));",
        "memmove(<NODE>, <NODE>, (state >> 9 & 1) * sizeof(struct node));",
        "swap(<SLOT>, <SLOT>);",
        "put(<SLOT>, <DATA>);",
        "<NODE>->maybe = <NODE>;",
        "<NODE>->maybe = 0;",
        "<NODE>->cell.bits = (uintptr_t)<DATA>;",
        "{ data_p v = <DATA>; for (row_p p = <ROW>, e = p + <4>; p != e; p++) *p = v; }",
        "{ node_p p = <NODE>; for (int k = 0; k < 3; k++, p = p->next) use(*p->data); }",
        "{ data_p v = through_heap(<DATA>, <DATA>); <=DATA> = v; }",
        "{ data_p v[2 + (state & 1)]; v[0] = <DATA>; v[1] = <DATA>; <=DATA> = v[<2>]; }",
        "{ node_p p = <allocate>; init(p, <DATA>, <CODE>); <=NODE> = p; }",
        "{ node_p p = <allocate>; *p = *<NODE>; <=NODE> = p; }",
        "{ slot_p p = <allocate>; *p = <DATA>; <=SLOT> = p; }",
        "{ data_p p; allocate_data(&p); *p = state; <=DATA> = p; }",
    )
    OUTSIDE = ("if (burn()) HIDE(&callback)();",) * 4 + (
        "{ data_p v = HIDE(<DATA>); <=DATA> = v; }",
        "*HIDE(<SLOT>) = <DATA>;",
    )
    ALLOCATORS = (
        "malloc(sizeof *p)",
        "calloc(1, sizeof *p)",
        "xmalloc(sizeof *p)",
        "xzalloc(sizeof *p)",
        "allocator(sizeof *p)",
    )

    def __init__(self, rng: random.Random, features: Features, scope: list[Variable], index: int,
                 functions: int):
        self.rng = rng
        self.features = features
        self.puns = [PUNS[name] for name in features.puns]
        self.scope = list(scope)
        # Of this function; main's is -1, and its locals last as long as the globals.
        self.index = index
        self.functions = functions
        self.own = Region.GLOBAL if index < 0 else Region.LOCAL
        self.regions = [Region.GLOBAL] if index < 0 else [*Region, Region.CALLER]
        # Calls that burn no fuel go to later functions only, and are few.
        self.free_calls = 6 if index < 0 else 2

    def pick(self, plain: Sequence[str], punned: Sequence[str]) -> str:
        return self.rng.choice(punned if punned and self.rng.random() < PUN_SHARE else plain)

    def variable(self, shape: Kind | str, region: Region) -> str | None:
        names = [v.name for v in self.scope if v.shape == shape and v.region == region]
        return self.rng.choice(names) if names else None

    def fill(self, template: str, region: Region, depth: int) -> str | None:
        """No value if the template needs a variable that the region lacks."""
        text = ""
        rest = template
        while match := HOLE.search(rest):
            part = self.hole(match[1], region, depth)
            if part is None:
                return None
            text += rest[: match.start()] + part
            rest = rest[match.end():]
        return text + rest

    def hole(self, name: str, region: Region, depth: int) -> str | None:
        if name.isdigit():
            if self.rng.random() < 0.6:
                return str(self.rng.randrange(int(name)))
            return f"(state >> {self.rng.randrange(8, 28)} & {int(name) - 1})"
        if name == "function":
            return f"f{self.rng.randrange(self.functions)}"
        if name == "allocate":
            return self.pick(self.ALLOCATORS, [t for pun in self.puns for t in pun.allocators])
        if name == "@DATA" and region == Region.CALLER:
            return None  # The address of a parameter does not outlive the call.
        if name[0] == "@":
            return self.variable(Kind[name[1:]] if name.isupper() else name[1:], region)
        if name[0] == "=":
            return self.cell(Kind[name[1:]], region, depth)
        text = self.value(Kind[name], region, depth - 1)
        return text if text.isidentifier() else f"({text})"

    def choose(self, templates: str, region: Region, depth: int,
               puns: Sequence[str | None] = ()) -> str | None:
        punned = [template for each in puns if each for template in each.split(";")]
        return self.fill(self.pick(templates.split(";"), punned), region, depth) or None

    def cell(self, kind: Kind, region: Region, depth: int) -> str | None:
        if depth <= 0 or self.rng.random() < 0.4:
            return self.variable(kind, region)
        puns = [pun.cells.get(kind.name) for pun in self.puns]
        return self.choose(self.CELLS[kind], region, depth, puns)

    def value(self, kind: Kind, region: Region, depth: int) -> str:
        while True:
            source = region
            if kind in (Kind.DATA, Kind.CODE) and self.rng.random() < 0.3:
                source = Region(self.rng.randint(0, region))
            roll = self.rng.random()
            if roll < 0.55:
                text = self.cell(kind, source, depth)
            elif roll < 0.8 or depth <= 0:
                text = self.choose(self.LEAVES[kind], source, depth)
            else:
                puns = [pun.values.get(kind.name) for pun in self.puns]
                text = self.choose(self.VALUES[kind], source, depth, puns)
            if text:
                return text

    def sure(self, template: str, region: Region, depth: int = 2) -> str:
        for _ in range(1000):
            if text := self.fill(template, region, depth):
                return text
        raise AssertionError(f"nothing fits {template}")

    def call(self, region: Region, in_loop: bool) -> str:
        arguments = "<NODE>, <SLOT>, <DATA>"
        later = range(self.index + 1, self.functions)
        if later and self.free_calls and not in_loop and self.rng.random() < 0.6:
            self.free_calls -= 1
            guard, callee = "", f"f{self.rng.choice(later)}"
        else:
            guard, callee = "if (burn()) ", self.rng.choice(["<function>", "<CODE>", "<CODE>"])
        call = f"node_p r = {callee}({arguments});"
        if self.features.jumps and self.rng.random() < 0.3:
            call = f"node_p r = attempt({callee}, {arguments});"
        if self.rng.random() < 0.25:
            call = f"data_p was = borrowed; borrowed = <DATA>; {call} borrowed = was;"
        return self.sure(f"{guard}{{ {call} <=NODE> = r; }}", region)

    def block(self, count: int, nesting: int, in_loop: bool = False) -> list[str]:
        return ["  " + line for _ in range(count) for line in self.statement(nesting, in_loop)]

    def control(self, nesting: int, in_loop: bool) -> list[str]:
        def part(looping: bool = in_loop) -> list[str]:
            return self.block(self.rng.randint(1, 3), nesting + 1, looping)

        roll = self.rng.random()
        if roll < 0.3:
            return ["if (coin()) {", *part(), "} else {", *part(), "}"]
        if roll < 0.5:
            return ["if (coin()) {", *part(), "}"]
        if roll < 0.8:
            return [f"for (int i{nesting} = 0; i{nesting} < 3; i{nesting}++) {{", *part(True), "}"]
        if roll < 0.9 or self.index < 0:
            cases = ["case 0:;", *part(), "case 1:;", *part(), "  break;", "default:;", *part()]
            return ["switch (state >> 20 & 3) {", *cases, "}"]
        return ["if (coin()) {", *part(), self.sure("  return <NODE>;", Region.CALLER), "}"]

    def statement(self, nesting: int, in_loop: bool) -> list[str]:
        region = self.rng.choice(self.regions)
        roll = self.rng.random()
        if roll < 0.12 and nesting < 2:
            return self.control(nesting, in_loop)
        if roll < 0.26:
            return [self.call(region, in_loop)]
        if roll < 0.29 and self.features.jumps:
            return ["maybe_jump();"]
        if 0.29 < roll < 0.34 and self.features.outside:
            return [self.sure(self.rng.choice(self.OUTSIDE), region, 1)]
        if roll < 0.42:
            punned = [template for pun in self.puns for template in pun.updates]
            return [self.sure(self.pick(self.UPDATES, punned), region)]
        if roll < 0.72:
            kind = self.rng.choice(COMMON_KINDS).name
            assignment = self.fill(f"<={kind}> = <{kind}>;", region, 2)
            return [assignment] if assignment else self.statement(nesting, in_loop)
        reads = ["use(*<DATA>);"] * 4 + ["*<DATA> += state;", "use(<NODE>->value++);"]
        reads += ["<NODE>->mode = state;", "use(<NODE>->text[<4>]);", "use(*borrowed);"]
        return [self.sure(self.rng.choice(reads), region, 3)]

    def declare(self, shape: Kind | str, region: Region) -> str:
        name = f"v{len(self.scope)}"
        if isinstance(shape, Kind):
            template = f"{shape.value} {name} = <{shape.name}>;"
        else:
            template = {
                "int": "unsigned # = state;",
                "array": "data_p #[4] = {<DATA>, <DATA>, <DATA>, <DATA>};",
                "node": "struct node #; init(&#, <DATA>, <CODE>);",
                "pair": "struct pair # = {<DATA>, <NODE>};",
            }[shape].replace("#", name)
        text = self.sure(template, region, 1)
        self.scope.append(Variable(name, shape, region))
        return "  " + text

    def lines(self) -> list[str]:
        always: list[Kind | str] = ["int", "node", Kind.NODE, Kind.DATA]
        others: list[Kind | str] = [*COMMON_KINDS, "int", "array", "pair", "node"]
        lines = [self.declare(shape, self.own) for shape in always]
        for _ in range(self.rng.randint(1, 4)):
            shape = self.rng.choice(others)
            # The address of a data_p may be taken, so it holds what its own region does.
            outer = isinstance(shape, Kind) and shape != Kind.DATA
            lines.append(self.declare(shape, self.rng.choice(self.regions) if outer else self.own))
        return lines + self.block(self.rng.randint(6, 14), 0)


GLOBALS = """
static struct node first, second;
static data_p gd0 = &g0, gd1 = &first.value, ga[4] = {&g0, &g1, &g2, &second.numbers[2]};
static slot_p gs = &gd0;
static node_p gn0 = &first, gn1 = &second;
static struct pair gp = {&g1, &second};
static code_p gc = f0, table[2] = {f0, f1};
static inline void callback(void) { gn0 = gc(gn1, gs, gd1); }
"""
GLOBAL_SHAPES: dict[Kind | str, str] = {
    "int": "g0 g1 g2",
    "node": "first second",
    "array": "ga",
    "pair": "gp",
    Kind.DATA: "gd0 gd1",
    Kind.SLOT: "gs",
    Kind.NODE: "gn0 gn1",
    Kind.CODE: "gc",
}


def program(seed: int) -> str:
    rng = random.Random(seed)
    functions = rng.randint(2, 6)
    features = Features.of(seed)
    declared = [*MEMBERS, *(member for name in features.puns for member in PUNS[name].members)]
    members = " ".join(f"{member};" for member in rng.sample(declared, len(declared)))
    signature = "(" + ", ".join(f"{kind.value} {name}" for kind, name in PARAMETERS) + ")"
    scope = [
        Variable(name, shape, Region.GLOBAL)
        for shape, names in GLOBAL_SHAPES.items()
        for name in names.split()
    ]
    lines = [f"#define SEED {seed}u", f"#define MEMBERS {members}"]
    lines += [f"#define PUN_{name}" for name in features.puns]
    lines += [Path(__file__).with_name(name).read_text() for name in ("prelude.inc", "puns.inc")]
    lines += [f"static node_p f{index}{signature};" for index in range(functions)]
    lines.append(GLOBALS)
    parameters = [Variable(name, kind, Region.CALLER) for kind, name in PARAMETERS]
    for index in range(functions):
        body = Body(rng, features, scope + parameters, index, functions)
        lines += [f"static node_p f{index}{signature} {{", *body.lines()]
        lines += [body.sure("  return <NODE>;", Region.CALLER), "}", ""]
    main = Body(rng, features, scope, -1, functions)
    lines += ["int main(void) {", "  init(&first, &g0, f0);", "  init(&second, &g1, f1);"]
    lines += main.lines()
    for _ in range(2):
        lines.append("  " + main.call(Region.GLOBAL, in_loop=False))
        lines.append(main.sure("  use(*<DATA>);", Region.GLOBAL, 3))
    lines += ['  printf("checksum = %x\\n", sum);', "  return 0;", "}", ""]
    return "\n".join(lines)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not sys.argv[1].isdigit():
        sys.exit("usage: generate.py SEED")
    sys.stdout.write(program(int(sys.argv[1])))

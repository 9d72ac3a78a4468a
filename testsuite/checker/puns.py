"""The ways in which a generated program may look at memory through another type.

Each is legal in C or in GCC, or is common in real programs and named in docs/types.md, so
`types=trust` must lose no pointee to it. A family adds templates to those of generate.py, by the
name of the pointer kind; puns.inc has the C code that they use.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Pun:
    cells: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    updates: tuple[str, ...] = ()
    allocators: tuple[str, ...] = ()
    # Further members of `struct node`.
    members: tuple[str, ...] = ()


PUNS = {
    "common_start": Pun(
        values={
            "DATA": "head_of((struct start *)<PAIR>);through_start(<DATA>, <NODE>);"
            "through_variant(<DATA>, <NODE>)",
            "NODE": "tail_of((struct twin *)<PAIR>)",
        },
        updates=("set_head((struct start *)<PAIR>, <DATA>);",
                 "set_tail((struct twin *)<PAIR>, <NODE>);"),
    ),
    "unions": Pun(
        cells={"DATA": "<NODE>->cell.boxed.inner;<NODE>->cell.one[0];"
               "((union cell *)&<NODE>->cell.pointer)->boxed.inner"},
        values={"DATA": "(data_p)<NODE>->cell.any;through_union(<DATA>, <NODE>);"
                "unbox(<NODE>->cell);((union cell){.any = <DATA>}).pointer"},
        updates=("<NODE>->cell.any = <DATA>;", "<NODE>->cell = <NODE>->cell;",
                 "{ struct boxed b = {<DATA>}; <NODE>->cell.boxed = b; }"),
    ),
    "member_addresses": Pun(
        cells={"NODE": "*next_of(<NODE>);*pass_on(&<PAIR>->second);"
               "*pass_on(<NODE>->children + <2>)"},
        values={"SLOT": "(slot_p)(void *)&<NODE>->data;(slot_p)(uintptr_t)&<PAIR>->first;"
                "&<NODE>->pairs[<2>].first;&<NODE>->grid[<2>][<4>]"},
        updates=("{ node_p *p = &<NODE>->next; if (coin()) p = &(*p)->next; *p = <NODE>; }",
                 "{ struct { node_p *at; } h = {&<PAIR>->second}, *p = &h; *p->at = <NODE>; }"),
    ),
    "first_members": Pun(
        cells={"DATA": "*(slot_p)<PAIR>;*(slot_p)(void *)<NODE>->pairs",
               "NODE": "((pair_p)&<PAIR>->first)->second", "LINK": "*(link_p *)<LINK>"},
        values={"SLOT": "(slot_p)<PAIR>", "PAIR": "(pair_p)(slot_p)<PAIR>",
                "DATA": "through_base(<DATA>, <NODE>, <DATA>)"},
        updates=("{ struct derived *p = <allocate>; p->base = *<PAIR>; p->more = <DATA>;"
                 " <=SLOT> = (slot_p)p; <=DATA> = more_of((pair_p)p); }",),
    ),
    "containers": Pun(
        values={
            "NODE": "CONTAINER(&<NODE>->pair, struct node, pair);owner_of_data(&<NODE>->data);"
            "CONTAINER(&<NODE>->pairs[1].second, struct node, pairs[1].second);"
            "owner_of_value(&<NODE>->value)",
            "PAIR": "CONTAINER(&<PAIR>->second, struct pair, second);pair_of(&<PAIR>->second)",
        },
    ),
    "byte_offsets": Pun(
        cells={
            "DATA": "*(slot_p)((char *)<NODE> + OFFSET(struct node, data));"
            "*(slot_p)((char *)<NODE> + data_offsets[<4>]);"
            "*(slot_p)at(<NODE>, OFFSET(struct node, pair.first));"
            "*(slot_p)((char *)<ROW> + <4> * sizeof(data_p))",
            "NODE": "*(node_p *)((uintptr_t)<PAIR> + OFFSET(struct pair, second));"
            "*(node_p *)((char *)<NODE> + node_fields[<2>].offset)",
        },
        values={"PAIR": "(pair_p)((char *)<NODE> + OFFSET(struct node, pair))"},
    ),
    "void_pointers": Pun(
        values={"DATA": "(data_p)*(void **)<SLOT>;(data_p)load_any((void **)&<NODE>->data);"
                "(data_p)((void **)<PAIR>)[0]",
                "NODE": "(node_p)load_any((void **)&<NODE>->next);(node_p)((void **)<PAIR>)[1]"},
        updates=("*(void **)<SLOT> = <DATA>;", "store_any((void **)&<PAIR>->second, <NODE>);",
                 "store_any((void **)<ROW> + <4>, <DATA>);",
                 "{ node_p v; store_any((void **)&v, <NODE>); <=NODE> = v; }"),
    ),
    "may_alias": Pun(
        cells={"DATA": "((struct loose *)<PAIR>)->one", "NODE": "((struct loose *)<PAIR>)->two"},
        values={"DATA": "(data_p)*(loose_bits *)<SLOT>;(data_p)*(loose_text *)&<NODE>->data"},
        updates=("*(loose_bits *)<SLOT> = (uintptr_t)<DATA>;",
                 "*(loose_text *)&<NODE>->next = (char *)<NODE>;",
                 "copy_words(<PAIR>, <PAIR>, 2);"),
    ),
    "copies": Pun(
        values={"DATA": "through_bytes(<DATA>);through_realloc(<DATA>, <NODE>)"},
        updates=(
            "{ struct other t; memmove(&t, <PAIR>, sizeof t); <=DATA> = t.x; <=NODE> = t.y; }",
            "{ struct other t = {<DATA>, <NODE>}; memmove(<PAIR>, &t, sizeof t); }",
            "{ struct other t; copy_bytes(&t, <PAIR>, sizeof t); <=DATA> = t.x; }",
            "{ void *t[2]; memmove(t, <PAIR>, sizeof t); <=NODE> = t[1]; }",
            "{ char t[sizeof(struct pair)]; memmove(t, <PAIR>, sizeof t);"
            " copy_bytes(<PAIR>, t, sizeof t); }",
            "{ uintptr_t t; memmove(&t, <SLOT>, sizeof t); <=DATA> = (data_p)t; }",
            "memmove(&<NODE>->data, &<PAIR>->first, sizeof(data_p));",
            "swap_bytes(<PAIR>, <PAIR>, sizeof(struct pair));",
            "swap_bytes(&<NODE>->next, &<PAIR>->second, sizeof(node_p));",
            "{ pair_p p = duplicate(<PAIR>, sizeof *p); <=SLOT> = &p->first; }",
        ),
    ),
    "function_casts": Pun(
        values={"DATA": "(data_p)getters[<2>](<NODE>)"},
        updates=("visitors[<4>](<NODE>, <DATA>);",
                 "visit((visitor)set_first, <PAIR>, <DATA>);",
                 "visit((visitor)put, <SLOT>, <DATA>);",
                 "{ void (*any)(void) = (void (*)(void))<CODE>; <=CODE> = (code_p)any; }"),
    ),
    "pools": Pun(
        allocators=("from_arena(sizeof *p)", "from_chunk(sizeof *p)", "with_header(sizeof *p)"),
        updates=(
            "{ pair_p p = take_block(); *p = *<PAIR>; data_p v = p->first; give_block(p);"
            " struct turned *q = take_block(); q->data = v; <=DATA> = q->data; give_block(q); }",
            "{ struct turned *p = take_block(); p->node = <NODE>; <=NODE> = p->node;"
            " give_block(p); }",
            "{ pair_p p = take_block(); *p = *<PAIR>; <=SLOT> = &p->first; }",
        ),
    ),
    "byte_arrays": Pun(
        members=("_Alignas(8) unsigned char room[16]",),
        values={"DATA": "through_room(<DATA>, <NODE>)"},
        updates=(
            "{ pair_p p = (pair_p)<NODE>->room; p->first = <DATA>; <=DATA> = p->first; }",
            "{ struct turned *p = (void *)<NODE>->room; p->node = <NODE>; <=NODE> = p->node; }",
            "{ pair_p p = (pair_p)&scratch; *p = *<PAIR>; <=NODE> = p->second; }",
            "{ struct turned *p = (void *)scratch.bytes; p->data = <DATA>; <=DATA> = p->data; }",
        ),
    ),
}

"""Checks a JSON result: validate.py GLOB [EXPRESSION...]

The one file that matches must satisfy the schema, and its tables must agree with each other.
Each expression must be true. It sees the document's fields, and the functions of `helpers`.
"""

import glob
import json
import sys
from pathlib import Path

import jsonschema

SCHEMA = json.loads((Path(__file__).parents[3] / "docs" / "lfcpa.schema.json").read_text())


def names(document, pointer):
    return [document["locations"][i]["name"] for i in document["sets"][pointer["set"]]["locations"]]


def load(path):
    document = json.loads(Path(path).read_bytes().decode("utf-8"))
    jsonschema.validate(document, SCHEMA)
    counts = document["statistics"]
    assert counts["functions"] == len(document["functions"])
    assert counts["exact"] == sum(function["exact"] for function in document["functions"])
    assert counts["contexts"] == len(document["contexts"])
    assert counts["derefs"] == len(document["dereferences"])
    assert counts["icalls"] == sum(call["indirect"] for call in document["calls"])
    arguments = [pointer for context in document["contexts"] for pointer in context["arguments"]]
    for pointer in document["dereferences"] + document["calls"] + arguments:
        members = names(document, pointer)
        assert members == sorted(set(members)), members
        assert pointer.get("pointees") == (members if len(members) <= 16 else None)
    for location in document["locations"]:
        assert location["object"] < len(document["objects"])
    for function in document["functions"]:
        assert document["objects"][function["object"]]["name"] == function["name"]
        for context in function["contexts"]:
            assert document["contexts"][context]["function"] == function["name"]
    for context in document["contexts"]:
        for caller in context["callers"]:
            if caller["context"] is not None:
                assert document["contexts"][caller["context"]]["function"] == caller["function"]
    return document


def helpers(document):
    def at(rows, line):
        """By the pointer's spelling, its set on that line."""
        return {row["pointer"]: names(document, row) for row in rows
                if row["position"]["line"] == line}

    def named(rows, name):
        return next(row for row in rows if row["name"] == name)

    return {"at": at, "named": named}


def main(pattern, *conditions):
    (path,) = glob.glob(pattern)
    document = load(path)
    for condition in conditions:
        assert eval(condition, document | helpers(document)), condition


if __name__ == "__main__":
    main(*sys.argv[1:])

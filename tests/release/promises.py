"""Everything that programs and scripts may rely on, as one fact a line.

promises.txt holds the facts of every release. `test_promises.py` fails when one no longer holds,
and when a new one is not listed; run it with TVMOD_PROMISE=1 to list the new ones."""
import json
import re
import subprocess
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[2] / "include"


def declarations(source):
    """The top-level nodes of clang's syntax tree, with each unnamed type under its typedef."""
    tree = subprocess.run(["clang", "-xc", "-fsyntax-only", "-Xclang", "-ast-dump=json", "-I", INCLUDE,
                           "-"], input=source.encode(), stdout=subprocess.PIPE, check=True).stdout
    nodes = json.loads(tree)["inner"]
    for node, after in zip(nodes, nodes[1:] + [{}]):
        if node["kind"] == "RecordDecl" and "name" not in node and after.get("kind") == "TypedefDecl":
            node["name"] = after["name"]
        if node["kind"] == "EnumDecl":
            yield from node["inner"]
        yield node


def c_interface(folder):
    headers = sorted(INCLUDE.glob("tvmod/*.h"))
    source = "".join(f"#include <tvmod/{header.name}>\n" for header in headers)
    facts = {f"header {header.name}" for header in headers}
    prints = []
    for header in headers:
        facts |= {f"macro {name}" for name in re.findall(r"^#define (\w+)", header.read_text(), re.M)}
    for node in declarations(source):
        name, kind = node.get("name", ""), node["kind"]
        if not name.lower().startswith("tvmod_"):
            continue
        if kind == "FunctionDecl":
            facts.add(f"function {name}: {node['type']['qualType']}")
        elif kind == "TypedefDecl":
            facts.add(f"type {name}")
        elif kind == "EnumConstantDecl":
            prints.append(f'printf("constant {name} = %d\\n", {name});')
        elif kind == "RecordDecl" and "inner" in node:
            fields = [field for field in node["inner"] if field["kind"] == "FieldDecl"]
            grows = fields[0]["name"] == "size"
            prints.append(f'printf("{"grows" if grows else "fixed"} {name} %zu\\n", sizeof({name}));')
            prints += [f'printf("field {name}.{field["name"]} at %zu: {field["type"]["qualType"]}\\n",'
                       f' offsetof({name}, {field["name"]}));' for field in fields]
    program = f"{source}#include <stdio.h>\nint main(void) {{ {' '.join(prints)} }}"
    subprocess.run(["cc", "-xc", "-I", INCLUDE, "-", "-o", folder / "facts"], input=program.encode(),
                   check=True)
    return facts | set(subprocess.check_output([folder / "facts"], text=True).splitlines())


def command_line(output, path=()):
    """`output` runs tvmod with some words and returns what it printed."""
    text, command = output(*path, "--help"), " ".join(path)
    if re.match(r"Usage: tvmod (\w+ )?COMMAND ", text):
        names = re.findall(r"^  ([a-z]\w*)  ", text, re.M)
        return set().union(*(command_line(output, (*path, name)) for name in names))
    facts = set()
    for letter, name, value in re.findall(r"^  (?:(-\w), |    )(--[\w-]+)( \S+)?", text, re.M):
        facts.add(f"flag {command} {name}{' VALUE' if value else ''}")
        facts |= {f"flag {command} {letter} is {name}"} if letter else set()
        facts |= {f"choice {command} {name} {word}" for word in value.strip().split("|")
                  if "|" in value and not word.isupper()}
    return facts


def json_keys(label, value, path=""):
    if isinstance(value, dict):
        return set().union(*(json_keys(label, item, f"{path}.{key}") for key, item in value.items()))
    if isinstance(value, list):
        return {f"key {label} {path}[]"}.union(*(json_keys(label, item, f"{path}[]") for item in value))
    kind = {str: "text", bool: "boolean", type(None): "null"}.get(type(value), "number")
    return {f"key {label} {path}: {kind}"}


def broken(promised, facts):
    """A struct that may grow must do so past its old end, where no caller has stale padding."""
    problems = {f"gone or changed: {fact}" for fact in promised - facts if not fact.startswith("grows ")}
    for name, size in (fact.split()[1:] for fact in promised if fact.startswith("grows ")):
        problems |= {f"inside the released struct: {fact}" for fact in facts - promised
                     if (found := re.match(rf"field {name}\.\w+ at (\d+)", fact))
                     and int(found[1]) < int(size)}
    return sorted(problems)

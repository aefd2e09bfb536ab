"""The binary interface as lines of text. Run it to add what is new to baseline.txt.

A release may add lines and raise limits. Any other difference from the baseline breaks programs that were built for it.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

HEADER = Path(__file__).parents[2] / "include" / "rischan.h"
BASELINE = Path(__file__).with_name("baseline.txt")

# The array for a name in rischan_node_info pins this limit.
FIXED_LIMITS = {"RISCHAN_MAX_NAME_BYTES"}


def plain(declaration: str) -> str:
    """A declaration without tags and with one spacing."""
    return " ".join(re.sub(r"\b(struct|enum) ", "", declaration).replace("*", " * ").split())


def evaluate(header: str, expressions: list[str]) -> dict[str, str]:
    """What the C compiler makes of each integer expression."""
    lines = "".join(f'printf("%lld\\n", (long long)({expression}));\n' for expression in expressions)
    source = f"{header}\n#include <stdio.h>\nint main(void) {{\n{lines}}}\n"
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "values"
        compiler = os.environ.get("CC", "cc").split()
        subprocess.run([*compiler, "-std=c99", "-x", "c", "-", "-o", program], input=source, text=True, check=True)
        values = subprocess.run([program], capture_output=True, text=True, check=True).stdout.split()
    return dict(zip(expressions, values, strict=True))


def describe(header: str) -> dict[str, str]:
    """Each constant, type, struct, field and function, with what a built program or its source relies on."""
    code = re.sub(r"//.*", "", header)
    found: dict[str, str] = {}
    for name in re.findall(r"^(?:#define |    )(RISCHAN_\w+) \S", code, re.MULTILINE):
        found[f"constant {name}"] = f"<{name}>"
    for name in re.findall(r"^typedef (?:enum|struct) (\w+)", code, re.MULTILINE):
        found[f"type {name}"] = "declared"
    for kind, name in re.findall(r"^typedef (\w+) (\w+);", code, re.MULTILINE):
        found[f"type {name}"] = kind
    for name, body in re.findall(r"^typedef struct (\w+) \{(.*?)\}", code, re.MULTILINE | re.DOTALL):
        fields = re.findall(r"\s*([^;]+?)(\w+)((?:\[\w+\])*);", body)
        grows = fields[0][1] == "size" or f"{name.removeprefix('rischan_')}_size," in code
        found[f"{'growing' if grows else 'fixed'} struct {name}"] = f"<sizeof({name})>"
        for kind, field, lengths in fields:
            found[f"field {name}.{field}"] = f"{plain(kind)}{lengths} at <offsetof({name}, {field})>"
    for result, name, parameters in re.findall(r"^(\w[\w *]*?)\b(rischan_\w+)\(([^;]*)\);", code, re.MULTILINE):
        found[f"function {name}"] = f"{plain(result)} ({plain(parameters)})"
    values = evaluate(header, re.findall(r"<(.*?)>", " ".join(found.values())))
    return {key: re.sub(r"<(.*?)>", lambda match: values[match[1]], text) for key, text in found.items()}


def breaks(baseline: dict[str, str], present: dict[str, str]) -> list[str]:
    """The ways in which `present` fails a program that was built for `baseline`."""
    faults = []
    for key, was in baseline.items():
        now, name = present.get(key, "nothing"), key.split()[-1]
        may_rise = key.startswith("growing") or (name.startswith("RISCHAN_MAX_") and name not in FIXED_LIMITS)
        if now != was and not (may_rise and now.isdigit() and int(now) > int(was)):
            faults.append(f"{key} was {was}, and is {now}")
    for key in present.keys() - baseline.keys():
        owner = key.removeprefix("field ").split(".")[0]
        size = baseline.get(f"growing struct {owner}", baseline.get(f"fixed struct {owner}"))
        # An older program leaves its padding unset, so a field there would read rubbish.
        if size and int(present[key].split()[-1]) < int(size):
            faults.append(f"{key} is new, but lies within the {size} bytes that the struct had")
    return faults


def read_baseline() -> dict[str, str]:
    return dict(line.split(": ", 1) for line in BASELINE.read_text().splitlines())


if __name__ == "__main__":
    interface = describe(HEADER.read_text())
    if faults := breaks(read_baseline(), interface):
        sys.exit("\n".join(faults))
    BASELINE.write_text("".join(f"{key}: {text}\n" for key, text in interface.items()))

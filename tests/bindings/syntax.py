"""Refuses the syntax and functions in .m files that only Octave has, or only MATLAB, and that miss_hit lets pass."""

import re
import sys
from pathlib import Path

# A quote after a value transposes it. Any other starts a text.
TEXT_OR_COMMENT = re.compile(r"""(?<![\w)\]}.'])'(?:[^']|'')*'|%.*|\.\.\..*""")
HANDLE_PARAMETERS = re.compile(r"@\([^)]*\)|\.\(\w+(?:\{\w+\})?\)")

OCTAVE_WORDS = (
    "endif endfor endwhile endswitch endfunction endclassdef endmethods endproperties end_try_catch unwind_protect "
    "end_unwind_protect do until printf puts fputs fdisp fflush stdout stderr print_usage ifelse merge nthargout "
    "postpad prepad numfields isargout is_function_handle ostrsplit substr sumsq toupper tolower vec lookup NA"
)
MATLAB_WORDS = "arguments string contains isvalid convertStringsToChars tiledlayout nexttile mustBeNumeric"
RULES = {
    "is only Octave's": rf"""(?<![\w.])(?:{"|".join(OCTAVE_WORDS.split())})\b|(?<![\w.])(?:rows|columns)\(""",
    "is only MATLAB's": rf"""(?<![\w.])(?:{"|".join(MATLAB_WORDS.split())})\b""",
    "is an operator of Octave's": r"[-+*/^|&]=|\+\+|--|\*\*|[!#]",
    "is a string in MATLAB but char in Octave": '"',
    "indexes a result": r"[)\]'][({]",
}
# Each rule must catch its own.
SAMPLES = ["endif", "printf('a')", "n = rows(x)", "isvalid(x)", "y += x", "x != 1", 'x = "a"', "size(x)(1)", "x'(1)"]
INNOCENT = ["x = a' + b'; % endif", "f('it''s += \"a\"')", "node.rows(1)", "f = @(x)(x + 1)", "s.(name)(1) = x >= 1"]


def faults(line: str) -> list[str]:
    code = HANDLE_PARAMETERS.sub(".name", TEXT_OR_COMMENT.sub(" ", line))
    return [f"{found} {reason}" for reason, rule in RULES.items() for found in re.findall(rule, code)]


def main() -> None:
    assert all(map(faults, SAMPLES)) and not any(map(faults, INNOCENT))
    found = [
        f"{path}:{number}: {fault}"
        for path in sys.argv[1:]
        for number, line in enumerate(Path(path).read_text(encoding="ascii").splitlines(), 1)
        for fault in faults(line)
    ]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()

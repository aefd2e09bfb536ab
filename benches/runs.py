"""Runs benchmark programs. Each prints lines of a name, a value and a peak of memory."""

import os
import subprocess


def run(command: list[str]) -> list[tuple[str, float, int]]:
    # Some machines pin OpenBLAS to an old, slow kernel.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    environment |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    output = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [(name, float(value), int(peak)) for name, value, peak in map(str.split, output.splitlines())]


def verdict(ratio: float, target: str) -> str:
    if not target:
        return ""
    bound = float(target.split()[-1])
    return f"{target}: {'met' if (ratio >= bound if 'least' in target else ratio <= bound) else 'MISSED'}"

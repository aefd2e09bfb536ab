"""Compares `rischan calibrate` with 3GPP's calibration curves: compare.py COMMAND calibration.csv

It prints a line for each curve, and fails if one that has a tolerance is outside it. docs/calibration.md explains both.
"""

import csv
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from os import cpu_count
from typing import NamedTuple

RANGE_MARGIN_DB = 0.5
MEDIAN_TOLERANCES_DB = {"coupling_gain_db": 2.0}
OTHER_MEDIAN_TOLERANCE_DB = 1.5
SPREAD_TOLERANCE = 0.10
PEER = "peer_sionna_v16"


class Setup(NamedTuple):
    source: str
    scenario: str
    isd_m: str
    fc_ghz: str
    config: str


class Point(NamedTuple):
    value: float
    low: float | None
    high: float | None


Curves = dict[str, dict[int, Point]]


@dataclass(frozen=True)
class Verdict:
    text: str
    # None where a curve is only reported.
    passed: bool | None


def read_reference(path: str) -> dict[Setup, Curves]:
    setups: dict[Setup, Curves] = defaultdict(lambda: defaultdict(dict))
    with open(path, newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            setup = Setup(row["set"], row["scenario"], row["isd_m"], row["fc_ghz"], row["bs_config"])
            low, high = (float(row[key]) if row[key] else None for key in ("company_min", "company_max"))
            setups[setup][row["metric"]][int(row["percentile"])] = Point(float(row["value"]), low, high)
    return setups


def arguments(setup: Setup) -> list[str] | None:
    """The command's flags for a set-up, unless it has none."""
    if setup.config == "3" or setup.isd_m == "1732":
        return None
    flags = ["--environment", setup.scenario, "--carrier-hz", f"{setup.fc_ghz}e9", "--threads", "1"]
    flags += ["--tables", "V19" if "2025" in setup.source else "V17"]
    if setup.source.startswith("large_scale"):
        return [*flags, "--level", "large-scale", "--users", "40000"]
    if setup.source == "inf_2019":
        return [*flags, "--level", "full", "--users", "4000"]
    if setup.source == PEER:
        return [*flags, "--level", "full", "--config", "1", "--circular-spreads", "--users", "2000"]
    return [*flags, "--level", "full", "--config", setup.config, "--users", "2000"]


def calibrate(command: str, flags: list[str]) -> dict[str, dict[int, float]]:
    printed = subprocess.run([command, "calibrate", *flags], check=True, stdout=subprocess.PIPE, text=True).stdout
    curves: dict[str, dict[int, float]] = defaultdict(dict)
    for row in csv.DictReader(printed.splitlines()):
        curves[row["metric"]][int(row["percentile"])] = float(row["value"])
    return curves


def against_range(ours: dict[int, float], theirs: dict[int, Point], binding: bool) -> Verdict:
    outside_db = 0.0
    for percent, (_, low, high) in theirs.items():
        assert low is not None and high is not None
        outside_db = max(outside_db, low - ours[percent], ours[percent] - high)
    furthest_db = max((ours[percent] - point.value for percent, point in theirs.items()), key=abs)
    text = f"{furthest_db:+.2f} dB from the mean at most, {outside_db:.2f} dB outside the range"
    return Verdict(text, outside_db <= RANGE_MARGIN_DB if binding else None)


def against_median(metric: str, ours: float, theirs: float, binding: bool) -> Verdict:
    if metric.endswith("_db"):
        error, tolerance = ours - theirs, MEDIAN_TOLERANCES_DB.get(metric, OTHER_MEDIAN_TOLERANCE_DB)
        text = f"{error:+.2f} dB"
    else:
        error, tolerance = ours / theirs - 1, SPREAD_TOLERANCE
        text = f"{error:+.1%}"
    return Verdict(f"median {ours:.2f} against {theirs:.2f}: {text}", abs(error) <= tolerance if binding else None)


def is_binding(setup: Setup, metric: str) -> bool:
    """The office's spreads have changed since the 2016 curves, so the peer's stand in for those."""
    office_spread = setup.scenario == "InH" and not metric.endswith("_db")
    return office_spread if setup.source == PEER else setup.source.endswith("2016") and not office_spread


def verdicts(setup: Setup, ours: dict[str, dict[int, float]], theirs: Curves) -> Iterator[tuple[str, Verdict]]:
    for metric, points in theirs.items():
        if setup.source.startswith("large_scale"):
            yield metric, against_range(ours[metric], points, is_binding(setup, metric))
        else:
            yield metric, against_median(metric, ours[metric][50], points[50].value, is_binding(setup, metric))


def main(command: str, reference: str) -> int:
    curves = read_reference(reference)
    runs = {setup: flags for setup in curves if (flags := arguments(setup))}
    outcomes: list[bool | None] = []
    with ThreadPoolExecutor(cpu_count()) as pool:
        for setup, ours in zip(runs, pool.map(lambda flags: calibrate(command, flags), runs.values())):
            for metric, verdict in verdicts(setup, ours, curves[setup]):
                word = {True: "ok", False: "MISS", None: "info"}[verdict.passed]
                place = f"{setup.source} {setup.scenario} {setup.fc_ghz} GHz {setup.config}"
                print(f"{word:5}{place:42}{metric:18}{verdict.text}", flush=True)
                outcomes.append(verdict.passed)
    print(f"{outcomes.count(True)} curves agree, {outcomes.count(False)} miss, {outcomes.count(None)} are only reported")
    return int(False in outcomes or True not in outcomes)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))

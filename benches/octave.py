"""Times cascade16 from C and from Octave in turn, and prints the ratios: octave.py FOLDER_OF_PROGRAMS

Other work on the host slows an interpreter more than it slows C, so the ratio depends on that load. Every link is timed
singly. Each seed's least time shows the undisturbed cost, and its median time the cost under the load that there was.
"""

import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean, median

from runs import run, verdict

PASSES = 100
# The first is what the others are divided by.
TARGETS = {"cascade16-singly": "", "octave-draw-taps": "at most 1.3", "octave-channel": ""}


def main() -> None:
    c = [f"{sys.argv[1]}/bench", "cascade16-singly"]
    octave = ["octave-cli", "-qH", str(Path(__file__).with_suffix(".m"))]
    times_s: dict[str, dict[str, list[float]]] = {way: defaultdict(list) for way in TARGETS}
    for command in PASSES * [c, octave]:
        for name, time_s, _ in run(command):
            way, _slash, seed = name.partition("/")
            if seed:
                times_s[way][seed].append(time_s)

    least_s = {way: mean(map(min, seeds.values())) for way, seeds in times_s.items()}
    median_s = {way: mean(map(median, seeds.values())) for way, seeds in times_s.items()}
    print(f"{'':<20}{'median':>10}{'ratio':>8}{'least':>12}{'ratio':>8}")
    for way, target in TARGETS.items():
        loaded, undisturbed = (table[way] / table["cascade16-singly"] for table in (median_s, least_s))
        print(
            f"{way:<20}{median_s[way] * 1e3:>7.3f} ms{loaded:>8.2f}{least_s[way] * 1e3:>9.3f} ms{undisturbed:>8.2f}"
            f"  {verdict(undisturbed, target)}"
        )


if __name__ == "__main__":
    main()

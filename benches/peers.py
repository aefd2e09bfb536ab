"""Times other tools on the workloads of bench.c, on one thread: peers.py FILTER_TAPS [--quick]

Prints a line for each: its name and the median seconds for one unit of it.
--quick leaves out the cascades of Sionna and quadriga-lib.
"""

import ctypes
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import quadriga_lib
import scipy.signal
import torch
from sionna.phy import channel as sionna

CARRIER_HZ = 2.6e9
# Two clusters of three sub-clusters, and eighteen whole ones.
TAP_RAYS = [10, 6, 4] * 2 + [20] * 18
RAYS = sum(TAP_RAYS)
SIDES = (16, 40)
SLOW_SIDES = () if "--quick" in sys.argv else SIDES
RANDOM = np.random.default_rng(0)

Timings = Iterator[tuple[str, float]]


def seconds(work: Callable[[], object], repeats: int) -> float:
    """The median, after one run to warm up."""
    stamps = []
    for _ in range(repeats + 1):
        work()
        stamps.append(time.perf_counter())
    return float(statistics.median(np.diff(stamps)))


def noise(*shape: int) -> Any:
    return RANDOM.standard_normal((*shape, 2), dtype=np.float32).view(np.complex64)[..., 0]


def sionna_array(rows: int, columns: int, pattern: str, crossed: bool, spacing: float = 0.5) -> Any:
    return sionna.tr38901.PanelArray(
        num_rows_per_panel=rows,
        num_cols_per_panel=columns,
        polarization="dual" if crossed else "single",
        polarization_type="cross" if crossed else "V",
        antenna_pattern=pattern,
        carrier_frequency=CARRIER_HZ,
        element_vertical_spacing=spacing,
        element_horizontal_spacing=spacing,
    )


class SionnaHop:
    """A batch of UMa NLOS links, drawn anew at each call."""

    def __init__(self, arrays: tuple[Any, Any], ends_m: tuple[list[float], list[float]], batch: int) -> None:
        self.model = sionna.tr38901.UMa(CARRIER_HZ, "low", arrays[1], arrays[0], "downlink", spec_version="16.1")
        self.ends_m = [torch.tensor(end_m).repeat(batch, 1, 1) for end_m in ends_m]
        self.velocity_mps = torch.tensor([0.83, 0.0, 0.0]).repeat(batch, 1, 1)
        self.indoors = torch.zeros(batch, 1, dtype=torch.bool)

    def draw(self, times: int = 1) -> Any:
        upright = torch.zeros_like(self.velocity_mps)
        self.model.set_topology(*self.ends_m[::-1], upright, upright, self.velocity_mps, self.indoors, los=False)
        return self.model(num_time_samples=times, sampling_frequency=28e3)

    def taps(self) -> Any:
        """Batch by receive ports by transmit ports by taps."""
        return self.draw()[0].squeeze((1, 3, 6))


def time_sionna() -> Timings:
    station, terminal = sionna_array(4, 4, "38.901", True), sionna_array(1, 2, "omni", True)
    station_m, surface_m, terminal_m = [0.0, 0.0, 25.0], [200.0, 40.0, 15.0], [120.0, -30.0, 1.5]

    def direct(batch: int) -> SionnaHop:
        return SionnaHop((station, terminal), (station_m, terminal_m), batch)

    def cascade(side: int, batch: int) -> float:
        panel, weights = sionna_array(side, side, "38.901", False, 0.4), torch.from_numpy(noise(side * side, 1))
        first = SionnaHop((station, panel), (station_m, surface_m), batch)
        second = SionnaHop((panel, terminal), (surface_m, terminal_m), batch)
        return seconds(lambda: torch.einsum("brnq,bntp->brtpq", second.taps() * weights, first.taps()), 3) / batch

    # Each workload gets the batch size that suits it best.
    yield "sionna-direct", min(seconds(direct(batch).draw, 5) / batch for batch in (16, 64, 256))
    for side in SLOW_SIDES:
        yield f"sionna-cascade{side}", min(cascade(side, batch) for batch in (1, 4))
    single, offsets_hz = direct(1), sionna.subcarrier_frequencies(3276, 30e3)
    yield "sionna-ofdm", seconds(lambda: sionna.cir_to_ofdm_channel(offsets_hz, *single.draw(14)), 5)


def time_quadriga() -> Timings:
    def array(rows: int, columns: int, crossed: bool, spacing: float = 0.5) -> dict[str, Any]:
        options = {"M": rows, "N": columns, "pol": 3 if crossed else 1, "spacing": spacing}
        made = dict(quadriga_lib.arrayant.generate("3GPP", 10.0, CARRIER_HZ, **options))
        # An identity coupling would be multiplied out at great cost.
        made["coupling_re"] = made["coupling_im"] = np.zeros((0, 0))
        return made

    def hop(tx: dict[str, Any], rx: dict[str, Any], repeats: int) -> float:
        angles = RANDOM.uniform(-1, 1, (4, RAYS)) * np.array([[np.pi], [0.5], [np.pi], [0.5]])
        rays = (np.ones(RAYS), RANDOM.uniform(130, 400, RAYS), np.asfortranarray(RANDOM.standard_normal((8, RAYS, 1))))
        places = (np.array([0.0, 0.0, 25.0]), np.zeros(3), np.array([120.0, -30.0, 1.5]), np.zeros(3))
        arguments = (tx, rx, *angles, *rays, *places, np.array([CARRIER_HZ]))
        return seconds(lambda: quadriga_lib.arrayant.get_channels_planar(*arguments), repeats)

    station, terminal = array(4, 4, True), array(1, 2, True)
    yield "quadriga-direct", hop(station, terminal, 30)
    for side in SLOW_SIDES:
        panel = array(side, side, False, 0.4)
        yield f"quadriga-cascade{side}", hop(station, panel, 3) + hop(panel, terminal, 3)


def numpy_cascade(side: int) -> float:
    """H2 diag(w) H1 for all pairs of taps, with steering vectors as rows times columns."""
    weights, lines = noise(side * side), 1j * np.arange(side, dtype=np.float32)
    hops = [(noise(RAYS, ports), RANDOM.uniform(-2.5, 2.5, (2, RAYS)).astype(np.float32)) for ports in (32, 4)]
    cuts = np.cumsum(TAP_RAYS)[:-1]

    def at_cells(gains: Any, slopes: Any) -> Any:
        rows, columns = np.exp(np.multiply.outer(slopes, lines))
        steering = (rows[:, None, :] * columns[:, :, None]).reshape(RAYS, side * side)
        return np.vstack([tap.T @ own for tap, own in zip(np.split(gains, cuts), np.split(steering, cuts))])

    return seconds(lambda: (at_cells(*hops[1]) * weights) @ at_cells(*hops[0]).T, 21)


def time_numpy(filter_taps: int) -> Timings:
    for side in SIDES:
        yield f"numpy-cascade{side}", numpy_cascade(side)

    def scipy_filter(samples: int) -> float:
        signal, taps = noise(2, samples), noise(2, 2, filter_taps)

        def apply() -> object:
            return [sum(scipy.signal.oaconvolve(signal[tx], taps[rx, tx]) for tx in (0, 1)) for rx in (0, 1)]

        return seconds(apply, 9) * 30.72e6 / samples

    yield "scipy-filter", min(scipy_filter(samples) for samples in (30_720, 307_200))
    square, large = noise(1024, 1024), np.empty(128 * 3276 * 14, np.complex64)
    yield "second-per-operation", seconds(lambda: square @ square, 7) / (8 * 1024**3)
    yield "second-per-byte", seconds(lambda: large.fill(1), 15) / large.nbytes


def main() -> None:
    # Without these (M_MMAP_MAX and M_TRIM_THRESHOLD), page faults on large temporaries would double the peers' times.
    libc = ctypes.CDLL(None)
    libc.mallopt(-4, 0)
    libc.mallopt(-1, (1 << 31) - 1)
    torch.set_num_threads(1)
    torch.set_grad_enabled(False)
    for timings in (time_numpy(int(sys.argv[1])), time_sionna(), time_quadriga()):
        for name, value in timings:
            print(name, value, 0, flush=True)


if __name__ == "__main__":
    main()

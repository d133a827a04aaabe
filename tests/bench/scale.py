"""Ten times the controls, and a full library, each against the usual size."""

import time
from functools import partial

from numpy import median

from console_app.organ.catalogue import find_organ

from .figures import Figure, Target, at_most
from .launch import launches
from .probe import general
from .sizes import ORGAN, full, tenfold_text, write_library
from .stage import cpu_shares
from .throughput import seconds_each

SAME = Target("the same, within a tenth", 1.1)
LINEAR = at_most(10)
USUAL, CONTROLS, LIBRARY = "usual size", "Ten times the controls", "Full library"
STOP = bytes.fromhex("BF 51 00"), bytes.fromhex("BF 50 00")
# One alone, at this speed, would be held back as a storm.
SEVERAL = tuple(bytes([0xBF, on_or_off, tab]) for on_or_off in (0x51, 0x50) for tab in range(8))
GENERALS = general(10), general(1)


def cpu_ms_each(program, probe, messages, gap, idle):
    """What the whole program spends, painting included. `gap` lets each be painted by itself."""
    before, began = program.cpu_seconds(), time.perf_counter()
    for message in messages:
        probe.send(message)
        time.sleep(gap)
    spent = program.cpu_seconds() - before - idle * (time.perf_counter() - began)
    return 1000 * spent / len(messages)


def costs(stage, size, starts):
    """Of one stop and of one general, at `size` and the usual one. The two take turns."""
    stops, generals = ({name: [] for name in (USUAL, size)} for _ in range(2))
    with stage.scene():
        probes = {name: stage.probe(f"scale-{n}") for n, name in enumerate(stops)}
        programs = {}
        for name, probe in probes.items():
            programs[name] = starts[name](probe)
            probe.await_echo()
        time.sleep(stage.some(3, 0))  # for what follows a launch
        idle = dict(zip(programs, cpu_shares(programs.values(), stage.some(1, 0.1)), strict=True))
        for _ in range(stage.some(15)):
            for name, program in programs.items():
                cost = partial(cpu_ms_each, program, probes[name], idle=idle[name])
                stops[name].append(cost(STOP * 5, 0.03))
                generals[name].append(cost(GENERALS, 0.2) if size == CONTROLS else 0)
    return ({name: median(each) for name, each in found.items()} for found in (stops, generals))


def measure(stage):
    tenfold, probe = stage.folder / "tenfold.toml", stage.probe("scale")
    tenfold.write_text(tenfold_text(), encoding="utf-8")
    library = write_library(stage.folder / "full", full(stage.some(999), stage.some(1000)))
    starts = {
        USUAL: stage.stopjamb,
        CONTROLS: partial(stage.stopjamb, library=stage.folder / "tenfold", organ=tenfold),
        LIBRARY: partial(stage.stopjamb, library=library),
    }
    launching = {name: partial(start, probe) for name, start in starts.items()}
    seconds, memory, _ = launches(stage, launching, rounds=7)
    stops, generals = costs(stage, CONTROLS, starts)
    stops_when_full, _ = costs(stage, LIBRARY, starts)

    organs = find_organ(ORGAN), find_organ(str(tenfold))
    rounds = [[seconds_each(each, SEVERAL * 32) for each in organs] for _ in range(stage.some(7))]
    engine = dict(zip((USUAL, CONTROLS), 1e6 * median(rounds, axis=0), strict=True))

    for size, what, found, unit, target in (
        (CONTROLS, "one stop in the engine", engine, "µs", SAME),
        (CONTROLS, "one stop, whole program's CPU", stops, "ms", SAME),
        (CONTROLS, "one general, whole program's CPU", generals, "ms", LINEAR),
        (CONTROLS, "launch", seconds, "s", LINEAR),
        (CONTROLS, "memory", memory, "MiB", LINEAR),
        (LIBRARY, "one stop, whole program's CPU", stops_when_full, "ms", SAME),
        (LIBRARY, "launch", seconds, "s", SAME),
        (LIBRARY, "memory", memory, "MiB", None),
    ):
        yield Figure(f"{size}: {what}", found[size], unit, USUAL, found[USUAL], target)

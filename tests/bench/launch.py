"""Launch to painted window, and the memory that it then holds."""

from functools import partial

from numpy import median

from .figures import Figure, at_most

ROUNDS = 9
EMPTY = "empty window"


def launches(stage, starts, rounds):
    """By name, medians of seconds, own MiB and all MiB. They take turns, after a warm-up."""
    found = {name: [] for name in starts}
    for _ in range(stage.some(rounds + 1)):
        for name, start in starts.items():
            with stage.scene():
                program, seconds = stage.launch(start)
                found[name].append((seconds, *program.mebibytes()))
    medians = {name: median(each[-rounds:], axis=0) for name, each in found.items()}
    return ({name: each[n] for name, each in medians.items()} for n in range(3))


def until_playing(stage, probe):
    """The ports open just after the first paint, so that figure alone would flatter."""
    with stage.scene():
        return probe.first_echo(partial(stage.stopjamb, probe))


def measure(stage):
    probe = stage.probe("launch")
    starts = {EMPTY: stage.empty_window, "ours": partial(stage.stopjamb, probe)}
    seconds, own, whole = launches(stage, starts, ROUNDS)
    playing = median([until_playing(stage, probe) for _ in range(stage.some(5))])
    theirs = None
    if stage.has_grandorgue:  # only once, since it loads its samples
        _, theirs = stage.launch(partial(stage.grandorgue, probe))
    name = "Launch to painted console"
    yield Figure(name, seconds["ours"], "s", EMPTY, seconds[EMPTY], at_most(2.5))
    yield Figure(name, seconds["ours"], "s", "GrandOrgue, samples not cached", theirs)
    yield Figure("Launch to the first note through", playing, "s", EMPTY, seconds[EMPTY])
    yield Figure("Memory, sound off", own["ours"], "MiB", EMPTY, own[EMPTY], at_most(2))
    yield Figure("The same with JACK's shared tables", whole["ours"], "MiB", EMPTY, whole[EMPTY])

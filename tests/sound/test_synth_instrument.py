"""The instrument as its caller sees it."""

import numpy as np
import pytest
from msgspec.structs import replace

from console_app.action.action import Action
from console_app.action.commands import Cancel, Mute, Silence
from console_app.action.positions import Draw, Key
from console_app.action.state import State
from console_app.organ.file import parse_organ
from console_app.sound.synth.instrument import RATE
from tests.bench.sound import chord, heard, tutti
from tests.support import organ_of

from .listening import Player, cents, drawbars, level, organ_named, partials, splash


def full_organ():
    player = Player("cathedral", "great")
    return player.do(*heard(Action(player.organ), tutti(player.organ) + chord(player.organ)))


def test_it_starts_as_the_console_does():
    told = Player("hybrid", "upper").do(*State(organ_named("hybrid")))
    untold = Player("hybrid", "upper")
    assert told.instrument.silent
    assert untold.press(60).instrument.silent
    assert np.array_equal(told.press(60).pull("888").hear(0.1), untold.pull("888").hear(0.1))


def test_the_size_of_the_blocks_changes_nothing():
    sizes = (0, 1, 7, 480, 1000, 64, 4097)
    pieces = full_organ().instrument
    whole = full_organ().instrument.render(sum(sizes))
    assert (whole.shape, whole.dtype) == ((sum(sizes), 2), np.float32)
    assert np.array_equal(np.concatenate([pieces.render(size) for size in sizes]), whole)


def test_full_organ_is_loud_and_does_not_clip():
    sound = full_organ().instrument.render(2 * RATE)
    assert np.abs(sound).max() < 0.99
    assert level(sound) > -18


def test_nor_does_every_key_at_once():
    player = full_organ()
    player.do(*(Key(each, note, True) for each in player.organ.divisions for note in range(128)))
    assert np.abs(player.hear(0.2)).max() < 0.99
    loudest = drawbars("888888888", rotary=1, horn_level=127, woofer_level=127, key_click=127)
    assert np.abs(loudest.press(*range(128)).hear(0.2)).max() < 0.99


def test_the_softest_stop_is_audible_even_after_full_organ():
    player = full_organ()
    player.hear(0.3)
    player.do(Silence(), *(Draw(control, False) for control in player.organ.controls))
    while not player.instrument.silent:
        player.hear(0.001)
    player.draw("sw-aeoline").do(Key(player.organ.division("swell"), 60, True))
    assert level(player.hear(0.2, after=0.1)) > -48


@pytest.mark.parametrize("division", ["swell", "upper"])
def test_all_sound_off_is_quick_and_clean(division):
    player = Player("hybrid", division).pull("888").set(sustain=1, leakage=0)
    flutes = (c for c in player.organ.controls if "Gedackt" in c.name or "Flute" in c.name)
    player.do(*(Draw(each, True) for each in flutes)).press(36, 40).release(40)
    before = player.hear(0.1, after=0.5)
    after = player.do(Mute(player.division)).hear(0.1)
    assert level(before) > -45
    assert not after[RATE * 8 // 1000 :].any()
    assert splash(np.append(before, after), 6000) < -60
    assert player.instrument.silent


def test_mute_leaves_the_other_divisions_and_their_room_alone():
    alone, both = (Player("cathedral", "great").draw("gt-open-1").press(60) for _ in range(2))
    swell = both.organ.division("swell")
    both.draw("sw-oboe").do(Key(swell, 67, True)).hear(0.3)
    assert np.array_equal(both.do(Mute(swell)).hear(0.2, after=0.01), alone.hear(0.2, after=0.31))


def test_silence_stops_everything():
    player = full_organ()
    player.hear(0.2)
    assert not player.do(Silence()).hear(0.05, after=0.01).any()
    assert player.instrument.silent


def test_a_key_straight_after_silence_sounds():
    player = drawbars().press(60)
    player.hear(0.1)
    sound = player.do(Silence()).press(69).hear(0.2, after=0.1)
    assert partials(sound) == pytest.approx([440], abs=1)


def test_a_division_with_both_stops_and_drawbars():
    organ = parse_organ(
        'format = 1\nid = "n"\nname = "N"\n[[division]]\nid = "great"\nname = "Great"\n'
        'drawbars = true\ncontrols = [{ id = "f", stop = "Flute", pitch = "4", family = "flute" }]',
        "test",
    )
    sound = Player(organ, "great").draw("f").pull("8").press(69).hear(0.3, after=0.2)
    assert partials(sound)[:2] == pytest.approx([220, 880], abs=1)


def test_guests_couplers_and_other_commands_make_no_sound():
    organ = replace(organ_of('{ id = "a", stop = "A" }, { id = "b", stop = "B" }'), guests=1)
    player = Player(organ, "great").draw("b").press(60).do(Cancel())
    assert player.instrument.silent
    assert level(player.draw("a").hear(0.2)) > -40
    assert Player("cathedral", "great").draw("sw-to-gt", "sw-oboe").press(60).instrument.silent


@pytest.mark.parametrize("rate", [22_050, 44_100, 96_000])
def test_other_sample_rates_keep_the_pitch(rate):
    pipes = Player("cathedral", "great", rate).draw("gt-open-1")
    wheels = Player("drawbar", "upper", rate).pull("008").set(rotary=0)
    for player in (pipes, wheels):
        sound = player.press(69).hear(0.5, after=0.7)
        assert abs(cents(partials(sound, rate=rate)[0], 440)) < 1

"""The Drawbar Organ Profile (M2-121-UM), with the Rotary Speaker Profile (M2-122-UM)."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import product
from typing import Any

from mido import Message

from ...action.positions import Drawbar, Expression, Position, Voicing
from ...errors import StopjambError
from ...midi.ci import same_profile
from ...midi.messages import CENTRE, EXPRESSION, RESET_CONTROLLERS, SUSTAIN, VOLUME, controller
from ...midi.rpn import SELECTORS, Parameter
from ...midi.scaling import middle_of, scale_down, scale_up
from ...midi.wire import Sendable
from ...organ.model import Division, Organ
from ...organ.tones import Tone
from ..channels import division_channel
from ..meanings import Lacking, Meaning, Remark
from ..settings import Setting, Values
from .base import ProfileDevice
from .initiator import Found

DRAWBAR_ORGAN, ROTARY_SPEAKER = b"\x7e\x20\x01\x01\x02", b"\x7e\x22\x00\x01\x01"
BANK, ROTARY_BANK = 0x40, 0x60
DRAWBARS = range(0x30, 0x39)  # Table 7, from the 16' to the 1'
SOFT_PEDAL = 67

# Table 6: where each setting's band starts, and the value to send for it.
BAND_STARTS, DISCRETE_VALUES = zip(
    (0x00000000, 0x0E38E38E),
    (0x1C71C71C, 0x2AAAAAAB),
    (0x38E38E38, 0x471C71C7),
    (0x55555555, 0x638E38E4),
    (0x71C71C71, 0x80000000),
    (0x8E38E38D, 0x9C71C71D),
    (0xAAAAAAAA, 0xB8E38E39),
    (0xC71C71C6, 0xD5555556),
    (0xE38E38E2, 0xF1C71C72),
    strict=True,
)
VIBRATO_STARTS = (0x00000000, 0x2AAAAAAA, 0x55555555, 0x80000000, 0xAAAAAAAA, 0xD5555555)

CONTROLLERS = {VOLUME: Tone.VOLUME, SUSTAIN: Tone.SUSTAIN, SOFT_PEDAL: Tone.SOFT}
PERCUSSION = (Tone.PERCUSSION, Tone.PERCUSSION_SOFT, Tone.PERCUSSION_FAST, Tone.PERCUSSION_THIRD)
ROTARY = (
    *(Tone.ROTARY_FAST, Tone.ROTARY, Tone.ROTARY_BRAKE),
    *(Tone.HORN_SLOW, Tone.HORN_FAST, Tone.WOOFER_SLOW, Tone.WOOFER_FAST),
    *(Tone.HORN_ACCELERATION, Tone.HORN_DECELERATION),
    *(Tone.WOOFER_ACCELERATION, Tone.WOOFER_DECELERATION),
    *(Tone.HORN_LEVEL, Tone.WOOFER_LEVEL, Tone.OVERDRIVE),
)
PARAMETERS = {  # Table 10
    (0x00, 0x00): Tone.BEND_RANGE,
    (BANK, 0x39): Tone.VIBRATO_TYPE,
    (BANK, 0x3A): Tone.VIBRATO,
    **{(BANK, index): tone for index, tone in enumerate(PERCUSSION, 0x3B)},
    (BANK, 0x40): Tone.KEY_CLICK,
    (BANK, 0x41): Tone.LEAKAGE,
    **{(ROTARY_BANK, index): tone for index, tone in enumerate(ROTARY, 0x20)},
}
FEATURES = (  # Table 5, from bit 0
    (Tone.SOFT,),
    (Tone.VIBRATO, Tone.VIBRATO_TYPE),
    PERCUSSION,
    (Tone.KEY_CLICK,),
    (Tone.LEAKAGE,),
)
RESET = (Tone.SUSTAIN, Tone.SOFT, Tone.BEND, *ROTARY)  # 5.1.4.2: neither volume nor expression

_CONTROLLER_OF = {tone: number for number, tone in CONTROLLERS.items()}
_PARAMETER_OF = {tone: address for address, tone in PARAMETERS.items()}


class DrawbarProfile(ProfileDevice):
    title = "Drawbar organ (MIDI-CI profile)"
    summary = "Any instrument that follows the Drawbar Organ Profile, one channel to a manual."
    profiles = (DRAWBAR_ORGAN, ROTARY_SPEAKER)

    def __init__(self, organ: Organ, values: Values) -> None:
        super().__init__(organ, values)
        if not organ.drawbars_of(None):
            raise StopjambError(f"{organ.name} has no drawbars; choose an organ that has them")
        self._lacking: dict[Division, frozenset[Tone]] = {}

    @classmethod
    def settings(cls, organ: Organ) -> Iterator[Setting[Any]]:
        for channel, division in enumerate(organ.drawbars_of(None), 1):
            yield division_channel(division, channel)
        yield from super().settings(organ)

    @classmethod
    def seat(cls, organ: Organ, found: Sequence[Found]) -> dict[Division, int]:
        return dict(zip(organ.drawbars_of(None), sorted(f.channel for f in found), strict=False))

    def details(self, address: int, profile: bytes) -> bytes | None:
        return bytes([(1 << len(FEATURES)) - 1]) if profile == DRAWBAR_ORGAN else None

    def learn(self, found: Sequence[Found]) -> Iterator[Meaning]:
        rotary = {each.channel for each in found if same_profile(each.profile, ROTARY_SPEAKER)}
        self._lacking = {}
        for each in found:
            if same_profile(each.profile, DRAWBAR_ORGAN) and (
                division := self.channels.on(each.channel)
            ):
                # One that cannot be asked may still have them.
                bits = each.details[0] if each.details else 0x7F
                absent = [tones for bit, tones in enumerate(FEATURES) if not bits >> bit & 1]
                absent += [] if each.channel in rotary else [ROTARY]
                self._lacking[division] = frozenset(tone for tones in absent for tone in tones)
        yield Lacking("", self._lacking)

    def decode_channel(self, message: Message, division: Division, now: float) -> Iterator[Meaning]:
        if message.type == "pitchwheel":
            yield Voicing(division, Tone.BEND, message.pitch + CENTRE)
        elif not message.is_cc():
            return
        elif parameter := self.parameters.read(message.channel + 1, message.control, message.value):
            yield from self.decode_parameter(parameter, now)
        elif message.control in SELECTORS:
            yield Remark("Selects a parameter")
        elif tone := CONTROLLERS.get(message.control):
            yield Voicing(
                division, tone, int(message.value >= 64) if tone.is_switch else message.value
            )
        elif message.control == EXPRESSION and (shoe := self.organ.shoe_of(division)):
            yield Expression(shoe, message.value)
        elif message.control == RESET_CONTROLLERS and not message.value:
            self.parameters.deselect(message.channel + 1)
            yield Remark(f"{division.name} controllers reset")
            yield from (Voicing(division, tone, tone.rest) for tone in RESET)

    def decode_parameter(self, parameter: Parameter, now: float) -> Iterator[Meaning]:
        division, profile = self.channels.on(parameter.channel), _profile_of(parameter.bank)
        if not division or not parameter.registered or not self.is_live(parameter.channel, profile):
            return
        value = scale_up(parameter.value, parameter.bits)
        if parameter.bank == BANK and parameter.index in DRAWBARS:
            level = bisect_right(BAND_STARTS, value) - 1
            yield Drawbar(division, DRAWBARS.index(parameter.index), level)
        elif tone := PARAMETERS.get((parameter.bank, parameter.index)):
            yield Voicing(division, tone, _from_wire(tone, value))

    def carried(self) -> Iterable[Hashable]:
        manuals = [m for m in self.organ.drawbars_of(None) if self.channels.of(m)]
        shoes = filter(None, map(self.organ.shoe_of, manuals))
        return () if self.is_twin else (*product(manuals, range(len(DRAWBARS))), *shoes)

    def encode_position(self, position: Position) -> Iterator[Sendable]:
        match position:
            case Drawbar(division, bar, level):
                for channel in self.live_channels(division):
                    yield Parameter(channel, BANK, DRAWBARS[bar], DISCRETE_VALUES[level])
            case Expression(shoe, value):
                for channel in self.live_channels(*shoe.divisions):
                    yield controller(channel, EXPRESSION, value)
            case Voicing(division, tone, value) if tone not in self._lacking.get(division, ()):
                for channel in self.live_channels(division):
                    yield from self._voicing(channel, tone, value)

    def _voicing(self, channel: int, tone: Tone, value: int) -> Iterator[Sendable]:
        if tone is Tone.BEND:
            yield Message("pitchwheel", channel=channel - 1, pitch=value - CENTRE)
        elif tone in _CONTROLLER_OF:
            yield controller(
                channel, _CONTROLLER_OF[tone], 127 * value if tone.is_switch else value
            )
        elif self.is_live(channel, _profile_of(_PARAMETER_OF[tone][0])):
            yield Parameter(channel, *_PARAMETER_OF[tone], _to_wire(tone, value))


def _profile_of(bank: int) -> bytes:
    return ROTARY_SPEAKER if bank == ROTARY_BANK else DRAWBAR_ORGAN


def _to_wire(tone: Tone, value: int) -> int:
    if tone is Tone.BEND_RANGE:
        return value << 25
    return scale_up(value, 7) if tone.high == 127 else middle_of(value, tone.high + 1)


def _from_wire(tone: Tone, value: int) -> int:
    if tone is Tone.VIBRATO_TYPE:
        return bisect_right(VIBRATO_STARTS, value) - 1
    return scale_down(value, 1) if tone.is_switch else tone.clamp(scale_down(value, 7))

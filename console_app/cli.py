"""The command line. It is handed a function that opens the window, so it never imports Qt."""

import argparse
import io
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import NoReturn

from msgspec import Struct

from . import __version__
from .connection import Connection
from .errors import StopjambError
from .headless import run_headless
from .journal import journal
from .library.library import default_folder
from .listings import list_devices, list_organs, list_ports
from .loft import Loft
from .organ.catalogue import DEFAULT_ORGAN, find_organ
from .ports.system import SystemPorts
from .sound.voice import When


class Screenshot(Struct, frozen=True):
    path: Path
    size: tuple[int, int]


OpenWindow = Callable[[Callable[[], Loft], Screenshot | None], int]
"""Takes a function that starts the loft, to call once there is known to be a display.

The loft may be held: release it when the console has been painted.
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"stopjamb: {message}; see {self.prog} --help\n")


def main(arguments: Sequence[str] | None, open_window: OpenWindow) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows pipe has no ♯
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.size and not options.screenshot:
        parser.error("--size goes with --screenshot")
    try:
        if options.command:
            _print(options.lines(options))
            return 0
        return _play(options, open_window)
    except StopjambError as error:
        print(f"stopjamb: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="stopjamb", description="A virtual organ console.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"stopjamb {__version__}")
    parser.add_argument("--organ", metavar="NAME|FILE", help="default: the one used last")
    parser.add_argument(
        "--connect",
        action="append",
        default=[],
        metavar="KIND,in=PORT,out=PORT[,key=value...]",
        help="use this device, in place of the stored connections; may be repeated",
    )
    parser.add_argument("--api", help="alsa, jack, core or winmm; default: all that work")
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help="where the library is kept")
    parser.add_argument(
        "--voice",
        type=When,
        choices=list(When),
        help="when Stopjamb's own voice sounds, for this run",
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--headless", action="store_true", help="join the devices, with no window")
    mode.add_argument(
        "--screenshot", type=Path, metavar="FILE.png", help="save the window and exit"
    )
    parser.add_argument("--size", type=_size, metavar="WxH", help="of the screenshot (1280x720)")

    commands = parser.add_subparsers(dest="command", title="commands")

    def command(
        name: str, help: str, lines: Callable[[argparse.Namespace], Iterable[str]]
    ) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=help, description=help, allow_abbrev=False)
        subparser.set_defaults(lines=lines)
        # The main options are welcome on either side of a command's name.
        for option in ("--organ", "--api", "--data-dir"):
            subparser.add_argument(option, default=argparse.SUPPRESS, help=argparse.SUPPRESS)
        return subparser

    command("ports", "list the MIDI ports", _ports)
    command("organs", "list the built-in organs", lambda options: list_organs())
    command("devices", "list the kinds of device and their settings", _devices)
    replaying = command("replay", "show what a capture does to the --organ", _replay)
    replaying.add_argument("file", type=Path, help=".mid, .syx, or text with hex bytes")
    kind = "KIND[,key=value...]"
    replaying.add_argument("--from", dest="source", required=True, metavar=kind, help="its sender")
    replaying.add_argument("--to", dest="target", metavar=kind, help="a device that follows")
    replaying.add_argument("--json", action="store_true", help="print one JSON object")
    importing = command("import", "read a stop list, or another program's organ", _import)
    importing.add_argument(
        "file", type=Path, help="text, CSV, .organ, .orgue, .pgm or Aeolus definition"
    )
    importing.add_argument(
        "-o", dest="output", type=Path, metavar="ORGAN.toml", help="write it here"
    )
    importing.add_argument(
        "--cmb", type=Path, metavar="FILE", help="also write GrandOrgue's settings"
    )
    importing.add_argument("--json", action="store_true", help="print one JSON object")
    rendering = command("render", "play a MIDI file on the --organ, to a WAV file", _render)
    rendering.add_argument("file", type=Path, help="a standard MIDI file")
    rendering.add_argument("--from", dest="source", metavar=kind, help="the console that sent it")
    rendering.add_argument("--general", type=int, metavar="N", help="begin with this piston")
    rendering.add_argument("-o", dest="output", type=Path, required=True, metavar="FILE.wav")
    return parser


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,4})[x×](\d{1,4})", text.casefold())
    if not match or int(match[1]) < 640 or int(match[2]) < 480:
        raise argparse.ArgumentTypeError(f'"{text}" is not a size from 640x480 to 9999x9999')
    return int(match[1]), int(match[2])


def _print(lines: Iterable[str]) -> None:
    try:
        print(*lines, sep="\n", flush=True)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _ports(options: argparse.Namespace) -> Iterable[str]:
    with closing(SystemPorts(options.api)) as ports:
        if options.api and ports.trouble:
            raise StopjambError(ports.trouble)
        return list(list_ports(ports))


def _devices(options: argparse.Namespace) -> Iterable[str]:
    return list_devices(find_organ(options.organ or DEFAULT_ORGAN))


def _replay(options: argparse.Namespace) -> Iterable[str]:
    from .midi.capture import read_capture
    from .replay import replay

    result = replay(
        read_capture(options.file),
        find_organ(options.organ or DEFAULT_ORGAN),
        Connection.parse(options.source),
        Connection.parse(options.target) if options.target else None,
    )
    return [json.dumps(result.as_json())] if options.json else result.as_lines()


def _import(options: argparse.Namespace) -> Iterable[str]:
    from .importers.command import run_import  # slow to import

    return run_import(options.file, options.output, options.cmb, options.json)


def _render(options: argparse.Namespace) -> Iterable[str]:
    from .tape.command import run_render  # slow to import

    organ = find_organ(options.organ or DEFAULT_ORGAN)
    source = Connection.parse(options.source) if options.source else None
    return run_render(options.file, organ, source, options.general, options.output)


def _play(options: argparse.Namespace, open_window: OpenWindow) -> int:
    connections = [Connection.parse(text) for text in options.connect]
    with closing(SystemPorts(options.api)) as ports:

        def start() -> Loft:
            folder = options.data_dir or default_folder()
            voice = When.OFF if options.screenshot else options.voice
            remember = not options.screenshot
            held = remember and not options.headless
            return Loft(folder, ports, options.organ, connections, remember, voice, held)

        if not options.headless:
            size = options.size or (1280, 720)
            return open_window(start, options.screenshot and Screenshot(options.screenshot, size))
        with closing(start()) as loft:
            if ports.trouble and connections and not any(each.network for each in connections):
                names = (name for each in connections for name in (each.input, each.output))
                raise StopjambError(f'"{next(filter(None, names))}" is missing. {ports.trouble}')
            with journal(loft.library.folder, loft.warn):
                return run_headless(loft)

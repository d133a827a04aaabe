"""Opens the library's file and brings it up to date. A file is never deleted or downgraded."""

import sqlite3
import time
import zlib
from contextlib import closing, suppress
from pathlib import Path

from ..errors import StopjambError

# The file's version (PRAGMA user_version) is how many of these it has had. Only ever append.
MIGRATIONS = (
    """
    CREATE TABLE entry (  -- one address of an organ's memory
        organ TEXT NOT NULL,
        shelf TEXT NOT NULL,
        key TEXT NOT NULL,
        value TEXT NOT NULL,  -- JSON, as are all values here
        PRIMARY KEY (organ, shelf, key)
    );
    CREATE TABLE version (  -- what each piston has held
        id INTEGER PRIMARY KEY,
        organ TEXT NOT NULL,
        key TEXT NOT NULL,
        at REAL NOT NULL,
        value TEXT NOT NULL
    );
    CREATE INDEX version_of_piston ON version (organ, key);
    CREATE TABLE connections (organ TEXT PRIMARY KEY, list TEXT NOT NULL) WITHOUT ROWID;
    CREATE TABLE preference (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
    """,
)
STAMPED = 65_536  # bytes
_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def open_database(path: Path) -> tuple[sqlite3.Connection, sqlite3.Connection | None, Path | None]:
    """The library; our claim on it; and where a damaged one was set aside to make way for it.

    With no claim, another Stopjamb has it, and this is only a copy in memory.
    """
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        claim, aside = _claim(path), None
        if path.exists() and not _is_usable(path, bool(claim) and _break_seal(path)) and claim:
            aside = _set_aside(path)
        database = sqlite3.connect(path)
        if not claim:
            with closing(database) as theirs:
                theirs.backup(database := sqlite3.connect(":memory:"))
        migrate(database)
    except (OSError, sqlite3.Error) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise StopjambError(
            f"{path}: cannot be opened ({cause}); choose another folder with --data-dir"
        ) from None
    return database, claim, aside


def migrate(database: sqlite3.Connection) -> None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    for number, script in enumerate(MIGRATIONS[version:], version + 1):
        database.executescript(f"BEGIN; {script}; PRAGMA user_version = {number}; COMMIT;")


def is_sound(database: sqlite3.Connection) -> bool:
    return bool(database.execute("PRAGMA quick_check(1)").fetchone() == ("ok",))


def seal(path: Path) -> None:
    """Notes that it was closed in good order, which spares the next start a check of all of it."""
    with suppress(OSError):
        path.with_suffix(".seal").write_bytes(_stamp(path))


def _break_seal(path: Path) -> bool:
    """True if nothing has touched the file since it was sealed."""
    try:
        stamp = path.with_suffix(".seal").read_bytes()
        path.with_suffix(".seal").unlink()
    except OSError:
        return False
    return stamp == _stamp(path)


def _stamp(path: Path) -> bytes:
    status = path.stat()
    with path.open("rb") as file:  # two writes may fall within one tick of the disk's clock
        return f"{status.st_size} {status.st_mtime_ns} {zlib.crc32(file.read(STAMPED))}".encode()


def _claim(path: Path) -> sqlite3.Connection | None:
    """SQLite's lock works on every system, and ends with the process however that ends."""
    claim = sqlite3.connect(path.with_suffix(".lock"), timeout=0)
    try:
        claim.execute("PRAGMA journal_mode = OFF")
        claim.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        claim.close()
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        return None
    return claim


def _is_usable(path: Path, sealed: bool) -> bool:
    """False only for damage. A lock or a full disk is no reason to set a library aside."""
    with closing(sqlite3.connect(path)) as database:
        try:
            if database.execute("PRAGMA user_version").fetchone()[0] > len(MIGRATIONS):
                raise StopjambError(f"{path}: is from a newer Stopjamb; update to open it")
            return path.stat().st_size > 0 and (sealed or is_sound(database))
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode & 0xFF not in _DAMAGED:
                raise
            return False


def _set_aside(path: Path) -> Path:
    aside = path.with_stem(f"{path.stem}-damaged-{time.strftime('%Y%m%d-%H%M%S')}")
    while aside.exists():
        aside = aside.with_stem(f"{aside.stem}+")
    return path.rename(aside)

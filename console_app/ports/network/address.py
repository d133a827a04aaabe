"""How a network port is named: `udp:HOST:PORT` calls, and `udp-host:[ADDRESS:]PORT` waits."""

import ipaddress

from msgspec import Struct

from ...errors import StopjambError

CALLING, WAITING = "udp:", "udp-host:"
LOOPBACK = "127.0.0.1"


def is_network(name: str) -> bool:
    return name.casefold().startswith((CALLING, WAITING))


class NetworkAddress(Struct, frozen=True):
    waits: bool
    host: str
    port: int

    @classmethod
    def parse(cls, name: str, secret: str) -> "NetworkAddress":
        scheme, _, rest = name.partition(":")
        host, _, port = rest.strip().rpartition(":")
        if not (port.isdecimal() and 0 < int(port) < 65536):
            raise StopjambError(f'"{name}" needs a port number, as in {scheme}:{LOOPBACK}:5504')
        address = cls(f"{scheme.casefold()}:" == WAITING, host.strip("[]") or LOOPBACK, int(port))
        if address.waits and not secret and not _is_loopback(address.host):
            raise StopjambError(
                f"anyone who can reach {address.host} could play the organ; set a secret"
            )
        return address

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.casefold() == "localhost"

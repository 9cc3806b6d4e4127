"""Whole messages over a socket, within limits of size, nesting and time."""

import socket
import time

from authority.z3950 import messages
from authority.z3950.messages import MalformedError, Message

_DEEPEST = 64


class TooLargeError(MalformedError):
    pass


class Connection:
    def __init__(self, peer: socket.socket, most_bytes: int, seconds: float) -> None:
        self._peer, self._most_bytes, self._seconds = peer, most_bytes, seconds
        self._held, self._deadline = bytearray(), 0.0

    def send(self, message: Message) -> None:
        self._peer.settimeout(self._seconds)
        self._peer.sendall(messages.encode(message))

    def receive(self) -> Message:
        """Raises TimeoutError, EOFError if the peer hangs up, and MalformedError."""
        self._deadline = time.monotonic() + self._seconds
        if self._byte(0) & 0xE0 != 0xA0:
            raise MalformedError
        data, end = self._value(0, 0)
        del self._held[:end]
        return messages.decode(data)

    def _byte(self, at: int) -> int:
        if at >= self._most_bytes:
            raise TooLargeError
        while at >= len(self._held):
            # The time is for the whole message, so a trickle cannot hold a connection.
            self._peer.settimeout(max(self._deadline - time.monotonic(), 0.001))
            if not (chunk := self._peer.recv(65536)):
                raise EOFError
            self._held += chunk
        return self._held[at]

    def _value(self, start: int, depth: int) -> tuple[bytes, int]:
        """The BER value at a place with definite lengths, and where it ends.

        pyasn1 would wait for any length that is claimed, and misreads an indefinite one in an ANY.
        """
        first, at = self._byte(start), start
        while first & 0x1F == 0x1F and self._byte(at := at + 1) & 0x80:
            pass
        tag, size, at = self._held[start : at + 1], self._byte(at + 1), at + 2
        is_constructed, is_open = first & 0x20, size == 0x80
        if depth > _DEEPEST or size > 0x84 or (is_open and not is_constructed):
            raise MalformedError
        if size >= 0x80:
            width = size & 0x7F
            size, at = int.from_bytes(map(self._byte, range(at, at + width))), at + width
        end, members = at + size, []
        self._byte(end - 1)
        while is_constructed and (self._byte(at) or self._byte(at + 1) if is_open else at < end):
            member, at = self._value(at, depth + 1)
            members.append(member)
        if is_constructed and not is_open and at != end:
            raise MalformedError
        content = b"".join(members) if is_constructed else self._held[at:end]
        return bytes(tag + b"\x84" + len(content).to_bytes(4) + content), at + 2 if is_open else end

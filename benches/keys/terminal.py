"""mwelab in a terminal of 140 columns and 40 rows: keys go in and are counted, and the screen is all that comes out."""

import codecs
import fcntl
import itertools
import os
import pty
import re
import select
import signal
import struct
import termios
from collections.abc import Callable

import pyte
from gold import visible

COLUMNS, ROWS = 140, 40
FRAME_END = "\x1b[?25l"
# Two keys that run no command, and are named on the screen once all the keys before them have been handled.
PROBES = [("\x1b[20~", "`F9`"), ("\x1b[21~", "`F10`")]


class Terminal:
    def __init__(self, *command: object) -> None:
        self.process, self.descriptor = pty.fork()
        if self.process == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, COLUMNS, 0, 0))
            os.execve(str(command[0]), [str(part) for part in command], os.environ | {"TERM": "xterm-256color"})
        self.screen = pyte.Screen(COLUMNS, ROWS)
        self.stream, self.decoder = pyte.Stream(self.screen), codecs.getincrementaldecoder("utf-8")()
        self.unread, self.lines, self.probes, self.keys = "", [""] * ROWS, itertools.cycle(PROBES), 0
        self.until(lambda: "help" in self.lines[-1] or "No model" in self.lines[-1] or "tour" in self.lines[-1])

    def until(self, is_shown: Callable[[], bool]) -> None:
        while not is_shown():
            if not select.select([self.descriptor], [], [], 300)[0]:
                raise TimeoutError("\n".join(self.lines))
            self.unread += self.decoder.decode(os.read(self.descriptor, 1 << 16))
            frames, end, self.unread = self.unread.rpartition(FRAME_END)
            self.stream.feed(visible(re.sub(r"\x1b\[[\d;]*m", "", frames + end)))
            for row in self.screen.dirty:
                self.lines[row] = "".join(self.screen.buffer[row][column].data for column in range(COLUMNS))
            self.screen.dirty.clear()

    def shows(self, text: str) -> bool:
        return any(text in line for line in self.lines)

    def press(self, *keys: str, until: Callable[[], bool] | None = None) -> None:
        """A box that is open swallows the probe, so `until` then says what to wait for."""
        self.keys += len(keys)
        probe, name = ("", "") if until else next(self.probes)
        os.write(self.descriptor, ("".join(keys) + probe).encode())
        self.until(until or (lambda: self.shows(name)))

    def wait_for_training(self) -> None:
        self.until(lambda: not re.search("%|▕", self.lines[0]))

    def close(self) -> None:
        os.kill(self.process, signal.SIGKILL)
        os.waitpid(self.process, 0)
        os.close(self.descriptor)

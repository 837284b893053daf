"""A simulated annotator who knows the right labels, reads the screen, and never presses a wrong key.

In both releases they finish every sentence in turn, take whatever suggestion saves keys, and add the rest by hand.
"""

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass

from gold import Sentence, Words
from terminal import Terminal

ENTER, DOWN = "\r", "\x1b[B"
LINE = re.compile(r"│([▌› ])(suggested|perhaps|dropped|accepted|gold|system|rejected) +(?:([A-Z][\w.]*) +(.*?))(?:  |│|$)")
CANDIDATE = re.compile(r"│[▶ ] ?(\d+) [^\d│]*\d\.\d{3} +\d\.\d\d  (.*?)(?: \(|  |│)")


@dataclass
class Line:
    """One expression under the sentence."""

    has_focus: bool
    side: str
    category: str
    words: Words | None


class Annotator(ABC):
    def __init__(self, terminal: Terminal) -> None:
        self.terminal, self.press = terminal, terminal.press

    def lines(self) -> list[Line]:
        found = filter(None, map(LINE.search, self.terminal.lines))
        return [Line(line[1] == "▌", line[2], line[3], self.sentence.locate(line[4])) for line in found]

    def annotate(self, sentence: Sentence) -> None:
        self.sentence, self.gold, self.cursor = sentence, dict(sentence.labels), 0
        suggested = [line for line in self.lines() if line.side == "suggested"]
        if suggested and {(line.words, line.category) for line in suggested} == sentence.labels:
            return self.accept_and_go_on()
        is_finished = self.take_whole(suggested)
        if not is_finished:
            # `y` and `n` go down the suggestions, and what is left at the end needs no key.
            while suggested and suggested[-1].words not in self.gold:
                suggested.pop()
            for line in suggested:
                self.press("y" if line.words in self.gold else "n")
        own = self.own()
        for words, category in sorted(sentence.labels):
            if words not in own and not self.take_offer(words):
                self.add(words, category)
            elif (own.get(words) or self.own()[words]) != category:
                self.focus(words)
                self.open_picker("c", category)
        return self.go_on(is_finished)

    def own(self) -> dict[Words | None, str]:
        return {line.words: line.category for line in self.lines() if line.side in ("accepted", "gold")}

    def stops(self) -> list[Words | None]:
        """Where `e` goes, from the expression in focus on."""
        lines = self.lines()
        start = next((at for at, line in enumerate(lines) if line.has_focus), 0)
        turned = [line.words for line in lines[start:] + lines[:start]]
        return [words for at, words in enumerate(turned) if at == 0 or words != turned[at - 1]]

    def focus(self, words: Words, with_cursor: bool = False) -> None:
        while self.stops()[0] != words or with_cursor and self.cursor not in words:
            self.press("e")
            self.cursor = (self.stops()[0] or (-1,))[0]

    def take_offer(self, words: Words) -> bool:
        """Takes an expression that is listed but not suggested, if that is quicker than adding it."""
        stops = self.stops()
        is_offered = any(line.words == words and line.side in ("perhaps", "dropped") for line in self.lines())
        if not is_offered or None in stops or stops.index(words) + 2 >= self.keys_to_add(words):
            return False
        self.focus(words)
        self.press("y")
        return True

    def open_picker(self, key: str, category: str) -> None:
        self.press(key, until=lambda: self.terminal.shows("Category of"))
        rows = (re.search(r"│[▶ ] (?:\d | {2})?([A-Z][\w.]*) +[A-Z][a-z].*: ", line) for line in self.terminal.lines)
        self.press(*self.keys_to_choose([row[1] for row in rows if row], category))

    def keys_to_choose(self, listed: list[str], category: str) -> list[str]:
        """By arrows, or by the first letters and then arrows."""
        ways = []
        for typed in (category[:length].lower() for length in range(len(category) + 1)):
            ways.append([*typed, *[DOWN] * [own for own in listed if own.lower().startswith(typed)].index(category)])
        return [*min(ways, key=len), ENTER]

    @abstractmethod
    def accept_and_go_on(self) -> None: ...

    @abstractmethod
    def take_whole(self, suggested: list[Line]) -> bool:
        """Accepts a labelling of the whole sentence and stays there, if that helps."""

    @abstractmethod
    def keys_to_add(self, words: Words) -> int: ...

    @abstractmethod
    def add(self, words: Words, category: str) -> None: ...

    @abstractmethod
    def go_on(self, is_finished: bool) -> None: ...


class ReleasedCommands(Annotator):
    """Arrows, `e` and `Space`, with the top 10 always in view."""

    def accept_and_go_on(self) -> None:
        self.press(ENTER, "j")

    def take_whole(self, suggested: list[Line]) -> bool:
        best = {line.words for line in suggested} & self.gold.keys()
        keys = [ENTER] if best and len(best) == len(suggested) else []
        for row in filter(None, map(CANDIDATE.search, self.terminal.lines)):
            found = {self.sentence.locate(spelled) for spelled in row[2].split(" + ")}
            if found <= self.gold.keys() and len(found) > len(best):
                best, keys = found, [row[1][-1], ENTER]
        self.press(*keys)
        return bool(keys)

    def route(self, words: Words) -> tuple[int, Words | None]:
        """The keys to the nearer end of the words, and the expression to pass by with `e`, if any."""
        stops = self.stops()
        starts = [(0, self.cursor, None)]
        starts += [] if None in stops else [(at + 1, stop[0], stop) for at, stop in enumerate(stops)]
        ways = [(keys + min(abs(start - end) for end in (words[0], words[-1])), stop) for keys, start, stop in starts]
        return min(ways, key=lambda way: way[0])

    def keys_to_add(self, words: Words) -> int:
        return self.route(words)[0] + words[-1] - words[0] + len(words) + 2

    def add(self, words: Words, category: str) -> None:
        if stop := self.route(words)[1]:
            self.focus(stop, with_cursor=True)
        is_backwards = abs(self.cursor - words[-1]) < abs(self.cursor - words[0])
        keys = []
        for word in reversed(words) if is_backwards else words:
            keys += ["l" if word > self.cursor else "h"] * abs(word - self.cursor) + [" "]
            self.cursor = word
        self.press(*keys)
        self.open_picker("a", category)

    def go_on(self, is_finished: bool) -> None:
        self.press(*([] if is_finished else ["v"]), "j")


class NewCommands(Annotator):
    """The annotator's layout, with letters over the words."""

    def accept_and_go_on(self) -> None:
        self.press(ENTER)

    def take_whole(self, suggested: list[Line]) -> bool:
        return False

    def keys_to_add(self, words: Words) -> int:
        return len(words) + 2

    def word_labels(self) -> dict[int, str]:
        """Each row of labels is over a row of words, which run from the right if they start at the right edge."""
        labels, rows = [], [line[1:-1] for line in self.terminal.lines]
        first = next(at for at, row in enumerate(rows) if re.fullmatch(r"( +[a-z]{1,2})+ +", row))
        is_leftwards = rows[first + 1].startswith(" " * 2) or re.search("[\u0590-\u08ff]", rows[first + 1])
        for above in rows[first::2]:
            if len(labels) < len(self.sentence.forms):
                labels += above.split()[:: -1 if is_leftwards else 1]
        return dict(enumerate(labels))

    def add(self, words: Words, category: str) -> None:
        self.press("a")
        labels = self.word_labels()
        self.press(*"".join(labels[word] for word in words))
        offer = re.search(rf"(\d)\u00a0{re.escape(category)} ", "\n".join(self.terminal.lines))
        if offer:
            self.press(offer[1])
        else:
            self.open_picker(ENTER, category)
        self.cursor = words[-1]

    def keys_to_choose(self, listed: list[str], category: str) -> list[str]:
        return [str(listed.index(category) + 1)] if category in listed[:9] else super().keys_to_choose(listed, category)

    def go_on(self, is_finished: bool) -> None:
        self.press("v")

"""Smaller and larger inputs made from the real ones, for run.py."""

import gzip
import itertools
import re
from collections import Counter
from pathlib import Path


def sentences(path: Path) -> list[str]:
    return path.read_text().strip().split("\n\n")


def first_share(path: Path, share: float, work: Path) -> Path:
    blocks, copy = sentences(path), work / f"{share}-{path.name}"
    copy.write_text("\n\n".join(blocks[: int(share * len(blocks))]) + "\n")
    return copy


def repeated(path: Path, times: int, work: Path) -> Path:
    copy = work / f"{times}-{path.name}"
    content = path.read_bytes()
    with copy.open("wb") as out:
        for _ in range(times):
            out.write(content)
    return copy


def renumbered(path: Path, times: int, work: Path) -> Path:
    """A cupt file repeated, with an id of its own for every sentence."""
    copy, ids = work / f"{times}-renumbered-{path.name}", itertools.count(1)
    text = path.read_text() * times
    copy.write_text(re.sub(r"(?m)^# source_sent_id = .*", lambda _: f"# source_sent_id = . . {next(ids)}", text))
    return copy


def grown(path: Path, times: int, work: Path) -> tuple[Path, int]:
    """Gzipped text repeated, and how many different words it then has.

    Each copy respells the words that occur once, so the vocabulary grows at least as fast as real text's.
    """
    pieces = re.split(r"(\w+)", gzip.decompress(path.read_bytes()).decode())
    counts, copy = Counter(pieces[1::2]), work / f"{times}-{path.stem}"
    rare = {word for word, count in counts.items() if count == 1}
    with copy.open("w") as out:
        for number in range(times):
            out.write("".join(piece + "q" * number if piece in rare else piece for piece in pieces))
    return copy, len(counts) + (times - 1) * len(rare)


def joined(path: Path, size: int, work: Path) -> Path:
    """A cupt file with sentences run together until they have about this many words."""

    def shifted(numbers: str, by: int) -> str:
        return re.sub(r"\b[1-9]\d*", lambda number: str(int(number[0]) + by), numbers)

    lines: list[str] = []
    offset = 0
    for sentence in sentences(path):
        rows = [line.split("\t") for line in sentence.split("\n") if line.split("\t")[0].isdigit()]
        for row in rows:
            for column in [0, 6, 10]:
                row[column] = shifted(row[column], offset)
            lines.append("\t".join(row))
        offset += len(rows)
        if offset >= size:
            lines.append("")
            offset = 0
    copy = work / f"joined-{size}.cupt"
    copy.write_text("\n".join(lines) + "\n")
    return copy

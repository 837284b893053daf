"""The sentences that the simulated annotator knows the labels of."""

import itertools
import unicodedata
from dataclasses import dataclass
from pathlib import Path

Words = tuple[int, ...]


def visible(text: str) -> str:
    """Without the characters that take no column of the screen."""
    return "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf"))


@dataclass
class Sentence:
    forms: list[str]
    # By first word: the form, and the word after its last.
    contractions: dict[int, tuple[str, int]]
    labels: set[tuple[Words, str]]
    unlabelled: str

    def spellings(self, words: Words) -> set[str]:
        """How the screen may write these words: `gave … up`, with contractions apart or whole."""
        found = set()
        for contractions in ({}, self.contractions):
            parts, end = [], words[0]
            for word in words:
                if word >= end:
                    form, after = contractions.get(word, ("", 0))
                    if not form or not set(range(word, after)) <= set(words):
                        form, after = self.forms[word], word + 1
                    parts += ["…", form] if word > end else [form]
                    end = after
            found.add(" ".join(parts))
        return found

    def locate(self, spelled: str) -> Words | None:
        """The words that are written so, unless the text alone does not settle which they are."""

        def places(form: str) -> list[Words]:
            whole = [tuple(range(first, end)) for first, (own, end) in self.contractions.items() if own == form]
            return [(word,) for word, own in enumerate(self.forms) if own == form] + whole

        choices = itertools.product(*(places(form) for form in spelled.split(" ") if form != "…"))
        chains = (sum(choice, ()) for choice in itertools.islice(choices, 10_000))
        ordered = (words for words in chains if words and list(words) == sorted(set(words)))
        found = {words for words in ordered if spelled in self.spellings(words)}
        return found.pop() if len(found) == 1 else None


def read(path: Path) -> list[Sentence]:
    sentences = []
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        forms, contractions, words, categories, lines = [], {}, {}, {}, []
        for line in block.split("\n"):
            cells = line.split("\t")
            lines.append(line if line.startswith("#") else "\t".join([*cells[:-1], "_"]))
            if line.startswith("#") or "." in cells[0]:
                continue
            if "-" in cells[0]:
                contractions[len(forms)] = (visible(cells[1]), int(cells[0].split("-")[1]))
                continue
            for code in set(cells[-1].split(";")) - {"*", "_"}:
                number, _, category = code.partition(":")
                words.setdefault(number, []).append(len(forms))
                categories[number] = category or categories[number]
            forms.append(visible(cells[1]))
        labels = {(tuple(own), categories[number]) for number, own in words.items()}
        sentences.append(Sentence(forms, contractions, labels, "\n".join(lines) + "\n\n"))
    return sentences

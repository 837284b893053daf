#!/usr/bin/env python3
"""Runs mwelab beside CRFsuite, Wapiti and CRF++ on the same features, data and cores, and prints Markdown.

    MWELAB_SHARED=FOLDER python3 benches/speed/run.py [train] [decode] [reference] [scale] [screen]

The peers are installed in a virtual environment under target/, for this benchmark alone.
"""

import gzip
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import screen

ROOT = Path(__file__).resolve().parents[2]
MWELAB = ROOT / "target/release/mwelab"
PEERS = ROOT / "target/peers"
DATA = Path(os.environ.get("MWELAB_SHARED", ROOT.parent / "shared")) / "data"
# The converged objectives with FT5 and C = 1. Every trainer must come within 0.2% of them.
OPTIMA = {"EN": 497.39, "FA": 1194.03}
REPEATS = 2
# A process inherits its parent's peak memory, so a fresh and small one starts it.
TIMER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print("", time.perf_counter() - start, usage.ru_maxrss, sep="|")
sys.exit(status != 0)
"""


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def measure(*command: object, repeats: int = REPEATS) -> Run:
    """The quickest of some runs of a whole process, with its peak memory."""
    runs = []
    for _ in range(repeats):
        result = subprocess.run(
            [sys.executable, "-S", "-c", TIMER, *map(str, command)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )
        if result.returncode != 0:
            sys.exit(f"{command} failed:\n{result.stdout}")
        output, seconds, kilobytes = result.stdout.rsplit("|", 2)
        runs.append(Run(float(seconds), int(kilobytes) / 1024, output))
    return min(runs, key=lambda run: run.seconds)


def peer(*arguments: object, repeats: int = REPEATS) -> tuple[Run, dict[str, float]]:
    """A peer's run. It times itself, so that neither Python nor making its features counts against it."""
    runs = [
        measure(PEERS / "bin/python", Path(__file__).with_name("peers.py"), *arguments, repeats=1)
        for _ in range(repeats)
    ]
    report = min((json.loads(run.output.splitlines()[-1]) for run in runs), key=lambda own: own["seconds"])
    return Run(report["seconds"], min(run.megabytes for run in runs), ""), report


def table(title: str, columns: list[str], rows: Iterable[Iterable[object]]) -> None:
    lines = [columns, ["---"] * len(columns), *rows]
    print(f"### {title}\n\n" + "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines), flush=True)


def corpus(language: str, part: str) -> Path:
    return DATA / f"parseme-1.1/{language}/{part}.cupt"


def train_peers(language: str, work: Path) -> dict[str, Run]:
    """Each peer is stopped at the first iteration that reaches the target, which a first run finds."""
    runs = {}
    for name in ["wapiti", "crfsuite"]:
        common = ["train", name, corpus(language, "train"), work / f"{language}.{name}", OPTIMA[language] * 1.002]
        iterations = peer(*common, 140, repeats=1)[1]["iterations"]
        runs[name] = peer(*common, iterations)[0]
    return runs


def train(work: Path) -> None:
    rows = []
    for language, optimum in OPTIMA.items():
        peers = train_peers(language, work)
        fastest = min(run.seconds for run in peers.values())
        ours = {
            f"mwelab {kind}": measure(
                MWELAB, "train", corpus(language, "train"), "-o", work / kind, "--kind", kind, "--json"
            )
            for kind in ["crf", "crf-rerank", "combined"]
        }
        if json.loads(json_in(ours["mwelab crf"].output))["objective"] > optimum * 1.002:
            sys.exit(f"{language}: mwelab stopped short of the objective")
        for name, run in {**peers, **ours}.items():
            ratios = [f"{seconds / run.seconds:.1f}×" for seconds in (fastest, peers["crfsuite"].seconds)]
            rows.append([language, name, f"{run.seconds:.2f}", *ratios, f"{run.megabytes:.0f}"])
    seconds = screen.retraining(MWELAB, corpus("EN", "train"), work)
    rows.append(["EN", "retraining on screen", f"{seconds:.2f}", "", "", ""])
    table(
        "Training",
        ["Corpus", "Trainer", "Seconds", "Speed against the fastest peer", "Against CRFsuite", "Peak MB"],
        rows,
    )


def json_in(output: str) -> str:
    """Warnings may come before it."""
    return output[output.index("{") :]


def decode(work: Path) -> None:
    if not (work / "EN.wapiti").exists():
        train_peers("EN", work)
    measure(MWELAB, "train", corpus("EN", "train"), "-o", work / "crf", "--kind", "crf", repeats=1)
    text = repeated(corpus("EN", "test"), 5, work)
    peer("convert", work / "EN.crfsuite", work / "EN.crfpp", repeats=1)
    titles = {"crfpp": "CRF++, best path and marginals only", "wapiti": "Wapiti"}
    runs = {title: peer("decode", name, text, work / f"EN.{name}")[0] for name, title in titles.items()}
    fastest = min(run.seconds for run in runs.values())
    for threads in sorted({1, os.cpu_count() or 1}):
        command = [MWELAB, "tag", work / "crf", text, "--nbest", 10, "-o", os.devnull, "--threads", threads]
        runs[f"mwelab, threads: {threads}"] = measure(*command)
    rows = [[name, f"{run.seconds:.2f}", f"{fastest / run.seconds:.1f}×"] for name, run in runs.items()]
    table("Top 10 for 355,000 words", ["Decoder", "Seconds", "Speed against the fastest peer"], rows)


def repeated(path: Path, times: int, work: Path) -> Path:
    copy = work / f"{times}-{path.name}"
    content = path.read_bytes()
    with copy.open("wb") as out:
        for _ in range(times):
            out.write(content)
    return copy


def reference(work: Path) -> None:
    text = work / "fr.txt"
    text.write_bytes(gzip.decompress((DATA / "europarl/fr.txt.gz").read_bytes()))
    command = [MWELAB, "train", corpus("FR", "dev"), "-o", work / "m", "--kind", "crf-rerank"]
    base = measure(*command)
    rows = [["none", f"{base.seconds:.1f}", "", f"{base.megabytes:.0f}"]]
    for times in [1, 2, 10]:
        path = repeated(text, times, work)
        first, cached = (measure(*command, "--reference", path, repeats=1) for _ in range(2))
        rows.append(
            [f"{5 * times} million words", f"{first.seconds:.1f}", f"{cached.seconds:.1f}", f"{first.megabytes:.0f}"]
        )
    table(
        "crf-rerank on FR with a reference corpus", ["Reference", "Seconds", "With the index cached", "Peak MB"], rows
    )


def scale(work: Path) -> None:
    sentences = (DATA / "parseme-1.0/CS/train-lowercased.parsemetsv").read_text().strip().split("\n\n")
    rows = []
    for name, part in [("74,000 words", sentences[: len(sentences) // 10]), ("740,000 words", sentences)]:
        path = work / "cs.parsemetsv"
        path.write_text("\n\n".join(part) + "\n")
        for kind in ["crf", "combined"]:
            training = measure(MWELAB, "train", path, "-o", work / kind, "--kind", kind, repeats=1)
            rows.append([f"train {kind}", name, f"{training.seconds:.1f}", f"{training.megabytes:.0f}"])
    measure(MWELAB, "train", corpus("EN", "train"), "-o", work / "m", repeats=1)
    inputs = {f"{71 * times},000 words": repeated(corpus("EN", "test"), times, work) for times in [1, 10]}
    inputs |= {f"71,000 words, {size} to a sentence": joined(corpus("EN", "test"), size, work) for size in [200, 2000]}
    for name, path in inputs.items():
        run = measure(MWELAB, "tag", work / "m", path, "-o", os.devnull, repeats=1)
        rows.append(["tag combined", name, f"{run.seconds:.1f}", f"{run.megabytes:.0f}"])
    table("Growth", ["Command", "Input", "Seconds", "Peak MB"], sorted(rows, key=lambda row: row[0], reverse=True))


def joined(path: Path, size: int, work: Path) -> Path:
    """The same words, with sentences run together until they have about this many."""
    lines: list[str] = []
    offset = 0
    for sentence in path.read_text().strip().split("\n\n"):
        rows = [line.split("\t") for line in sentence.split("\n") if line.split("\t")[0].isdigit()]
        for row in rows:
            head = str(int(row[6]) + offset) if row[6].isdigit() and row[6] != "0" else row[6]
            lines.append("\t".join([str(int(row[0]) + offset), *row[1:6], head, *row[7:10]]))
        offset += len(rows)
        if offset >= size:
            lines.append("")
            offset = 0
    copy = work / f"joined-{size}.conllu"
    copy.write_text("\n".join(lines) + "\n")
    return copy


def interface(work: Path) -> None:
    rows = screen.latencies(MWELAB, repeated(corpus("EN", "test"), 15, work), corpus("EN", "train"), work)
    table("The screen, with 1,065,000 words", ["What", "Figure"], rows)


SECTIONS: dict[str, Callable[[Path], None]] = {
    "train": train,
    "decode": decode,
    "reference": reference,
    "scale": scale,
    "screen": interface,
}


def main() -> None:
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    if not PEERS.exists():
        subprocess.run([sys.executable, "-m", "venv", PEERS], check=True)
    subprocess.run(
        [PEERS / "bin/pip", "install", "-q", "--disable-pip-version-check", "python-crfsuite", "libwapiti", "pycrfpp"],
        check=True,
    )
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        os.environ |= {f"XDG_{name}_HOME": work for name in ["CACHE", "CONFIG", "STATE"]}
        for name in sys.argv[1:] or SECTIONS:
            SECTIONS[name](Path(work))


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Times `mwelab eval` on shared tasks of several sizes, and prints Markdown.

    cargo build --release && MWELAB_SHARED=FOLDER python3 benches/speed/leaderboard.py

Each language is a copy of the German data of edition 1.2, and the systems are copies of its four submissions.
That edition's training set is not in the folder, so its development set is repeated to about the same size.
"""

import gzip
import resource
import shutil
import tempfile
from pathlib import Path

from run import DATA, MWELAB, REPEATS, measure

GERMAN = DATA / "parseme-1.2/DE"
# Languages and systems.
SIZES = [(7, 5), (14, 5), (7, 10), (14, 10), (28, 10), (14, 20)]
# The real training set has about eleven times the sentences of the development set.
TRAINING_COPIES = 11


def lay_out(work: Path, languages: int, systems: int) -> list[Path]:
    """The gold folder, and then each system's. The files are gzipped."""
    submissions = sorted(GERMAN.glob("systems/*/test.system.cupt.gz"))
    training = gzip.compress(gzip.decompress((GERMAN / "dev.cupt.gz").read_bytes()) * TRAINING_COPIES)
    folders = [work / "gold", *(work / f"system-{number}" for number in range(systems))]
    for language in (f"L{number}" for number in range(languages)):
        for folder in folders:
            (folder / language).mkdir(parents=True)
        for name in ["test.cupt.gz", "dev.cupt.gz"]:
            shutil.copyfile(GERMAN / name, folders[0] / language / name)
        (folders[0] / language / "train.cupt.gz").write_bytes(training)
        for number, folder in enumerate(folders[1:]):
            shutil.copyfile(submissions[number % len(submissions)], folder / language / "test.system.cupt.gz")
    return folders


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    print("| Languages | Systems | Seconds | Processor-seconds | The same, for each output file | Memory |")
    print("|--:|--:|--:|--:|--:|--:|")
    for languages, systems in SIZES:
        with tempfile.TemporaryDirectory() as work:
            folders = lay_out(Path(work), languages, systems)
            before = processor_seconds()
            run = measure(MWELAB, "eval", *folders)
            used = (processor_seconds() - before) / REPEATS
        each = used / (languages * systems)
        print(f"| {languages} | {systems} | {run.seconds:.1f} | {used:.1f} | {each:.3f} | {run.megabytes:.0f} MB |")


if __name__ == "__main__":
    main()

"""Runs a command again and again, with each of its I/Os failing in turn.

    for fault in each_fault(directory):
        with self.subTest(fault):
            ...  # put the directory as it was
            result = self.launch("T.COM", env=fault.environment)
            ...  # fault.struck tells whether anything failed; fault.kind == "kill" leaves no message
"""
import os
import struct
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

INTERPOSER = Path.cwd() / "tests/faults/.libs/interposer.so"
KINDS = ("enospc", "enospc+", "eio", "eio+", "short", "short+", "kill")  # "+": from then on


@dataclass
class Fault:
    """One run's fault. Only I/O under `directory` counts."""

    directory: Path
    counts_file: Path
    kind: str
    at: int

    def __str__(self) -> str:
        return f"FAULT_KIND={self.kind} FAULT_AT={self.at}"

    @property
    def environment(self) -> dict[str, str]:
        """The whole environment for the command."""
        sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        return {**os.environ, "LD_PRELOAD": str(INTERPOSER), "ASAN_OPTIONS": sanitizer,
                "FAULT_DIRECTORY": str(self.directory), "FAULT_COUNTS": str(self.counts_file),
                "FAULT_KIND": self.kind, "FAULT_AT": str(self.at)}

    def counts(self) -> tuple[int, int]:
        """After the run: how many I/Os there were, and how many failed."""
        seen, failed = struct.unpack("=II", self.counts_file.read_bytes())
        return seen, failed

    @property
    def struck(self) -> bool:
        return self.counts()[1] > 0


def each_fault(directory: Path, kinds: Iterable[str] = KINDS, step: int = 1) -> Iterator[Fault]:
    """Yields a run with no fault, which counts the I/Os, and then each kind at every `step`th."""
    with tempfile.NamedTemporaryFile(prefix="dosplug-counts-") as counts:
        first = Fault(directory.resolve(), Path(counts.name), "none", 0)
        yield first
        total = first.counts()[0]
        assert total, f"the command did no I/O under {directory}"
        for offset, kind in enumerate(kinds):
            for at in range(1 + offset % step, total + 1, step):
                counts.truncate(0)
                yield Fault(first.directory, first.counts_file, kind, at)

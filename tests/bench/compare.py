#!/usr/bin/env python3
"""Time the workloads in workloads.asm under several DOS runners, side by side.

    compare.py [--only read1,write1] [--runs 3] [--json] 'ours=dosplug run' 'emu2=emu2'

Each runner is NAME=COMMAND; the command gets PROGRAM.COM as its last argument and must map the
current directory as C:. Figures are the best CPU time (user + system, children included) of
the runs, less the runner's own start-up, in nanoseconds for each operation (the guest's loop
included). CPU time is the fair figure: DOSBox sleeps on purpose to pace disk transfers.
"""
import argparse
import json
import os
import resource
import shlex
import signal
import subprocess
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().with_name("workloads.asm")
MIB = 1 << 20
# name: (operations, file that the workload writes, its size)
WORKLOADS: dict[str, tuple[int, str | None, int]] = {
    "nop": (4 * MIB, None, 0),
    "read1": (4 * MIB, None, 0),
    "write1": (4 * MIB, "OUT.BIN", 4 * MIB),
    "write512": (16 * 32768, "OUT.BIN", 16 * MIB),
    "read32k": (1024 * 128, None, 0),
    "seekread": (16 * 32768, None, 0),
    "putchar": (4 * MIB, "STDOUT", 4 * MIB),
    "putline": (8 * 32768, "STDOUT", 8 * 32768 * 63),
    "openfile": (5 * 20000, None, 0),
    "find": (60 * 5000, None, 0),
}


def find(folder: Path, name: str) -> Path | None:
    return next((p for p in folder.iterdir() if p.name.upper() == name), None)


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(command: str, name: str, folder: Path, timeout: float) -> float | None:
    """Seconds taken, or None where the run timed out or gave a wrong result."""
    for stale in ("DONE.TXT", "OUT.BIN"):
        if path := find(folder, stale):
            path.unlink()
    with open(folder / "STDOUT", "wb") as stdout:
        start = children_cpu()
        runner = subprocess.Popen([*shlex.split(command), f"{name.upper()}.COM"], cwd=folder, start_new_session=True,
                                  stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.DEVNULL)
        try:
            runner.wait(timeout)
        except subprocess.TimeoutExpired:
            os.killpg(runner.pid, signal.SIGKILL)
            runner.wait()
            return None
        seconds = children_cpu() - start
    _, written, size = WORKLOADS.get(name, (0, None, 0))
    if written and not ((path := find(folder, written)) and path.stat().st_size == size):
        return None
    return seconds if find(folder, "DONE.TXT") else None


def best_times(runners: dict[str, str], name: str, folder: Path, runs: int, timeout: float) -> dict[str, float | None]:
    subprocess.run(["nasm", f"-DW={name}", SOURCE, "-o", folder / f"{name.upper()}.COM"], check=True)
    times: dict[str, list[float]] = {runner: [] for runner in runners}
    failed: set[str] = set()
    for _ in range(runs):
        for runner, command in runners.items():
            if runner not in failed:
                seconds = run_once(command, name, folder, timeout)
                if seconds is None:
                    failed.add(runner)
                else:
                    times[runner].append(seconds)
    return {runner: None if runner in failed else min(times[runner]) for runner in runners}


def measure(runners: dict[str, str], names: list[str], runs: int, timeout: float) -> dict[str, dict[str, float | None]]:
    """For each runner, its start-up in ms and each workload in ns an operation."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "DATA.BIN").write_bytes(bytes(range(256)) * (4 * MIB // 256))
        (folder / "MANY").mkdir()
        for n in range(5000):
            (folder / "MANY" / f"f{n:04}.dat").touch()
        start_up = best_times(runners, "startup", folder, max(runs, 5), timeout)
        table = {"start-up ms": {r: s and s * 1e3 for r, s in start_up.items()}}
        for name in names:
            times = best_times(runners, name, folder, runs, timeout)
            table[name] = {r: s and start_up[r] and (s - start_up[r]) * 1e9 / WORKLOADS[name][0] for r, s in times.items()}
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("runners", nargs="+", metavar="NAME=COMMAND")
    parser.add_argument("--only", default=",".join(WORKLOADS))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    runners = dict(runner.split("=", 1) for runner in args.runners)
    table = measure(runners, args.only.split(","), args.runs, args.timeout)

    if args.json:
        print(json.dumps(table))
        return
    print(f"{'ns/operation':14}" + "".join(f"{runner:>14}" for runner in runners))
    for name, row in table.items():
        print(f"{name:14}" + "".join(f"{'failed':>14}" if v is None else f"{v:14,.0f}" for v in row.values()))


if __name__ == "__main__":
    main()

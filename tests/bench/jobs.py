"""Whole programs on the default host, DOSBox's own DOS and emu2, side by side in wall time.

A job is a directory, which becomes C:, with a file `job` of two lines: the CPU's mode and a file that
the job makes, and then its command line.

    protected HELLO.OBJ
    WCC386.EXE HELLO.C
"""
import shlex
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from compare import find

SOURCE = Path(__file__).resolve().with_name("sort.asm")
TIMEOUT = 120
LEAST_SECONDS = 10  # for a job, so that a short one is run often


def make_own_jobs(folder: Path) -> list[Path]:
    for mode in ("real", "protected"):
        job = folder / f"sort-{mode}"
        job.mkdir()
        subprocess.run(["nasm", f"-D{mode.upper()}", SOURCE, "-o", job / "SORT.COM"], check=True)
        (job / "job").write_text(f"{mode} SORTED.BIN\nSORT.COM\n")
    return sorted(folder.iterdir())


def time_once(command: list[str], drive: Path, result: str) -> float | None:
    """The seconds, or None for a failure."""
    if stale := find(drive, result):
        stale.unlink()
    start = time.perf_counter()
    # With a time-out of its own, wait() would poll, and blur short runs.
    done = subprocess.run(["timeout", "-s", "KILL", str(TIMEOUT), *command], cwd=drive, check=False,
                          stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    seconds = time.perf_counter() - start
    made = find(drive, result)
    return seconds if made and made.stat().st_size and done.returncode == 0 else None


def time_job(job: Path, commands: dict[str, str], runs: int) -> tuple[str, dict[str, float | None]]:
    """The job's mode, and each runner's best time. Runners take turns, on a copy."""
    header, line = (job / "job").read_text().splitlines()
    mode, result = header.split()
    runners = {name: shlex.split(command) for name, command in commands.items() if mode == "real" or name != "emu2"}
    times: dict[str, list[float]] = {name: [] for name in runners}
    with tempfile.TemporaryDirectory() as scratch:
        drive = Path(shutil.copytree(job, Path(scratch, "c")))
        started, turns = time.monotonic(), 0
        while runners and (turns < runs or time.monotonic() - started < LEAST_SECONDS):
            turns += 1
            for name, runner in list(runners.items()):
                if seconds := time_once(runner + line.split(), drive, result.upper()):
                    times[name].append(seconds)
                else:
                    del runners[name]
    return mode, {name: min(found) if name in runners else None for name, found in times.items()}


def report(dosplug: Path, more_peers: dict[str, str], programs: Path | None, runs: int) -> None:
    command = f"{shlex.quote(str(dosplug))} run"
    peers = {"DOSBox's own DOS": f"{command} --host dosbox --dos host"}
    peers |= ({"emu2": "emu2"} if shutil.which("emu2") else {}) | more_peers
    print("\n| Job | Mode | Ours, s |" + "".join(f" {peer} | Times faster |" for peer in peers))
    print("|---|---|--:|" + "--:|--:|" * len(peers))
    with tempfile.TemporaryDirectory() as scratch:
        given = sorted(path.parent for path in programs.glob("*/job")) if programs else []
        for job in make_own_jobs(Path(scratch)) + given:
            mode, times = time_job(job, {"ours": command} | peers, runs)
            ours = times["ours"]
            cells = [job.name, mode, f"{ours:.3f}" if ours else "failed"]
            for peer in peers:
                theirs = times.get(peer)
                cells += [f"{theirs:.3f}" if theirs else "failed" if peer in times else "",
                          f"{theirs / ours:.2f}" if ours and theirs else ""]
            print("| " + " | ".join(cells) + " |", flush=True)

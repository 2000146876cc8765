#!/usr/bin/env python3
"""Measure dosplug beside its peers, and print the figures of docs/performance.md.

Every ratio is of times taken in this one run: wall times for whole jobs, and otherwise CPU times.
emu2, dosbox-staging and dosbox-x are taken from PATH if they are there.
"""
import argparse
import os
import pwd
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import compare
import jobs

START = "start-up ms"
FORKS = ["dosbox-staging", "dosbox-x"]
BESIDE_LIBC = ["read1", "write1", "putchar", "read32k", "write32k"]
BESIDE_BARE_CPU = ["nop", "read1", "write1", "write512", "read32k", "putchar", "putline"]


def figure(value: float | None) -> str:
    return "failed" if value is None else f"{value:,.0f}" if value >= 100 else f"{value:.1f}"


def row(setting: str, name: str, ours: float | None, theirs: float | None) -> None:
    ratio = f"{theirs / ours:.2f}" if ours and theirs and ours > 0 else ""
    print(f"| {setting} | {name} | {figure(ours)} | {figure(theirs)} | {ratio} |", flush=True)


def figures_of(*command: str | Path) -> dict[str, float]:
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return {name: float(value) for name, value in map(str.split, lines.splitlines())}


def report_directories(program: Path, runs: int) -> None:
    small, large = ([figures_of(program, count) for _ in range(runs)] for count in ("500", "50000"))
    for name in small[0]:
        row("Among 50,000 files : among 500", name, min(f[name] for f in large), min(f[name] for f in small))


def bare_times(bare: Path, runs: int) -> dict[str, float]:
    """Each loop on a CPU with an empty handler, in the units of compare.measure."""
    seconds: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as folder:
        for name in ["startup", *BESIDE_BARE_CPU]:
            program = Path(folder, name)
            subprocess.run(["nasm", "-DBARE", f"-DW={name}", compare.SOURCE, "-o", program], check=True)
            for _ in range(max(runs, 5) if name == "startup" else runs):
                start = compare.children_cpu()
                subprocess.run([bare, program], check=True, timeout=60)
                seconds[name] = min(seconds.get(name, 1e9), compare.children_cpu() - start)
    start_up = seconds.pop("startup")
    return {START: start_up * 1e3} | {n: (s - start_up) * 1e9 / compare.WORKLOADS[n][0] for n, s in seconds.items()}


def report_default_host(dosplug: str, bare: Path, library: dict[str, float], runs: int) -> None:
    runners = {"ours": f"{dosplug} run"} | ({"emu2": "emu2"} if shutil.which("emu2") else {})
    table = compare.measure(runners, list(compare.WORKLOADS), runs, 120)
    floor = bare_times(bare, runs)
    for name in BESIDE_BARE_CPU:
        row("Default host : empty handler + plain I/O", name, table[name]["ours"],
            floor[name] + library.get(f"plain-{name}", 0))
    row("Default host : bare Unicorn", START, table[START]["ours"], floor[START])
    for name in table if "emu2" in runners else []:
        row("Default host : emu2", name, table[name]["ours"], table[name]["emu2"])


def report_dosbox(dosplug: str, host: str, core: str, runs: int) -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".conf") as conf:
        conf.write(f"[cpu]\ncore={core}\ncycles=fixed 2000000\n")
        conf.flush()
        stock = shlex.join(["env", f"EMULATOR={host}", f"CORE={core}",
                            str(Path(__file__).resolve().with_name("dosbox-dos"))])
        table = compare.measure({"ours": f"{dosplug} run --host {host} --dosbox-conf {conf.name}", "own": stock},
                                list(compare.WORKLOADS), runs, 120)
    for name in table:
        row(f"{host}, core={core} : its own DOS", name, table[name]["ours"], table[name]["own"])


def leave_root() -> None:
    """As root, a peer emulator's guest could delete the host's devices."""
    if os.geteuid() == 0:
        nobody = pwd.getpwnam("nobody")
        os.setgroups([])
        os.setgid(nobody.pw_gid)
        os.setuid(nobody.pw_uid)
        os.environ["HOME"] = "/nonexistent"


def main() -> None:
    parts = ["abi", "directories", "default", "normal", "dynamic", *FORKS, "jobs"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build directory")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", default=",".join(parts), help="some of %(default)s")
    parser.add_argument("--programs", type=Path, metavar="DIR", help="more jobs, one in each subdirectory; see jobs.py")
    parser.add_argument("--peer", action="append", default=[], metavar="NAME=COMMAND", help="another runner of the jobs")
    args = parser.parse_args()
    build, only = args.build.resolve(), args.only.split(",")
    dosplug = shlex.quote(str(build / "cli/dosplug"))
    leave_root()
    if not os.access(build / "cli/dosplug", os.X_OK):
        sys.exit(f"{build} is not open to the user nobody: run the benchmark as an ordinary user")

    library = figures_of(build / "tests/bench/abi") if {"abi", "default"} & set(only) else {}
    if only != ["jobs"]:
        print("| Ours : theirs | Workload | Ours, ns | Theirs, ns | Times faster |\n|---|---|--:|--:|--:|")
    for name in BESIDE_LIBC if "abi" in only else []:
        row("ABI, no CPU : C library", name, library[name], library[f"plain-{name}"])
    if "directories" in only:
        report_directories(build / "tests/bench/directories", args.runs)
    if "default" in only:
        report_default_host(dosplug, build / "tests/bench/bare", library, args.runs)
    for core in ("normal", "dynamic"):
        if core in only:
            report_dosbox(dosplug, "dosbox", core, args.runs)
    for fork in FORKS:
        if fork in only and shutil.which(fork):
            report_dosbox(dosplug, fork, "dynamic", args.runs)
    if "jobs" in only:
        jobs.report(build / "cli/dosplug", dict(peer.split("=", 1) for peer in args.peer), args.programs, args.runs)
    if "abi" in only:
        print(f"\nA swap of personality takes {library['swap']:.0f} ns. "
              f"An idle instance holds {library['idle-bytes'] / 1024:.0f} KiB.")
        print(f"Saving a state of {library['state-bytes']:,.0f} bytes takes {library['state-save'] / 1000:.0f} µs, "
              f"and loading it {library['state-load'] / 1000:.0f} µs.")


if __name__ == "__main__":
    main()

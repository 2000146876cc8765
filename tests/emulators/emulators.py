"""What the tests of DOSBox and QEMU share. They build on the command's tests."""
import os
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "command"))
from support import BUILD, DOSPLUG, PATIENCE, GuestCase, wait_until  # noqa: E402,F401

# Further DOSBoxes to test, such as Staging and DOSBox-X: their paths, with colons between.
FORKS = [path for path in os.environ.get("DOSPLUG_TEST_EMULATORS", "").split(":") if path]

# A configuration is a host, a transport, a core, and the path of a fork.
DOSBOXES = [("dosbox", transport, core, fork) for fork in ["", *FORKS]
            for transport in ("direct", "portable") for core in ("normal", "dynamic")]
QEMUS = [("qemu", transport, "", "") for transport in ("direct", "portable")]
EACH_DOSBOX = [("dosbox", "direct", "", "")] + [("dosbox", "", "", fork) for fork in FORKS]
OWN_DOSES = EACH_DOSBOX + [("dosbox", "portable", "", "")]

# The name of a directory that no shell or settings file would leave alone.
AWKWARD = ' -t "100%" <a|b> \\ $HOME é * ' + "long" * 40 + " "


class EmulatorCase(GuestCase):
    """`transport` is demanded, so a silent fall-back fails the test."""

    host, transport, core, emulator = "dosbox", "direct", "", ""
    options = ()

    def settings(self, text=""):
        path = self.top / "dosbox.conf"
        path.write_text((f"[cpu]\ncore={self.core}\n" if self.core else "") + text)
        return path

    def choice(self):
        return ["--emulator", self.emulator] if self.emulator else []

    def command(self, *words):
        settings = ["--dosbox-conf", self.settings()] if self.core else []
        # AddressSanitizer warns about QEMU's coroutines. An error still shows in the exit status.
        quiet = [f"ASAN_OPTIONS=log_path={self.top}/sanitizer"] if self.host == "qemu" else []
        return ["env", f"DOSPLUG_TRANSPORT={self.transport}", *quiet,
                *super().command(*self.choice(), *settings, *self.options, *words)]


def for_each(configurations, *bases):
    """Test classes by name, one for each configuration, to put among a module's globals."""
    classes = {}
    for host, transport, core, fork in configurations:
        name = "_".join(filter(None, [bases[0].__name__, Path(fork).name.replace("-", "_") or host, transport, core]))
        classes[name] = type(name, (*bases, EmulatorCase),
                             {"host": host, "transport": transport, "core": core, "emulator": fork})
    return classes


def start_display(case):
    """Starts an X server for the length of the test, and returns the environment that uses it."""
    reader, writer = os.pipe()
    server = case.enterContext(subprocess.Popen(
        ["Xvfb", "-displayfd", str(writer), "-screen", "0", "800x600x24", "-nolisten", "tcp", "-noreset"],
        pass_fds=[writer], stderr=subprocess.DEVNULL))
    case.addCleanup(server.terminate)
    os.close(writer)
    with open(reader) as numbers:
        display = ":" + numbers.readline().strip()
    return {**os.environ, "DISPLAY": display, "SDL_VIDEODRIVER": "x11", "SDL_AUDIODRIVER": "dummy"}

"""What the shell's tests share. They build on the command's tests."""
import functools
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "command"))
from support import BUILD, DOSPLUG, GuestCase, Terminal  # noqa: E402,F401

SHELL = BUILD / "dos" / "COMMAND.COM"

# Overwrites all free memory, and so the part of the shell that is not resident.
TRAMPLE = """
        mov dx, cs\n add dx, 1000h
next:   mov es, dx\n xor di, di\n mov cx, 8\n mov ax, 0CCCCh\n rep stosw
        add dx, 64\n cmp dx, [2]\n jb next
"""


@functools.cache
def tool(name):
    with tempfile.NamedTemporaryFile() as file:
        subprocess.run(["nasm", f"-DNAME={name}", "-o", file.name, HERE / "tools.asm"], check=True)
        return Path(file.name).read_bytes()


def dos_text(text):
    return text.replace("\n", "\r\n").encode("latin-1")


class ShellCase(GuestCase):
    def put(self, name, content=""):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(dos_text(content) if isinstance(content, str) else content)
        return path

    def tools(self, *names):
        for name in names:
            self.put(f"{name}.COM", tool(name))

    def batch(self, text, *options, **how):
        self.put("T.BAT", f"@ECHO OFF\n{text}\n")
        return self.launch(*options, "T.BAT", **how)

    def assertSays(self, result, text, status=0):
        self.assertPrints(result, dos_text(text), status)

    def assertComplains(self, result, pattern, text="", status=None):
        """In one line."""
        self.assertRegex(result.stderr.decode("latin-1"), rf"\A[^\n]*({pattern})[^\n]*\r\n\Z")
        self.assertEqual(result.stdout, dos_text(text))
        if status is not None:
            self.assertEqual(result.returncode, status)

#!/usr/bin/env -S python3 -B
"""Starting the shell, COMSPEC, and the shell's life between programs."""
import os
import subprocess
import unittest

from shell import DOSPLUG, SHELL, TRAMPLE, ShellCase, dos_text

FREE_MEMORY = "mov bx, 1000h\n dos 4A00h\n"
SHELL_OUT = FREE_MEMORY + """
        mov [block + 4], cs\n text dx, "Z:\\COMMAND.COM"\n mov bx, block\n dos 4B00h
        dos 4D00h\n mov ah, 4Ch\n int 21h
block:  dw 0, 80h, 0, 0, 0, 0, 0
"""
SHOW_PSP = "show cs"
SHOW_PARENT = """
        mov es, [16h]\n mov ax, es\n expect ax, [es:16h]\n xor cx, cx\n mov dx, [es:2Ch]\n mov bp, es
        push ax\n dos 5200h\n mov bx, [es:bx - 2]\n pop ax
block:  mov es, bx\n inc bx\n cmp [es:1], ax\n jne other\n cmp bx, dx\n je other\n add cx, [es:3]\n inc cx
other:  add bx, [es:3]\n cmp byte [es:0], 'M'\n je block\n show cx
"""


def interrupt_2e(command):
    return f"""
        jmp go
line:   db {len(command)}, "{command}", 13
go:     mov si, line\n int 2Eh\n show ax
"""


class FirstProgram(ShellCase):
    def test_a_batch_file_by_any_name(self):
        self.tools("RC")
        self.put("build.bat", "@ECHO %1 %2\n@RC 7\n@REM\n")
        (self.dir / "build").mkdir()
        for name in ["build", "BUILD.BAT", "./build.bat", "C:\\BUILD", self.dir / "Build"]:
            with self.subTest(name):
                self.assertSays(self.launch(name, "a", "b"), "a b\n", 7)

    def test_a_batch_file_elsewhere_or_named_like_a_command(self):
        self.put("../other/a long name.bat", "@ECHO far\n")
        self.put("COPY.BAT", "@ECHO near\n")
        self.put("BIN/GO.BAT", "@ECHO on the path\n")
        self.assertSays(self.launch("../other/a long name.bat"), "far\n")
        self.assertSays(self.launch("copy"), "near\n")
        self.assertSays(self.launch("--env", "PATH=C:\\BIN", "go"), "on the path\n")

    def test_the_status_of_one_command(self):
        self.tools("RC")
        self.assemble(SHELL_OUT, "SYSTEM.COM")
        self.assertSays(self.launch("COMMAND", "/C", "RC", "5"), "", 5)
        self.assertSays(self.launch("SYSTEM", "/C", "RC", "6"), "", 6)
        self.assertSays(self.batch("SYSTEM /C RC 8"), "", 8)
        self.assertSays(self.batch("RC 3\nEXIT\nECHO no"), "", 3)
        self.assertSays(self.batch("EXIT 4"), "", 4)
        self.assertComplains(self.launch("COMMAND", "/C", "NOSUCH"), "NOSUCH", status=1)

    def test_comspec(self):
        self.tools("ENV")
        show = ("ENV", "COMSPEC")
        self.assertSays(self.launch(*show), "[COMSPEC=Z:\\COMMAND.COM]\n")
        self.assertSays(self.launch("--drive", "Z=.", *show), "[COMSPEC=W:\\COMMAND.COM]\n")
        self.assertSays(self.launch("--env", "COMSPEC=Q:\\SH.EXE", *show), "[COMSPEC=Q:\\SH.EXE]\n")
        self.assertSays(self.launch("--env", "COMSPEC=", *show), "")
        self.put("DOS/COMMAND.COM", (self.dir / "ENV.COM").read_bytes())
        self.put("command.com", b"\xC3")
        self.assertSays(self.launch(*show), "[COMSPEC=C:\\COMMAND.COM]\n")
        self.assertSays(self.launch("DOS/COMMAND", "COMSPEC"), "[COMSPEC=C:\\DOS\\COMMAND.COM]\n")
        self.assertSays(self.batch("ECHO %COMSPEC%"), "C:\\COMMAND.COM\n")

    def test_long_command_lines(self):
        self.tools("ENV", "ARGS")
        long = "x" * 200
        self.assertSays(self.launch("--dos", "7.10", "ENV", "CMDLINE", long), f"[CMDLINE=C:\\ENV.COM CMDLINE {long}]\n")
        self.assertSays(self.launch("--dos", "7.10", "ARGS", long), f"[ {long[:125]}\r]\n")
        self.assertRefused(self.launch("--dos", "7.10", "ARGS", long * 6), 125, "DOS allows")
        self.put("T.BAT", "@ECHO OFF\nENV CMDLINE\nENV CMDLINE %1\nENV CMDLINE\n")
        self.assertSays(self.launch("--dos", "7.10", "T", long), f"[CMDLINE=ENV CMDLINE {long}]\n")
        self.assertComplains(self.batch(f"ARGS {long}\nECHO next"), "201 characters", "next\n", 1)

    def test_two_doses_compared_by_their_versions(self):
        self.put("T.BAT", "@VER\n")
        result = subprocess.run([DOSPLUG, "diff", "--left", "3.30", "--right", "unicorn:4", "T"], cwd=self.dir,
                                stdin=subprocess.DEVNULL, capture_output=True, check=False)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout, rb"(?s)version 3\.30.*version 4\.00")

    def test_switches(self):
        self.put("AUTOEXEC.BAT", "@ECHO OFF\nECHO booted\n")
        self.assertSays(self.launch("--env", "TMP=", "--env", "TEMP=", "COMMAND", "/K", "ECHO", "OFF", given=b"SET\nEXIT 2\nVER\n"),
                        "SET\nCOMSPEC=Z:\\COMMAND.COM\nPATH=Z:\\\nPROMPT=$P$G\nEXIT 2\n", 2)
        self.assertSays(self.launch("COMMAND", "/P", given=b"EXIT\r\nECHO still\r\n"),
                        "booted\n\nC:\\>EXIT\n\nC:\\>ECHO still\nstill\n\nC:\\>\n")
        self.assertComplains(self.launch("COMMAND", "/E:5", "/C", "ECHO", "a"), "/E:5 is ignored", "a\n")
        self.assertSays(self.launch("COMMAND", "NUL", "/C", "ECHO", "a"), "")
        self.put("T.BAT", "@ECHO one\n@ECHO two\n")
        self.assertEqual(self.launch("COMMAND", "/Y", "/C", "T", given=b"ny").stdout, b"two\r\n")


class BetweenPrograms(ShellCase):
    WORK = """SET A=kept
MD SUB
FOR %%F IN (1 2) DO CALL INNER %%F
ECHO piped|CAT|CAT>SUB\\A.TXT
COPY SUB\\A.TXT+SUB\\A.TXT SUB\\B.TXT /B>NUL
COPY SUB\\B.TXT NUL>NUL
COPY NUL SUB\\D.TXT>NUL
TYPE NUL
TIME<NUL>NUL
REN SUB\\B.* C.*
DEL SUB\\A.TXT
DIR /B /ON SUB
IF EXIST SUB\\NUL TYPE SUB\\C.TXT
ECHO Y|DEL SUB>NUL
RD SUB
%COMSPEC% /C SET A=lost
IF %A%==kept RC 9"""

    def setUp(self):
        super().setUp()
        self.tools("CAT", "RC")
        self.assemble(TRAMPLE, "TRAMPLE.COM")
        self.put("INNER.BAT", "TRAMPLE\nECHO %1 %A%\n")

    def test_every_personality(self):
        names = self.launch("SETDOS").stdout.decode().replace("*", "").split()
        self.assertIn("dosplus-2.1", names)
        for name in set(names) - {"msdos-1.25"}:
            with self.subTest(name):
                result = self.batch(self.WORK, "--dos", name, "--drive", "C=.,case=upper")
                self.assertSays(result, "1 kept\n2 kept\nC.TXT\npiped\npiped\n", 9)
                self.assertIsNone(self.find("SUB"))

    def test_every_host(self):
        for self.host, dos in [("x86emu", "5"), ("dosbox", "5"), ("qemu", "5"), ("dosbox", "host")]:
            # AddressSanitizer warns about QEMU's coroutines.
            quiet = {"ASAN_OPTIONS": f"log_path={self.top}/sanitizer"} if self.host == "qemu" else {}
            with self.subTest(self.host, dos=dos):
                result = self.batch(f"ECHO %COMSPEC%\n%COMSPEC% /C ECHO %%A%%\n{self.WORK}", "--dos", dos,
                                    env={**os.environ, **quiet})
                self.assertSays(result, "Z:\\COMMAND.COM\n%A%\n1 kept\n2 kept\nC.TXT\npiped\npiped\n", 9)

    def test_dos_1_is_too_old(self):
        self.assertIn(b"needs DOS 2", self.batch("ECHO a", "--dos", "1.25").stdout)

    def test_swaps(self):
        self.put("SWAP.BAT", "SETDOS %1|CAT\nTRAMPLE\nVER\n")
        result = self.batch("FOR %%V IN (2.11 7.10 dosplus-2.1 3.3 5) DO CALL SWAP %%V")
        self.assertEqual(result.stderr, b"")
        self.assertEqual([line.split(b", ")[1] for line in result.stdout.splitlines() if line],
                         [b"msdos-2.11)", b"msdos-7.10)", b"dosplus-2.1)", b"msdos-3.30)", b"msdos-5.00)"])
        self.assertComplains(self.batch("SETDOS 1.25\nECHO alive"), "msdos-5.00 is in force again", "alive\n", 1)

    def test_it_reloads_whatever_comspec_is(self):
        self.put("COMMAND.COM", b"\xC3")
        for version in ["2.11", "6.22"]:
            self.assertSays(self.batch("SET COMSPEC=\nTRAMPLE\nECHO alive", "--dos", version), "alive\n")

    def test_its_file_is_gone(self):
        self.put("SH.COM", SHELL.read_bytes())
        self.put("T.BAT", "@ECHO OFF\nDEL SH.COM\nTRAMPLE\nECHO from COMSPEC\nSET COMSPEC=\nTRAMPLE\nECHO no\n")
        self.assertComplains(self.launch("SH", "/C", "T"), "cannot reload", "from COMSPEC\n", 1)

    def test_it_holds_at_most_4_kib(self):
        self.assemble(SHOW_PARENT, "HELD.COM")
        self.put("T.BAT", "@FOR %%A IN (1) DO CALL INNER\n")
        self.put("INNER.BAT", "@HELD|CAT>OUT\n")
        self.launch("COMMAND", given=b"T\n")
        self.assertLessEqual(int(self.find("OUT").read_text(), 16) * 16, 4096)

    def test_nothing_leaks(self):
        self.assemble(SHOW_PSP + '\n open 3D00h, "T.BAT"\n show bx', "PSP.COM")
        result = self.batch(f"SET A=kept\nPSP\nECHO.\n{self.WORK}\nTYPE NONE\nDIR NONE /ON>NUL\nPSP <T.BAT")
        lines = result.stdout.splitlines()
        self.assertEqual(lines[0], lines[-1])
        self.assertTrue(lines[0].endswith(b"0005 "))

    def test_a_resident_program(self):
        self.assemble("mov dx, 100h\n mov ax, 3103h\n int 21h", "TSR.COM")
        self.assertSays(self.batch("TSR\nIF ERRORLEVEL 3 ECHO 3\nTRAMPLE\nECHO alive"), "3\nalive\n")

    def test_loadhigh(self):
        self.assemble("mov ax, cs\n shr ax, 12\n cmp al, 0Ah\n sbb ax, ax\n inc ax\n show ax", "HIGH.COM")
        self.assertSays(self.batch("LH /L:1,200 HIGH\nHIGH"), "0001 0000 ")
        self.assertSays(self.batch("LH HIGH", "--dos", "3.30"), "0000 ")

    def test_interrupt_2e(self):
        self.put("INNER.BAT", "SET B=%1\nTRAMPLE\nRC 4\n")
        self.assemble(FREE_MEMORY + interrupt_2e("INNER set") + 'print "back"', "CALLER.COM")
        self.assemble(interrupt_2e("ECHO no room"), "GREEDY.COM")
        self.assertSays(self.batch("CALLER>OUT\nTYPE OUT\nECHO  %B%\nGREEDY"), "0004 back set\nFFFF ")

    def test_ctrl_c_ends_the_batch_file(self):
        self.assemble("dos 0800h", "KEY.COM")
        self.assertEqual(self.batch("KEY>NUL\nECHO no", given=b"\x03").returncode, 130)

    def test_a_critical_error_fails_when_nobody_can_be_asked(self):
        self.assemble("mov ax, 1A02h\n mov di, 2\n int 24h\n mov ah, 0\n show ax", "FAULT.COM")
        self.assertSays(self.batch("FAULT"), "0003 ")


class BadInput(ShellCase):
    def test_long_lines(self):
        long = "x" * 1100
        self.assertSays(self.batch(f"REM {long}\n:{long}\nECHO {long[:1000]}"), f"{long[:1000]}\n")
        self.put("KEPT", "kept")
        for text in [f"DEL KEPT {' ' * 1100}X", f"SET A={long[:600]}\nECHO %A%%A%>KEPT"]:
            self.assertComplains(self.batch(f"{text}\nTYPE KEPT"), "longer than 1023", "kept", 1)

    def test_a_line_full_of_prefixes(self):
        self.assertSays(self.batch(f"{'CALL ' * 200}ECHO a\n{'IF a==a ' * 125}ECHO b"), "a\nb\n")

    def test_a_full_environment(self):
        self.put("T.BAT", f"@ECHO OFF\nSET A=old\nSET B=b\nSET A={'x' * 200}\nECHO %A% %B%\n")
        self.assertComplains(self.launch("COMMAND", "/E:160", "/C", "T"), "environment is full", "old b\n")

    def test_the_environment_grows_to_32_kib(self):
        text = "".join(f"SET V{n}={'x' * 990}\n" for n in range(33))
        self.assertComplains(self.batch(f"{text}ECHO %V31%[%V32%]"), "V32 is unchanged", "x" * 990 + "[]\n")

    def test_a_missing_label(self):
        self.assertComplains(self.batch("GOTO nowhere\nECHO no"), "T.BAT has no label :nowhere", status=1)
        self.put("A.BAT", "FOR %%A IN (1 2) DO GOTO nowhere\nECHO no\n")
        self.assertComplains(self.batch("CALL A\nECHO back"), "A.BAT has no label", "back\n")

    def test_endless_nesting(self):
        self.assertComplains(self.batch("CALL T\nCALL T"), "nested too deeply", status=1)

    def test_a_pipe_in_a_read_only_directory(self):
        self.tools("CAT")
        (self.top / "d").mkdir()
        drive = ("--drive", "D=../d,ro")
        self.put("KEPT", "kept")
        result = self.batch("ECHO a|CAT>KEPT\nTYPE KEPT", *drive, "--env", "TEMP=D:\\")
        self.assertComplains(result, r"pipe in D:", "kept", 1)
        for temp in ["C:\\NONE\\", "Q:\\"]:
            self.assertSays(self.batch("ECHO a|CAT", "--env", f"TEMP={temp}"), "a\n")
        self.assertComplains(self.batch("D:\nECHO a|C:CAT\nECHO next", *drive, "--env", "TEMP="), "pipe", "next\n")

    def test_line_ends_and_marks(self):
        text = "@ECHO OFF\nGOTO a\nECHO no\n:a\n\nECHO yes\nGOTO b\n:c\nECHO end\nGOTO d\n:b\nGOTO c\n:d"
        for content in [text.encode(), text.replace("\n", "\r").encode(), b"\xEF\xBB\xBF" + dos_text(text)]:
            self.put("T.BAT", content)
            self.assertSays(self.launch("T"), "yes\nend\n")
        for encoding in ["utf-16", "utf-16-le", "utf-16-be"]:
            self.put("T.BAT", text.encode(encoding))
            self.assertComplains(self.launch("T"), "T.BAT: it is UTF-16", status=1)

    def test_syntax(self):
        for text in ["ECHO a>", "ECHO a|", "|ECHO a", "ECHO a||ECHO b", "FOR", "FOR %%A IN (a DO ECHO a", "IF", "LH",
                     "FOR %%A IN (a b) DO FOR %%B IN (c) DO ECHO c", "COPY", "COPY A B C", "COPY /X A", "DIR /X",
                     "DEL", "REN A", "MD A B", "VERIFY NOW", "DATE 13-13-99", "TIME 25", "CHCP 1", "CTTY T.BAT",
                     "VOL Q:", "CD Q:", "1:", "TYPE " + "x" * 300, "x" * 300]:
            with self.subTest(text):
                self.assertComplains(self.batch(f"{text}\nECHO next"), "", "next\n")


if __name__ == "__main__":
    unittest.main()

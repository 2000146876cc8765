#!/usr/bin/env -S python3 -B
"""The internal commands, beyond what cases.txt has recorded."""
import datetime
import os
import subprocess
import unittest

from shell import ShellCase

CLOCK = ("--clock", "1994-05-31T18:22:00")
NAMES = """BREAK CALL CD CHDIR CHCP CLS COPY CTTY DATE DEL ERASE DIR ECHO EXIT FOR GOTO IF LFNFOR LH LOADHIGH MD MKDIR
    PATH PAUSE PROMPT RD RMDIR REM REN RENAME SET SHIFT TIME TRUENAME TYPE VER VERIFY VOL""".split()


class Settings(ShellCase):
    def test_each_command_explains_itself(self):
        result = self.batch("".join(f"ECHO [{name}]\n{name} /?\n" for name in NAMES))
        self.assertEqual(result.stderr, b"")
        for name, text in zip(NAMES, result.stdout.decode().split("\r\n[")):
            self.assertRegex(text, rf"(?s)\.\r\n\r\n.*\b{name}\b")
        self.assertIn(b"TRUENAME", self.launch("COMMAND", "/?").stdout)

    def test_on_and_off(self):
        self.assertSays(self.batch("ECHO\nBREAK ON\nBREAK\nVERIFY=on\nVERIFY\nVERIFY OFF\nVERIFY\nECHO a /?"),
                        "ECHO is off\nBREAK is on\nVERIFY is on\nVERIFY is off\na /?\n")

    def test_prompt_codes(self):
        self.assertSays(self.batch("MD A\nCD A\nPROMPT $p$_$n$q$$$l$b$g$e$h$x $d $t\nECHO ON\nREM", *CLOCK),
                        "\nC:\\A\nC=$<|>\x1b\b \b Tue 05-31-1994 18:22:00.00REM\n")

    def test_echo_of_loops_and_blank_lines(self):
        self.assertSays(self.batch("ECHO ON\n\nFOR %%A IN (1 /xy) DO REM %%A"),
                        "\nC>\nC>FOR %A IN (1 /xy) DO REM %A\n\nC>REM 1\n\nC>REM x\n\nC>REM y\n\n")

    def test_date_and_time(self):
        self.assertSays(self.batch("ECHO.|DATE\nTIME<NUL", *CLOCK),
                        "Current date is Tue 05-31-1994\nEnter new date (mm-dd-yy): \n"
                        "Current time is  6:22:00.00p\nEnter new time: \n")
        self.assertSays(self.batch("DATE 24.12.01\nECHO 1:02p|TIME>NUL\nPROMPT $D $T\nECHO ON\nREM", *CLOCK, "--country", "33"),
                        "\nMon 24/12/2001 13:02:00,00REM\n")

    def test_small_ones(self):
        result = self.batch("PATH\nPATH ;\nPATH\nCHCP\nTRUENAME a\\..\\b\nCLS\nPAUSE>NUL\nVER\nVOL", "--drive", "C=.,label=MY_OWN_DISK")
        self.assertRegex(result.stdout, rb"\APATH=Z:\\\r\nNo PATH is set\r\nCode page 437 is active\r\n\r\nC:\\B\r\n\x1b\[2J"
                                        rb"\r\nDOS version 5.00 .*\r\n\r\n Volume in drive C is MY_OWN_DISK\r\n")

    def test_ctty(self):
        self.assertSays(self.batch("ECHO a\nCTTY NUL\nECHO b\nNOSUCH\nPAUSE\nCTTY CON\nECHO c"), "a\nc\n")

    def test_appending_writes_over_ctrl_z(self):
        self.put("A", b"a\x1a")
        self.batch("ECHO b>>A\nECHO c>NUL:")
        self.assertEqual(self.find("A").read_bytes(), b"ab\r\n")

    def test_quotes_hide_redirections(self):
        self.assertSays(self.batch('ECHO "a>b|c" "d>NUL\nECHO "a>b|c"'), '"a>b|c"\n')


class Dir(ShellCase):
    def setUp(self):
        super().setUp()
        for name, size, day in [("B.TXT", 1234, 1), ("A.ZIP", 5, 3), ("C", 70, 2), ("DEEP/D.TXT", 1, 4), ("DEEP", 0, 5)]:
            path = self.dir / "S" / name
            if size:
                self.put(path, b"x" * size)
            time = datetime.datetime(1994, 5, day, 13, 5).timestamp()
            os.utime(path, (time, time))

    def names(self, switches, *options):
        return self.batch(f"DIR /B {switches}", *options).stdout.decode().split()

    def test_columns(self):
        self.assertRegex(self.batch("DIR S /OGN").stdout.decode().replace("\r", ""), r""" Directory of C:\\S

\.            <DIR>         .*
\.\.           <DIR>         .*
DEEP         <DIR>         05-05-94   1:05p
A        ZIP             5 05-03-94   1:05p
B        TXT         1,234 05-01-94   1:05p
C                       70 05-02-94   1:05p
        6 file\(s\)          1,309 bytes
[ 0-9,]{32} bytes free
\Z""")
        self.assertIn(b"[.]             [..]            A.ZIP           B.TXT           C\r\n[DEEP]\r\n",
                      self.batch("DIR S/W/ON").stdout)

    def test_order_and_choice(self):
        self.assertEqual(self.names("S /A-D /O-S"), ["B.TXT", "C", "A.ZIP"])
        self.assertEqual(self.names("S /O:D"), ["B.TXT", "C", "A.ZIP", "DEEP"])
        self.assertEqual(self.names("S /OE-N /L"), ["deep", "c", "b.txt", "a.zip"])
        self.assertEqual(self.names("S\\B"), ["B.TXT"])
        self.assertEqual(self.names("/S .TXT"), ["C:\\S\\B.TXT", "C:\\S\\DEEP\\D.TXT"])
        self.assertEqual(self.names("S /-L", "--env", "DIRCMD=/l /o"), ["DEEP", "A.ZIP", "B.TXT", "C"])

    def test_many_files_are_sorted(self):
        names = [f"F{n * 7919 % 1000:03}" for n in range(300)]
        for name in names:
            self.put(f"MANY/{name}")
        self.assertEqual(self.names("MANY /O-N"), sorted(names, reverse=True))

    def test_a_pipe_has_no_file_to_show(self):
        self.tools("CAT")
        self.assertSays(self.batch("CD S\nDIR /B /A-D-H /ON|\\CAT", "--env", "TEMP="), "A.ZIP\nB.TXT\nC\n")


class Copy(ShellCase):
    def content(self, name):
        return self.find(name).read_bytes()

    def test_large_files(self):
        data = bytes(range(256)) * 300
        self.put("A", data)
        self.put("SHORTER", b"old")
        self.put("LONGER", data * 2)
        self.assertSays(self.batch("FOR %%F IN (NEW SHORTER LONGER) DO COPY /V A %%F\nCOPY /B NEW+A>NUL\nVERIFY"),
                        "        1 file copied\n" * 3 + "VERIFY is off\n")
        self.assertEqual([self.content(name) for name in ["NEW", "SHORTER", "LONGER"]], [data * 2, data, data])

    def test_wildcards_join(self):
        for name in ["1.A", "1.B", "2.A"]:
            self.put(name, name)
        self.batch("COPY *.A+*.B *.C\nCOPY /B 1.C+*.C")
        self.assertEqual((self.content("1.C"), self.content("2.C")), (b"1.A1.B\x1a2.A\x1a", b"2.A\x1a"))
        self.batch("COPY 1.B* ALL")
        self.assertEqual(self.content("ALL"), b"1.B\x1a")

    def test_nothing_makes_no_file(self):
        self.put("EMPTY")
        self.put("A", "a")
        self.assertComplains(self.batch("COPY EMPTY+NUL B>NUL\nCOPY /B NUL A\nTYPE A"), "NUL: a device", "a")
        self.assertIsNone(self.find("B"))

    def test_touch(self):
        self.tools("STAMP", "STAMPED")
        self.put("A", b"a\x1ab")
        self.assertSays(self.batch("STAMP A\nCOPY /B A+,,>NUL\nSTAMPED A"), "not stamped\n")
        self.assertEqual(self.content("A"), b"a\x1ab")

    def test_questions(self):
        self.put("A", "new")
        self.put("B", "old")
        self.assertSays(self.batch("ECHO N|COPY /-Y A B>NUL\nTYPE B\nSET COPYCMD=/-Y\nCOPY A B<NUL>NUL\nTYPE B\n"
                                   "ECHO Y|COPY A B>NUL\nTYPE B"), "oldoldnew")

    def test_a_source_is_never_lost(self):
        self.put("A", "a")
        self.put("B", "b")
        self.assertComplains(self.batch("COPY A+B B"), "overwritten before")
        self.assertComplains(self.batch("COPY A .\\a"), "onto itself")
        self.batch("COPY A D:A", "--drive", "D=.")
        self.assertEqual((self.content("A"), self.content("B")), (b"a", b"b"))

    def test_a_full_disk(self):
        image = self.top / "a.img"
        subprocess.run(["mformat", "-C", "-f", "360", "-i", image], check=True)
        self.put("BIG", b"x" * 400000)
        self.put("SMALL", "small")
        drive = ("--drive", f"A={image}")
        self.batch("COPY SMALL A:OLD", *drive)
        for text in ["COPY BIG A:", "COPY BIG A:OLD", "COPY /B A:OLD+BIG A:OLD"]:
            with self.subTest(text):
                self.assertComplains(self.batch(f"{text}>NUL\nDIR /B A:\nTYPE A:OLD", *drive), "disk is full", "OLD\nsmall")
        self.assertComplains(self.batch("TYPE BIG>A:NEW", *drive), "disk is full")
        self.assertEqual(len(self.content("BIG")), 400000)

    def test_a_read_only_target(self):
        self.tools("PROTECT")
        self.put("A", "a")
        self.put("B", "b")
        self.assertComplains(self.batch("PROTECT B\nCOPY A B\nTYPE B"), "B: access is denied", "b")


class Files(ShellCase):
    def test_del_asks_about_each(self):
        self.put("S/A")
        self.assertSays(self.batch("ECHO n|DEL S /P\nDIR /B S\nDEL S /P\nDIR /B /AD", given=b"what\ny\n"),
                        "Delete S\\A (Y/N)? n\nA\nDelete S\\A (Y/N)? what\nDelete S\\A (Y/N)? y\nS\n")

    def test_ren_renames_each_file_once(self):
        self.put("S/A")
        self.assertSays(self.batch("REN S\\* ?X*\nDIR /B S"), "AX\n")

    def test_long_names(self):
        self.tools("ARGS")
        self.put("My Job.v2.bat", "ECHO [%1] [%2]\n")
        self.assertSays(self.batch('''MD "A Folder"
CD a folder
CD
ECHO text>"First File.text"
COPY "first file.text" "Second File.text">NUL
REN "Second*.text" *.html
COPY ..\\ARGS.COM "Show Them.com">NUL
"show them" a
DEL "Show Them.com"
DIR /B /ON
IF EXIST "..\\A Folder\\NUL" TYPE "second file.html"
IF NOT EXIST "First File.tex" IF "a b"=="a b" ECHO same
FOR %%F IN (*.html) DO ECHO %%F
LFNFOR ON
FOR %%F IN ("*.html") DO CALL "..\\My Job.v2" %%F "c d"
DEL *.text
DEL *.html
CD ..
REN "A Folder" "B Folder"
RD "B Folder"''', "--dos", "7.10"), '''C:\\A Folder
[ a]
First File.text
Second File.html
text
same
SECOND~1.HTM
["Second File.html"] ["c d"]
''')


if __name__ == "__main__":
    unittest.main()

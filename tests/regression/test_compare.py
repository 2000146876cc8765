#!/usr/bin/env python3
"""dosplug diff --traces, on traces that are made up to show one thing each."""
import json
import unittest

from regression import BUILD, FIXTURES, RegressionCase

START = '{"type":"start","format":"dosplug-trace","version":1}\n'
END = '{"type":"end"}\n'
AX = {"write_file": 0x4000, "open_file": 0x3D00, "get_drive": 0x1900, "get_time": 0x2C00,
      "find_first": 0x4E00, "find_next": 0x4F00, "allocate_memory": 0x4800,
      "create_temporary_file": 0x5A00, "get_device_info": 0x4400, "get_file_time": 0x5700,
      "set_file_time": 0x5701, "get_free_space": 0x3600, "fcb_find_first": 0x1100}


def call(name, given=None, out=None, **more):
    return {"type": "call", "int": 0x21, "registers": f"{AX[name]:04X}" + " 0000" * 11,
            "name": name, "in": given or {}, "out": out or {}, **more}


def writes(*texts):
    return [call("write_file", {"data": str(text)}) for text in texts]


def listing(*names):
    calls = []
    for i, name in enumerate(names):
        calls.append(call("find_next" if i else "find_first",
                          {"search": f"s{i}"} if i else {"pattern": "*.*"},
                          {"search": f"s{i + 1}", "found.name": name}))
        calls += writes(name)
    return calls + [call("find_next", {"search": f"s{len(names)}"}, error=0x12)]


def text_of(calls):
    return START + "".join(json.dumps({**c, "n": n}) + "\n" for n, c in enumerate(calls, 1)) + END


class Compare(RegressionCase):
    def diff(self, left, right, *options):
        paths = [self.write(name, text_of(side) if isinstance(side, list) else side)
                 for name, side in (("a", left), ("b", right))]
        return self.dosplug("diff", *options, "--traces", *paths)

    def test_first_difference_with_context(self):
        result = self.diff(writes(*"abcdef"), writes(*"abcXeY"), "--context", "2")
        self.assertDiffers(result, "at call 4:", '"b"', 'in.data: "d" on the left, "X" on the right',
                           "2 differences")
        self.assertNotIn('"a"', result.text)
        self.assertNotIn('"Y"', result.text)
        self.assertIn('"Y"', self.diff(writes(*"abcdef"), writes(*"abcXeY"), "--all").text)

    def test_finds_its_place_again(self):
        head, tail = writes(*range(50)), writes(*range(100, 5000))
        for extra in (writes("x"), writes(*["x"] * 40), writes(*range(-700, 0)),
                      [call("get_drive")] * 20000):
            for sides in ((head + extra + tail, head + tail), (head + tail, head + extra + tail)):
                with self.subTest(len(extra)):
                    self.assertDiffers(self.diff(*sides), "at call 51:", f"\n{len(extra)} difference")

    def test_what_may_differ(self):
        def side(n):
            return [call("allocate_memory", {"paragraphs": n}, {"block": n}),
                    call("get_free_space", {}, {"free_clusters": n, "sector_size": 512}),
                    call("get_device_info", {}, {"info": n << 8 | 0x80}),
                    call("get_file_time", {}, {"stamp": n}),
                    *[call("get_time", {}, {"second": i}) for i in range(n)],
                    call("create_temporary_file", {}, {"path": f"C:\\T{n}"}),
                    call("open_file", {"path": f"t{n}"})]
        self.assertSame(self.diff(side(3), side(90)))

    def test_a_date_that_the_program_set_must_come_back(self):
        def side(stamp):
            return [call("set_file_time", {"stamp": 0x210000}),
                    call("get_file_time", {}, {"stamp": stamp})]
        self.assertDiffers(self.diff(side(0x210000), side(0x220000)), "1980-01-01T00:00:00 on the left")

    def test_segments_in_data(self):
        def side(psp, data):
            return [call("write_file", {"data": data}, psp=psp)]
        self.assertSame(self.diff(side(0x100, "%00%10%01"), side(0x300, "%00%10%03")))
        self.assertDiffers(self.diff(side(0x100, "%00%10%01"), side(0x300, "%00%10%04")))
        self.assertDiffers(self.diff(side(0x100, "aa"), side(0x300, "ac")))
        self.assertDiffers(self.diff(side(0x100, "%00%10%01"), side(0x101, "%00%11%01")))

    def test_directory_order(self):
        self.assertSame(self.diff(listing(*"ABCD"), listing(*"DBAC")))
        self.assertSame(self.diff(listing(*"AB")[:1], listing(*"BA")[:1]))
        self.assertDiffers(self.diff(listing(*"ABCD"), listing(*"DXAC")),
                           'out.found.name: "B" on the left, "X" on the right', "2 differences")
        self.assertDiffers(self.diff(listing(*"ABC"), listing(*"CA")), "none on the left, 12h")

    def test_an_fcb_that_names_the_current_drive_asks_the_same(self):
        def side(drive, size):
            return [call("fcb_find_first", {"fcb.drive": drive}, {"found.size": size}), *writes(size)]
        self.assertDiffers(self.diff(side(3, 0), side(0, 9)), "Likely cause: fcb_find_first")

    def test_cut_off(self):
        whole = text_of(writes(*"abc"))
        for cut in (whole[:-len(END)], whole[:-len(END) - 9]):
            result = self.diff(whole, cut)
            self.assertSame(result)
            self.assertRegex(result.stderr, rb"warning: .*/b is cut off after line [34];")
        self.assertDiffers(self.diff(text_of(writes(*"aXc")), whole[:-len(END) - 9]))

    def test_refusals_name_the_line(self):
        good = text_of(writes("a")).splitlines(True)[1]
        for text, message in (
                ("", "1: the file is empty"), ("MZ\x90\x00\n", "1: .*JSON"), (good, "1: .*start"),
                (START.replace("1", '2,"n":[]'), "1: .*newer"),
                (START + good + "{]\n" + END, "3: .*JSON"), (START + good[:30] + "\n" + END, "2: "),
                (START + good.strip() + good + END, "2: .*one JSON"),
                (START + good.replace('"a"', '"%G"') + END, "2: member .in.data.: .*%"),
                (START + good.replace("4000 ", "") + END, "2: .*registers"),
                (START + '{"type":"call"}\n' + END, "2: member .n.: .*lacks"),
                (START + good.replace("33", '"x"') + END, "2: member .int.: "),
                (START + '{"x":' + "[" * 9999 + "\n", "2: .*nests"), (START + END + good, "3: .*place")):
            with self.subTest(message):
                self.assertRefused(self.diff(text_of([]), text), 2, f"/b:{message}")

    def test_tolerates_other_writers(self):
        text = text_of([call("get_drive", later={"a": [1, {}]})])
        self.assertSame(self.diff(text, "\ufeff" + text.replace("\n", "\r\n")))

    def test_names_from_a_trace_are_made_harmless(self):
        evil = {**call("get_drive", {"\x1b[2J": 1}, process="\x1b]0;"), "name": "\x1bc"}
        self.assertDiffers(self.diff([evil], [{**evil, "in": {}}]), "in.%1B[2J")

    def test_accept_list(self):
        def side(path, error):
            return [call("open_file", {"path": path}, error=error)]
        text = (FIXTURES / "version-1.accept").read_text()
        for saved in (text.encode(), text.upper().replace("\n", " \r\n").encode("utf-16")):
            accept = ("--accept", self.write("list", saved))
            self.assertIn("(1 accepted)", self.diff(side("NO\\A", 2), side("NO\\A", 3), *accept).text)
            self.assertSame(self.diff(side("NO\\A", 3), side("NO\\A", 2), *accept))
            self.assertDiffers(self.diff(side("NO\\A", 2), side("NO\\A", 5), *accept))
            self.assertDiffers(self.diff(side("A", 2), side("A", 3), *accept))

    def test_comments_quotes_and_idle_entries(self):
        accept = self.write("list", """[dosplug-accept]
            version = "1" ; the first
            [used]
            call = 'Write File'# any spelling
            field = "in.data"  # what is written
            left = "a # b" | 'c'
            right = ""
            reason = It's known # to us
            [idle]
            field = file C:\\A#B
            reason = r
            """)
        result = self.diff(writes("a # b", "c"), writes("", ""), "--accept", accept)
        self.assertSame(result)
        self.assertRegex(result.stderr, rb"\A[^\n]*list:9: \[idle\] never matched\n\Z")
        self.assertDiffers(self.diff(writes("c"), writes("d"), "--accept", accept))

    def test_the_shipped_lists_name_only_what_exists(self):
        for path in (BUILD / "cli/regression").glob("*.accept"):
            self.assertEqual(self.diff([], [], "--accept", path).returncode, 0, path)

    def test_bad_accept_lists(self):
        head = "[dosplug-accept]\nversion = 1\n"
        entry = head + "[a]\nreason = r\n"
        for text, message in (("", "1: .*begin"), (head.replace("1", "2"), "2: .*version 1"),
                              (head + "[a]\nfield = x\n", "3: .*reason"),
                              (head + "[a]\nfeild = x\n", "4: unknown key feild; .*field"),
                              (entry + "call = get_verison\nfield = error\n", "5: unknown call get_ver"),
                              (entry + "call = exit | opn*\nfield = error\n", "5: unknown call opn"),
                              (entry + "call = get_version\nfield = out.mayor\n",
                               "6: unknown field out.mayor; .*out.major"),
                              (entry + "field = outptu\n", "5: unknown field outptu"),
                              (entry + "call = open_file\nfield = output\n", "6: unknown field"),
                              (entry + "call = open_file\nfield = error\nwhen = pth=A\n",
                               "7: unknown argument pth"),
                              (head + "[a]\ncall = x\ncall = y\n", "5: .*line 4")):
            self.assertRefused(self.diff([], [], "--accept", self.write("list", text)), 2, f"list:{message}")


if __name__ == "__main__":
    unittest.main()

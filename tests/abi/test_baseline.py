"""The header keeps to the baseline, and the check notices each kind of break."""

import os
import re
import struct
import subprocess
import unittest

from interface import HEADER, breaks, describe, read_baseline

LAST_FIELD = "    double dropped_share;\n"

BREAKS = [
    ("RISCHAN_FADING_CDL_A = 1501", "RISCHAN_FADING_CDL_A = 1599"),
    ("RISCHAN_FADING_CDL_A", "RISCHAN_FADING_CDLA"),
    ("#define RISCHAN_PART_DIRECT 1", "#define RISCHAN_PART_DIRECT 3"),
    ("#define RISCHAN_MAX_CELLS ", "#define RISCHAN_MAX_CELLS -1 + "),
    ("#define RISCHAN_MAX_NAME_BYTES ", "#define RISCHAN_MAX_NAME_BYTES 1 + "),
    ("typedef int32_t rischan_part;", "typedef int64_t rischan_part;"),
    ("void rischan_tuner_free(struct rischan_tuner *tuner);", ""),
    ("rischan_filter *filter, double start_s", "rischan_filter *filter, float start_s"),
    ("size_t *entry_len, size_t *entries", "size_t *entries, size_t *entry_len"),
    (LAST_FIELD, "    int64_t dropped_share;\n"),
    (LAST_FIELD, "    double first;\n" + LAST_FIELD),
    ("    int32_t spherical;\n", "    int32_t spherical;\n    int32_t in_padding;\n"),
    ("    uint64_t seed;\n} rischan_link;", "    uint64_t seed;\n    double time_s;\n} rischan_link;"),
]

ADDITIONS = [
    ("} rischan_fading;", "    RISCHAN_FADING_NEW = 1599,\n} rischan_fading;"),
    ("#define RISCHAN_MAX_CELLS ", "#define RISCHAN_MAX_CELLS 1 + "),
    ("const char *rischan_version(void);", "const char *rischan_version(void);\nvoid rischan_new(void);"),
    (LAST_FIELD, LAST_FIELD + "    double last;\n"),
    ("} rischan_ray;", "    double last;\n} rischan_ray;"),
]


@unittest.skipIf(struct.calcsize("P") != 8, "the baseline holds the layouts of 64-bit systems")
class Baseline(unittest.TestCase):
    def breaks_with(self, old: str, new: str) -> list[str]:
        header = HEADER.read_text()
        self.assertIn(old, header)
        return breaks(read_baseline(), describe(header.replace(old, new)))

    def test_the_header_breaks_nothing(self) -> None:
        self.assertEqual(self.breaks_with("", ""), [])

    def test_the_library_exports_every_function(self) -> None:
        command = ["nm", "-D", "--defined-only", "--format=just-symbols", os.environ["LIBRARY"]]
        exported = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
        declared = {key.split()[1] for key in describe(HEADER.read_text()) if key.startswith("function")}
        self.assertEqual(exported, declared)

    def test_every_name_has_the_prefix(self) -> None:
        pattern = r"^(?:#define |\} |typedef \w+ |(?:typedef )?(?:enum|struct) |    (?=\w+ = ))(\w+)"
        names = re.findall(pattern, HEADER.read_text(), re.MULTILINE)
        self.assertIn("RISCHAN_OK", names)
        self.assertEqual([name for name in names if not name.startswith(("rischan_", "RISCHAN_"))], [])

    def test_no_two_enumerators_share_a_number(self) -> None:
        numbers = re.findall(r"^    RISCHAN_\w+ = (\d+),", HEADER.read_text(), re.MULTILINE)
        self.assertEqual(sorted(numbers), sorted(set(numbers)))

    def test_each_kind_of_break_fails(self) -> None:
        for old, new in BREAKS:
            with self.subTest(new or old):
                self.assertNotEqual(self.breaks_with(old, new), [])

    def test_each_kind_of_addition_passes(self) -> None:
        for old, new in ADDITIONS:
            with self.subTest(new):
                self.assertEqual(self.breaks_with(old, new), [])

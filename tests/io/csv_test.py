"""A table that Python's csv module writes, with any text in its other columns, reads as its bare column."""

import csv
import io
import os
import random
import subprocess
import unittest

PIECES = [*",;\t\"'()[]{}|=:#/\\` \n", "\r\n", '""', "//", "/*", "*/", "--", "0x11b", "x^2 + 1", "285", "1,0"]
PIECES += ["poly", "note", "é", "“", "”", "；", "\u00a0", "\x1b[31m", "\0"]
NOTATIONS = {
    "auto": lambda n: " + ".join(f"x^{k}" for k in range(n.bit_length()) if n >> k & 1),
    "hex": lambda n: f"{n:x}",
    "int": str,
    "coeffs": lambda n: str([int(bit) for bit in f"{n:b}"]),
    "exponents": lambda n: ",".join(str(k) for k in range(n.bit_length()) if n >> k & 1),
}


def convert(text, *options):
    command = [*os.environ["POLYBATCH"].split(), "convert", "--to", "int", *options]
    return subprocess.run(command, input=text.encode(), capture_output=True, check=False)


def any_text(rng):
    return "".join(rng.choices(PIECES, k=rng.randrange(6)))


class CsvTest(unittest.TestCase):
    def test_other_columns_hold_any_text(self):
        for seed in range(int(os.environ.get("POLYBATCH_EFFORT", "1")) * 150):
            rng = random.Random(seed)
            notation = rng.choice(sorted(NOTATIONS))
            names = ["name", "remark", "source"][: rng.randrange(1, 4)]
            place = rng.randrange(len(names) + 1)
            # One table is long enough for several chunks.
            values = [rng.getrandbits(70) | 4 for _ in range(20000 if seed == 0 else rng.randrange(1, 30))]
            table = io.StringIO()
            dialect = {"delimiter": rng.choice(",;\t"), "lineterminator": rng.choice(["\r\n", "\n"])}
            writer = csv.writer(table, quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), **dialect)
            quoting_writer = csv.writer(table, quoting=csv.QUOTE_ALL, **dialect)
            writer.writerow([*names[:place], "poly", *names[place:]])
            for value in values:
                row = [any_text(rng) for _ in names]
                row.insert(place, NOTATIONS[notation](value))
                # Unless it is in quotes, a # that starts a row starts a comment.
                first = next(cell for cell in row if cell.strip())
                (quoting_writer if first.lstrip().startswith("#") else writer).writerow(row)
            column = rng.choice(["poly", str(place + 1)])
            done = convert(table.getvalue(), "--from", notation, "--column", column)
            with self.subTest(seed=seed, column=column, table=table.getvalue()[:300], stderr=done.stderr):
                self.assertEqual(done.returncode, 0)
                self.assertTrue(done.stdout.split() == [b"%d" % value for value in values])


if __name__ == "__main__":
    unittest.main()

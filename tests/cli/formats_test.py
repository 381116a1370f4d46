"""Checks .npy, CSV and JSON lines against NumPy and Python's own readers. POLYBATCH names the program."""

import csv
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

PROGRAM = os.path.abspath(os.environ["POLYBATCH"])
SAMPLES = Path(__file__).resolve().parent / "samples"


def saved(array, version=None):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, array, version)
    return stream.getvalue()


def values(array, base):
    """The records as polybatch writes them with --to int."""
    records = array.reshape(len(array), -1, array.shape[-1]).tolist()
    return [[sum(c * base**k for k, c in enumerate(f)) for f in record] for record in records]


class Session(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.random = np.random.default_rng(1)

    def call(self, *arguments, data=b"", status=0):
        done = subprocess.run(
            [PROGRAM, *arguments], input=data, capture_output=True, cwd=self.folder, check=False
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done


class Formats(Session):
    def integers(self, *arguments, data=b""):
        lines = self.call(*arguments, "--to", "int", data=data).stdout.splitlines()
        return [[int(word) for word in line.split()] for line in lines]

    def test_integers_as_arrays(self):
        self.call("order", "-o", "out.npy", data=b"0x11d\n0x11b\nx^2\nx^64+x^4+x^3+x+1\n")
        orders = np.load(self.folder / "out.npy")
        self.assertEqual((orders.dtype, orders.tolist()), (np.uint64, [255, 51, 0, 2**64 - 1]))
        self.call("resultant", "-p101", "-o", "out.npy", data=b"x^2+1; x-3\nx; x\n")
        self.assertEqual(np.load(self.folder / "out.npy").tolist(), [10, 0])
        refused = self.call("order", "-o", "out.npy", data=b"x+1\nx^127+x+1\n", status=2)
        self.assertIn(b":2: the result has more than the 64 bits", refused.stderr)

    def test_arrays_both_ways(self):
        cases = [(2, "u1", "u1"), (2, "?", "u1"), (2, ">i8", "u1"), (251, "u1", "u1"), (257, ">u2", "u2")]
        cases += [(65537, "i4", "u4"), (2**64 - 59, "u8", "u8")]
        for p, given, written in cases:
            for shape in [(40, 70), (9, 3, 5)]:
                array = self.random.integers(0, p, shape, np.uint64).astype(given)
                array[0, ..., -1] = 1
                self.assertEqual(self.integers("convert", f"-p{p}", data=saved(array)), values(array, p))
                self.call("convert", f"-p{p}", "-o", "out.npy", data=saved(array, (2, 0)))
                back = np.load(self.folder / "out.npy")
                self.assertEqual(back.dtype, np.dtype(written))
                np.testing.assert_array_equal(back, array.astype(written))

    def test_packed_gcds_match_text(self):
        for width in (1, 3):
            array = self.random.integers(0, 2**64, (3000, 2, width), np.uint64)
            text = "".join(f"{f:#x} {g:#x}\n" for f, g in values(array, 2**64)).encode()
            np.save(self.folder / "in.npy", array)
            piped = self.call("xgcd", "--packed", "in.npy", "--format", "npy").stdout
            self.assertEqual(values(np.load(io.BytesIO(piped)), 2**64), self.integers("xgcd", data=text))
            seconds = self.integers("convert", "--packed", "in.npy", "--column", "2")
            self.assertEqual(seconds, values(array[:, 1], 2**64))

    def test_width_is_that_of_the_widest_on_any_threads(self):
        numbers = [(1 << (i // 40 if i % 7 else i % 5)) + i % 2 for i in range(8000)]
        text = "".join(f"{f:#x}\n" for f in numbers).encode()
        for options, base, width in [((), 2, 200), (("--packed",), 2**64, 4)]:
            one, many = (
                self.call("convert", "--format=npy", j, *options, data=text).stdout for j in ("-j1", "-j99")
            )
            self.assertEqual(one, many)
            self.assertEqual(np.load(io.BytesIO(one)).shape, (8000, width))
            self.assertEqual(values(np.load(io.BytesIO(one)), base), [[f] for f in numbers])

    def test_verdicts_none_and_nothing(self):
        def array(command, text):
            return np.load(io.BytesIO(self.call(command, "--format=npy", data=text).stdout)).tolist()

        self.assertEqual(array("irreducible", b"0x7\n0x5\n"), [1, 0])
        self.assertEqual(array("invmod", b"x;x^2\nx;x^2+1\n"), [[0, 0], [0, 1]])
        self.assertEqual(array("gcd", b""), [])

    def test_stored_sample(self):
        arguments = ["generate", "-p", "65521", "-n", "3", "--operands", "2", "--records", "2", "--seed", "1"]
        self.assertEqual(self.call(*arguments, "--format=npy").stdout, (SAMPLES / "pairs.npy").read_bytes())
        self.assertEqual(
            self.call("convert", "-p65521", SAMPLES / "pairs.npy").stdout, self.call(*arguments).stdout
        )

    def test_bad_arrays(self):
        def claiming(shape):
            stream = io.BytesIO()
            np.lib.format.write_array_header_1_0(
                stream, {"descr": "|u1", "fortran_order": False, "shape": shape}
            )
            return stream.getvalue() + bytes(64)

        good = np.ones((4, 2, 3), "u1")
        for data, words in [
            (saved(good.astype(float)), b"integer type"),
            (saved(np.asfortranarray(good)), b"Fortran"),
            (saved(good.ravel()), b"shape"),
            (saved(good[:, 0]), b"1 operand"),
            (saved(good * 2), b":1: a coefficient is not in 0..1"),
            (saved(-good.astype("i1")), b"coefficient"),
            (saved(good)[:-1], b"only 23 bytes"),
            (saved(good) + b"\0", b"more follow"),
            (saved(good)[:40], b"damaged"),
            (claiming((10**15, 2, 8)), b"promises"),
            (claiming((1, 2, 10**15)), b"2^20"),
            (claiming((1, 2**63, 2)), b"limit"),
            (claiming((2**62, 2, 2)), b"damaged"),
        ]:
            (self.folder / "in.npy").write_bytes(data)
            self.assertIn(words, self.call("gcd", "in.npy", "-o", "out.npy", status=2).stderr)
            self.assertIn(words, self.call("gcd", data=data, status=2).stderr)
            self.assertFalse((self.folder / "out.npy").exists())

    def test_echoed_text_stays_text(self):
        name = '=a,"b"\n.txt'
        (self.folder / name).write_bytes(b'x\n=CMD("\\\x01\xe9")\n')
        arguments = ["convert", "--keep-going", "--to", "coeffs", name, name, "--format"]
        table = self.call(*arguments, "csv", status=2).stdout.decode()
        rows = list(csv.DictReader(io.StringIO(table, newline="")))
        self.assertEqual(rows[0], {"file": "'" + name, "line": "1", "f": "[1, 0]", "error": ""})
        objects = [json.loads(line) for line in self.call(*arguments, "jsonl", status=2).stdout.splitlines()]
        self.assertEqual(objects[0], {"file": name, "line": 1, "f": "[1, 0]"})
        self.assertEqual(objects[1]["error"], rows[1]["error"])
        self.assertTrue(rows[1]["error"].startswith('cannot read \'=CMD("\\\\x01é")'), rows[1])


if __name__ == "__main__":
    unittest.main()

"""Sequences and matrices from NumPy, and the part of docs/registers.md that needs it."""

import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

import numpy as np
from formats_test import PROGRAM, Session, saved

GUIDE = Path(__file__).resolve().parents[2] / "docs/registers.md"


def packed(bits):
    padding = [(0, 0)] * (bits.ndim - 1) + [(0, -bits.shape[-1] % 64)]
    return np.packbits(np.pad(bits, padding), axis=-1, bitorder="little").view("<u8")


def text(array):
    return "\n".join(str(record) for record in array.tolist()).encode()


class Registers(Session):
    def test_arrays_give_what_their_text_gives(self):
        cases = [("lfsr", (40, terms)) for terms in (1, 63, 64, 130)]
        cases += [(command, (5, n, n)) for command in ("charpoly", "decompose") for n in (1, 7, 64, 65)]
        for command, shape in cases:
            for p, kind in (2, "u1"), (2, ">i8"), (251, "u1"), (2**31 - 1, "u4"):
                if command == "decompose" and p > 2 and shape[1] > 7:
                    continue
                with self.subTest(command=command, shape=shape, p=p):
                    array = self.random.integers(p, size=shape).astype(kind)
                    job = command, "-p", str(p)
                    expected = self.call(*job, data=text(array)).stdout
                    self.assertEqual(len(expected.splitlines()), len(array))
                    self.assertEqual(self.call(*job, data=saved(array)).stdout, expected)
                    first = self.call(*job, data=saved(array[0])).stdout
                    self.assertEqual(first, expected.splitlines(keepends=True)[0])
                    if p == 2 and (command != "lfsr" or shape[1] % 64 == 0):
                        words = saved(packed(array.astype("u1")))
                        self.assertEqual(self.call(*job, "--packed", data=words).stdout, expected)

    def test_printed_matrices_are_read(self):
        matrices = self.random.integers(1000, size=(3, 25, 25))
        expected = self.call("charpoly", "-p", "1009", data=saved(matrices)).stdout
        for show in str, repr:
            printed = "\n".join(map(show, matrices)).encode()
            self.assertEqual(self.call("charpoly", "-p", "1009", data=printed).stdout, expected)

    def test_bad_arrays_are_refused(self):
        for job, array, words in [
            (["charpoly"], np.zeros((2, 3, 4), "u1"), b"(2, 3, 4), but square matrices"),
            (["charpoly"], np.zeros((1, 1025, 1025), "u1"), b"limit of 1024"),
            (["charpoly"], np.full((1, 2, 2), 2, "u1"), b"not in 0..1"),
            (["charpoly", "--packed"], np.full((1, 2), 4, "u8"), b"more bits"),
            (["charpoly", "--column", "1"], np.zeros((1, 2, 2), "u1"), b"leave out --column"),
            (["lfsr"], np.zeros((2, 3, 4), "u1"), b"(records, terms)"),
            (["lfsr"], np.zeros((1, 2**20 + 1), "u1"), b"2^20 terms"),
        ]:
            self.assertIn(words, self.call(*job, data=saved(array), status=2).stderr)

    def test_the_guide_prints_what_it_shows(self):
        path = os.path.dirname(PROGRAM) + os.pathsep + os.environ["PATH"]
        blocks = re.findall(
            r"^```(python|shell-session)\n(.*?)^```", GUIDE.read_text(), re.MULTILINE | re.DOTALL
        )
        self.assertGreaterEqual(len(blocks), 4)
        for language, block in blocks:
            if language == "python":
                subprocess.run([sys.executable, "-c", block], cwd=self.folder, check=True)
                continue
            for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
                command, shown = example.split("\n", 1)
                shell = ["bash", "-o", "pipefail", "-c", command]
                output = subprocess.check_output(shell, cwd=self.folder, env={**os.environ, "PATH": path})
                self.assertEqual(output.decode(), shown, command)


if __name__ == "__main__":
    unittest.main()

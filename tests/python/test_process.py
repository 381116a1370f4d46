"""Threads, signals, fork and the end of the interpreter. The calls that are cut short would run for hours."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import polybatch as pb
import pytest

ENDLESS = {
    "search": "pb.count(50)",
    "batch": "pb.primitive(np.tile(pb.parse(['x^4423 + x^271 + 1']), (100_000, 1)))",
    "one record": "pb.factor('x^400000 + x^3 + 5', p=2**61 - 1)",
}


@pytest.mark.parametrize("call", ENDLESS.values(), ids=ENDLESS)
def test_ctrl_c(script, call):
    """The timer needs the GIL, so this also shows that the call releases it."""
    done = script(
        f"""
        import os, signal, sys, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            {call}
        except KeyboardInterrupt:
            print(pb.gcd(5, 3), pb.count(10))
            sys.exit(7)
        """,
        status=7,
    )
    assert done.stdout == "3 60\n"


def test_an_uncaught_ctrl_c_ends_the_process_as_usual(script):
    code = """
        import os, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        pb.count(50, progress=lambda _: os.kill(os.getpid(), signal.SIGINT))
    """
    assert "KeyboardInterrupt" in script(code, status=-signal.SIGINT).stderr


def test_abandoned_searches_end_and_memory_is_bounded(script):
    script("""
        import os, time
        threads = lambda: len(os.listdir("/proc/self/task"))
        resident = lambda: int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGESIZE")
        before, base, total = threads(), resident(), 0
        for batch in pb.search_batches(60, any=True, threads=2):
            if total == 0:
                time.sleep(0.5)
            total += batch.nbytes
            assert resident() - base < 150 << 20
            if total > 300 << 20:
                break
        while threads() > before:
            time.sleep(0.01)
    """)


def test_a_cancelled_record_stops_working(script):
    script("""
        import os, time
        def stop(progress):
            raise KeyboardInterrupt
        before = len(os.listdir("/proc/self/task"))
        try:
            pb.distance(0x142F0E1EBA9EA3693, effort=10**18, progress=stop)
        except KeyboardInterrupt:
            while len(os.listdir("/proc/self/task")) > before:
                time.sleep(0.01)
    """)


def test_the_interpreter_may_end_during_calls(script):
    done = script("""
        import threading, time
        left_open = pb.search_batches(50)
        next(left_open)
        def small_calls():
            while True:
                pb.gcd(5, 3)
        threading.Thread(target=small_calls, daemon=True).start()
        threading.Thread(target=pb.count, args=(50,), daemon=True).start()
        time.sleep(0.1)
    """)
    assert done.stderr == ""


def test_threads():
    def work(n):
        polys = pb.search(n)
        return [set(pb.order(polys).tolist()), {pb.order(f) for f in polys[:200].tolist()}]

    degrees = list(range(8, 18)) * 3
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, degrees)) == [[{2**n - 1}] * 2 for n in degrees]


def test_fork(script):
    script("""
        import multiprocessing, os
        running = pb.search_batches(50)
        next(running)
        assert pb.count(20) == 24000
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map(pb.count, [16, 20]) == [2048, 24000]
            assert pool.map(pb.primitive, [0x11B, 0x11D]) == [False, True]
        if os.fork() == 0:
            try:
                next(running)
            except pb.RunError:
                raise SystemExit(5)
        assert os.waitstatus_to_exitcode(os.wait()[1]) == 5 and len(next(running)) > 0
    """)


def test_progress(capsys):
    reports = []
    pb.irreducible(np.arange(200_000), progress=lambda now: reports.append((threading.current_thread(), now)))
    assert {thread for thread, _ in reports} == {threading.current_thread()}
    assert reports[-1][1][:3] == ("records", 200_000, 1.0)
    pb.count(20, progress=True)
    assert "100%  24,000 polynomials" in capsys.readouterr().err

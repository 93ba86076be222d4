"""Times the fpsolve on the PATH against the other programs in this folder. It needs NumPy, SciPy, gcc and SUNDIALS.

Each line gives the median, over rounds in which the two take turns, of the peer's time, ours and their ratio."""
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

os.environ['OPENBLAS_NUM_THREADS'] = '1'
sys.dont_write_bytecode = True

import pde  # noqa: E402 (NumPy reads the setting above as it loads)
import swarms  # noqa: E402

HERE = Path(__file__).resolve().parent
ROUNDS = 9
Timer = Callable[[], float]


def output(words: list[str]) -> bytes:
    return subprocess.run(words, check=True, capture_output=True).stdout


def clocked(job: Callable[[], object], times: int = 1) -> Timer:
    """The seconds that job would take if it were that many times as long."""
    def timer() -> float:
        started = time.perf_counter()
        job()
        return times * (time.perf_counter() - started)
    return timer


def process(flags: str) -> Timer:
    return clocked(lambda: output(['fpsolve', *shlex.split(flags), '--json']))


def computation(flags: str) -> Timer:
    return lambda: json.loads(output(['fpsolve', *shlex.split(flags), '--json']))['seconds']


def report(name: str, peer: Timer, ours: Timer) -> None:
    rounds = [(peer(), ours()) for _ in range(ROUNDS)]
    peer_time, our_time = (statistics.median(column) for column in zip(*rounds))
    ratio = statistics.median(a / b for a, b in rounds)
    print(f'{name:50} {1e3 * peer_time:9.1f} ms {1e3 * our_time:9.1f} ms {ratio:6.1f}x', flush=True)


def race_volumes() -> None:
    with tempfile.TemporaryDirectory() as folder:
        binary = f'{folder}/volumes'
        output(['gcc', '-O3', '-march=native', str(HERE / 'volumes.c'), '-o', binary, '-lsundials_cvode', '-lm'])

        def peer(arguments: str) -> Timer:
            return lambda: float(output([binary, *arguments.split()]).split()[0])

        smooth = "--initial 'normal(0.5,0.5)'"
        for flags, tuned in ((f'{smooth} --tol 1e-6', 'smooth 80 1e-7'), (f'{smooth} --tol 1e-9', 'smooth 220 1e-10'),
                             ('--mass 12 --tol 1e-4', 'blowup 100 1e-4'), ('--mass 12 --tol 1e-6', 'blowup 200 1e-7')):
            report(f'{flags}, against C', peer(tuned), computation(f'solve {flags} --at 1 --threads 1'))


def main() -> None:
    race_volumes()
    smooth = "solve --initial 'normal(0.5,0.5)' --at 1 --tol 1e-6"
    scipy_process = clocked(lambda: output([sys.executable, str(HERE / 'pde.py')]))
    report('smooth solve, against SciPy', clocked(pde.solve), computation(smooth))
    report('the same as a whole process', scipy_process, process(smooth))
    report('blow-up, against that smooth process', scipy_process, process('solve --mass 12'))

    swarm = 'particles --scheme paper --alpha 0.25 --mass 12 --dt 0.005'
    small, large = f'{swarm} --time 15 --threads 1', f'{swarm} --time 2.5 --particles 1e6 --threads'
    report('particles, against NumPy', clocked(lambda: swarms.histogram_swarm(300), 10), process(small))
    with tempfile.TemporaryDirectory() as folder:
        binary = f'{folder}/swarm'
        output(['gcc', '-O3', '-march=native', '-mprefer-vector-width=512', '-ffast-math', str(HERE / 'swarm.c'),
                '-o', binary, '-lm', '-lmvec'])
        report('particles, against C', clocked(lambda: output([binary])), process(small))
    report('particles on two threads, against one', process(f'{large} 1'), process(f'{large} 2'))

    search = 'optimize --preset paper --objective rastrigin --dim 20 --gamma 50 --stop-variance 0 --threads 1 --method'
    for method in ('cbo', 'slcbo'):
        report(f'{method}, against classical CBO in NumPy', clocked(lambda: swarms.classical_cbo(2000), 5),
               computation(f'{search} {method}'))


if __name__ == '__main__':
    main()

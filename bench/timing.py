"""Times a command as a whole process."""
import os
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass

VERDICTS = {0: "holds", 1: "refuted"}

# A run that takes longer than this is not repeated.
LONG_SECONDS = 1.0


@dataclass
class Run:
    verdict: str
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str

    def is_decided(self) -> bool:
        return self.verdict in VERDICTS.values()

    def costs(self) -> str:
        return (f"{1000 * self.seconds:9.1f} {1000 * self.processor_seconds:9.1f}"
                f" {self.megabytes:5.0f}")

    def __str__(self) -> str:
        return f"{self.verdict:9} {self.costs()}"


def run_once(command: list[str], timeout: float) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.monotonic()
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output,
                              stderr=subprocess.DEVNULL) as child:
            alarm = threading.Timer(timeout, child.kill)
            alarm.start()
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.monotonic() - start
            alarm.cancel()
            child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read().decode(errors="replace")
    verdict = VERDICTS.get(child.returncode, "timeout" if seconds >= timeout else "undecided")
    return Run(verdict, seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000, printed)


def fastest_run(command: list[str], timeout: float, count: int) -> Run:
    runs = [run_once(command, timeout)]
    while len(runs) < count and runs[0].seconds < LONG_SECONDS:
        runs.append(run_once(command, timeout))
    return min(runs, key=lambda run: run.seconds)

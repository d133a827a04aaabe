"""The other processes of a live test."""

import subprocess
import sys
import threading

from tests.support import ROOT, run_stopjamb, wait_for


class Process:
    """A child whose lines of output collect in `lines`."""

    def __init__(self, *command, **options):
        self.lines = []
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            list(map(str, command)), stdin=pipe, stdout=pipe, text=True, bufsize=1, **options
        )
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        for line in self.process.stdout:
            self.lines.append(line.strip())

    def await_line(self, words, count=1):
        wait_for(lambda: sum(words in line for line in self.lines) >= count, seconds=30)

    def stop(self):
        self.process.terminate()
        return self._finish()

    def _finish(self):
        try:
            return self.process.wait(15)
        finally:
            self.process.kill()
            self._reader.join(5)
            self.process.stdin.close()
            self.process.stdout.close()


class Peer(Process):
    def __init__(self, name, *instrument):
        super().__init__(sys.executable, "-m", "tests.live.peer", name, *instrument, cwd=ROOT)
        self.await_line("ready")
        self.lines.clear()

    def send(self, *messages):
        for message in messages:
            self.process.stdin.write(f"{message}\n")

    def stop(self):
        """Politely: a client that dies stalls the JACK server."""
        self.process.stdin.close()
        return self._finish()


def start_jack(name, rate=48_000, period=256):
    """A server with no sound card. It is synchronous, or messages are lost under load."""
    options = "-n", name, "-S", "-t", 200, "-r", "-d", "dummy", "-r", rate, "-p", period
    server = Process("jackd", *options, stderr=subprocess.DEVNULL)
    try:
        wait_for(
            lambda: not run_stopjamb("ports", "--api", "jack", JACK_DEFAULT_SERVER=name).returncode
        )
    except BaseException:
        server.stop()
        raise
    return server

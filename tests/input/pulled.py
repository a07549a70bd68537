"""What an input gives a modulator, fetched through pull.c."""
import contextlib
import fcntl
import functools
import itertools
import json
import os
import subprocess
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from scipy.io import wavfile
from support.program import BUILD, ProgramTest

OK, BAD_INPUT, FAILED_IO, CLOSED = 0, 1, 3, 4
CROP, STRETCH, ANAMORPHIC = 1, 2, 3
NARROW, WIDE, WIDE_WITH_BARS = 0, 1, 3
AUDIO_HZ = 48000
PULL = BUILD / "tests/input_pull"
RECORD = np.dtype([("time_s", "f8")] + [
    (name, "i4") for name in ("luma", "drawn", "layout", "matrix", "full_range", "loudness",
                              "shape", "captions", "round_field", "padding")])


def flat_frames(levels, width=16, height=12):
    """yuv420p frames of one grey each."""
    return b"".join(bytes([level]) * (width * height) + b"\x80" * (width * height // 2)
                    for level in levels)


def tone_of(samples):
    """The frequency and peak of a lone sine."""
    rising = np.flatnonzero((samples[:-1] < 0) & (samples[1:] >= 0))
    crossings = rising - samples[rising] / (samples[rising + 1] - samples[rising])
    whole_cycles = samples[rising[0]:rising[-1]].astype(float)
    return (AUDIO_HZ * (len(rising) - 1) / (crossings[-1] - crossings[0]),
            np.sqrt(2 * np.mean(whole_cycles ** 2)))


def settle(process):
    """Returns once each thread has been seen asleep, the oldest first. A write to a pipe has woken
    its reader by the time it returns, so that has by then done all it can with the bytes."""
    deadline_s = time.monotonic() + 120
    tasks, seen = Path(f"/proc/{process.pid}/task"), set()
    while unseen := set(map(int, os.listdir(tasks))) - seen:
        thread = process.pid if process.pid in unseen else min(unseen)
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            while (tasks / f"{thread}/stat").read_text().rpartition(") ")[2][0] not in "SZ":
                assert time.monotonic() < deadline_s, "it never came to rest"
                time.sleep(0.0002)
        seen.add(thread)


def writer_to(process):
    """A function that writes to its standard input, where there is room for a backlog of 1 MiB."""
    fcntl.fcntl(process.stdin, fcntl.F_SETPIPE_SZ, 1 << 20)
    return functools.partial(os.write, process.stdin.fileno())


class InputTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.server = subprocess.Popen([PULL], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                      stderr=subprocess.PIPE)
        os.set_blocking(cls.server.stderr.fileno(), False)

    @classmethod
    def tearDownClass(cls):
        warnings = cls.server.communicate(timeout=120)[1]
        assert cls.server.returncode == 0, warnings

    def words(self, inputs, options=(), **settings):
        self.rows = 480 if settings.get("system") == "ntsc-m" else 576
        settings.setdefault("threads", 1)
        return [*inputs, *(f"--option={text}" for text in options),
                *(f"--{key}={int(value) if value is True else value}"
                  for key, value in settings.items())]

    def start(self, *inputs, stdin=subprocess.DEVNULL, **settings):
        """In a process of its own."""
        process = subprocess.Popen([PULL, *self.words(inputs, **settings)], cwd=self.folder,
                                   stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.kill)
        return process

    def finish(self, process, data=None, status=OK):
        output, warnings = process.communicate(data, timeout=120)
        self.assertEqual(process.returncode, 0, warnings)
        return self.collect(output, warnings, status)

    def collect(self, output, warnings, status):
        got = SimpleNamespace(warnings=warnings.decode())
        for line in output.splitlines():
            vars(got).update(json.loads(line))
        self.assertEqual(got.status, status, got.error)
        if not got.opened:
            return got
        got.fields = np.fromfile(self.folder / "fields", RECORD)
        got.luma = got.fields["luma"].tolist()
        got.sound = np.fromfile(self.folder / "sound", np.float32).reshape(-1, 2)
        if got.rate_hz:
            got.volts = np.fromfile(self.folder / "video", np.float32)
        else:
            rows = self.rows
            frames = np.fromfile(self.folder / "video", np.uint8).reshape(-1, 2, rows * 720)
            got.y = frames[:, 0].reshape(-1, rows, 720).astype(int)
            got.cb, got.cr = frames[:, 1].reshape(-1, 2, rows, 360).astype(int).swapaxes(0, 1)
        return got

    def pull(self, *inputs, data=None, status=OK, **settings):
        if "-" in inputs or data is not None:
            return self.finish(self.start(*inputs, stdin=subprocess.PIPE, **settings), data, status)
        request = [str(self.folder), *self.words(inputs, **settings)]
        self.server.stdin.write(json.dumps(request).encode() + b"\n")
        self.server.stdin.flush()
        output = b"".join(itertools.takewhile(bytes.strip, self.server.stdout))
        warnings = self.server.stderr.read() or b""
        self.assertIn(b'"opened"', output, warnings)
        return self.collect(output, warnings, status)

    def not_opened(self, inputs, *phrases, **settings):
        got = self.pull(*inputs, status=BAD_INPUT, **settings)
        self.assertFalse(got.opened)
        for phrase in phrases:
            self.assertIn(phrase, got.error)
        return got

    def y4m(self, name, frames, width=16, height=12, rate="25:1", tags="Ip C420mpeg2"):
        """Frames are bytes, or grey levels."""
        frames = [frame if isinstance(frame, bytes) else flat_frames([frame], width, height)
                  for frame in frames]
        header = f"YUV4MPEG2 W{width} H{height} F{rate} {tags}\n".encode()
        (self.folder / name).write_bytes(header + b"".join(b"FRAME\n" + f for f in frames))
        return name

    def grey_y4m(self, name, pictures, **settings):
        """Pictures are arrays of luma."""
        height, width = pictures[0].shape
        frames = [p.astype(np.uint8).tobytes() + b"\x80" * (p.size // 2) for p in pictures]
        return self.y4m(name, frames, width, height, **settings)

    def wav(self, name, samples, rate_hz=AUDIO_HZ):
        wavfile.write(self.folder / name, rate_hz, np.asarray(samples, np.float32))
        return name

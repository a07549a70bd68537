"""Live and looped inputs through the program."""
import json
import os
import select
import subprocess
import time
from pathlib import Path

import numpy as np
from input.pulled import settle, writer_to
from output.running import OutputTest, as_complex, mock
from support.program import BUILD, SANITIZED
from support.receiver import Channel

RATE_HZ, FIELD = 8e6, 160000
LATENCY_TEST_S = int(os.environ.get("TVMOD_LATENCY_TEST_S", 8))
RAW = "a.nut", "-c:v", "rawvideo", "-c:a", "pcm_s16le"
BROADCAST = "a.ts", "-c:v", "libx264", "-tune", "zerolatency", "-g", 25, "-c:a", "mp2", "-muxdelay", 0


class Live(OutputTest):
    def setUp(self):
        super().setUp()
        if not (BUILD / "mock_radio").exists():
            self.skipTest("the mock radio was not built")

    def flashes(self, seconds, name, *codecs):
        """Each second is black, then white from its 13th frame. Gives each frame's bytes."""
        self.ffmpeg("-f", "lavfi", "-i", "color=black:s=64x48,negate=enable='gte(mod(n,25),12)'",
                    "-f", "lavfi", "-i", "sine=1000:r=48000", "-t", seconds, *codecs, name)
        packets = json.loads(subprocess.check_output(
            ["ffprobe", "-v", "error", "-select_streams", "v", "-show_entries", "packet=pos", "-of",
             "json", name], cwd=self.folder))["packets"]
        data = (self.folder / name).read_bytes()
        cuts = [0] + [int(packet["pos"]) for packet in packets[1:]] + [len(data)]
        return [data[start:end] for start, end in zip(cuts, cuts[1:])]

    def on_air(self, frames, times_s):
        """Gives the fields on the air, and how many had gone as each frame was sent.

        The radio writes to a pipe, so the test is its clock as well as the source's. That clock
        stands still while the program is busy, and never runs faster than the real one."""
        os.mkfifo(self.folder / "air")
        air = open(os.open(self.folder / "air", os.O_RDONLY | os.O_NONBLOCK), "rb")
        self.addCleanup(air.close)
        os.set_blocking(air.fileno(), True)
        only_the_mock = {"SOAPY_SDR_PLUGIN_PATH": BUILD / "mock_radio", "SOAPY_SDR_ROOT": self.folder}
        process = self.start("tx", "-", "-c", 36, "-s", RATE_HZ, "--threads", 1, *mock("hackrf"),
                             stdin=subprocess.PIPE, env=os.environ | only_the_mock)
        write, fields, sent_at, tick = writer_to(process), [], [], 0
        settle(process)
        while len(sent_at) < len(frames):
            next_tick_s = time.monotonic() + 0.02
            while len(sent_at) < len(frames) and times_s[len(sent_at)] <= tick / 50:
                write(frames[len(sent_at)])
                sent_at.append(len(fields))
            settle(process)
            if fields or select.select([air], [], [], 0)[0]:
                fields.append(air.read(2 * FIELD))
            time.sleep(max(next_tick_s - time.monotonic(), 0))
            tick += 1
        process.stdin.close()
        air.read()
        self.finish(process)
        return np.frombuffer(b"".join(fields), "i1").reshape(-1, 2 * FIELD), np.array(sent_at)

    def broadcast(self, frames, times_s):
        """Sends each frame at its time. Gives how long each flash took to reach the driver."""
        fields, sent_at = self.on_air(frames, times_s)
        self.air = fields.ravel()
        carrier = np.abs(as_complex(fields[:, FIELD:FIELD + 4096])).mean(1)
        self.white = carrier < (carrier.min() + carrier.max()) / 2
        arrived_at = np.flatnonzero(np.diff(self.white.astype(int)) > 0) + 1.5
        count = min(len(arrived_at), len(sent_at[12::25]))
        return (arrived_at[-count:] - sent_at[12::25][-count:]) / 50

    def test_the_delay_is_short_and_does_not_grow(self):
        """The source's clock gains half a second, which would all be added to the delay."""
        frames = self.flashes(LATENCY_TEST_S, *RAW)
        delays_s = self.broadcast(frames, np.linspace(0, LATENCY_TEST_S - 0.5, len(frames)))
        self.assertGreaterEqual(len(delays_s), LATENCY_TEST_S - 2)
        self.assertGreater(delays_s.min(), 0)
        self.assertLess(np.median(delays_s), 0.3)
        self.assertLess(np.median(delays_s[-3:]), 0.3)

    def test_through_a_stall_sync_and_carriers_go_on(self):
        frames = self.flashes(5, *BROADCAST)
        numbers = np.arange(len(frames))
        delays_s = self.broadcast(frames, numbers / 25 + 2 * (numbers >= 45))
        edges = np.flatnonzero(np.diff(self.white))
        held = np.diff(edges).argmax()
        self.assertGreater(edges[held + 1] - edges[held], 75)
        self.assertGreaterEqual(len(edges[held + 1:]), 6)
        self.assertLess(np.median(delays_s[-3:]), 0.3)
        sound_levels = []
        for field in edges[held] + 60, edges[-1] - 5:
            iq = as_complex(self.air[2 * FIELD * field:2 * FIELD * (field + 2)], 127)
            spectrum = np.abs(np.fft.fft(iq)) ** 2
            carrier_hz = np.fft.fftfreq(len(iq), 1 / RATE_HZ)[spectrum.argmax()]
            channel = Channel(iq, RATE_HZ, "pal-g", carrier_hz, start_s=field / 50)
            self.assertLess(np.abs(channel.video.sync_errors_ns()).max(), 50)
            from_sound_hz = np.fft.fftfreq(len(iq), 1 / RATE_HZ) - carrier_hz - 5.5e6
            sound_levels.append(spectrum[np.abs(from_sound_hz) < 1e5].sum())
        self.assertAlmostEqual(sound_levels[0] / sound_levels[1], 1, delta=0.02)
        self.assertGreater(sound_levels[0], 0.03 * spectrum.sum())


class Waiting(OutputTest):
    def test_a_source_that_does_not_start_is_mentioned(self):
        process = self.start("tx", "-", "-o", "a.cs8", stdin=subprocess.PIPE)
        self.assertIn(b"Waiting for the input", process.stderr.readline())
        self.stop(process)
        self.assertEqual(list(self.folder.iterdir()), [])


class Loop(OutputTest):
    def test_200_loops_leave_memory_and_descriptors_flat(self):
        """The clip is short, since it is the reopening that could leak."""
        self.make_clip("a.mp4", 0.2, "testsrc2=size=320x180")
        process = self.start("tx", "a.mp4", "--loop", "-s", RATE_HZ, "-t", "cs8", "-o", "-",
                             stdout=subprocess.PIPE)
        own, loop = Path(f"/proc/{process.pid}"), bytearray(10 * 2 * FIELD)

        def come_to_rest():
            """It has, when no thread has run between two looks."""
            before = None
            while (now := [path.read_text() for path in own.glob("task/*/status")]) != before:
                settle(process)
                before = now

        def after(loops):
            for _ in range(loops):
                self.assertEqual(process.stdout.readinto(loop), len(loop))
            come_to_rest()
            peak_kib = int((own / "status").read_text().split("VmHWM:")[1].split()[0])
            return len(os.listdir(own / "fd")), len(os.listdir(own / "task")), peak_kib

        early, late = after(40), after(160)
        self.assertEqual(late[:2], early[:2])
        if not SANITIZED:  # Which holds on to freed memory, but finds leaks by itself.
            self.assertLess(late[2] - early[2], 4096)
        process.stdout.close()
        self.finish(process)

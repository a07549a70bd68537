"""Pipes and streams into an output that keeps to the clock. The test is that clock, and moves it on
only when the program has nothing left to do, so a busy machine changes nothing."""
import functools
import http.server
import os
import socket
import struct
import subprocess
import threading

import numpy as np
from input.pulled import CLOSED, InputTest, flat_frames, settle, writer_to

TICK_MS = 20
# A frame holds the 2 KiB from which FFmpeg guesses the format, as any real one does.
HEADER = b"YUV4MPEG2 W48 H36 F25:1 Ip C420mpeg2\n"


def frame(number):
    return b"FRAME\n" + flat_frames([20 + number], 48, 36)


class QuietFiles(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Live(InputTest):
    def setUp(self):
        super().setUp()
        os.mkfifo(self.folder / "ticks")
        self.ticks = os.open(self.folder / "ticks", os.O_RDWR)
        self.clock = os.open(self.folder / "clock", os.O_WRONLY | os.O_CREAT)
        self.addCleanup(os.close, self.ticks)
        self.addCleanup(os.close, self.clock)
        self.set_clock(0)

    def set_clock(self, ms):
        self.now_ms = ms
        os.pwrite(self.clock, struct.pack("q", ms), 0)

    def run_until(self, process, time_s):
        settle(process)
        while self.now_ms < round(1000 * time_s):
            self.set_clock(self.now_ms + TICK_MS)
            os.write(self.ticks, b".")
            settle(process)

    def run_out(self, process):
        while process.poll() is None:
            self.assertLess(self.now_ms, 60000, "it never ended")
            self.run_until(process, (self.now_ms + TICK_MS) / 1000)

    def feed(self, process, write, times_s):
        """Writes a frame at the first tick from each time on, and returns when that was."""
        sent_s = []
        for number, time_s in enumerate(times_s):
            self.run_until(process, time_s)
            sent_s.append(self.now_ms / 1000)
            write(frame(number) if number else HEADER + frame(0))
        return np.array(sent_s)

    def end_pipe(self, process):
        process.stdin.close()
        process.stdin = None
        self.run_out(process)
        return self.finish(process)

    def piped(self, times_s):
        process = self.start("-", stdin=subprocess.PIPE, paced=True, stepped=True)
        sent_s = self.feed(process, writer_to(process), times_s)
        return self.end_pipe(process), sent_s

    def assert_prompt(self, got, sent_s, frames):
        self.assertGreaterEqual(np.diff(got.luma).min(), 0)
        numbers, first_fields = np.unique(np.array(got.luma) - 20, return_index=True)
        wanted = np.isin(numbers, frames)
        self.assertGreater(wanted.sum(), 0.7 * len(frames))
        delays_s = got.fields["time_s"][first_fields[wanted]] - sent_s[numbers[wanted]]
        self.assertLess(delays_s.max(), 0.3)

    def test_after_a_stall_the_backlog_is_skipped(self):
        times_s = np.arange(125) / 25
        times_s[25:75] = times_s[75]
        got, sent_s = self.piped(times_s)
        self.assertGreater(got.luma.count(20 + 24), 75)
        np.testing.assert_allclose(np.diff(got.fields["time_s"]), 0.02, err_msg="a field waited")
        self.assert_prompt(got, sent_s, range(5, 25))
        self.assert_prompt(got, sent_s, range(100, 125))

    def test_a_source_that_only_paused_carries_on(self):
        got, sent_s = self.piped(np.arange(50) / 25 + (np.arange(50) >= 20))
        self.assertGreater(len({level for level in got.luma if level >= 20 + 20}), 24)
        self.assert_prompt(got, sent_s, range(25, 50))

    def test_the_delay_does_not_grow_with_a_fast_source(self):
        got, sent_s = self.piped(np.arange(100) / 29)
        self.assert_prompt(got, sent_s, range(75, 100))

    def test_a_file_through_a_pipe_is_not_skipped(self):
        got, _ = self.piped([0] * 30 + [1.5] * 30)
        self.assertEqual(len(set(got.luma)), 60)

    def test_unpaced_a_pipe_is_waited_for(self):
        os.mkfifo(self.folder / "pipe")
        process = self.start("pipe", threads=2, stepped=True)
        with open(self.folder / "pipe", "wb", buffering=0) as pipe:
            self.feed(process, pipe.write, [0.2] * 10 + [0.7] * 10)
        self.assertEqual(self.finish(process).luma, np.arange(20, 40).repeat(2).tolist())

    def test_a_wait_can_be_cancelled(self):
        os.mkfifo(self.folder / "pipe")
        self.assertFalse(self.pull("pipe", cancel=0.05, status=CLOSED).opened)
        for threads in 1, 2:
            self.set_clock(0)
            process = self.start("-", stdin=subprocess.PIPE, cancel=1, threads=threads, stepped=True)
            self.feed(process, writer_to(process), [0] * 10)
            self.run_until(process, 1.02)
            process.wait(60)
            self.assertEqual(self.finish(process).luma[:4], [20, 20, 21, 21])

    def test_stalled_composite_video_repeats_whole_frames(self):
        volts = np.linspace(0, 1, 40000, dtype="<f4")  # A frame, at 1 MS/s.
        process = self.start("cvbs:-", stdin=subprocess.PIPE, paced=True, rate=1e6, stepped=True)
        write = writer_to(process)
        write(volts.tobytes() * 5 + volts[:12345].tobytes())
        self.run_until(process, 1)
        write(volts[12345:].tobytes() + volts.tobytes() * 5)
        got = self.end_pipe(process)
        self.assertGreater(len(got.volts), 25 * 40000)
        np.testing.assert_array_equal(got.volts, np.resize(volts, len(got.volts)))

    def test_a_stream_from_the_network(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.settimeout(60)
            process = self.start(f"tcp://127.0.0.1:{server.getsockname()[1]}", paced=True,
                                 stepped=True)
            with server.accept()[0] as connection:
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                sent_s = self.feed(process, connection.sendall, np.arange(50) / 25)
        self.run_out(process)
        self.assert_prompt(self.finish(process), sent_s, range(25, 50))

    def test_a_looped_stream_is_joined_again_when_its_server_is_back(self):
        with socket.socket() as holder:  # Keeps the port ours, and refuses callers meanwhile.
            holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
            holder.bind(("127.0.0.1", 0))
            address, process = holder.getsockname(), None
            for level in 50, 90:
                with socket.create_server(address, reuse_port=True) as server:
                    server.settimeout(60)
                    process = process or self.start(f"tcp://127.0.0.1:{address[1]}", paced=True,
                                                    loop=True, fields=50, stepped=True)
                    connection = server.accept()[0]
                with connection:
                    connection.sendall(HEADER + frame(level - 20) * 5)
                self.assertRegex(process.stderr.readline(), b"refused.*tried every second")
                self.run_until(process, self.now_ms / 1000 + 0.5)
            got = self.finish(process)
        self.assertEqual((got.luma[0], got.luma[-1], len(got.luma)), (50, 90, 50))

    def test_a_file_from_a_web_server(self):
        self.y4m("a.y4m", range(20, 30))
        handler = functools.partial(QuietFiles, directory=self.folder)
        with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
            threading.Thread(target=server.serve_forever, args=[0.05]).start()
            self.addCleanup(server.shutdown)
            address = f"http://127.0.0.1:{server.server_port}"
            self.assertEqual(self.pull(f"{address}/a.y4m").luma, np.arange(20, 30).repeat(2).tolist())
            self.not_opened([f"{address}/gone.mp4"], "404")

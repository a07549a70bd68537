"""The limits of docs/limits.md: each is taken, and one more is refused cheaply."""
import json
import os
import struct
import subprocess
import zlib

from support.program import SANITIZED, TVMOD, ProgramTest

SHORT = f"-s 8M -d 0.001 -o {os.devnull}"


def png(width, height):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">IIB4x", width, height, 1))
            + chunk(b"IDAT" + zlib.compress(bytes((width // 8 + 1) * height), 1)) + chunk(b"IEND"))


class LimitTest(ProgramTest):
    def peak_mb(self, line, status=0, phrase=""):
        """Runs under a cap on CPU time, and on memory where no sanitizer needs it."""
        caps = "ulimit -t 60" if SANITIZED else "ulimit -t 10; ulimit -d 500000"
        call = ["sh", "-c", f'{caps}; exec /usr/bin/time -f %M "$0" {line}', TVMOD]
        done = subprocess.run(call, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertIn(phrase, done.stderr)
        return 0 if SANITIZED else int(done.stderr.split()[-1]) / 1000

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def test_each_count_is_taken_and_one_more_is_not(self):
        cue = "1\n00:00:01,000 --> 00:00:02,000\n"
        for most, name, text_for, line in (
            (10000, "a.m3u", lambda n: "pattern:card\n" * n, "tx"),
            (100000, "a.ini", lambda n: "[channel 21]\nloop" + "\n" * (n - 1), "tx --config"),
            (4096, "a.ini", lambda n: "[channel 21]\nloop\n" + "#" * n, "tx --config"),
            (31, "a.ini", lambda n: f"[channel {'a' * n}]\nloop", "tx --config"),
            (10000, "a.model", lambda n: "tvmod_model = 1" + "\n" * n, "tx --sideband vsb --model"),
            (42, "a.i2c", lambda n: "w0@0x65 " * n, "tx --chip MC44353 --i2c"),
            (8192, "a.i2c", lambda n: f"w{n}@0x65 0=", "tx --chip MC44353 --i2c"),
            (1 << 20, "a.i2c", lambda n: "#" * n, "tx --chip MC44353 --i2c"),
            (50000, "a.tti", lambda n: "PN,10000\nOL,1,a\n" * n, "tx --teletext"),
            (2000, "a.srt", lambda n: cue + "a" * n, "tx -m m --captions"),
        ):
            with self.subTest(name=name, most=most):
                self.write(name, text_for(most))
                self.assertLess(self.peak_mb(f"{line} {name} {SHORT}"), 100)
                self.write(name, text_for(most + 1))
                self.assertLess(self.peak_mb(f"{line} {name} {SHORT}", 2, name), 100)

    def test_rate_channels_and_picture(self):
        self.write("a.ini", "".join(f"[channel c{i}]\nloop\n" for i in range(257)))
        self.write("far.ini", "".join(f"[channel c{i}]\nfrequency = {50 + 8 * i}M\n" for i in range(256)))
        (self.folder / "a.png").write_bytes(png(16001, 16000))
        for line, phrase in (("-s 1001M", "1000 MHz"), ("--config a.ini", "256 channels"),
                             ("a.png", "134 million"), ("--threads 65", "64"),
                             ("--config far.ini", "rate")):
            with self.subTest(line):
                self.assertLess(self.peak_mb(f"tx {line} -o {os.devnull}", 2, phrase), 100)

    def test_an_endless_file_that_is_not_text(self):
        for option in "--config", "--model", "--chip MC44353 --i2c", "-m m --captions":
            with self.subTest(option):
                self.assertLess(self.peak_mb(f"tx {option} /dev/zero {SHORT}", 2, "not text"), 100)

    def test_annotations_cost_no_memory_and_other_metadata_is_limited(self):
        self.tvmod(*"tx -s 8M -d 0.1 -o a.sigmf-data".split())
        meta = json.loads((self.folder / "a.sigmf-meta").read_text())
        note = {"core:sample_start": 0, "core:label": '"]} \\'}
        self.write("a.sigmf-meta", json.dumps({"annotations": [note] * 200000} | {
            key: meta[key] for key in ("global", "captures")}))
        self.assertLess(self.peak_mb("rx a.sigmf-data -c 36", 0, "625 lines"), 100)
        meta["global"]["core:description"] = "a" * (16 << 20)
        self.write("a.sigmf-meta", json.dumps(meta))
        self.assertLess(self.peak_mb("rx a.sigmf-data", 2, "16 MiB"), 100)

"""Samples that are not numbers, sources that change, a disk that fills, and a kill."""
import itertools
import json
import signal
import struct
import subprocess
import time
import wave

import numpy as np
from support.program import TVMOD, ProgramTest

ABSURD = np.nan, np.inf, -np.inf, 3e38, -3e38


def spoiled(values, first):
    values = values.copy()
    values[first:first + 10 * len(ABSURD)] = np.repeat(ABSURD, 10)
    return values


def float_wav(samples, rate_hz):
    data = samples.astype("<f4").tobytes()
    return (b"RIFF" + struct.pack("<I", 36 + len(data)) + b"WAVEfmt "
            + struct.pack("<IHHIIHH", 16, 3, 1, rate_hz, 4 * rate_hz, 4, 32)
            + b"data" + struct.pack("<I", len(data)) + data)


class MishapTest(ProgramTest):
    def samples(self, line, kind="<c8"):
        return np.frombuffer(self.tvmod(*f"tx {line} -o -".split()).stdout, kind)

    def test_the_signal_recovers_from_absurd_samples(self):
        for name, making, use in (("a.f32", "--baseband", "cvbs:a.f32 --cvbs-rate 16M"),
                                  ("a.cf32", "-t cf32", "pattern:bars --passthrough a.cf32")):
            with self.subTest(use):
                values = self.samples(f"pattern:bars {making} -d 0.04", "<f4")
                values.tofile(self.folder / name)
                clean = self.samples(f"{use} -t cf32 -d 0.03")
                spoiled(values, 50000).tofile(self.folder / name)
                hit = self.samples(f"{use} -t cf32 -d 0.03")
                self.assertLessEqual(np.abs(hit.view("<f4")).max(), 1)
                self.assertGreater(np.abs(hit - clean).max(), 1e-3)
                self.assertLess(np.abs(hit - clean)[-100000:].max(), 1e-4)

    def test_absurd_sound_leaves_the_carriers_on(self):
        tone = 0.3 * np.sin(0.1 * np.arange(4410))
        for options in "-m l --stereo nicam", "-m m --stereo btsc", "--stereo a2 --limiter off":
            with self.subTest(options):
                powers = []
                for sound in tone, spoiled(tone, 100):
                    (self.folder / "a.wav").write_bytes(float_wav(sound, 44100))
                    iq = self.samples(f"pattern:black --audio a.wav {options} -t cf32 -d 0.04")
                    self.assertLessEqual(np.abs(iq.view("<f4")).max(), 1)
                    powers.append(np.mean(np.abs(iq[-160000:]) ** 2))
                self.assertAlmostEqual(powers[1] / powers[0], 1, delta=0.005)

    def test_a_stream_that_changes_size_format_and_sound_rate(self):
        pieces = [self.ffmpeg("-f", "lavfi", "-i", f"color={colour}:{size}", "-f", "lavfi", "-i",
                              f"sine=r={rate_hz}", "-t", 0.4, "-pix_fmt", layout, "-c:v", "libx264",
                              "-preset", "ultrafast", "-c:a", "mp2", "-f", "mpegts", "-")
                  for colour, size, layout, rate_hz in (("black", "64x48", "yuv420p", 48000),
                                                        ("white", "320x240", "yuv444p", 32000))]
        (self.folder / "a.ts").write_bytes(b"".join(pieces))
        codes = self.samples("a.ts --baseband -t u8 -s 13.5M", "u1")
        mid_picture = codes[150 * 864 + 500::625 * 864]
        self.assertEqual((list(mid_picture[1:9]), list(mid_picture[12:19])), ([64] * 8, [176] * 7))

    def test_a_file_that_is_emptied_while_it_plays(self):
        self.samples("pattern:bars --baseband -d 0.04", "<f4").tofile(self.folder / "a.f32")
        call = [TVMOD, *"tx cvbs:a.f32 --cvbs-rate 16M --loop -t cs8 -d 5 -o -".split()]
        with subprocess.Popen(call, cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as process:
            process.stdout.read(1)
            (self.folder / "a.f32").write_bytes(b"")
            _, words = process.communicate(timeout=120)
        self.assertEqual(process.returncode, 1)
        self.assertIn(b"a.f32: the file is empty", words)

    def shell(self, line):
        return subprocess.run(["sh", "-c", line, TVMOD], cwd=self.folder, capture_output=True)

    def test_a_full_disk_leaves_an_earlier_reception_alone(self):
        self.tvmod(*"tx -s 8M -d 0.1 -o a.sigmf-data".split())
        (self.folder / "earlier").write_text("precious")
        before = set(self.folder.iterdir())
        for words in "rx a.sigmf-data --wav", "measure a.sigmf-data --report":
            with self.subTest(words):
                self.assertEqual(self.shell(f'ulimit -f 4; "$0" {words} earlier').returncode, 1)
                self.assertEqual((self.folder / "earlier").read_text(), "precious")
                self.assertEqual(set(self.folder.iterdir()), before)

    def killed_at(self, call, count, name):
        """Whether tx got as far as making that system call so many times."""
        done = self.shell(f"ASAN_OPTIONS=detect_leaks=0 exec strace -o /dev/null -e trace={call} "
                          f"-e inject={call}:signal=KILL:when={count} "
                          f'"$0" tx pattern:black -q -s 8M -d 0.001 -o {name}')
        self.assertIn(done.returncode, (0, -signal.SIGKILL), done.stderr)
        return done.returncode != 0

    def check_opens(self, path):
        if path.suffix == ".wav":
            with wave.open(str(path)) as recording:
                self.assertEqual(recording.getframerate(), 8e6)
        else:
            meta = json.loads(path.with_suffix(".sigmf-meta").read_text())
            self.assertEqual(meta["global"]["core:sample_rate"], 8e6)

    def test_a_kill_between_any_two_changes_leaves_a_recording_that_opens(self):
        for name, replacing in itertools.product(("a.wav", "a.sigmf-data"), (False, True)):
            kills = 0
            for call in "write", "ftruncate", "/^rename":
                for count in itertools.count(1):
                    for path in [] if replacing else self.folder.iterdir():
                        path.unlink()
                    if not self.killed_at(call, count, name):
                        break
                    kills += 1
                    if replacing or (self.folder / name).exists():
                        self.check_opens(self.folder / name)
            self.assertGreaterEqual(kills, 3)

    def test_a_killed_recording_can_be_received(self):
        """Writes to the logic port keep the metadata changing."""
        (self.folder / "a.i2c").write_text("".join(
            f"@{i}ms w2@0x65 {0x80 + i % 2 * 0x10} 8\n" for i in range(2000)))
        for name, least_bytes in ("a.sigmf-data", 2e6), ("b.sigmf-data", 3.3e6), ("c.wav", 2e6):
            with self.subTest(name):
                call = "tx --chip MC44BC373C --warm --i2c a.i2c -q -s 10M -t cu8 -d 9 --realtime -o"
                path = self.folder / name
                with subprocess.Popen([TVMOD, *call.split(), name], cwd=self.folder,
                                      stderr=subprocess.DEVNULL) as process:
                    while not (path.exists() and path.stat().st_size > least_bytes):
                        self.assertIsNone(process.poll())
                        time.sleep(0.001)
                    process.kill()
                self.assertIn("625 lines", self.tvmod("rx", name).stderr)

    def test_with_standard_error_closed_no_words_get_into_the_recording(self):
        self.assertEqual(self.shell('"$0" tx -d 0.001 -o a.cs8 2>&-').returncode, 0)
        self.assertEqual((self.folder / "a.cs8").stat().st_size, 32000)

    def test_names_stay_text_in_the_metadata(self):
        channel, file = 'a"\\é<}', 'b"\\\x1b{.f32'
        (self.folder / file).write_bytes(bytes(400000))
        (self.folder / "a.ini").write_text(f"[channel {channel}]\nchip = MC44353\n", "utf-8")
        self.tvmod("tx", f"cvbs:{file}", *"--cvbs-rate 16M --config a.ini -o a.sigmf-data".split())
        meta = json.loads((self.folder / "a.sigmf-meta").read_bytes())
        self.assertIn(channel, meta["annotations"][0]["core:label"])
        self.assertIn(file, meta["global"]["core:description"])

    def test_playlists_as_other_players_save_them(self):
        (self.folder / "in").mkdir()
        self.ffmpeg("-f", "lavfi", "-i", "color=red:64x48", "-frames:v", 1, "in/é b.png")
        url = (self.folder / "in/é b.png").as_uri().encode()
        for line in b"in\\\xe9 b.png", b"in/%C3%A9%20b.png", url:
            with self.subTest(line):
                (self.folder / "a.m3u").write_bytes(b"#EXTM3U\r\n" + line + b"\r\n")
                self.assertIn("é b.png", self.tvmod(*"tx a.m3u -d 0.001 -o a.cs8".split()).stderr)

    def test_a_file_cut_off_in_its_header_is_called_damaged(self):
        self.ffmpeg("-f", "lavfi", "-i", "sine=d=0.1", "-c:a", "libvorbis", "a.mkv")
        (self.folder / "cut.mkv").write_bytes((self.folder / "a.mkv").read_bytes()[:3000])
        self.refused("tx cut.mkv -o a.cs8".split(), "cut.mkv", "damaged")

    def test_a_long_name_does_not_crowd_out_the_cause(self):
        self.refused(["tx", "é/" * 1000 + "a.mp4", "-o", "a.cs8"], "é/é/", "...", "a.mp4: No such file")

    def test_one_script_under_two_names_is_one_bus(self):
        (self.folder / "a.i2c").write_text("w2@0x65 0x1D 0x74\nw2@0x67 0x1D 0xF4\n")
        (self.folder / "a.ini").write_text("[channel a]\nchip = MC44CC373CA\ni2c = a.i2c\n"
                                           "[channel b]\nchip = MC44CC373CAS\ni2c = ./a.i2c\n")
        done = self.tvmod(*"tx --config a.ini --warm -s 20M -d 0.001 -o a.cs8".split())
        self.assertNotIn("NACK", done.stderr)

"""rx on signals as radios record them."""
import functools
import json
import os
import subprocess
import unittest
import wave

import numpy as np

from formula import LabTest, bars, gate, noise, television, tone, turn, with_video_snr
from support.program import SANITIZED, TVMOD


@functools.cache
def clean(system="pal-g", **options):
    return television(bars(system), system, seconds=0.1, audio=tone(1000, 20e3), **options)


def mistuned(iq, hz, hz_per_s=0):
    t = np.arange(len(iq)) / 16e6
    return iq * turn(hz * t + hz_per_s * t * t / 2 + 0.3)


def eight_bit(iq):
    return np.clip(np.round(iq.astype("c8").view("f4") * 127), -127, 127).astype("i1")


def chip_pattern(us):
    return 0.7 * (gate(us, 24, 28) + gate(us, 40, 44)), 0


class RealRecordings(LabTest):
    def receive(self, iq, *words, full_hz=50e3, emphasis=50e-6):
        said = self.tvmod("rx", "-", "-s", "16M", "-t", "cs8", "--png", "out.png", "--wav", "out.wav",
                          *words, stdin=eight_bit(iq).tobytes()).stderr
        self.assertEqual(said.lower().count("receiving"), 1, said)
        with wave.open(str(self.folder / "out.wav")) as file:
            self.assertAlmostEqual(file.getnframes(), len(iq) * 0.003, delta=1)
        sound = np.frombuffer(self.ffmpeg("-i", "out.wav", "-f", "f32le", "-"), "f4")[::2][-2496:-96]
        level = 2 * abs(np.mean(sound * turn(np.arange(2400) / 48)))
        self.assertAlmostEqual(level * full_hz * np.hypot(1, 2e3 * np.pi * emphasis), 20e3, delta=400)
        return said

    def test_each_flaw_alone(self):
        flaws = {"late start": clean()[123457:], "100 kHz low": mistuned(clean(), -100e3),
                 "drifting": mistuned(clean(), 100e3, 20e3), "clock": clean(clock_ppm=50),
                 "spike": mistuned(clean(), -1.25e6) + 0.1 - 0.05j,
                 "inverted": clean(vestigial=True).conj(), "noise": with_video_snr(clean(), 25)}
        for name, iq in flaws.items():
            with self.subTest(name):
                self.assertIn("pal-g", self.receive(iq))
                self.assert_shows_bars("out.png")

    def test_all_at_once(self):
        for system, snr_db, options in [("pal-g", 25.1, {}),  # System M has less band, and so less noise.
                                        ("ntsc-m", 26, {"full_hz": 25e3, "emphasis": 75e-6})]:
            iq = mistuned(with_video_snr(clean(system, clock_ppm=-50, vestigial=True), 25), 1e5, -5e3)
            iq = iq.conj()[54321:] + 0.05
            self.assertRegex(self.receive(iq, **options), system + ".*inverted")
            self.assert_shows_bars("out.png")
            self.near(self.measure(eight_bit(iq).astype("f4").view("c8") / 127), depth_percent=(80, 0.5),
                      video_snr_db=(snr_db, 0.5), line_rate_error_ppm=(-50, 0.5), deviation_hz=(20e3, 100),
                      picture_sound_db=(13, 0.1), bar_hue_error_deg=(0, 1))

    def test_the_envelope_detector_ignores_phase_noise(self):
        wander = np.cumsum(noise(len(clean()), 3e-4).real)
        self.assertIn("double sideband", self.receive(clean() * turn(wander), "--detector", "envelope"))
        self.assert_shows_bars("out.png")

    def test_no_field_sync(self):
        iq = television(chip_pattern, seconds=0.1, field_sync=False, audio=tone(1000, 20e3))
        self.assertIn("no colour, negative", self.receive(iq))
        grey = self.ffmpeg("-i", "out.png", "-vf", "scale=52:4:flags=area", "-f", "rawvideo",
                           "-pix_fmt", "gray", "-")
        for row in np.frombuffer(grey, "u1").reshape(4, 52):
            self.assertEqual(list(np.flatnonzero(row > 200)), [14, 15, 16, 30, 31, 32])
        figures = self.measure(with_video_snr(iq, 40))
        self.near(figures, depth_percent=(80, 0.2), video_snr_db=(40, 0.5))
        self.lacks(figures, "field", "lines_per", "broad", "burst")

    def test_a_moving_bar_is_not_taken_for_sync(self):
        iq = np.concatenate([
            television(lambda us: (0.2 * gate(us, 10.5, 62.5) + 0.5 * gate(us - 1.5 * n, 20, 23.5), 0),
                       seconds=0.02, start_s=0.02 * n) for n in range(4)])
        said = self.tvmod("rx", "-", "-s", "16M", "-t", "cf32", stdin=iq.tobytes()).stderr
        self.assertRegex(said, "^Receiving pal-g.*negative")

    def test_secam_and_a_clip(self):
        self.tvmod("tx", "pattern:bars", "-m", "secam-l", "-d", 0.21, "-o", "in.sigmf-data")
        self.tvmod("rx", "in.sigmf-data", "--video", "out.mkv")
        self.ffmpeg("-i", "out.mkv", "-ss", 0.08, "-frames:v", 1, "-vf", "crop=702", "out.png")
        self.assert_shows_bars("out.png", tolerance=16)
        self.assertGreater(len(self.ffmpeg("-i", "out.mkv", "-vn", "-f", "s16le", "-")), 30000)

    @unittest.skipIf(SANITIZED, "a sanitizer's own memory grows")
    def test_memory_stays_flat(self):
        frames = eight_bit(television(bars("pal-g"), seconds=0.16, start_s=0)).tobytes()
        words = [TVMOD, "rx", "-", "-q", "-s", "16M", "-t", "cs8", "--wav", os.devnull]
        with subprocess.Popen(words, stdin=subprocess.PIPE) as process:
            def peak_kb_after(count):
                for _ in range(count):
                    process.stdin.write(frames)
                with open(f"/proc/{process.pid}/status") as status:
                    return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
            early = peak_kb_after(2)
            self.assertLess(peak_kb_after(10) - early, 500)
        self.assertEqual(process.returncode, 0)


class AwkwardRecordings(LabTest):
    def said(self, iq, *words, rate="16M"):
        return self.tvmod("rx", "-", "-s", rate, "-t", "cf32", *words, stdin=iq.astype("c8").tobytes()).stderr

    def test_wild_samples_are_taken_out_at_any_scale(self):
        for scale in 1, 32767:
            iq = scale * clean()
            iq[[100, 500000, 900000, 1300000]] = 1e4 * scale, np.nan, 1e11, np.inf
            self.assertIn("took 0 for 4 values", self.said(iq, "--wav", os.devnull))
            self.near(self.measure(iq), picture_sound_db=(13, 0.02), depth_percent=(80, 0.05))

    def test_a_picture_after_a_long_bare_carrier_and_its_loss(self):
        picture = television(bars("pal-g"), rate=2.4e6, seconds=0.1, sound_db=None)
        iq = np.concatenate([np.full(2400000, abs(picture).max()), picture, np.zeros(480000)])
        said = self.said(iq, "--wav", os.devnull, rate="2.4M")
        self.assertRegex(said, r"From (0\.99|1\.0[0-4])\d* s, receiving")
        self.assertIn("lost at 1.10", said)
        self.assertIn("only 1.2 MHz above the vision carrier, which is short of the sound and the colour", said)

    def test_sigmf_written_by_hand(self):
        eight_bit(clean()[:800000]).tofile(self.folder / "in.sigmf-data")

        def write(rate, datatype="ci8", **more):
            (self.folder / "in.sigmf-meta").write_text(json.dumps({
                "global": {"core:datatype": datatype, "core:sample_rate": rate},
                "captures": [{"core:frequency": "591.25M"}]} | more))

        write("16e6")
        self.assertIn("625 lines", self.tvmod("rx", "in.sigmf-data", "-c", 36).stderr)
        for change, phrase in [({"rate": "n/a"}, "core:sample_rate: 'n/a'"), ({"rate": None}, "no core:sample_rate"),
                               ({"rate": [16e6]}, "one number"), ({"datatype": "ci16_BE"}, "no SigMF datatype"),
                               ({"captures": [0] * 1000000}, "a million values")]:
            write(**{"rate": 16e6} | change)
            self.refused(["rx", "in.sigmf-data"], "in.sigmf-meta", phrase)

    def test_a_wav_header_that_is_cut_off_or_too_long(self):
        for size, phrase in ((16 << 20) - 8, "cut off"), (16 << 20, "over 16 MiB"):
            (self.folder / "in.wav").write_bytes(b"RIFF\0\0\0\0WAVEJUNK" + size.to_bytes(4, "little"))
            self.refused(["rx", "in.wav"], phrase)


class NoSignal(LabTest):
    def test_each_gets_its_own_message(self):
        recordings = {"only noise": noise(1600000, 0.1), "only silence": np.zeros(1600000, "c8"),
                      "cut off": clean()[:100000], "empty": np.zeros(0, "c8"),
                      "no line sync": mistuned(np.full(1600000, 0.5), 1e6) + noise(1600000, 0.01)}
        for phrase, iq in recordings.items():
            iq.astype("c8").tofile(self.folder / "in.cf32")
            self.refused(["rx", "in.cf32", "-s", "16M", "--png", "out.png"], phrase)
            self.refused(["measure", "in.cf32", "-s", "16M", "--report", "out.html"], phrase)

    def test_a_raw_file_needs_its_rate(self):
        clean().tofile(self.folder / "in.cf32")
        for command in "rx", "measure":
            self.refused([command, "in.cf32"], "sample rate", "-s")
            self.refused([command, "in.cf32", "-s", "20M"], "no line sync", "rate")

    def test_a_file_that_ends_within_a_sample_is_still_read(self):
        (self.folder / "in.cf32").write_bytes(clean().tobytes()[:-3])
        done = self.tvmod("measure", "in.cf32", "-s", "16M")
        self.assertIn("cut off", done.stderr)
        self.assertRegex(done.stdout.decode(), r"Modulation depth +80\.0")

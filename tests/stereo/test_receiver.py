"""`tvmod rx` and `tvmod measure` on stereo signals: hacktv's first, then ours."""
import json

import numpy as np
from scipy.io import wavfile
from scipy.special import erfc

from stereo.decoders import Nicam, tone
from stereo.stereo_test import HALF, TONES, StereoTest
from support.receiver import decibels, turns


class ReceiverTest(StereoTest):
    def hear(self, name, *words, rate=8e6, tones=(1000, 3000)):
        """Each tone's size on the left and on the right, in the last 40 ms."""
        self.said = self.tvmod("rx", name, "-s", rate, "--wav", "out.wav", *words).stderr
        sound = wavfile.read(self.folder / "out.wav")[1][-2000:-80] / 32768
        return np.array([[tone(side, 48e3, hz) for side in sound.T] for hz in tones])

    def record(self, *words, seconds=0.1):
        self.tvmod("tx", "pattern:bars", *words, "-s", 8e6, "-d", seconds, "-o", "own.cf32")
        return "own.cf32"

    def figures(self, name, rate=8e6):
        return json.loads(self.tvmod("measure", name, "-s", rate, "--json").stdout)

    def test_hacktv(self):
        for words, name, tolerance in ((), "NICAM stereo", 0.002), (["--a2stereo"], "A2 stereo", 0.02):
            self.hacktv("pal-g", *words, seconds=0.1)
            heard = self.hear("hacktv.cs16", rate=16e6)
            self.assertIn(name, self.said)
            self.near(heard, np.eye(2) / 4, tolerance)
            self.assertLess(max(heard[0, 1], heard[1, 0]), 0.001)
            if not words:
                figures = self.figures("hacktv.cs16", 16e6)
                self.assertEqual(figures["nicam_parity_errors"], 0)
                self.assertGreater(figures["nicam_frames"], 90)

    def test_every_system_and_mode(self):
        apart, together = HALF * np.eye(2), np.full((2, 2), HALF / 2)
        for words, name, want in (
                ("-m d --stereo nicam", "NICAM stereo at 5.85", apart),
                ("-m i --stereo nicam --stereo-mode dual", "NICAM dual at 6.552", apart),
                ("-m l -c L3 --stereo nicam --stereo-mode mono", "NICAM mono", together),
                ("-m k --stereo a2-dk2 --stereo-mode dual", "A2 dual at 6.742", apart),
                ("-m g --stereo a2 --stereo-mode mono", "A2 mono", together),
                ("-m m --stereo a2", "A2 stereo at 4.724", apart),
                ("-m m --stereo btsc", "BTSC stereo;", apart),
                ("-m m --stereo btsc --stereo-mode dual", "BTSC mono with SAP", apart),
                ("-m d", "6.5 MHz;", together), ("-m m", "4.5 MHz;", together)):
            with self.subTest(words):
                self.near(self.hear(self.record(*TONES, *words.split())), want, 0.005)
                self.assertIn(name, self.said)

    def test_the_sound_can_be_chosen(self):
        name = self.record("-m", "m", "--stereo", "btsc", *TONES, "--second-audio", "tone:400")
        for choice, want in ("mono", [HALF / 2, 0]), ("second", [0, HALF]):
            heard = self.hear(name, "--sound", choice, tones=(1000, 400))
            self.near(heard, np.transpose([want, want]), 0.01)
        self.assertIn("BTSC stereo with SAP", self.said)
        self.assertNotIn("no second language", self.said)
        self.hear(self.record("--stereo", "a2", *TONES), "--sound", "second")
        self.assertIn("no second language", self.said)

    def test_stereo_that_comes_and_goes(self):
        for stereo, system, c0 in ("nicam", "g", 8), ("a2", "g", 8), ("btsc", "m", 0):
            (self.folder / "bus").write_text(
                f"w2@0x65 0x80 {c0}\n@0.05 w2@0x65 0xC0 {c0}\n@0.19 w2@0x65 0x80 {c0}\n")
            name = self.record("-m", system, "--stereo", stereo, *TONES, "--chip", "MC44CC373CA",
                               "--warm", "--i2c", "bus", seconds=0.26)
            left, right = self.hear(name, "-d", 0.19)[0]
            self.assertLess(right, left / 30, stereo)
            left, right = self.hear(name)[0]
            self.assertTrue(left == right > 0.2, stereo)

    def test_noise_and_a_wrong_clock(self):
        rng = np.random.default_rng(5)
        for stereo, system in ("nicam", "g"), ("a2", "g"), ("btsc", "m"):
            name = self.record("-m", system, "--stereo", stereo, *TONES)
            iq = np.fromfile(self.folder / name, "<c8")
            noise = 0.02 * rng.standard_normal(2 * len(iq), "f4").view("c8")
            (iq * turns(20e3 / 8e6 * np.arange(len(iq))) + noise).astype("c8").tofile(self.folder / name)
            heard = self.hear(name, rate=8e6 * (1 + 80e-6))
            self.near(np.diag(heard), HALF, 0.02, stereo)
            self.assertLess(decibels(heard[0, 1] / heard[0, 0]), -30, stereo)

    def test_measured_levels(self):
        for words, least_db, want in (
                ("--stereo nicam --stereo-level 23", 60,
                 dict(nicam_level_db=(23, 0.1), nicam_frame_rate_hz=(1000, 0.01),
                      nicam_bit_error_rate=(0, 0), second_language=(0, 0))),
                ("--stereo a2 --stereo-level 18 --stereo-offset 5742287.5", 60,
                 dict(a2_level_db=(18, 0.1), a2_offset_hz=(5742287.5, 1), a2_ident_hz=(117.48, 0.05),
                      a2_ident_percent=(50, 0.5), pilot_deviation_hz=(2500, 25))),
                ("-m m --stereo btsc --second-audio tone:3000", 40,
                 dict(pilot_deviation_hz=(5000, 25), sap_deviation_hz=(15000, 150),
                      second_language=(1, 0)))):
            figures = self.figures(self.record("--audio", "ident", *words.split(), seconds=0.2))
            self.assertEqual(figures["stereo"], 1)
            self.at_most("crosstalk, dB", -figures["stereo_separation_db"], -least_db, words)
            for key, (value, tolerance) in want.items():
                self.near(figures[key], value, tolerance, key)

    def test_measured_separation_is_the_signals_own(self):
        wave = 0.3 * np.sin(2 * np.pi / 48 * np.arange(9600))
        name = self.record("--stereo", "a2", *self.sound_file(wave / 50, wave))
        self.near(self.figures(name)["stereo_separation_db"], decibels(50), 0.1)
        self.assertNotIn("stereo_separation_db", self.figures(self.record("--stereo", "a2")))

    def test_nicams_error_rate_follows_the_noise(self):
        """Against QPSK's theory: differential coding doubles the errors of an ideal detector, and
        ours may be up to 2 dB short of that."""
        name = self.record("--stereo", "nicam", *TONES)
        iq = np.fromfile(self.folder / name, "<c8")
        per_symbol = 10 ** (9.5 / 10)
        size = Nicam(iq, 8e6, 4e6 - 255e3).level * np.sqrt(8e6 / 364e3 / per_symbol / 2)
        noise = size * np.random.default_rng(9).standard_normal(2 * len(iq), "f4").view("c8")
        (iq + noise).astype("c8").tofile(self.folder / name)
        best, worst = (erfc(np.sqrt(per_symbol / loss / 2)) for loss in (1, 10 ** 0.2))
        self.assertTrue(best < self.figures(name)["nicam_bit_error_rate"] < worst)

"""The channel as a whole: its carriers, its neighbours, its chip, and what it refuses."""
import json
import re
from dataclasses import replace

import numpy as np

from quality import test_figures
from stereo.decoders import A2, Btsc, Nicam
from stereo.stereo_test import HALF, TONES, StereoTest
from support.receiver import Channel, decibels, read_cf32
from support.transmission import VISION_HZ

AUX_CHIP = "--chip", "MC44CC373CA", "--warm", "--i2c", "bus"


class ChannelTest(StereoTest):
    def test_picture_figures_hold_with_everything_on(self):
        services = "--teletext", "builtin", "--wss", "4:3", "--vitc", "--vits"
        for system, stereo, top in (("pal-g", "nicam", 6.2e6), ("pal-i", "nicam", 7e6),
                                    ("secam-l", "nicam", 7e6), ("secam-d", "a2-dk3", 7e6),
                                    ("pal-b", "a2", 6.2e6), ("ntsc-m", "btsc", 5e6)):
            case, words = (system, stereo), services[-2 if system == "ntsc-m" else 0:]
            channel = self.send(stereo, *words, system=system, seconds=0.04, rate=16e6, carrier=0)
            standard = channel.standard
            if stereo != "btsc":  # Whose pilot is in the sound.
                self.at_most("THD+N, dB", channel.sound().thd_n_db(1000, standard.emphasis), -90, case)
            if standard.sound == 6.5e6:  # A set has a trap for the carrier under that.
                channel.standard = replace(standard, video=5.1e6, sound=5.65e6)
            test_figures.FiguresTest.timing(self, channel, case)
            test_figures.FiguresTest.colours(self, channel, case)
            depth = 95 if standard.positive else standard.depth
            self.at_most("depth, points", abs(channel.depth - depth), 0.2, case)
            outside = max(channel.strongest(-np.inf, -standard.vestige - 0.5e6),
                          channel.strongest(top, np.inf))
            self.at_most("outside, dBc", decibels(outside / channel.peak_carrier), -95, case)

    def test_the_loudest_system_l_fits_the_level_budget(self):
        channel = self.channel("pattern:white", "--stereo", "nicam", "--audio", "tone:1000:0",
                               system="secam-l")
        self.assertTrue(0.5 < np.abs(channel.iq).max() < 1)
        self.assertNotIn("warning", self.said)
        sizes = np.array([channel.sound().size, Nicam(channel.iq, 16e6).level])
        self.near(decibels(channel.peak_carrier / sizes), [10, 27], 0.1)

    def test_the_summary_and_sigmf_list_the_carriers_and_no_others(self):
        for words, want in ((["--stereo", "a2"], [0, 5.5e6, 5742187.5]),
                            (["--stereo", "nicam", "--sideband", "dsb"],
                             [0, 5.5e6, 5.85e6, -5.5e6, -5.85e6]),
                            (["-m", "l", "--stereo", "nicam", "--mirror", "on"], [0, -6.5e6, -5.85e6]),
                            (["-m", "m", "--stereo", "btsc"], [0, 4.5e6])):
            said = self.tvmod("tx", "pattern:black", "--audio", "silence", "--depth", 0, *words,
                              "-t", "cf32", "-d", 0.02, "-o", "a.sigmf-data").stderr
            meta = json.loads((self.folder / "a.sigmf-meta").read_text())
            carriers = meta["global"]["tvmod:carriers"]
            self.assertEqual([each["frequency"] - VISION_HZ for each in carriers], want)
            self.near([float(hz) for hz in re.findall(r"at (\S+) Hz in", said)], want, 0.5)
            iq = read_cf32(self.folder / "a.sigmf-data")
            window = np.kaiser(len(iq), 14)
            power = np.abs(np.fft.fft(iq * window)) ** 2 / len(iq) / np.sum(window ** 2)
            hz, unlisted = np.fft.fftfreq(len(iq), 1 / 16e6), np.ones(len(iq), bool)
            for each, at in zip(carriers, want):
                own = np.abs(hz - at) < (300e3 if "NICAM" in each["label"] else 120e3)
                self.near(10 * np.log10(power[own & unlisted].sum()), each["level_dbfs"], 0.3)
                unlisted &= ~own
            self.assertLess(10 * np.log10(power[unlisted].sum()), -70)

    def test_a_channel_stays_clear_of_the_nicam_below_it(self):
        for system, spacing, nicam in ("pal-b", 7e6, (5.85e6, 0.4)), ("pal-i", 8e6, (6.552e6, 1)):
            (self.folder / "two.ini").write_text("".join(
                f"[channel c{i}]\nsystem = {system}\nfrequency = {VISION_HZ + i * spacing}\n"
                "stereo = nicam\ninput = pattern:sweep\n" for i in (0, 1)))
            self.tvmod("tx", "--config", "two.ini", "-s", 18e6, "--center", VISION_HZ + 6.5e6, "-d",
                       0.022, "-o", "two.cf32")
            iq = read_cf32(self.folder / "two.cf32")
            for i in 0, 1:
                heard = Nicam(iq, 18e6, nicam[0] + i * spacing - 6.5e6, nicam[1])
                self.assertEqual(heard.parity_errors, 0)
                self.at_most("modulation error beside a neighbour, dB", -heard.mer_db, -40, system)

    def test_l_prime_is_l_mirrored(self):
        for rate in 16e6, 8e6:
            upright, mirrored, forced = (
                self.samples("<c8", ["pattern:bars", "--stereo", "nicam", "-t", "cf32", *words],
                             "secam-l", rate, 0.005)
                for words in (["-c", "L5"], ["-c", "L2"], ["-c", "L2", "--mirror", "off"]))
            self.at_most("mirror, dB", decibels(np.abs(mirrored - upright.conj()).max()), -90)
            self.near(forced, upright, 1e-5)

    def test_carrier_offsets(self):
        for system, words, want in (("pal-g", ("--carrier-offset", "8P"), 15625 * 8 / 12),
                                    ("pal-g", ("--carrier-offset", "-1.5k"), -1500),
                                    ("pal-g", ("--precision-offset", "8m"), -10400),
                                    ("ntsc-m", ("--precision-offset", "10kHz"), 334 * 30 / 1.001)):
            iq = self.samples("<c8", ["pattern:black", *words, "--center", VISION_HZ + 2e6, "-t",
                                      "cf32"], system, 10e6, 0.03)
            channel = Channel(iq, 10e6, system, want - 2e6)
            self.near([channel.carrier_error_hz(), channel.sound().carrier_hz],
                      [0, channel.standard.sound], 0.1)

    def chip(self, stereo, system, script):
        """The first and the second 30 ms."""
        (self.folder / "bus").write_text(script)
        iq = self.send(stereo, *AUX_CHIP, *TONES, system=system, seconds=0.06).iq
        return iq[:300000], iq[300000:]

    def test_the_aux_bit_gates_nicam(self):
        shut, open_ = self.chip("nicam", "pal-g", "@0.03 w2@0x65 0xC0 0x08\n")
        self.assertIn("AUX bit is 0", self.said)
        self.assertLess(Channel(shut[:290000], 10e6, "pal-g").strongest(5.7e6, 6.1e6), 1e-4)
        nicam = Nicam(open_, 10e6)
        self.assertEqual(nicam.parity_errors, 0)
        self.near(nicam.tones(1000), [HALF, 0], 0.001)

    def test_the_aux_bit_gates_a2s_second_carrier(self):
        open_, shut = self.chip("a2", "pal-g", "w2@0x65 0xC0 0x08\n@0.03 w2@0x65 0x80 0x08\n")
        left, right = A2(open_, 10e6).tones(1000)
        self.assertLess(right, left / 1000)
        self.assertLess(A2(shut, 10e6).sizes[1], 1e-4)

    def test_btsc_takes_the_place_of_the_chips_own_carrier(self):
        for c1, own_carrier in (0x80, True), (0xA0, False):
            script = f"w2@0x65 {c1} 0x00\n@0.03 w2@0x65 {c1 | 0x40} 0x00\n"
            shut, open_ = (Btsc(iq, 10e6, settled_s=0.003) for iq in self.chip("btsc", "ntsc-m", script))
            self.near([abs(open_.pilot) / 5000, abs(open_.sum(1000)) / HALF * 2], 1, 0.01)
            self.near(shut.size / open_.size, own_carrier, 0.03)
            if own_carrier:
                self.assertLess(abs(shut.pilot), 5)

    def test_refusals(self):
        for words, *phrases in (
                ("--stereo a2 --stereo nicam", "not both a2 and nicam"),
                ("--stereo nicma", "did you mean", "nicam"),
                ("--stereo btsc", "pal-g does not have btsc", "nicam or a2"),
                ("-m m --stereo nicam", "a2 or btsc"), ("-m i --stereo a2", "use nicam"),
                ("-m l --stereo a2", "use nicam"), ("--stereo a2-dk2", "does not have"),
                ("--stereo-mode dual", "needs a stereo system"),
                ("--stereo nicam --audio none", "--audio silence"),
                ("--stereo nicam --sound-offset 6M", "runs into"),
                ("--stereo a2 --stereo-mode stereo --second-audio ident", "dual"),
                ("--stereo a2 --second-audio missing.wav", "--second-audio", "missing.wav"),
                ("-m m --stereo btsc --deviation 50k", "25 kHz"),
                ("-m m --stereo btsc --stereo-level 20", "no carrier of its own"),
                ("--stereo nicam --chip MC44BC373C", "no auxiliary input"),
                ("--stereo nicam --sideband dsb -s 12M", "12.3 MS/s"),
                ("--audio tones:1000", "tones:LEFT:RIGHT"), ("--carrier-offset 8Q", "8P"),
                ("--carrier-offset 1P --precision-offset 1P", "one of them"),
                ("--carrier-offset 8P --chip MC44BC373C", "--chip")):
            with self.subTest(words):
                self.refused(["tx", "-o", "out.cs8", *words.split()], *phrases)

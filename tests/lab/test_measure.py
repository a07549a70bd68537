"""measure as a command: verdicts, two signals, the page, and what it leaves out."""
import json
import re
from html.parser import HTMLParser

import numpy as np

from formula import LabTest, bars, flat, noise, television, tone


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.found = []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.found.append((tag, dict(attrs)))


class Floor(LabTest):
    def test_locking_on_does_not_count_as_jitter(self):
        signal = self.tvmod(*"tx pattern:bars -m m -d 0.1 -t cf32 -o -".split()).stdout
        said = self.tvmod(*"measure - -s 16M -t cf32 --json".split(), stdin=signal).stdout
        self.assertLess(json.loads(said)["sync_jitter_ns"], 0.01)


class Verdicts(LabTest):
    def test_inside_and_outside_the_limits(self):
        for depth, status in [(81, 0), (88, 0), (88.3, 3), (74.7, 3)]:
            figures = self.measure(television(flat(0.7), depth=depth), "--chip", "mc44bc373c", status=status)
            self.assertEqual(figures["depth_percent_pass"], status == 0)
            self.assertEqual(figures["limits_failed"], status != 0)
            self.lacks(figures, "carrier_dbuv", "differential")

    def test_either_sound_level_of_the_ps_bit(self):
        for sound_db, status in [(16, 0), (20, 3), (8, 3)]:
            self.measure(television(flat(0), sound_db=sound_db), "--chip", "MC44CC373CA", status=status)

    def test_modulation_is_judged_only_for_a_known_input(self):
        iq = television(flat(0), audio=tone(1000, 25e3))
        self.assertNotIn("sound_modulation_percent_pass", self.measure(iq, "--chip", "MC44CC373CA"))
        self.measure(iq, "--chip", "MC44CC373CA", "--audio-mv", 100)
        self.measure(iq, "--chip", "MC44CC373CA", "--audio-mv", 200, status=3)

    def test_the_sequence_fills_the_table(self):
        figures = self.measure_sent(["pattern:sequence", "--chip", "MC44BC373C", "--warm", "--sideband", "dsb",
                                     "-d", 6], "12M", "--chip", "MC44BC373C")
        # It lacks the absolute level, the muted carrier, and at this rate two harmonics.
        self.near(figures, limits_unjudged=(4, 0), depth_percent=(81, 0.05), white_clip_percent=(114, 0.1),
                  video_response_db=(0, 0.1), audio_response_min_db=(0, 0.05), k_2t_percent=(0, 1),
                  differential_gain_step_percent=(0, 0.05), chroma_into_luma_percent=(0, 0.1),
                  group_delay_ns=(0, 2), bar_hue_error_deg=(0, 0.1))


class Outputs(LabTest):
    def test_a_picture_that_is_no_test_signal(self):
        self.tvmod("tx", "-d", 0.1, "--audio", "none", "-o", "in.sigmf-data")
        figures = json.loads(self.tvmod("measure", "in.sigmf-data", "--json").stdout)
        self.near(figures, nominal_depth_percent=(87.5, 0.05), picture_hz=(591.25e6, 1))
        self.lacks(figures, "depth", "bar_", "differential", "luma", "k_", "video_response", "sound",
                   "picture_sound", "tone", "audio", "chroma", "white", "muted", "carrier_dbuv")

    def test_programme_sound_is_neither_tone_nor_silence(self):
        def hiss(t):
            return np.interp(t, np.arange(2000) / 8e3, noise(2000, 10e3).real)
        self.lacks(self.measure(television(flat(0), seconds=0.15, audio=hiss)),
                   "tone", "deviation", "sound_snr", "sound_thd", "audio")

    def test_an_audio_sweep(self):
        figures = self.measure_sent(["pattern:audio-sweep", "-m", "pal-n", "--preemphasis", "off",
                                     "--volume", 19, "-d", 5], "8M")
        heard_db = -10 * np.log10(1 + (2 * np.pi * np.array([100, 1e3, 1e4]) * 75e-6) ** 2)
        self.near(figures, audio_response_100hz_db=(heard_db[0] - heard_db[1], 0.1),
                  audio_response_10khz_db=(heard_db[2] - heard_db[1], 0.1))

    def test_two_signals_and_the_page(self):
        name = "<b>a&\"b\"\udcff\x1b\n.cf32"
        television(bars("pal-g"), rate=20e6, depth=77).tofile(self.folder / name)
        self.tvmod("tx", "pattern:bars", "-d", 0.1, "-o", "ideal.sigmf-data")
        words = ["measure", name, "-s", "20M", "--against", "ideal.sigmf-data"]
        self.near(json.loads(self.tvmod(*words, "--json").stdout), depth_percent=(77, 0.05),
                  against_depth_percent=(87.5, 0.05), difference_depth_percent=(-10.5, 0.05))
        table = self.tvmod(*words, "--report", "out.html").stdout.decode(errors="replace")
        self.assertIn("\ufffd??.cf32, ", table)
        self.assertRegex(table, r"Modulation depth +77\.0\d +87\.50 +-10\.[45]\d %")
        page = (self.folder / "out.html").read_text()
        self.assertNotIn(name, page)
        self.assertNotRegex(re.sub("base64,[^\"]*", "", page), r"(?i)\bnan\b|\binf\b|http|url\(")
        tags = Tags(page).found
        self.assertEqual([tag for tag, _ in tags].count("svg"), 3)
        pictures = [attributes["src"] for tag, attributes in tags if "src" in attributes]
        self.assertEqual(len(pictures), 2)
        self.assert_shows_bars(pictures[0])

    def test_wrong_calls(self):
        television(flat(0)).tofile(self.folder / "in.cf32")
        for words, phrase in [(["--chip", "MC44BC373"], "MC44BC373C"), (["-d", 31], "30 s"),
                              (["--report", "in.cf32"], "being read"), (["--audio-mv", 200], "--chip"),
                              (["--report", "no/out.html"], "cannot write"),
                              (["--report", "-", "--json"], "standard output"),
                              (["--report", "x", "--fit", "./x"], "two outputs"),
                              (["--against", "missing.cs8", "--report", "out.html"], "missing.cs8")]:
            self.refused(["measure", "in.cf32", "-s", "16M", *words], phrase)

    def test_overload_gets_a_warning(self):
        clipped = np.clip(2 * television(flat(0)).view("f4"), -1, 1)
        self.assertIn("full scale", self.tvmod("measure", "-", "-s", "16M", "-t", "cf32",
                                               stdin=clipped.tobytes()).stderr)

"""The models through tvmod measure: against their data sheets, and through a fit and back.

With TVMOD_PRINT_TABLE=1, it prints the table in docs/models.md.
"""
import json
import os
import subprocess
import unittest
import wave

import numpy as np

from support.program import TVMOD, ProgramTest

_ = None
# Part, its bytes for the sheet's test conditions and for system L, and millivolts for 100 % FM and
# for the AM test's depth.
FAMILIES = [
    ("MC44BC373C", "w2@0x65 0x80 0x08", "w2@0x65 0x81 0x98", 256, 256),
    ("MC44BS373CA", "w2@0x65 0x80 0x08", "w2@0x65 0x81 0x98", 256, 256),
    ("MC44CC373CA", "w2@0x65 0x80 0x08", "w2@0x65 0x81 0x98", 200, 250),
    ("MC44353", "w4@0x65 0xB6 0x6C 0x24 0xF4", "w4@0x65 0xB7 0xBC 0x24 0xF4", 375, 290),
    ("KCR102P", "w2@0x64 0x4D 0x87", _, 630, _),
]
# Key, label, how near to a typical value is close, and each family's min, typical and max. These
# are typed from the sheets, apart from the program's own table, so that a slip in either shows.
SYSTEM_G = [
    ("carrier_error_hz", "Carrier error, Hz", _, [_, _, _, _, (-100000, _, 100000)]),
    ("sound_offset_error_hz", "Sound carrier error, Hz", _, [_, _, _, _, (-10000, _, 10000)]),
    ("muted_carrier_dbc", "Carrier while muted, dBc", 0.2,
     [(_, -60, -50), (_, -75, -65), (_, -60, -50), _, _]),
    ("picture_sound_db", "Picture/sound, dB", 0.1,
     [(9, 12, 15), (9, 12, 15), (9, 12, 15), (11, 14.5, 18), (10, 14, 18)]),
    ("depth_percent", "Depth, %", 0.2,
     [(75, 81, 88), (76, 82, 88), (75, 83, 88), (76, 82, 88), (70, 80, 90)]),
    ("sync_percent", "Sync, % of the signal", 0.2, [(28, _, 32)] * 4 + [(25, 30, 35)]),
    ("white_clip_percent", "White clip at 1.4 V, %", 0.3, [(110, 114, 118), _, _, _, _]),
    ("white_clip_1v5_percent", "White clip at 1.5 V, %", 0.3, [_, _, _, (108, 112, 116), _]),
    ("clipped_depth_percent", "Depth at 1.4 V, %", 0.2, [_, (90.5, 94, 97.5), (90.5, 94, 97.5), _, _]),
    ("video_response_db", "Response at 5 MHz, dB", 0.1,
     [(-1.5, -0.8, _), (-1.5, -0.8, _), (-0.5, 0.1, 0.5), (-1, _, 0), (-4, _, 4)]),
    ("differential_gain_step_percent", "Differential gain, %", 0.2,
     [(-5, _, 5)] * 3 + [(_, 1, 5), (-10, _, 10)]),
    ("differential_phase_step_deg", "Differential phase, deg", _, [(-5, _, 5)] * 3 + [_, (-10, _, 10)]),
    ("video_snr_weighted_db", "Video S/N weighted, dB", 0.3,
     [(50, 53, _), (53, 56, _), (53, 55, _), _, (45, _, _)]),
    ("video_snr_db", "Video S/N, dB", 0.3, [(45, _, _), (48, 53, _), _, _, _]),
    ("sound_harmonic_dbc", "Sound harmonic, dBc", 0.3,
     [(_, -63, -58), (_, -63, -50), (_, -63, -40), (_, -62, -54), (_, _, -32)]),
    ("chroma_harmonic_dbc", "Chroma harmonic, dBc", 0.3,
     [(_, _, -65), (_, -70, -45), (_, -54, _), (_, -71, -60), (_, _, -32)]),
    ("chroma_sound_beat_dbc", "Chroma/sound beat, dBc", 1,
     [(_, _, -65), (_, -82, -65), (_, -65, _), (_, -81, -72), (_, _, -55)]),
    ("in_band_spur_dbc", "In-band spur, dBc", 0.5,
     [(_, _, -60), (_, -75, -65), (_, _, -65), (_, _, -75), (_, _, -55)]),
    ("audio_response_min_db", "Lowest audio response, dB", _,
     [(-2.5, _, _), (-2, _, _), (-2.5, _, _), (-3, _, _), (-4, _, _)]),
    ("audio_response_max_db", "Highest audio response, dB", _, [(_, _, 2)] * 3 + [_, (_, _, 4)]),
    ("sound_distortion_percent", "FM distortion, %", 0.02,
     [(_, 0.4, 2), (_, 0.2, 0.8), (_, 0.5, 1), (_, 0.4, 2), (_, _, 4)]),
    ("sound_snr_db", "FM S/N, dB", 0.5, [(48, 53, _), (50, 54, _), (50, 54, _), _, (45, _, _)]),
]
SYSTEM_L = [
    ("depth_percent", "System L: depth, %", 0.2,
     [(88, 93, 99), (87, 93, 99), (90, 96, 99), (84.5, 90.5, 96.5)]),
    ("sound_distortion_percent", "AM distortion, %", 0.1, [(_, 1.5, 2.5)] * 4),
    ("sound_snr_db", "AM S/N, dB", 0.5, [(45, 50, _)] * 4),
]
# The noise that this part borrows from the MC44BC373C is too strong for its spur to be read.
HIDDEN = ("MC44353", "in_band_spur_dbc")

# The sequence's pictures for these figures end after 3.4 s. This sound fits all its own into that
# time: seconds, hertz and level.
SOUND = [(0.3, 1000, 1), (1.7, 0, 0), (0.2, 1000, 0.1), (0.4, 50, 0.1), (0.2, 400, 0.1),
         (0.2, 6000, 0.1), (0.2, 10000, 0.1), (0.3, 15000, 0.1)]
SEQUENCE = ["pattern:sequence", "--audio", "sound.wav"]
WHOLE, MUTE_AT_THE_END = ["-d", 3.43], "\n@3.4 w2@0x65 0x80 0x28"


def tone(seconds, hz, level):
    """Faded, because a sudden start makes the chip's high-pass thump."""
    times = np.arange(round(48000 * seconds)) / 48000
    return level * np.sin(2 * np.pi * hz * times) * np.minimum(np.minimum(times, times[::-1]) / 0.002, 1)


def cell(sheet, measured, key):
    decimals = 0 if key.endswith("_hz") else 2 if "distortion" in key or "response" in key else 1
    given = " / ".join("·" if value is None else f"{value:g}" for value in sheet)
    return given + (f"<br>**{measured[key]:.{decimals}f}**" if key in measured else "<br>under the noise")


def print_table(columns):
    """Each column holds a part's figures for systems G and L."""
    print("\n| Figure |", " | ".join(family[0] for family in FAMILIES), "|\n" + "|---" * 6 + "|")
    for system, rows in enumerate([SYSTEM_G, SYSTEM_L]):
        for key, label, near, sheets in rows:
            cells = [cell(sheet, column[system], key) if sheet else ""
                     for sheet, column in zip([*sheets, None], columns)]
            print("|", label, "|", " | ".join(cells), "|")


class MeasuredTest(ProgramTest):
    def setUp(self):
        super().setUp()
        tones = [tone(*each) for each in SOUND]
        with wave.open(str(self.folder / "sound.wav"), "wb") as file:
            file.setparams((1, 2, 48000, 0, "NONE", ""))
            file.writeframes(np.rint(32767 * np.concatenate(tones)).astype("<i2").tobytes())

    def measure(self, sending, measuring, status=0):
        with subprocess.Popen([TVMOD, "tx", "-q", *map(str, sending), "-o", "-"], cwd=self.folder,
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as sender:
            done = subprocess.run([TVMOD, "measure", "-", "--json", *map(str, measuring)], text=True,
                                  stdin=sender.stdout, capture_output=True, cwd=self.folder)
        self.assertEqual((sender.returncode, done.returncode), (0, status), done.stderr)
        return json.loads(done.stdout)

    def chip(self, part, traffic, *options):
        (self.folder / "setup.i2c").write_text(traffic)
        return ["--chip", part, "--i2c", "setup.i2c", "--warm", *options]

    def fitted(self):
        lines = (line.split("#")[0] for line in (self.folder / "fit.txt").read_text().splitlines())
        return {key.strip(): float(value) for key, value in (line.split("=") for line in lines if line)}


class DataSheets(MeasuredTest):
    def system_g(self, part, traffic, millivolts):
        """In a band that reaches from the lower sound carrier to the harmonic of the upper."""
        vision_hz = 623.25e6 if part == "KCR102P" else 591.25e6
        band = ["-s", 18e6, "-t", "cf32", "--center", vision_hz + 3.15e6]
        traffic += MUTE_AT_THE_END if part.startswith(("MC44B", "MC44C")) else ""
        return self.measure(
            [*SEQUENCE, *WHOLE, *band,
             *self.chip(part, traffic, "--model", "typical", "--audio-mv", millivolts)],
            [*band, "-f", vision_hz, "--chip", part, "--audio-mv", millivolts])

    def system_l(self, part, traffic, millivolts):
        """Bars, with the loud tone and then with silence."""
        return self.measure(
            [*SEQUENCE, "-m", "secam-l", "-d", 0.7,
             *self.chip(part, traffic, "--model", "typical", "--audio-mv", millivolts)],
            ["-s", 16e6, "--chip", part])

    def hold(self, figures, rows, family):
        for key, label, near, sheets in rows:
            if (FAMILIES[family][0], key) == HIDDEN and key not in figures:
                self.assertIn(key + "_below", figures)
            elif sheets[family]:
                least, typical, most = sheets[family]
                with self.subTest(part=FAMILIES[family][0], figure=label):
                    self.assertTrue(least is None or figures[key] >= least, figures[key])
                    self.assertTrue(most is None or figures[key] <= most, figures[key])
                    if typical is not None:
                        self.assertAlmostEqual(figures[key], typical, delta=near)

    def test_typical_models_measure_as_their_sheets_say(self):
        columns = []
        for family, (part, traffic_g, traffic_l, fm_mv, am_mv) in enumerate(FAMILIES):
            columns.append([self.system_g(part, traffic_g, fm_mv)])
            self.hold(columns[-1][0], SYSTEM_G, family)
            if traffic_l:
                columns[-1].append(self.system_l(part, traffic_l, am_mv))
                self.hold(columns[-1][1], SYSTEM_L, family)
        if os.environ.get("TVMOD_PRINT_TABLE"):
            print_table(columns)

    def test_one_parts_worst_fails_a_better_sheet(self):
        self.measure(["pattern:black", "-d", 0.1, *self.chip("MC44BC373C", "", "--model", "worst")],
                     ["-s", 16e6, "--chip", "MC44BS373CA"], status=3)


class Fit(MeasuredTest):
    # Each figure of a made-up chip, and how near a fit must come.
    BENCH = {
        "carrier_error_ppm": (-37, 0.01), "sound_offset_error_hz": (1200, 2), "muted_carrier_dbc": (-48, 0.2),
        "depth_percent": (77, 0.2), "white_clip_percent": (117, 0.3), "picture_sound_db": (13.4, 0.1),
        "video_response_db": (-2.2, 0.1), "video_snr_db": (44, 0.2), "video_snr_weighted_db": (49.5, 0.2),
        "differential_gain_step_percent": (-4, 0.2), "differential_phase_step_deg": (-3, 0.15),
        "sound_harmonic_dbc": (-52, 0.2), "chroma_harmonic_dbc": (-57, 0.2),
        "chroma_sound_beat_dbc": (-61, 0.3), "in_band_spur_dbc": (-55, 0.2), "in_band_spur_hz": (1.9e6, 2e3),
        "audio_response_50hz_db": (-3.3, 0.05), "audio_response_15khz_db": (1.2, 0.05),
        "fm_distortion_percent": (1.7, 0.02), "fm_snr_db": (44, 0.5)}

    def test_a_fit_gives_back_the_model_that_was_sent(self):
        (self.folder / "bench.txt").write_text(
            "".join(f"{key} = {value}\n" for key, (value, near) in self.BENCH.items()))
        band = ["-s", 18e6, "--center", 594.4e6]
        self.measure([*SEQUENCE, *WHOLE, *band,
                      *self.chip("MC44BC373C", MUTE_AT_THE_END, "--model", "bench.txt")],
                     [*band, "--fit", "fit.txt"])
        fitted = self.fitted()
        self.assertEqual(set(fitted), {"tvmod_model", *self.BENCH})
        for key, (value, near) in self.BENCH.items():
            self.assertAlmostEqual(fitted[key], value, delta=near, msg=key)

    def test_a_fit_finds_no_error_in_either_of_system_i_s_sound_carriers(self):
        for sound_hz in 5.9996e6, 6e6:
            self.measure(["pattern:black", "-m", "i", "--sound-offset", sound_hz, "-d", 0.1],
                         ["-s", 16e6, "--fit", "fit.txt"])
            self.assertAlmostEqual(self.fitted()["sound_offset_error_hz"], 0, delta=1)

    def test_a_clone_measures_like_its_original(self):
        signal = ["pattern:line-330", "-m", "ntsc-m", "-d", 0.25]
        original = self.measure(
            [*signal, *self.chip("MC44CC373CA", "w2@0x65 0x80 0x00", "--model", "worst")],
            ["-s", 16e6, "--center", 591.25e6, "--fit", "fit.txt"])
        text = (self.folder / "fit.txt").read_text()
        self.assertIn("# fm_snr_db: not seen; needs", text)
        self.assertNotIn("fm_snr_db", self.fitted())
        clone = self.measure([*signal, "-f", 591.25e6, "--model", "fit.txt", "--seed", 9],
                             ["-s", 16e6, "--center", 591.25e6, "--detector", "envelope"])
        for key, near in [("picture_hz", 2), ("depth_percent", 0.1), ("picture_sound_db", 0.05),
                          ("video_snr_weighted_db", 0.3), ("differential_gain_step_percent", 0.2),
                          ("differential_phase_step_deg", 0.15), ("sound_offset_hz", 2)]:
            self.assertAlmostEqual(clone[key], original[key], delta=near, msg=key)

    def test_silence_leaves_an_old_model_alone(self):
        (self.folder / "fit.txt").write_text("fm_snr_db = 50\n")
        (self.folder / "zeros.cs16").write_bytes(bytes(4_000_000))
        self.refused(["measure", "zeros.cs16", "-s", 16e6, "--fit", "fit.txt"])
        self.assertEqual(self.fitted(), {"fm_snr_db": 50})


if __name__ == "__main__":
    unittest.main()

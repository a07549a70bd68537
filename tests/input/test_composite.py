"""Ready composite video: bare volts, and ld-decode's fields."""
import json

import numpy as np
from input.pulled import InputTest, tone_of


class Cvbs(InputTest):
    def setUp(self):
        super().setUp()
        self.volts = np.random.default_rng(3).uniform(2, 3, 700001).astype("<f4")
        self.volts.tofile(self.folder / "a.f32")

    def test_volts_arrive_unchanged_with_the_default_tone(self):
        for name, settings in [("cvbs:a.f32", {}), ("cvbs:a.f32", {"threads": 2}),
                               ("cvbs:-", {"data": self.volts.tobytes() + b"x"})]:
            got = self.pull(name, rate=14318181.818, **settings)
            self.assertEqual(got.rate_hz, 14318181.818)
            np.testing.assert_array_equal(got.volts, self.volts)
            self.assertAlmostEqual(tone_of(got.sound[:, 0])[0], 1000, places=2)

    def test_a_loop_keeps_to_whole_frames(self):
        got = self.pull("cvbs:a.f32", rate=13.5e6, loop=True, fields=8)
        np.testing.assert_array_equal(got.volts, np.resize(self.volts[:540000], 8 * 270000))

    def test_so_does_a_list(self):
        (self.folder / "a.m3u").write_text("cvbs:a.f32\n" * 2)
        np.testing.assert_array_equal(self.pull("a.m3u", rate=13.5e6).volts,
                                      np.tile(self.volts[:540000], 2))

    def test_a_rate_with_nothing_to_use_it_is_warned_of(self):
        self.assertIn("no effect", self.pull(rate=13.5e6, fields=1).warnings)

    def test_refusals(self):
        self.not_opened(["cvbs:a.f32"], "--cvbs-rate")
        self.not_opened(["cvbs:gone"], "cvbs:gone: No such file", rate=13.5e6)
        for samples in np.full(9000, -9830, "<i2"), np.zeros(9000, "u1") + 16, self.volts.astype(">f4"):
            samples.tofile(self.folder / "b")
            self.not_opened(["cvbs:b"], "float32", rate=13.5e6)
        self.tvmod(*"tx --baseband -d 0.001 -o a.wav".split())
        self.not_opened(["cvbs:a.wav"], "WAV", rate=16e6)

    def test_a_wrong_rate_or_system_is_warned_of_and_nothing_else_is(self):
        for made in "g", "l", "m":
            self.tvmod(*f"tx pattern:bars-100 -m {made} --baseband -d 0.05 -o {made}.f32".split())
        for made, system, rate, phrase in (("g", "g", "13.5M", "has 13184 lines a second"),
                                           ("m", "g", "16M", "has 15734 lines a second"),
                                           ("l", "l", "40M", "16 MS/s would fit"),
                                           ("g", "i", "16.03M", ""), ("l", "l", "16M", ""),
                                           ("m", "m", "16M", ""), ("a", "g", "16M", "")):
            with self.subTest(made=made, rate=rate):
                said = self.tvmod(*f"tx cvbs:{made}.f32 --cvbs-rate {rate} -m {system} -q -o a.cs8".split()).stderr
                self.assertTrue(phrase in said if phrase else said == "", said)


class Tbc(InputTest):
    PAL = {"fieldWidth": 1135, "fieldHeight": 313, "black16bIre": 16384, "white16bIre": 54016}
    NTSC = {"fieldWidth": 910, "fieldHeight": 263, "black16bIre": 18048, "white16bIre": 51200}

    def write(self, parameters, firsts=(1, 0, 1, 0), indent=None):
        size = parameters["fieldWidth"] * parameters["fieldHeight"]
        codes = np.random.default_rng(4).integers(0, 65536, (len(firsts), size)).astype("<u2")
        codes.tofile(self.folder / "a.tbc")
        fields = [{"dropOuts": {"startx": [1]}, "isFirstField": bool(first)} for first in firsts]
        (self.folder / "a.tbc.json").write_text(
            json.dumps({"fields": fields, "videoParameters": parameters}, indent=indent))
        return codes

    def test_each_layout_loses_its_padding_and_becomes_volts(self):
        for parameters, system, frame, rate_hz, blanking, white_v in [
            (self.PAL, "pal-g", 709375, 17734375, 16384, .7),
            (self.PAL | {"isSubcarrierLocked": True}, "pal-g", 709379, 17734475, 16384, .7),
            (self.NTSC, "ntsc-m", 477750, 4 * 315e6 / 88, 15360, 5 / 7),
            (self.NTSC | {"black16bIre": 15360}, "ntsc-m", 477750, 4 * 315e6 / 88, 15360, 5 / 7),
        ]:
            with self.subTest(parameters):
                codes = self.write(parameters).reshape(2, -1)[:, :frame].ravel().astype(float)
                got = self.pull("a.tbc", system=system)
                self.assertAlmostEqual(got.rate_hz, rate_hz, places=3)
                wanted = (codes - blanking) / (parameters["white16bIre"] - blanking) * white_v
                np.testing.assert_allclose(got.volts, wanted, atol=1e-6)

    def test_the_discs_sound_comes_from_the_pcm_file(self):
        self.write(self.PAL)
        left = 8192 * np.sin(2 * np.pi * 3000 * np.arange(4000) / 44100)
        np.column_stack([left, 0 * left]).round().astype("<i2").tofile(self.folder / "a.pcm")
        sound = self.pull("a.tbc").sound[100:3000]
        np.testing.assert_allclose(tone_of(sound[:, 0]), (3000, .25), rtol=1e-3)
        self.assertFalse(sound[:, 1].any())

    def test_fields_without_a_partner_are_left_out(self):
        codes = self.write(self.PAL, firsts=(0, 1, 0, 0, 1, 0), indent=2)
        kept = codes[[1, 2, 4, 5]].reshape(2, -1)[:, :709375].ravel()
        np.testing.assert_allclose(self.pull("a.tbc").volts, (kept - 16384.) * .7 / 37632, atol=1e-6)

    def test_a_loop_leaves_out_a_last_field_without_a_partner(self):
        self.write(self.PAL, firsts=(1, 0, 1))
        volts = self.pull("a.tbc", loop=True, fields=4).volts
        np.testing.assert_array_equal(volts[709375:2 * 709375], volts[:709375])

    def test_the_side_file_however_it_was_saved(self):
        self.write(self.PAL | {"notes": "café"}, firsts=(0, 1, 0))
        wanted, path = self.pull("a.tbc").volts, self.folder / "a.tbc.json"
        text = path.read_text().replace("\\u00e9", "é")
        for saved in (text.encode("utf-16"), text.encode("cp1252"), text.encode("utf-8-sig"),
                      text.replace("[1]", "[NaN]").replace("1135", "1135.0").encode()):
            path.write_bytes(saved)
            np.testing.assert_array_equal(self.pull("a.tbc").volts, wanted)

    def test_refusals(self):
        self.write(self.NTSC)
        self.not_opened(["a.tbc"], "-m ntsc-m")
        for parameters, phrase in [(self.PAL | {"fieldWidth": 1000}, "unknown layout"),
                                   (self.PAL | {"white16bIre": 5}, "white16bIre"),
                                   (self.PAL | {"notes": "a" * (1 << 20)}, "1 MiB"),
                                   ({"fieldWidth": 1135, "fieldHeight": 313}, "black16bIre")]:
            self.write(parameters)
            self.not_opened(["a.tbc"], "a.tbc.json", phrase)
        (self.folder / "a.tbc.json").write_text('{"videoParameters": {"fieldW')
        self.not_opened(["a.tbc"], "videoParameters")
        (self.folder / "a.tbc.json").unlink()
        self.not_opened(["a.tbc"], "a.tbc.json")

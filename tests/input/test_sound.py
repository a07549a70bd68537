"""Rates, layouts, and the choice of sound."""
import numpy as np
from input.pulled import AUDIO_HZ, InputTest, tone_of

MINUS_6_DB = 10 ** (-6 / 20)


def sine(hz, rate_hz=AUDIO_HZ, seconds=1.0, peak=0.5):
    return peak * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate_hz)) / rate_hz)


class Sound(InputTest):
    def assert_tone(self, samples, hz, peak):
        np.testing.assert_allclose(tone_of(samples), (hz, peak), rtol=1e-3)

    def test_defaults(self):
        (self.folder / "a.pgm").write_bytes(b"P5 2 2 255 " + b"\xff" * 4)
        for inputs in [], ["Pattern:BARS"], ["a.pgm"]:
            with self.subTest(inputs):
                got = self.pull(*inputs, fields=10)
                self.assertTrue(got.endless)
                self.assert_tone(got.sound[:, 1], 1000, MINUS_6_DB)
        self.assertFalse(self.pull(self.y4m("a.y4m", [50] * 5)).sound.any())

    def test_a_sound_that_ends_on_a_peak_is_no_overload(self):
        self.ffmpeg("-f", "lavfi", "-i", "aevalsrc=0.9*cos(2*PI*100*t):d=0.2:s=48000", "a.wav")
        self.assertEqual(self.tvmod("tx", "a.wav", "-q", "-o", "a.cs8").stderr, "")

    def test_tones_and_silence(self):
        self.assert_tone(self.pull(audio="tone:400:-20", fields=10).sound[:, 0], 400, 0.1)
        self.assert_tone(self.pull(audio="Tone:3kHz", fields=10).sound[:, 0], 3000, MINUS_6_DB)
        self.assertFalse(self.pull(audio="SILENCE", fields=10).sound.any())
        self.not_opened([], "tone:HZ[:DBFS]", "20000", audio="tone:30000")
        self.not_opened([], "tone:HZ[:DBFS]", "loud", audio="tone:400:loud")
        self.not_opened([], "silense", "silence", audio="silense")

    def test_48_khz_stereo_passes_exactly_over_the_test_card(self):
        noise = np.random.default_rng(1).uniform(-1, 1, (24000, 2)).astype(np.float32)
        got = self.pull(self.wav("a.wav", noise))
        np.testing.assert_array_equal(got.sound[:24000], noise)
        self.assertEqual(got.fields["drawn"].tolist(), [1] * 25)

    def test_other_rates_are_resampled_cleanly(self):
        for rate_hz in 8000, 44100, 192000:
            with self.subTest(rate_hz):
                got = self.pull(self.wav("a.wav", sine(1000, rate_hz), rate_hz))
                self.assertEqual(len(got.luma), 50)
                error = got.sound[1000:47000] - sine(1000)[1000:47000, None]
                self.assertLess(20 * np.log10(error.std() / sine(1000).std()), -90)

    def test_surround_sound_folds_down_without_overload(self):
        surround = np.zeros((4, 4800, 6))  # Left alone, right alone, centre alone, and all.
        surround[0, :, 0] = surround[1, :, 1] = surround[2, :, 2] = surround[3] = 1
        left, right, centre, whole = self.pull(self.wav("a.wav", surround.reshape(-1, 6))
                                               ).sound[2400::4800][:4]
        np.testing.assert_allclose([left[1], right[0], *whole], [0, 0, 1, 1], atol=1e-6)
        np.testing.assert_allclose(centre, left[0] / np.sqrt(2), rtol=1e-4)

    def test_of_many_unnamed_channels_the_first_two_play(self):
        many = np.tile(np.arange(1, 12) / 16, (4800, 1))
        self.assertEqual(self.pull(self.wav("a.wav", many)).sound[99].tolist(), [1 / 16, 2 / 16])

    def test_samples_that_are_not_numbers_become_silence(self):
        samples = sine(1000, 44100)
        samples[5000:5003] = np.nan, np.inf, -np.inf
        got = self.pull(self.wav("a.wav", samples, 44100))
        self.assertTrue(np.isfinite(got.sound).all())
        self.assert_tone(got.sound[9000:40000, 0], 1000, .5)

    def test_a_change_of_rate_and_layout_midway(self):
        self.wav("a.wav", sine(1000))
        self.ffmpeg("-i", "a.wav", "-ar", 32000, "a.mp2", "-ar", 44100, "-ac", 2, "b.mp2")
        data = b"".join((self.folder / name).read_bytes() for name in ("a.mp2", "b.mp2"))
        sound = self.pull("-", data=data).sound
        for part in sound[9600:38400, 1], sound[57600:86400, 1]:
            self.assertAlmostEqual(tone_of(part)[0], 1000, delta=1)

    def test_a_sound_file_replaces_the_clips_own(self):
        self.y4m("a.y4m", [50] * 25)
        self.ffmpeg("-i", "a.y4m", "-i", self.wav("own.wav", sine(300)), "-c:v", "ffv1", "a.mkv")
        self.wav("dub.wav", sine(2000, seconds=.25))
        once = self.pull("a.mkv", audio="dub.wav")
        self.assertEqual(once.luma, [50] * 50)
        self.assert_tone(once.sound[:12000, 0], 2000, .5)
        self.assertFalse(once.sound[12000:].any())
        looped = self.pull("a.mkv", audio="dub.wav", loop=True, fields=100)
        np.testing.assert_allclose(looped.sound[:96000, 0], sine(2000, seconds=2), atol=1e-6)
        self.not_opened(["a.mkv"], "a.y4m: it has no sound", audio="a.y4m")

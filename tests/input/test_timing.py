"""Frame rates, lengths, and keeping sound with the picture."""
import numpy as np
from input.pulled import AUDIO_HZ, InputTest, flat_frames
from support.program import SANITIZED

RAW = ["-f", "rawvideo", "-s", "16x12", "-pix_fmt", "yuv420p"]


def onsets(flags):
    return np.flatnonzero(np.diff(np.concatenate([[0], flags]).astype(int)) > 0)


class Cadence(InputTest):
    def counted(self, rate, frames, container="mkv", **settings):
        """The frame number that each field shows."""
        self.y4m("a.y4m", range(20, 20 + frames), rate=rate)
        self.ffmpeg("-i", "a.y4m", "-c:v", "ffv1", f"a.{container}")
        return np.array(self.pull(f"a.{container}", **settings).luma) - 20

    def test_rates_that_suit_the_system(self):
        for rate, system, fields in [("25:1", "pal-g", 2), ("50:1", "pal-g", 1), ("5:1", "pal-g", 10),
                                     ("30000:1001", "ntsc-m", 2), ("60000:1001", "ntsc-m", 1)]:
            with self.subTest(rate):
                np.testing.assert_array_equal(self.counted(rate, 200, system=system),
                                              np.arange(200).repeat(fields))

    def test_film_gets_three_two_pulldown(self):
        shown = np.bincount(self.counted("24000:1001", 200, system="ntsc-m"))
        self.assertEqual(shown.tolist(), [3, 2] * 100)

    def test_other_rates_keep_time(self):
        for rate in 24, 30, 60, 120:
            with self.subTest(rate):
                shown = self.counted(f"{rate}:1", rate, "nut")
                self.assertEqual(len(shown), 50)
                late_s = np.arange(50) / 50 - shown / rate
                self.assertTrue(np.all((late_s > -0.005) & (late_s < 1 / rate)), late_s)

    def test_variable_rate(self):
        self.y4m("a.y4m", range(20, 30))
        self.ffmpeg("-i", "a.y4m", "-vf", "setpts=N*N", "-vsync", "vfr", "-c:v", "ffv1", "a.mkv")
        shown = np.array(self.pull("a.mkv").luma) - 20
        self.assertEqual(np.bincount(shown)[:9].tolist(), [2 * (2 * n + 1) for n in range(9)])

    def test_a_bare_stream_without_time_stamps(self):
        self.y4m("a.y4m", range(20, 220, 10))
        self.ffmpeg("-i", "a.y4m", "-qp", 4, "-bf", 2, "a.h264")
        np.testing.assert_allclose(self.pull("a.h264").luma, np.arange(20, 220, 10).repeat(2), atol=1)


class LipSync(InputTest):
    def flashes_and_beeps(self, seconds, rate=25, audio_hz=44100):
        """Inputs for FFmpeg: each second starts with a fifth of a second of white and of tone."""
        (self.folder / "v.raw").write_bytes(flat_frames([235] * (rate // 5) + [16] * (rate * 4 // 5))
                                            * seconds)
        time_s = np.arange(audio_hz) / audio_hz
        second = 16000 * np.cos(2 * np.pi * 200 * time_s) * (time_s < .2)
        (self.folder / "a.raw").write_bytes(second.astype("<i2").tobytes() * seconds)
        return [*RAW, "-r", rate, "-i", "v.raw", "-f", "s16le", "-ar", audio_hz, "-i", "a.raw"]

    def assert_in_step(self, got, count, within_s=0.011):
        flashes_s = onsets(got.fields["luma"] > 128) / 50
        loud = np.convolve(np.abs(got.sound[:, 0]) > .25, np.ones(480))[:len(got.sound)] > 0
        self.assertEqual(len(flashes_s), count)
        np.testing.assert_allclose(onsets(loud) / AUDIO_HZ, flashes_s, atol=within_s)

    def test_twelve_seconds_are_600_fields_in_any_container(self):
        inputs = self.flashes_and_beeps(12)
        codecs = {"a.mp4": ["-c:a", "aac"], "a.mkv": ["-c:a", "aac"], "a.ts": ["-q:v", 2],
                  "a.nut": ["-c:v", "rawvideo", "-c:a", "pcm_s16le"], "a.webm": ["-c:v", "libvpx"],
                  "a.avi": ["-c:a", "pcm_s16le"]}
        self.ffmpeg(*inputs, *[word for name, codec in codecs.items() for word in (*codec, name)])
        for name in codecs:
            with self.subTest(name):
                got = self.pull(name)
                self.assertEqual(len(got.luma), 600)
                self.assertAlmostEqual(got.duration_s, 12, delta=.0011)
                self.assertEqual(got.warnings, "")
                # FFmpeg stamps Opus in WebM early by the codec's delay, 6.5 ms.
                self.assert_in_step(got, 12, 0.008 if name == "a.webm" else 0.002)

    def test_after_an_hour_with_a_sound_clock_that_drifts(self):
        """The stamps are right, but 8002 samples come in each second: 0.9 s too many in all."""
        seconds = 300 if SANITIZED else 3600
        inputs = self.flashes_and_beeps(seconds, rate=5, audio_hz=8002)
        inputs[inputs.index(8002)] = 8000
        self.ffmpeg(*inputs, "-c:v", "rawvideo", "-c:a", "copy", "-bsf:a", "setts=ts=TS*8000/8002",
                    "a.nut")
        got = self.pull("a.nut", system="ntsc-m", sound=0)
        flashes, beeps = onsets(got.fields["luma"] > 128), onsets(got.fields["loudness"] > 250)
        np.testing.assert_allclose(flashes, np.arange(seconds) * 60000 / 1001, atol=1)
        np.testing.assert_allclose(beeps, flashes, atol=2)

    def test_a_track_that_starts_late(self):
        inputs = self.flashes_and_beeps(4)
        for late in "v", "a":
            with self.subTest(late):
                cut = ["-vf", "select=gte(t\\,1.6)"] if late == "v" else ["-af", "aselect=gte(t\\,1.6)"]
                self.ffmpeg(*inputs, *cut, "-vsync", "vfr", "-c:v", "ffv1", "-c:a", "pcm_s16le", "a.mkv")
                got = self.pull("a.mkv")
                self.assertEqual(len(got.luma), 200)
                got.fields, got.sound = got.fields[75:], got.sound[72000:]
                self.assert_in_step(got, 2)

    def test_a_hole_in_the_sound(self):
        self.ffmpeg(*self.flashes_and_beeps(3), "-af", "aselect=not(between(t\\,1.3\\,1.8))",
                    "-c:v", "ffv1", "-c:a", "pcm_s16le", "a.mkv")
        self.assert_in_step(self.pull("a.mkv"), 3)

    def test_recordings_joined_end_to_end(self):
        inputs = self.flashes_and_beeps(3)
        self.ffmpeg(*inputs, "a.ts", "-output_ts_offset", 5000, "b.ts")
        a, b = ((self.folder / name).read_bytes() for name in ("a.ts", "b.ts"))
        (self.folder / "joined.ts").write_bytes(a + a + b + a)
        got = self.pull("joined.ts")
        self.assertAlmostEqual(len(got.luma), 600, delta=10)
        self.assert_in_step(got, 12)

    def test_short_and_uneven_recordings_joined(self):
        """Each begins with two white frames and a beep. A picture that waits for the sound before it
        to end also waits out its own reordering, 0.1 s. The mime's sound is stored 3 s late."""
        def piece(name, picture_s, sound_s, size="64x48", offset_s=0):
            self.ffmpeg("-f", "lavfi", "-i", f"color=white:{size}:d={picture_s},negate=enable='gt(n,1)'",
                        "-f", "lavfi", "-i", f"aevalsrc='cos(400*PI*t)*lt(t,.08)/2':d={sound_s}",
                        "-c:v", "libx264", "-c:a", "aac", "-output_ts_offset", offset_s, f"{name}.ts")
            return (self.folder / f"{name}.ts").read_bytes()

        pieces = {"a": piece("a", .2, .2), "b": piece("b", .2, .2, "96x64"),
                  "far": piece("far", .2, .2, offset_s=5000), "talk": piece("talk", .2, 1.5),
                  "mime": piece("mime", 3, .1)}
        for names, seconds in (("a a a", .6), ("a b " * 10, 4), ("a far far b far", 1),
                               ("a talk a mime a", 5.2)):
            with self.subTest(names):
                (self.folder / "joined.ts").write_bytes(b"".join(map(pieces.get, names.split())))
                got = self.pull("joined.ts")
                self.assertAlmostEqual(len(got.luma), 50 * seconds, delta=4)
                self.assert_in_step(got, len(names.split()))
                self.assertEqual(got.warnings, "")

    def test_joined_recordings_with_other_sound_rates(self):
        """FFmpeg misjudges how long the second one's last packets are, which leaves a pause."""
        self.ffmpeg(*self.flashes_and_beeps(2), "-c:a", "aac", "-ar", 22050, "a.ts",
                    "-c:a", "aac", "-ar", 48000, "b.ts")
        a, b = ((self.folder / name).read_bytes() for name in ("a.ts", "b.ts"))
        (self.folder / "joined.ts").write_bytes(a + b + a)
        got = self.pull("joined.ts")
        self.assertAlmostEqual(len(got.luma), 300, delta=20)
        self.assert_in_step(got, 6, 1024 / 22050)  # Up to a frame of padding covers a beep.

    def test_a_loop_does_not_drift(self):
        self.ffmpeg(*self.flashes_and_beeps(1), "-c:v", "ffv1", "-c:a", "flac", "a.mkv")
        got = self.pull("a.mkv", loop=True, system="ntsc-m", fields=3590, sound=0)
        flashes, beeps = onsets(got.fields["luma"] > 128), onsets(got.fields["loudness"] > 250)
        np.testing.assert_allclose(flashes, np.arange(60) * 60000 / 1001, atol=.51)
        np.testing.assert_allclose(beeps, flashes, atol=2)

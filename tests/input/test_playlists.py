"""Lists, loops, bad files, threads and memory."""
import os
import re

import numpy as np
from input.pulled import FAILED_IO, InputTest, tone_of
from support.program import SANITIZED


class Lists(InputTest):
    def test_clips_stills_and_patterns_in_turn(self):
        (self.folder / "a.pgm").write_bytes(b"P5 4 3 255 " + b"\xff" * 12)
        got = self.pull(self.y4m("a.y4m", [50] * 5), "a.pgm", "pattern:bars",
                        self.y4m("b.y4m", [90] * 3, rate="50:1"))
        self.assertEqual(got.luma, [50] * 10 + [235] * 250 + [-1] * 250 + [90] * 3)
        self.assertEqual((got.endless, round(got.duration_s, 2)), (False, 10.26))
        self.assertAlmostEqual(tone_of(got.sound[9600:489600, 0])[0], 1000, places=3)

    def test_sounds_join_to_the_sample(self):
        ramp = np.linspace(0, 1, 3001, dtype=np.float32)
        names = self.wav("a.wav", ramp[:1234]), self.wav("b.wav", ramp[1234:1300]), self.wav(
            "c.wav", ramp[1300:])
        got = self.pull(*names, loop=True, fields=20)
        self.assertTrue(got.endless)
        np.testing.assert_array_equal(got.sound[:, 0], np.resize(ramp, len(got.sound)))

    def test_bad_files_are_reported_once_and_skipped(self):
        (self.folder / "bad.mp4").write_bytes(b"no video here")
        got = self.pull("bad.mp4", self.y4m("a.y4m", [50, 60]), "gone.mkv", loop=True, fields=12)
        self.assertEqual(got.luma, [50, 50, 60, 60] * 3)
        self.assertEqual(got.fields["round_field"].tolist(), [0] * 4 + [4] * 4 + [8] * 4)
        self.assertEqual([line.split(":")[0] for line in got.warnings.splitlines()],
                         ["skipping bad.mp4", "skipping gone.mkv"])
        self.not_opened(["bad.mp4", "gone.mkv"], "none of the 2 inputs")

    def test_an_m3u_file_however_it_was_saved(self):
        (self.folder / "tv/clips").mkdir(parents=True)
        self.y4m("tv/clips/café 1.y4m", [50])
        self.y4m("tv/b.y4m", [60])
        text = f'#EXTM3U\n#EXTINF:1,One\nclips\\café 1.y4m \n\n"{self.folder}/tv/b.y4m"'
        for encoding, end in ("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"):
            (self.folder / "tv/list.M3U").write_bytes(text.replace("\n", end).encode(encoding))
            self.assertEqual(self.pull("tv/list.M3U", "tv/b.y4m").luma, [50, 50] + [60] * 4)
        for text, phrase in ("#EXTM3U\n", "lists nothing"), ("a\n" * 10001, "line 10001"):
            (self.folder / "bad.m3u").write_text(text)
            self.not_opened(["bad.m3u"], phrase)

    def test_a_listed_file_is_not_overwritten(self):
        (self.folder / "list.m3u").write_text(self.y4m("a.y4m", [50]))
        before = (self.folder / "a.y4m").read_bytes()
        self.refused(["tx", "list.m3u", "-o", "a.y4m"], "would overwrite")
        self.assertEqual((self.folder / "a.y4m").read_bytes(), before)

    def test_the_parts_of_a_manifest_are_not_overwritten(self):
        (self.folder / "[in]/hd").mkdir(parents=True)
        self.ffmpeg(*"-f lavfi -i testsrc2=64x48:d=0.6 -c:v mpeg4 -g 5 -seg_duration 0.2 -hls_playlist 1 "
                     "[in]/hd/a.mpd -c:v mpeg4 [in]/one.mp4".split())
        text = (self.folder / "[in]/hd/a.mpd").read_text()
        for name, tag in ("early.mpd", "<AdaptationSet"), ("late.mpd", "</Representation"):
            (self.folder / "[in]" / name).write_text(text.replace(tag, f"<BaseURL>hd/</BaseURL>{tag}"))
        (self.folder / "[in]/one.mpd").write_text(re.sub(
            "(?s)<SegmentTemplate.*</SegmentTemplate>", "<BaseURL>one.mp4</BaseURL>", text))
        (self.folder / "[in]/hd/dash").write_text(text)
        (self.folder / "[in]/parts.lst").write_text("ffconcat version 1.0\nfile one.mp4\n")
        (self.folder / "[in]/list").write_text("file\t'one.mp4'\n")
        (self.folder / "[in]/outer.lst").write_text("ffconcat version 1.0\nfile parts.lst\n")
        (self.folder / "[in]/outer.m3u").write_text("parts.lst\n")
        for words, part in (("hd/a.mpd", "hd/chunk-stream0-00003.m4s"),
                            ("early.mpd", "hd/chunk-stream0-00003.m4s"),
                            ("late.mpd", "hd/init-stream0.m4s"),
                            ("hd/master.m3u8", "hd/init-stream0.m4s"),
                            ("one.mpd", "one.mp4"), ("parts.lst", "one.mp4"),
                            ("outer.lst", "one.mp4"), ("outer.m3u", "one.mp4"),
                            ("hd/dash", "hd/init-stream0.m4s"),
                            ("list --input-format concat", "one.mp4")):
            with self.subTest(words):
                self.refused(f"tx [in]/{words} -o [in]/{part}".split(), "would overwrite")
        self.tvmod(*"tx [in]/one.mpd -s 8M -d 0.001 -o [in]/list".split())

    def test_a_pipe_plays_once_even_in_a_loop(self):
        data = (self.folder / self.y4m("a.y4m", [50, 60])).read_bytes()
        got = self.pull("-", data=data, loop=True)
        self.assertEqual((got.luma, got.endless), ([50, 50, 60, 60], False))

    def test_a_looped_file_that_vanishes_is_a_failure(self):
        process = self.start(self.y4m("a.y4m", [50, 60]), loop=True, paced=True)
        os.read(process.stdout.fileno(), 4096)
        (self.folder / "a.y4m").unlink()
        process.wait(60)
        self.assertRegex(process.communicate()[0].decode(), f'"status": {FAILED_IO}.*No such file')

    def test_odd_names(self):
        for name in "12:30 news.y4m", "concat:x.y4m", "100%d é.y4m":
            self.assertEqual(self.pull(self.y4m(name, [50])).luma, [50, 50])
        for number, name in enumerate(["1.pgm", "2.pgm", "50%d.pgm"]):
            (self.folder / name).write_bytes(b"P5 4 3 255 " + bytes([255 * (number % 2)] * 12))
        self.assertEqual(self.pull("%d.pgm").luma, [16, 16, 235, 235])
        self.assertTrue(self.pull("50%d.pgm", fields=1).endless)


class BadInput(InputTest):
    def test_the_message_names_the_cause_and_the_cure(self):
        (self.folder / "empty.mp4").touch()
        (self.folder / "noise.bin").write_bytes(np.random.default_rng(2).bytes(50000))
        (self.folder / "cut.y4m").write_bytes(b"YUV4MPEG2 W16 H12 F25:1\nFRAME\nabc")
        (self.folder / "cut.mp3").write_bytes(b"ID3\4\0\0\0\0\0#TSSE\0\0\0\17\0\0")
        (self.folder / "ranges.mpd").write_text('<MPD><SegmentURL mediaRange="877-7975"/></MPD>')
        (self.folder / "huge.pgm").write_bytes(b"P5 15000 15000 255 abc")
        (self.folder / "outer.m3u").write_text("outer.m3u")
        self.y4m("a.y4m", [50])
        for inputs, phrases, settings in [
            (["gone.mp4"], ["gone.mp4: No such file", "pattern:NAME"], {}),
            (["."], ["folder"], {}),
            (["empty.mp4"], ["empty.mp4", "is empty"], {}),
            (["noise.bin"], ["noise.bin", "cvbs:FILE"], {}),
            (["cut.y4m"], ["cut.y4m", "cut short"], {}),
            (["cut.mp3"], ["cut.mp3", "cut short"], {}),
            (["ranges.mpd"], ["byte ranges", "MP4 file itself"], {}),
            (["huge.pgm"], ["134 million pixels"], {}),
            (["/dev/zero"], ["16000x16000", "134 million pixels"],
             {"demuxer": "rawvideo", "options": ["video_size=16000x16000"]}),
            (["outer.m3u"], ["outer.m3u", "cannot name another list"], {}),
            (["-"], ["standard input"], {}),
            (["bars"], ["did you mean pattern:bars?"], {}),
            (["patern:bars"], ["did you mean pattern:bars?"], {}),
            (["a.y4m", "pattern:bras"], ["did you mean 'bars'?"], {}),
            (["nonsense://x"], ["Protocol not found"], {}),
            (["a.y4m", "cvbs:noise.bin"], ["one list"], {}),
            (["noise.bin"], ["video_size"], {"demuxer": "rawvideo"}),
            (["noise.bin"], ["did you mean 'rawvideo'?"], {"demuxer": "rawvidoe"}),
            (["a.y4m"], ["no input option 'speed'"], {"options": ["speed=2"]}),
            (["a.y4m"], ["KEY=VALUE"], {"options": ["speed"]}),
        ]:
            with self.subTest(inputs=inputs, **settings):
                self.assertEqual(self.not_opened(inputs, *phrases, **settings).warnings, "")

    def test_damage_midway_is_played_through_and_reported(self):
        self.ffmpeg("-f", "lavfi", "-i", "testsrc2=s=160x120:d=6", "-f", "lavfi", "-i", "sine=d=6",
                    "-c:v", "mpeg4", "-c:a", "mp2", "-movflags", "faststart", "a.mp4")
        data = bytearray((self.folder / "a.mp4").read_bytes())
        (self.folder / "cut.mp4").write_bytes(data[:len(data) // 2])
        data[len(data) // 2:len(data) // 2 + 9000] = bytes(9000)
        (self.folder / "holed.mp4").write_bytes(data)
        cut, holed = self.pull("cut.mp4", loop=True, fields=500), self.pull("holed.mp4")
        self.assertRegex(cut.warnings, r"^cut.mp4 is cut short: it ended after [23]\.\d s of 6.0 s\n$")
        self.assertRegex(holed.warnings, r"^holed.mp4 is damaged[^\n]*\n$")
        self.assertEqual(len(holed.luma), 300)


class Resources(InputTest):
    def test_threads_and_pipes_change_nothing(self):
        self.ffmpeg("-f", "lavfi", "-i", "testsrc2=s=320x180:r=30:d=0.5", "-f", "lavfi", "-i",
                    "sine=d=0.5", "-preset", "veryfast", "a.mkv")
        plain = self.pull("a.mkv", "a.mkv", frames=99)
        for other in (self.pull("a.mkv", "a.mkv", frames=99, threads=4),
                      self.pull("a.mkv", "a.mkv", frames=99, paced=True),
                      self.pull("-", "a.mkv", frames=99, threads=0,
                                data=(self.folder / "a.mkv").read_bytes())):
            for name in "y", "cb", "cr", "sound":
                self.assertTrue(np.array_equal(getattr(other, name), getattr(plain, name)), name)

    def assert_memory(self, got, baseline, extra_mib):
        if not SANITIZED:  # Which holds on to freed memory, but finds leaks by itself.
            self.assertLess(got.peak_kib - baseline.peak_kib, extra_mib * 1024)

    def test_200_loops_leak_nothing(self):
        self.ffmpeg("-f", "lavfi", "-i", "testsrc2=s=64x48:r=2:d=1", "-f", "lavfi", "-i", "sine=d=1",
                    "a.mp4")
        few, many = (self.finish(self.start("a.mp4", loop=True, sound=0, fields=50 * n + 9))
                     for n in (50, 250))  # The heap takes some tens of rounds to settle.
        self.assertEqual(many.descriptors, few.descriptors)
        self.assert_memory(many, few, 1.5)

    def test_a_file_with_all_its_sound_at_the_far_end(self):
        """109 MB of pictures come before any of the sound."""
        sources = ["-f", "lavfi", "-i", "color=white:s=720x576:d=7", "-f", "lavfi", "-i",
                   "sine=r=48000:d=7"]
        self.ffmpeg(*sources, "-c:v", "rawvideo", "-c:a", "pcm_s16le", "-f", "matroska",
                    "-chunk_duration", 60000000, "far.mkv")
        got = self.finish(self.start("far.mkv"))
        self.assertEqual(len(got.luma), 350)
        np.testing.assert_allclose(got.sound[:336000, 0],
                                   np.sin(2 * np.pi * 440 * np.arange(336000) / 48000) / 8, atol=1e-3)
        self.assert_memory(got, self.finish(self.start(fields=1)), 45)

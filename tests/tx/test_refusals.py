"""A wrong call is status 2, with a message that says what would work, and touches no output."""
import re

from support.program import ProgramTest

OUTPUTS = "kept.sigmf-data", "kept.sigmf-meta"


class RefusalTest(ProgramTest):
    def check(self, *cases):
        """Each case is a command line and phrases of its message."""
        for name in OUTPUTS:
            (self.folder / name).write_text("precious")
        for line, *phrases in cases:
            with self.subTest(line):
                self.refused(["tx", "-o", OUTPUTS[0], *line.split()], *phrases)
                for name in OUTPUTS:
                    self.assertEqual((self.folder / name).read_bytes(), b"precious")

    def test_a_mistyped_name_gets_the_nearest(self):
        self.check(("-m ntcs-m", "mean 'ntsc-m'", "secam-l"), ("pattern:brs", "mean 'bars'"),
                   ("--plan ukk", "mean 'uk'"), ("-t cs12", "mean 'cs16'"),
                   ("--sideband vbs", "mean 'vsb'"), ("--sytem g", "system'"),
                   ("--simd avx", "avx2"), ("-c 99", "E21-E69"))
        self.refused(["xt"], "mean 'tx'")

    def test_a_name_that_is_like_none_gets_no_guess(self):
        self.check(("--gamma 2", "unknown option 'gamma'."), ("-m apollo", "'apollo'. Choose from"))

    def test_hacktvs_options_get_ours(self):
        self.check(("--mode g", "--system"), ("--samplerate=16M", "--rate"), ("-r", "--loop"),
                   ("--offset 2M", "--center", "--carrier-offset"), ("--nonicam", "leave it out"))
        self.refused("rx a.cs8 -o a.mp4".split(), "--video")
        self.refused("i2c exec --socket bus i2cget -y 1".split(), "put -- before")

    def test_an_output_that_was_meant_to_be_something_else(self):
        for name, cure in (("hackrf", "soapy:driver=hackrf"), ("soapysdr:driver=tvmock", "soapy:"),
                           ("driver=tvmock", "soapy:"), ("file:a.bin", "-o a.bin"), ("a.MP4", "rx --video")):
            with self.subTest(name):
                self.refused(["tx", "-o", name], cure)
        for words in ["./hackrf"], ["hackrf.cs8"], ["a.ts", "-t", "cs8"]:
            self.tvmod("tx", "-d", 0.001, "-o", *words)

    def test_a_forgotten_value(self):
        self.check(("--stereo -d 1", "--stereo needs a value"), ("-m --loop", "-m needs a value"),
                   ("-c 591.25M", "-f 591.25M"))
        self.tvmod(*"tx --label=-d --volume -6 -d 0.001 -o a.cs8".split())

    def test_a_wrong_number_is_told_the_range_or_the_form(self):
        self.check(("-s 7999999", "8 MHz"), ("-s 16,000,000", "16e6"), ("-d -1", "0 s"),
                   ("--depth 150", "100 %"), ("--threads 1.5", "whole"),
                   ("--audio tone:30000", "20000 Hz"), ("-s", "needs a value"))

    def test_options_that_do_not_go_together(self):
        self.check(("-c 36 -f 500M", "give one"), ("--secam-ident", "-m secam"),
                   ("-t f32", "--baseband"), ("--i2c bus.i2c", "--chip"))
        self.refused(["tx"], "-o ")

    def test_missing_and_broken_files(self):
        (self.folder / "broken.mp4").write_bytes(bytes(range(256)) * 4)
        (self.folder / "volts.f32").write_bytes(bytes(40000))
        (self.folder / "bus.i2c").write_text("# fine\n" * 16 + "w2@0x65 0x80\n")
        self.check(("missing.mp4", "missing.mp4"), ("broken.mp4", "broken.mp4"),
                   ("--audio missing.wav", "missing.wav", "silence"),
                   ("cvbs:volts.f32", "--cvbs-rate"),
                   ("--chip MC44BC373C --i2c bus.i2c", "bus.i2c", "17"))
        self.refused(["tx", "-o", "nowhere/out.cs8"], "nowhere")

    def test_the_output_may_not_be_an_input(self):
        (self.folder / "volts.f32").write_bytes(bytes(40000))
        self.refused("tx cvbs:volts.f32 --cvbs-rate 16M --baseband -o ./volts.f32".split(),
                     "overwrite")
        self.assertEqual((self.folder / "volts.f32").read_bytes(), bytes(40000))

    def test_a_rate_too_low_is_told_the_least_that_works(self):
        for words in ["--sideband", "dsb"], ["--baseband"], ["--center", "600M"]:
            with self.subTest(words):
                call = ["tx", *words, "-d", 0.001, "-o", "out"]
                message = self.tvmod(*call, "-s", "8M", status=2).stderr
                least = float(re.search(r"rate of ([\d.]+) MS/s", message)[1])
                self.refused([*call, "-s", f"{least - 0.11:.2f}M"], f"{least} MS/s")
                self.tvmod(*call, "-s", f"{least}M")
                (self.folder / "out").unlink()

"""What tx's options mean, however they are spelt."""
import json
import shutil
import subprocess

from support.program import ProgramTest

BRIEF = "-d", 0.002


class OptionsTest(ProgramTest):
    def output(self, *words):
        return self.tvmod("tx", *words, "-o", "-").stdout

    def metadata(self, *words, **how):
        self.tvmod("tx", *words, "-o", "out.sigmf-data", **how)
        return json.loads((self.folder / "out.sigmf-meta").read_text())

    def test_the_defaults(self):
        spelt_out = ("pattern:card -m pal-g -f 591250000 -s 16000000 -t cs16 --audio tone:1000:-6 "
                     "--volume 0 --preemphasis 50 --limiter on --video-level 1 --depth 87.5 "
                     "--clip on --picture-sound 13 --sideband vsb --group-delay off")
        self.assertEqual(self.output(*BRIEF), self.output(*spelt_out.split(), *BRIEF))

    def test_numbers_and_names_in_any_spelling(self):
        plain, *others = (self.output(*line.split()) for line in (
            "pattern:bars -m pal-i -s 13500000 -f 471250000 --center 472000000 -t cs8 -d 0.002",
            "PATTERN:Bars -m PAL-I -s 13.5e6 -c e21 --center 472M -t CS8 --clip ON -d 2e-3",
            "--system=i --rate=13.5M --frequency=471.25MHz --center=0.472GHz --format=cs8 "
            "--duration=2ms pattern:bars",
            "-mI -s13,5M pattern:bars --plan UK --channel 21 --center 472000kHz -tcs8 -d 0,002"))
        self.assertEqual([other == plain for other in others], [True] * 3)

    def test_hacktv_s_names_for_systems(self):
        for letter, name in ("g", "pal-g"), ("m", "ntsc-m"), ("l", "secam-l"), ("d", "secam-d"), ("k", "secam-k"):
            self.assertIn(name, self.tvmod("tx", "-m", letter, *BRIEF, "-o", "-").stderr)

    def test_a_tone_above_the_band_is_warned_of(self):
        self.assertIn("15000 Hz", self.tvmod("tx", "--audio", "tone:20k", *BRIEF, "-o", "a.cs8").stderr)

    def test_help_for_a_command(self):
        self.assertEqual(self.tvmod("help", "i2c", "send").stdout, self.tvmod("i2c", "send", "-h").stdout)

    def test_a_chip_that_nobody_will_tune_is_warned_of(self):
        for part, is_idle in ("MC44353", True), ("MC44BC373C", False):
            said = self.tvmod("tx", "--chip", part, *BRIEF, "-q", "-o", "a.cs8").stderr
            self.assertEqual(("until it is tuned" in said, "--warm" in said), (is_idle, not is_idle))

    def test_a_locale_with_a_decimal_comma_changes_nothing(self):
        if not shutil.which("localedef") or subprocess.run(
                ["localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de_DE"]).returncode:
            self.skipTest("the package locales is missing")
        found = self.metadata("-s", "13.5M", "-f", "591.2625MHz", *BRIEF,
                              env={"LOCPATH": str(self.folder), "LC_ALL": "de_DE"})
        self.assertEqual(found["global"]["core:sample_rate"], 13.5e6)
        self.assertEqual(found["captures"][0]["core:frequency"], 591262500)

    def test_the_plan_follows_the_system(self):
        for line, hz in (("-c E29", 535.25e6), ("-m ntsc-m -c 28", 555.25e6),
                         ("-m ntsc-m --plan ccir -c 28", 527.25e6)):
            capture = self.metadata(*line.split(), *BRIEF)["captures"][0]
            self.assertEqual(capture["core:frequency"], hz, line)

    def test_a_duration_is_exactly_its_rounded_count_of_samples(self):
        for line, size in (("-d 0.08 -s 16e6 -t cs16", 5120000),
                           ("-d 0.04 -s 17734475 -t cs8", 2 * 709379),
                           ("-d 0.0123456 -s 14318180 -t cf32", 8 * 176767),
                           ("-d 1e-7 -t cu8", 2 * 2), ("-d 0", 0)):
            self.assertEqual(len(self.output("pattern:black", *line.split())), size, line)

    def test_an_endless_input_stops_after_a_second_in_a_file(self):
        self.tvmod("tx", "pattern:black", "-s", "8M", "-o", "out.cs8")
        self.assertEqual((self.folder / "out.cs8").stat().st_size, 16000000)

    def test_the_format_comes_from_the_extension_or_else_is_cs16(self):
        for name, size in ("a.cu8", 2), ("a.CF32", 8), ("a.iq", 4):
            self.tvmod("tx", *BRIEF, "-o", name)
            self.assertEqual((self.folder / name).stat().st_size, 32000 * size, name)

    def test_the_same_call_gives_the_same_bytes_on_any_number_of_threads(self):
        outputs = {self.output("pattern:bars", "-d", 0.05, "-t", "cf32", "--threads", count)
                   for count in (1, 3)}
        self.assertEqual(len(outputs), 1)

    def test_words_go_to_standard_error_and_quiet_drops_them(self):
        done = self.tvmod("tx", "-m", "pal-d", "-c", 36, *BRIEF, "-o", "out.cs8")
        self.assertEqual(done.stdout, b"")
        for phrase in "pal-d", "591.25", "597.75", "out.cs8", "16 MS/s":
            self.assertIn(phrase, done.stderr)
        self.assertEqual(self.tvmod("tx", "-q", *BRIEF, "-o", "out.cs8").stderr, "")

    def test_pal_n_says_that_it_has_no_colour(self):
        self.assertRegex(self.tvmod("tx", "-m", "n", *BRIEF, "-o", "-").stderr, "warning: .*pal-nc")

    def test_help_has_every_promised_option_and_examples(self):
        text = self.tvmod("tx", "--help").stdout.decode()
        for option in ("system channel plan frequency center rate output format duration loop gain "
                       "amp antenna bandwidth ppm audio volume preemphasis limiter video-level "
                       "depth clip picture-sound sideband group-delay baseband cvbs-rate chip warm "
                       "audio-mv i2c listen model seed stereo teletext wss captions vits vitc "
                       "config realtime threads simd quiet version").split():
            self.assertRegex(text, rf"--{option}\s")
        self.assertIn("tvmod tx ", text.split("Examples")[1])
        self.assertRegex(self.tvmod("tx", "--version").stdout, rb"^tvmod \d+\.\d+\.\d+\n$")

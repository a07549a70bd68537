"""Reading `tx --config`."""
from headend import HeadendTest

TWO = """# two channels
[output]
rate = 20e6
duration = 0.003

[channel 21]
input = pattern:bars
audio = tone:400:-12

[channel b]
system = pal-i
frequency = 479.25e6
input = pattern:white
picture-sound = 15.5
"""


class Config(HeadendTest):
    def samples(self, *words, **more):
        return self.tvmod("tx", "-o", "-", *words, **more).stdout

    def test_it_reads_the_same_however_it_is_saved_or_typed(self):
        wanted = self.samples("--config", "-", stdin=TWO.encode())
        self.assertEqual(len(wanted), 4 * 60000)
        loose = (TWO.replace("rate = 20e6", "  Rate:20 MHz ; wide\n\n").replace("[channel b]", '[ Channel  "b" ] # UK')
                 .replace("picture-sound = 15.5", "\tpicture_sound\u00a0= '15,5 dB'  # quiet")
                 .replace("[channel 21]", "\f\n[channel 21]"))
        for variant in TWO.replace("\n", "\r\n").encode("utf-16"), TWO.upper().encode("utf-8-sig"), loose.encode():
            self.assertEqual(self.samples("--config", "-", stdin=variant), wanted)

    def test_keys_are_the_long_options(self):
        self.write("one.ini", "[output]\nduration=0.03\nrate=9M\nformat=cs8\n[channel x]\nsystem=secam-l\nsecam-ident\n"
                              "loop=no\nclip=False\nlabel = \"A ; #1\"\nvolume=-3")
        self.assertEqual(self.samples("--config", "one.ini"),
                         self.samples(*"-d 0.03 -s 9M -t cs8 -m secam-l --secam-ident --volume -3 --label".split(), "A ; #1"))

    def test_a_long_value_is_read_whole(self):
        self.write("grey.pgm", b"P5 4 3 255\n" + b"\x80" * 12)
        long, short = (self.samples("--config", "-", stdin=TWO.replace("pattern:white", path).encode())
                       for path in ("./" * 400 + "grey.pgm", "grey.pgm"))
        self.assertEqual(long, short)

    def test_the_command_line_counts_over_a_channel_and_that_over_output(self):
        self.record(TWO.replace("[output]", "[output]\nsystem = pal-d\nchannel = 30"), "-d", "0.001", "-s", "100M",
                    "--picture-sound", "20")
        carriers = self.meta["global"]["tvmod:carriers"]
        self.assertEqual([round(each["frequency"] / 1e4) for each in carriers], [54325, 54975, 47925, 48525])
        self.assertAlmostEqual(carriers[2]["level_dbfs"] - carriers[3]["level_dbfs"], 20, delta=0.02)
        self.assertEqual(self.meta["global"]["core:sample_rate"], 100e6)

    def test_paths_are_relative_to_the_file(self):
        self.write("set up/media/grey.pgm", b"P5 4 3 255\n" + b"\x80" * 12)
        self.write("set up/tune.i2c", "w2@0x65 0x1D 0x74\n")
        self.write("set up/a.ini", "[output]\noutput = out.cs8\nduration = 0.001\n[channel a]\n"
                                   "input = media\\grey.pgm\ninput = pattern:bars\naudio = silence\n"
                                   "chip = MC44BC373C\nwarm = yes\ni2c = tune.i2c\n")
        self.assertIn("471.25 MHz", self.tvmod("tx", "--config", "set up/a.ini").stderr)
        self.assertEqual((self.folder / "set up/out.cs8").stat().st_size, 32000)
        for name in "a.ini", "tune.i2c", "media/grey.pgm":
            self.refused(["tx", "--config", "set up/a.ini", "-o", "set up/" + name], "overwrite")

    def test_a_fault_is_named_with_its_line(self):
        for line, *phrases in [("sytem = pal-g", "line 15", "did you mean 'system'"),
                               ("rate = 8M", "line 15", "move it to [output]"),
                               ("depth = 200", "line 15", "depth", "100"),
                               ("SYSTEM = pal-g", "line 15", "on line 11 already"),
                               ("input =", "line 15", "no value"),
                               ("[chanel c]", "line 15", "did you mean 'channel'"),
                               ("[channel c", "line 15", "]"),
                               ("a remark " * 30, "line 15", "start a comment with #"),
                               ("[channel B]", "line 15", "on line 10 already"),
                               ("[channel c]\nsystem = pal-q", "line 15, [channel c]", "pal-q"),
                               ("audio = gone.mp4", "line 10, [channel b]", "gone.mp4"),
                               ("warm = on", "[channel b]", "needs a chip"),
                               ("input = -\n[channel 23]\ncaptions = -", "standard input")]:
            with self.subTest(line):
                self.bad_config(TWO + line, *phrases)
        self.bad_config("rate = 20M\n" + TWO, "line 1", "[output]")
        self.bad_config("", "sets nothing")
        self.bad_config(bytes(range(256)), "not text")

    def test_the_limits(self):
        self.bad_config("".join(f"[channel c{i}]\n" for i in range(257)), "line 257", "256 channels")
        self.bad_config("[output]\nlabel = " + "x" * 5000, "line 2", "4096 bytes")
        self.bad_config("\n" * 200000, "100000 lines")

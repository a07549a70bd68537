"""Traffic that never ends, or is too much."""
import json
import subprocess

from support.program import TVMOD
from traffic import TrafficTest

VCD = "$timescale 1 ns $end $var wire 1 c SCL $end $var wire 1 d SDA $end $enddefinitions $end"
DECODE = "i2c decode --chip MC44BC373C --json"


class Limits(TrafficTest):
    def piped(self, producer, command, status):
        done = subprocess.run(["sh", "-c", f'({producer}) | timeout 60 "$0" {command}', TVMOD],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_an_endless_stream_is_refused(self):
        for producer, command, phrase in [
            ("yes ''", "tx --chip MC44BC373C -o out.cs8 --i2c -", "10 million lines in a row"),
            (f"echo '{VCD}'; yes 1e", DECODE + " /dev/stdin", "10 million lines in a row"),
            (f"echo w0@0x65; yes '{'#' * 9999}'", DECODE + " -", "256 MiB in a row"),
            ("yes 'w8192@0x65 0='", DECODE + " -", "line 2442: there are over 20 million bus bytes"),
        ]:
            with self.subTest(producer[:30]):
                self.assertIn(phrase, self.piped(producer, command, 2).stderr)
                self.assertEqual(list(self.folder.iterdir()), [])

    def test_one_line_of_repeats_is_held_to_the_limit(self):
        self.bad_traffic("[0xCA " + "0:8192 " * 140000, "20 million bus bytes")

    def test_traffic_starts_the_count_again_and_a_file_may_idle_for_any_length(self):
        (self.folder / "idle").write_text(("\n" * 6000000 + "w0@0x65\n") * 2)
        self.assertEqual(json.loads(self.piped("cat idle", DECODE + " -", 0).stdout)["transactions"], 2)
        (self.folder / "idle").write_text("\n" * 10000001 + "w0@0x65\n")
        self.assertEqual(json.loads(self.piped(":", DECODE + " - < idle", 0).stdout)["transactions"], 1)

"""Nothing that a release promised has gone or changed."""
import json
import os
import re
import unittest
from pathlib import Path

from release import promises
from support.program import BUILD, ProgramTest

LIST = Path(__file__).with_name("promises.txt")
STORED = Path(__file__).with_name("stored")


class Promises(ProgramTest):
    def output(self, *words):
        mock_only = {"SOAPY_SDR_PLUGIN_PATH": str(BUILD / "mock_radio"), "SOAPY_SDR_ROOT": str(self.folder)}
        return self.tvmod(*words, env=mock_only).stdout.decode()

    def keys(self, label, *words):
        return promises.json_keys(label, json.loads(self.output(*words, "--json")))

    def json_facts(self):
        facts = self.keys("list-devices", "list", "devices", "driver=tvmock")
        facts |= self.keys("list-channels", "list", "plans", "ccir")
        for kind in "systems", "chips", "patterns", "plans":
            rows = json.loads(self.output("list", kind, "--json"))
            facts |= promises.json_keys(f"list-{kind}", rows) | {f"name {kind} {row['name']}" for row in rows}
        facts |= self.keys("decode", "i2c", "decode", "--chip", "MC44BC373C", STORED / "1/script.i2c")
        bench = "bench", "-s", "16M", "--repeats", 1, "--time", "1ms"
        facts |= self.keys("bench", *bench, "--simd", "c", "--compare", STORED / "1/bench.json")
        self.output("tx", "--chip", "MC44BC373C", "--warm", "-d", "1ms", "-o", "chip.sigmf-data")
        facts |= promises.json_keys("sigmf", json.loads((self.folder / "chip.sigmf-meta").read_text()))
        # No one signal shows every figure, so these come from the table that names them all.
        catalogue = (promises.INCLUDE.parent / "src/lab/measure/catalogue.c").read_text()
        figures = re.findall(r'\{[A-Z]+, +"(\w+)"', catalogue)
        return facts | {f"key measure .{key}: number" for key in figures} | self.derived_keys(figures)

    def derived_keys(self, figures):
        """Such as KEY_pass, where KEY is any figure."""
        self.output("tx", "pattern:bars", "--chip", "MC44BC373C", "--warm", "-d", 0.1, "-o", "bars.sigmf-data")
        keys = self.keys("measure", "measure", "bars.sigmf-data", "--against", "bars.sigmf-data",
                         "--chip", "MC44BC373C")
        any_figure = "|".join(sorted(figures, key=len, reverse=True))
        return {re.sub(any_figure, "KEY", key, count=1) for key in keys}

    def test_every_promise_is_kept_and_listed(self):
        facts = promises.c_interface(self.folder) | promises.command_line(self.output) | self.json_facts()
        promised = set(LIST.read_text().splitlines())
        self.assertEqual(promises.broken(promised, facts), [])
        if os.environ.get("TVMOD_PROMISE"):
            promised |= facts
            LIST.write_text("".join(f"{fact}\n" for fact in sorted(promised)))
        self.assertEqual(sorted(facts - promised), [], "to promise these, run this with TVMOD_PROMISE=1")


class TheCheck(unittest.TestCase):
    RELEASED = {"flag tx --loop", "grows tvmod_x 16", "field tvmod_x.on at 8: bool"}

    def test_a_removal_is_caught(self):
        self.assertEqual(promises.broken(self.RELEASED, self.RELEASED - {"flag tx --loop"}),
                         ["gone or changed: flag tx --loop"])

    def test_a_struct_may_grow_only_past_its_end(self):
        grown = self.RELEASED - {"grows tvmod_x 16"} | {"grows tvmod_x 24"}
        self.assertEqual(promises.broken(self.RELEASED, grown | {"field tvmod_x.new at 16: int"}), [])
        self.assertEqual(len(promises.broken(self.RELEASED, grown | {"field tvmod_x.new at 12: int"})), 1)

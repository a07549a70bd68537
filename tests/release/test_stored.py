"""Files that users stored with a release open whole in this one. stored/N has one of each format, as
release N read or wrote it. They are never changed."""
import json
import shutil
import socket
import subprocess
from pathlib import Path

from support.program import TVMOD, ProgramTest

STORED = Path(__file__).with_name("stored")


class Release1(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED / "1", self.folder, dirs_exist_ok=True)

    def json(self, *words):
        return json.loads(self.tvmod(*words, "--json").stdout)

    def test_bus_script(self):
        state = self.json("i2c", "decode", "--chip", "MC44BC373C", "script.i2c")
        self.assertEqual([state[key] for key in ("registers", "transactions", "nacks", "reads")],
                         [[0x80, 0x10, 0x5D, 0x74], 5, 1, [0xFC, 0xFC]])

    def test_configuration(self):
        self.tvmod("tx", "--config", "headend.ini", "-o", "all.sigmf-data")
        meta = json.loads((self.folder / "all.sigmf-meta").read_text())
        carriers = meta["global"]["tvmod:carriers"]
        self.assertEqual([carrier["frequency"] for carrier in carriers],
                         [479.25e6, 485.2496e6, 485.802e6, 471.25e6, 477.25e6])
        self.assertAlmostEqual(carriers[0]["level_dbfs"] - carriers[1]["level_dbfs"], 15, delta=0.02)
        self.assertEqual(meta["captures"][0]["core:frequency"], 478e6)
        self.assertEqual((self.folder / "all.sigmf-data").stat().st_size, 4 * 24000)

    def test_model(self):
        said = self.tvmod("tx", "pattern:bars", "--model", "chip.model", "-d", 0.2, "-o", "x.sigmf-data").stderr
        self.assertNotIn("warning", said)
        figures = self.json("measure", "x.sigmf-data")
        self.assertAlmostEqual(figures["picture_hz"], 591.25e6 * (1 + 10e-6), delta=10)
        self.assertAlmostEqual(figures["depth_percent"], 81, delta=0.2)
        self.assertAlmostEqual(figures["picture_sound_db"], 12, delta=0.1)

    def test_recording_metadata(self):
        samples = self.tvmod("tx", "pattern:bars", "-t", "cs8", "-d", 0.1, "-o", "-").stdout
        (self.folder / "recording.sigmf-data").write_bytes(samples)
        figures = self.json("measure", "recording.sigmf-meta")
        self.assertAlmostEqual(figures["picture_hz"], 471.25e6, delta=1)
        self.assertAlmostEqual(figures["sound_offset_hz"], 5.5e6, delta=1)

    def test_socket_conversation(self):
        call = [TVMOD, *"tx --chip MC44BC373C --listen bus -q -o -".split()]
        with (subprocess.Popen(call, cwd=self.folder, stdout=subprocess.PIPE) as tx,
              socket.socket(socket.AF_UNIX) as client):
            tx.stdout.read(1)
            client.settimeout(60)
            client.connect(str(self.folder / "bus"))
            replies = client.makefile()
            for line in (self.folder / "socket.txt").read_text().splitlines():
                request, reply = line.split(" -> ")
                client.sendall(f"{request}\n".encode())
                self.assertRegex(replies.readline(), f"^{'error .+' if reply == 'error' else reply}$")

    def test_exit_statuses(self):
        self.tvmod(*"tx pattern:bars --depth 50 -d 0.1 -o a.sigmf-data".split(), status=0)
        self.tvmod(*"tx -d 0.001 -o /dev/full".split(), status=1)
        self.tvmod(*"tx missing.mp4 -o b.cs8".split(), status=2)
        self.tvmod(*"measure a.sigmf-data --chip MC44BC373C".split(), status=3)

    def test_benchmark_results(self):
        report = self.json("bench", "-s", "16M", "--simd", "c", "--repeats", 1, "--time", "1ms",
                           "--compare", "bench.json")
        self.assertGreaterEqual(sum("change_percent" in row for row in report["results"]), 10)

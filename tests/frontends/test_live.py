"""The live bus: its socket, `i2c send`, and unchanged programs under `i2c exec`."""
import contextlib
import os
import random
import signal
import socket
import stat
import sys

import numpy as np

from live import LiveTest
from support.program import BUILD, TVMOD

RATE = 16e6


class OneChipTest(LiveTest):
    def setUp(self):
        super().setUp()
        self.start(*"pattern:black --audio silence --chip MC44BC373C --warm --listen bus --center 473M".split(),
                   "--realtime")

    def check_on_air(self, vision_mhz, sound_mhz):
        offset_hz = (vision_mhz - 473) * 1e6
        self.check_lines(self.take_after_writes(RATE, 0.002), RATE, offset_hz, offset_hz + sound_mhz * 1e6)


class Socket(OneChipTest):
    def send(self, line, status=0):
        return self.tvmod("i2c", "send", "--socket", "bus", *line.split(), status=status)

    def test_send(self):
        self.assertEqual(self.send("w4@0x65 0x80 0x10 0x1D 0x74 r2").stdout, b"0xfc 0xff\n")
        self.check_on_air(471.25, 6)
        self.assertIn("no chip answers a write at 0x64", self.send("w0@0x64", status=1).stderr)
        self.assertIn("refused data byte 5", self.send("w5@0x65 0x80 0 0x1D 0x60 0", status=1).stderr)
        self.assertIn("7-bit 0x65", self.send("w0@0xCA", status=2).stderr)
        self.check_on_air(470, 4.5)
        self.send("power off")
        self.assertFalse(self.take_after_writes(RATE, 0.002).any())

    def test_a_write_shows_within_20_ms(self):
        """Of signal, from all that had been written when the answer came."""
        client = self.connect()
        for _ in range(3):
            for request, is_on in (b"w4@0x65 0x80 0x08 0x1D 0x74", True), (b"w2@0x65 0x80 0x28", False):
                self.assertEqual(self.ask(client, request), "ok")
                self.skip_what_is_written()
                self.assertEqual(self.take(round(0.02 * RATE))[-100:].any(), is_on)

    def test_the_protocol(self):
        client = self.connect()
        for request, reply in [(b"version", "ok tvmod-i2c 1"), (b"", "ok"), (b"R1@0X65 # status\r", "ok 0xfc"),
                               (b"w0@0x65 r1@0x66", "nack 2 0"), (b"@1 r1@0x65", "error live traffic"),
                               (b"r1@0x65\0 junk", "error a request"), (b"x" * 200000, "error a request"),
                               (b"#" * 65535, "ok"), (b"#" * 65536, "error a request"),
                               (b"w2@0x65 0x1D", "error w2 needs"), (b"r1@0x65", "ok 0xfc")]:
            self.assertEqual(self.ask(client, request)[:len(reply)], reply)
        client.sendall(b"w2@0x65 0x1D 0x74\nw2@0x65 0x1E 0x7")
        client.shutdown(socket.SHUT_WR)
        self.assertRegex(client.makefile().read(), "^ok\nerror the last line has no end")
        self.check_on_air(471.25, 5.5)

    def test_the_65th_client_displaces_only_the_idlest(self):
        clients = []
        for _ in range(65):
            clients.append(self.connect())
            self.assertEqual(self.ask(clients[-1], b""), "ok")
        self.assertEqual(clients[0].recv(1), b"")
        self.assertEqual({self.ask(client, b"r1@0x65") for client in clients[1:]}, {"ok 0xfc"})

    def test_slow_dead_and_babbling_clients_stall_nobody(self):
        self.connect().sendall(b"w2@0x65 0x1")
        for _ in range(70):  # More than it keeps.
            self.connect()
        with self.connect() as dead:
            dead.sendall(b"r8192@0x65\n" * 20)
        babble = [b"r8192@0x65\n" * 400, b"w2@0x65 0x90 0x08\nw2@0x65 0x80 0x08\n" * 400,
                  random.Random(65).randbytes(20000), b"x" * 20000]
        babblers = [self.connect() for _ in babble]  # None of them reads its answers.
        polite = self.connect()
        self.assertEqual(self.ask(polite, b"w2@0x65 0x1D 0x74"), "ok")
        self.take_after_writes(RATE, 0)
        for _ in range(10):
            for client, text in zip(babblers, babble):
                client.setblocking(False)
                with contextlib.suppress(BlockingIOError):
                    client.send(text)
            self.assertGreater(np.abs(self.take(round(0.01 * RATE))).min(), 0.1)
            self.assertEqual(self.ask(polite, b"r1@0x65"), "ok 0xfc")

    def test_the_socket_is_the_owners_and_goes_with_the_program(self):
        self.assertEqual(stat.S_IMODE((self.folder / "bus").stat().st_mode), 0o600)
        again = ["tx", "--chip", "MC44353", "--listen", "bus", "-d", "0.001", "-o", "-"]
        self.refused(again, "in use")
        self.tx.send_signal(signal.SIGINT)
        self.assertEqual(self.tx.wait(60), 0)
        self.assertFalse((self.folder / "bus").exists())
        with socket.socket(socket.AF_UNIX) as stale:
            stale.bind(os.fspath(self.folder / "bus"))
        self.tvmod(*again)


class SharedBus(LiveTest):
    def test_a_driver_moves_two_chips_apart(self):
        (self.folder / "two.ini").write_text("[channel a]\nchip = MC44CC373CA\n[channel b]\nchip = MC44CC373CAS\n")
        self.start(*"pattern:black --config two.ini --audio silence --warm --listen bus --center 478M".split())
        scan = self.tvmod(*"i2c exec --socket bus -- i2cdetect -y 1 0x60 0x6f".split()).stdout.decode()
        self.assertIn("-- 65 -- 67 --", scan)
        self.assertEqual(self.ask(self.connect(), b"w2@0x65 0x1D 0x74 w2@0x67 0x1D 0xF4"), "ok")
        self.check_lines(self.take_after_writes(RATE, 0.002), RATE, -6.75e6, -1.25e6, 1.25e6, 6.75e6)


class UnchangedPrograms(OneChipTest):
    def run_driver(self, *command, status=0, bus=1):
        done = self.tvmod("i2c", "exec", "--socket", "bus", "--bus", bus, "--", *command, status=status)
        return done.stdout.decode() + done.stderr

    def test_i2c_tools(self):
        for mode in "-q", "-r":
            rows = self.run_driver("i2cdetect", "-y", mode, "1").splitlines()[1:]
            self.assertEqual([cell for row in rows for cell in row.split()[1:] if cell != "--"], ["65"])
        self.assertRegex(self.run_driver("i2cdetect", "-l", bus=7), r"i2c-7\s.*tvmod")
        self.assertEqual(self.run_driver("i2cget", "-y", "1", "0x65"), "0xfc\n")
        self.run_driver("i2cset", "-y", "1", "0x65", "0x1D", "0x74")
        self.check_on_air(471.25, 5.5)
        self.run_driver("i2cset", "-y", "1", "0x65", "0x80", "0x18", "0x1D", "0x60", "i")
        self.check_on_air(470, 6.5)
        self.assertEqual(self.run_driver(*"i2ctransfer -y 1 w4@0x65 0x1D 0x88 0x80 0 r2".split()), "0xfc 0xff\n")
        self.check_on_air(472.5, 4.5)
        self.assertIn("Write failed", self.run_driver("i2cset", "-y", "1", "0x64", "0", "0", status=1))

    def test_python_smbus(self):
        driver = """if True:
            import errno, os, smbus
            assert os.path.exists("/dev/i2c-42")
            bus = smbus.SMBus(42)
            bus.write_i2c_block_data(0x65, 0x80, [0x48, 0x1D, 0x74])
            print(bus.read_byte(0x65))
            bus.write_byte_data(0x65, 0x80, 0x10)
            print(bus.read_byte_data(0x65, 0))
            try:
                bus.write_quick(0x67)
            except OSError as error:
                print(errno.errorcode[error.errno])"""
        self.assertEqual(self.run_driver(sys.executable, "-c", driver, bus=42).split(), ["253", "252", "ENXIO"])
        self.assertFalse(self.take_after_writes(RATE, 0.24).any())  # It has restarted the oscillator.
        self.check_on_air(471.25, 6)

    def test_a_c_program_that_reads_and_writes(self):
        self.assertEqual(self.run_driver(BUILD / "tests/frontends/plain_driver").splitlines(),
                         ["no address: ENXIO", "8-bit address: EINVAL", "address: done", "five bytes: EREMOTEIO",
                          "read: done", "status: F8 FF", "child: 0, threads failed: 0"])
        self.check_on_air(471.25, 6)

    def test_a_shell_script_that_looks_first(self):
        for shell in "sh", "bash":
            self.run_driver(shell, "-c", "[ -c /dev/i2c-42 -a -w /dev/i2c-42 ] && ls /dev/i2c-42 && exit 7",
                            bus=42, status=7)

    def test_send_to_a_device(self):
        """The shim stands in for the kernel."""
        send = [TVMOD, "i2c", "send", "--device", "/dev/i2c-42"]
        self.assertEqual(self.run_driver(*send, "w4@0x65 0x80 0x10 0x1D 0x74 r1", bus=42), "0xfc\n")
        self.check_on_air(471.25, 6)
        self.assertIn("NACK", self.run_driver(*send, "w0@0x64", bus=42, status=1))
        self.refused(["i2c", "send", "--device", "log", "r1@0x65"], "not an I2C bus")
        self.refused(["i2c", "send", "--device", "absent", "r1@0x65"], "i2c-dev")

    def test_what_encode_prints_tunes_the_chip(self):
        line = self.tvmod(*"i2c encode --chip MC44BC373C -c 21 -m pal-d".split()).stdout.decode()
        self.run_driver("i2ctransfer", "-y", "1", *line.split())
        self.check_on_air(471.25, 6.5)

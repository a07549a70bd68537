"""Captures of a real bus. One recording is written in every format, by sigrok-cli where it can."""
import random
import re
import subprocess

from traffic import TrafficTest

# Messages: the start in microseconds, the wire's bytes with their ACKs, and whether a STOP follows.
SESSION = [(1000, [(0xCA, True), (0x80, True), (0x10, True), (0x1D, True), (0x74, True)], True),
           (2000, [(0xA0, True), (0x2C, True), (0x22, True)], True),  # An EEPROM.
           (3000, [(0xC8, False)], True),
           (4000, [(0xCA, True), (0x5E, True), (0x74, True)], False),
           (5000, [(0xCB, True), (0xFC, False)], True)]
WANTED = {"registers": [0x80, 0x10, 0x5E, 0x74], "reads": [0xFC], "nacks": 1}


def levels(messages, bit_ns=10000):
    """(ns, SCL, SDA) for each change."""
    changes = [(0, 1, 1)]
    for start_us, data, stops in messages:
        steps = [(changes[-1][1], 1), (1, 1), (1, 0), (0, 0)]
        for byte, acknowledged in data:
            for bit in [byte >> 7 - i & 1 for i in range(8)] + [int(not acknowledged)]:
                steps += [(0, bit), (1, bit), (1, bit), (0, bit)]
        steps += [(0, 0), (1, 0), (1, 1)] * stops
        changes += [(start_us * 1000 + i * bit_ns // 4, *step) for i, step in enumerate(steps)]
    return changes + [(changes[-1][0] + bit_ns, 1, 1)]


def vcd(changes, names=("SCL", "SDA"), tick_ns=10):
    return (f"$timescale {tick_ns} ns $end\n$scope module top $end\n$var wire 1 # {names[0]} $end\n"
            f"$var wire 1 $! {names[1]} $end\n$upscope $end\n$enddefinitions $end\n" +
            "".join(f"#{ns // tick_ns} {scl}# {sda}$!\n" for ns, scl, sda in sorted(changes)))


def saleae_1(show=lambda byte: f"0x{byte:02X}", packet=str, wide=False, shift_us=0):
    rows = ["Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK"]
    for number, (us, ((address, _), *data), _) in enumerate(SESSION):
        rows += [f"{(us + shift_us + 90 * i) / 1e6:.6f},{packet(number)},{show(address >> (not wide))},"
                 f"{'' if byte is None else show(byte)},{'Read' if address & 1 else 'Write'},{'ACK' if ack else 'NAK'}"
                 for i, (byte, ack) in enumerate(data or [(None, False)])]
    return "\n".join(rows) + "\n"


def saleae_2(time=lambda us: us / 1e6):
    rows = ['name,type,start_time,duration,"ack","address","read","data"']
    for us, ((address, ack), *data), stops in SESSION:
        rows += [f'"I2C","start",{time(us)},1e-07,,,,', f'"Serial","data",{time(us)},1e-05,,,,0x00',
                 f'"I2C","address",{time(us + 10)},9e-05,{str(ack).lower()},{address >> 1:#x},'
                 f'{str(address % 2 == 1).lower()},']
        rows += [f'"I2C","data",{time(us + 100 + 90 * i)},9e-05,{str(ack).lower()},,,{byte:#x}'
                 for i, (byte, ack) in enumerate(data)]
        rows += [f'"I2C","stop",{time(us + 600)},1e-07,,,,'] * stops
    return "\n".join(rows) + "\n"


class Captures(TrafficTest):
    def check(self, text, *options, **wanted):
        got = text if isinstance(text, dict) else self.decode(text, *options)
        self.assertEqual({key: got[key] for key in WANTED}, WANTED | wanted)
        return "\n".join(got["warnings"])

    def times_us(self, text, *options):
        return [round(float(s) * 1e6) for s in re.findall(r"^line \d+, (\S+) s", self.explain(text, *options), re.M)]

    def sigrok(self, dump, *options, decoder=""):
        (self.folder / "bus.vcd").write_text(dump)
        return subprocess.run(["sigrok-cli", "-I", "vcd", "-i", "bus.vcd", "-P", "i2c:scl=SCL:sda=SDA" + decoder,
                               *options], cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def test_vcd(self):
        dump = vcd(levels(SESSION))
        self.check(self.check_resaved(dump, lambda text: text.replace(" 1$!", " z$!"),
                                      lambda text: re.sub(r" (\d)# ", r" b\1 # ", text)))
        self.assertEqual([round(us, -1) for us in self.times_us(dump)], [1090, 2090, 3090, 4090])
        self.assertIn("1000 kHz", self.check(vcd(levels(SESSION, 1000))))
        self.bad_traffic(dump + "#5 0#\n", f"line {len(dump.splitlines()) + 1}", "'#5'")
        self.bad_traffic(dump[:70], "cut short")

    def test_vcd_signals_without_telling_names(self):
        swapped = [(ns, sda, scl) for ns, scl, sda in levels(SESSION)]
        for changes in levels(SESSION), swapped:
            self.assertIn("--scl", self.check(vcd(changes, ("D0", "D1"))))
        three = "$var wire 1 % D2 $end\n" + vcd(swapped, ("D0", "D1"))
        self.bad_traffic(three, "D2, D0, D1", "--scl")
        self.check(three, "--scl", "d1", "--sda", "D0")

    def test_spikes_up_to_50_ns_are_ignored(self):
        clean = levels(SESSION)
        for wire in (1, 0), (0, 1):
            for width_ns, ignored in (50, True), (60, False):
                spikes = [spike for ns, scl, sda in clean for spike in
                          [(ns + 1000, scl ^ wire[0], sda ^ wire[1]), (ns + 1000 + width_ns, scl, sda)]]
                got = self.decode(vcd(clean + spikes))
                self.assertEqual(got["registers"] == WANTED["registers"], ignored)

    def test_data_may_change_with_the_falling_clock(self):
        clean = levels(SESSION)
        self.check(vcd([(ns, scl, after[2] if not scl and not after[1] else sda)
                        for (ns, scl, sda), after in zip(clean, clean[1:] + clean[-1:])]))

    def test_vcd_agrees_with_sigroks_decoder_on_random_traffic(self):
        seeded = random.Random(373)
        messages = [(200 * i + 10, [(byte, seeded.random() < 0.9) for byte in
                                    [seeded.choice([0xCA, 0xCA, 0xCB, seeded.randrange(256)]),
                                     *seeded.randbytes(seeded.randrange(7))]], seeded.random() < 0.7 or i == 149)
                    for i in range(150)]
        dump = vcd(levels(messages, 2000), tick_ns=100)
        theirs = self.sigrok(dump, "--protocol-decoder-samplenum")
        ours, theirs = (re.sub(r"(?m)^line \d+", "", self.explain(text, "--capture-rate", "10M"))
                        for text in (dump, theirs))
        self.assertEqual(len(re.findall(r"(write|read) 0x", ours)), 150)
        self.assertEqual(ours, theirs)

    def test_sigrok(self):
        dump = vcd(levels(SESSION, 8000), tick_ns=1000)
        printed = self.sigrok(dump)
        self.check(self.check_resaved(printed))
        self.assertIn("8-bit", self.check(self.sigrok(dump, decoder=":address_format=unshifted")))
        self.check(self.sigrok(dump, "-A", "i2c=address-read:address-write:data-read:data-write"), nacks=2)
        numbered = self.sigrok(dump, "--protocol-decoder-samplenum")
        self.assertIn("--capture-rate", self.check(numbered))
        self.assertEqual(self.times_us("META samplerate: 1000000\n" + numbered), self.times_us(dump))
        self.bad_traffic("i2c-1: Start\ni2c-1: Address write: 6G\n", "line 2", "6G")

    def test_saleae_analyser_export(self):
        self.check(self.check_resaved(saleae_1(), lambda text: text.replace(",", ";").replace(".", ","),
                                      lambda text: text.replace(",", "\t"), lambda text: text + ",,,,,\n"))
        character = lambda byte: "COMMA" if byte == 44 else chr(byte) if 32 < byte < 127 else f"'{byte}'"
        for show in str, character, lambda byte: f"{character(byte)} ({byte:#x})", lambda byte: f"0b {byte:09_b}".replace("_", " "):
            self.check(saleae_1(show))
        self.assertIn("8-bit", self.check(saleae_1(wide=True)))
        self.assertIn("skipped", self.check("My capture\n\n" + saleae_1()))
        self.assertEqual(self.times_us(saleae_1()), [1000, 2000, 3000, 4000, 5000])
        self.assertEqual(self.times_us(saleae_1(shift_us=-2500)), [0, 1000, 2000, 3000, 4000])
        self.bad_traffic(saleae_1().replace("0x1D", "0x1DD"), "line 4", "'0x1DD'", "Data")
        self.bad_traffic(saleae_1().replace("0.001090", "#DIV/0!"), "line 3", "#DIV/0!")

    def test_saleae_without_packet_numbers(self):
        for packet in "", "0":
            header, *rows = saleae_1(packet=lambda _: packet).splitlines()
            later = [row.replace("0.001", "0.011").replace("0x1D", "0x1F") for row in rows[:4]]
            got = self.decode("\n".join([header] + rows[:4] + later))
            self.assertEqual((got["picture_hz"], got["transactions"], got["nacks"]), (503.25e6, 2, 0))

    def test_saleae_data_table(self):
        reordered = lambda text: "\n".join(",".join(row.split(",")[::-1]) for row in text.splitlines())
        self.check(self.check_resaved(saleae_2(), reordered))
        dated = saleae_2(lambda us: f"2024-02-29T23:59:{59 + us / 1e6:.9f}+01:00")
        self.assertEqual(self.times_us(saleae_2()), [1100, 2100, 3100, 4100])
        self.assertEqual(self.times_us(dated), [100, 1100, 2100, 3100])
        self.bad_traffic(saleae_2().replace('"stop"', '"stp"'), "line 9", "'stp'")

    def test_saleae_decoded_protocols(self):
        def export(show, shift=1):
            rows = ["Time [s], Analyzer Name, Decoded Protocol Result", "0.0001,Async Serial,x"]
            for us, data, _ in SESSION:
                for i, (byte, ack) in enumerate(data):
                    what = show(byte) if i else f"Setup {'Read' if byte & 1 else 'Write'} to [{show(byte >> shift)}]"
                    rows.append(f"{(us + 90 * i) / 1e6:.9f},I2C,{what} + {'ACK' if ack else 'NAK'}")
            return "\n".join(rows) + "\n"

        self.check(export(hex))
        self.check(export(lambda byte: f"'{byte}' ({byte:#x})"))
        self.assertIn("8-bit", self.check(export(lambda byte: chr(byte) if 64 < byte < 127 else f"'{byte}'", 0)))
        self.assertEqual(self.times_us(export(hex)), [1000, 2000, 3000, 4000, 5000])
        self.bad_traffic(export(hex).replace("0x80 + ACK", "0x80"), "line 4", "'0x80'")

    def test_saleae_levels(self):
        def export(header, row):
            return header + "".join(row.format(ns / 1e9, sda, scl) for ns, scl, sda in levels(SESSION))

        self.check(export("Time [s],SDA,SCL\n", "{:.9f},{},{}\n"))
        self.check(export("Time [s],SDA,SCL,Supply,Remarks\n", "{:.9f},{}.0,{}.0,4.98,checked\n"))
        self.bad_traffic(export("Time [s],SDA,SCL\n", "{:.9f},{}.3,{}\n"), "line 2", "'1.3'", "digital")

    def test_an_export_that_failed_is_pointed_out(self):
        for text in "", "Time [s],SDA,SCL\n":
            self.assertEqual(self.decode(text)["warnings"], ["standard input holds no I2C transaction"])

    def test_bus_pirate(self):
        typed = "[0xCA 0b10000000 0h10 29,0x74]\n%:2 &:500 {0xC8}\n[0xCA 0x5E\n0x74 [0xCB r]\n"
        self.check(self.check_resaved(typed))
        self.assertEqual(self.times_us(typed), [0, 2500, 2500])
        self.check("".join("[" + "".join(f"0x{byte:02X}{'-+'[ack]}" for byte, ack in data) + "]\n" * stops
                           for _, data, stops in SESSION))
        self.bad_traffic(typed + "[0xCA 0x1FF]", "line 5", "0x1FF")

    def test_a_bus_pirates_log_is_not_played_twice(self):
        log = "Bus Pirate v3b\nHiZ>m\n1. HiZ\n4. I2C\n(1)>4\nReady\nI2C>W\nPower supplies ON\n"
        for _, data, stops in SESSION:
            log += "I2C>[" + " ".join(hex(byte) for byte, _ in data) + "]" * stops + "\nI2C START BIT\n"
            log += "".join(f"{'READ' if i and data[0][0] & 1 else 'WRITE'}: 0x{byte:02X} {'ACK' if ack else 'NACK'}\n"
                           for i, (byte, ack) in enumerate(data)) + "I2C STOP BIT\n" * stops
        self.check(log + "I2C>")
        self.check(log.replace(" BIT", "").replace("WRITE", "TX").replace("READ", "RX"))

    def test_a_real_chip_that_differs_from_the_model_is_pointed_out(self):
        warnings = self.decode("[0xCA+0x80+0x08-]\n[0xCB+0xFD-]")["warnings"]
        self.assertIn("0x08 got NACK, but the model gives ACK", warnings[0])
        self.assertIn("was 0xFD, but the model gives 0xFC", warnings[1])

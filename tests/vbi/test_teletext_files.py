""".tti files as editors and people save them."""
import unicodedata

from vbi.interval import HAMMING, ServiceTest, address, pages_in


class FileTest(ServiceTest):
    def packets(self, content, *words, seconds=0.12):
        return self.service_bytes("teletext", self.write("a.tti", content), *words, seconds=seconds)

    def rows(self, *rows, head="", level="1.5"):
        text = "PN,10000\n" + head + "".join(f"OL,{i + 1},{row}\n" for i, row in enumerate(rows))
        shown = pages_in(self.packets(text), level)[0]["rows"]
        return [row.rstrip() for row in shown[1:1 + len(rows)]]


class Format(FileTest):
    def test_every_way_of_saving_a_page_gives_the_same_packets(self):
        clean = "DE,Notes\nPN,10000\nSC,0000\nPS,8000\nOL,1,\x1bAred, \x1bM Grüße £5\n"
        want = self.packets(clean, seconds=0.04)
        self.assertEqual(pages_in(want)[0]["styles"][1][1:9], "11111" + "1dd")
        high = clean.replace("\x1bA", "\x81").replace("\x1bM", "\x8d")
        for name, content in {
                "CRLF and a mark": clean.replace("\n", "\r\n").encode("utf-8-sig"),
                "CR": clean.replace("\n", "\r"),
                "UTF-16": clean.encode("utf-16"),
                "Windows": clean.encode("cp1252") + b"\x1a",
                "accents apart": unicodedata.normalize("NFD", clean),
                "high attributes": high.encode("latin-1"),
                "those as UTF-8": high,
                "those among UTF-8": clean.encode().replace(b"\x1bA", b"\x81"),
                "raw attributes": clean.replace("\x1bA", "\x01").replace("\x1bM", "\x10"),
                "typed loosely": "\n# mine\n ps, 8000 \npn,100\n\nol, 01," + clean.split("OL,1,")[1][:-1],
                "empty values": clean.replace("SC,0000", "SC,\nCT,\nRE,\nDS,"),
                "long subpage number": clean.replace("PN,10000", "PN,100123"),
                "from edit.tf": "PS,8000\nPN,1007F\nSC,3F7F\nRE,0\nOL,0,header\n" + clean.split("8000\n")[1],
        }.items():
            self.assertEqual(self.packets(content, seconds=0.04), want, name)

    def test_minited_mosaics_are_not_taken_for_accents(self):
        row = b"\x91\xe9\xbf\xbf\xff\x87\xe9"  # Its second to fourth bytes are valid UTF-8.
        want = self.packets("PN,10000\nOL,1,\x1bQi??\x7f\x1bGé")
        for saved in row, row.decode("latin-1").encode():
            self.assertEqual(self.packets(b"PN,10000\nOL,1," + saved), want)

    def test_links_show_row_24_and_carry_the_page_check(self):
        packets = self.packets("PN,20000\nOL,1,Hello\nOL,24,\x1bANews\x1bBb\x1bCc\nFL,101,2A0,899,0,8FF,100\n")
        found = pages_in(packets)[0]
        self.assertEqual([found["links"][i] for i in (0, 1, 2, 5)], ["101", "2A0", "899", "100"])
        self.assertEqual(found["rows"][24].strip(), "News b c")
        rows = {address(packet)[1]: packet[2:] for packet in packets[1:5]}
        stages = [0] * 16
        for byte in rows[0][8:32] + b"".join(rows.get(row, b" " * 40) for row in range(1, 26)):
            for bit in range(7, -1, -1):
                fed = byte >> bit ^ stages[6] ^ stages[8] ^ stages[11] ^ stages[15]
                stages = [fed & 1] + stages[:15]
        self.assertEqual(int.from_bytes(rows[27][38:], "big"),
                         sum(bit << i for i, bit in enumerate(stages)))

    def test_status_bits_reach_the_header(self):
        for status, control in {0x8001: 5, 0x8002: 6, 0x8004: 7, 0x8020: 10, 0x8080: 12,
                                0xC000: 4}.items():
            headers = [packet for packet in self.packets(f"PN,10000\nPS,{status:X}\nOL,1,x\n")
                       if address(packet) == (1, 0) and packet[2] == HAMMING[0]]
            nibbles = [HAMMING.index(byte) for byte in headers[1][2:10]]
            bits = nibbles[3] >> 3 | nibbles[5] >> 2 << 1 | nibbles[6] << 3 | nibbles[7] << 7
            self.assertEqual(bits, 1 << control - 4)

    def test_settings_may_stand_before_or_after_their_pn_line(self):
        for order in "PS,{1}\nPN,{0}\nOL,1,[\n", "PN,{0}\nPS,{1}\nOL,1,[\n", "PN,{0}\nOL,1,[\nPS,{1}\n":
            found = pages_in(self.packets(order.format(10000, 8200) + order.format(20000, 8000)))
            self.assertEqual({page["page"]: page["rows"][1][0] for page in found},
                             {"100": "Ä", "200": "←"})

    def test_enhancement_rows_pass_through(self):
        triplets = [41 | 4 << 6, 1 | 0x12 << 6 | ord("e") << 11]  # Row 1; an acute e in column 1.
        written = "".join(chr(0x40 | value >> shift & 0x3F) for value in triplets for shift in (0, 6, 12))
        self.assertEqual(self.rows("xex", head=f"OL,26,@{written}\n"), ["xéx"])

    def test_data_pages_have_their_own_coding(self):
        row = self.packets("PN,1FE00\nPF,6,3\nOL,1," + "@ABCDEFGHIJKLMNO" * 2 + "@" * 8 + "\n")[2]
        self.assertEqual(row[2:34], HAMMING * 2)

    def test_a_long_row_is_cut_with_a_warning(self):
        self.assertEqual(self.rows("x" * 40 + "  "), ["x" * 40])
        self.assertNotIn("warning", self.said)
        self.assertEqual(self.rows("short", "x" * 41)[1], "x" * 40)
        self.assertIn("a.tti, line 3", self.said)

    def test_a_broken_file_is_named_with_its_line(self):
        for content, *phrases in (
                ("PN,90000\n", "line 1", "100 to 8FF"),
                ("PN,10000\nOL,1,a\nOL,30,b\n", "line 3", "row"),
                ("PN,10000\r\n\r\nOL,one,b\r\n", "line 3"),
                ("PN,10000\nOL,26,text\n", "line 2", "enhancement"),
                ("DE,x\nOL,1,early\n", "line 2", "PN"),
                ("PN,10000\nPS,80G0\n", "line 2", "80G0"),
                ("PN,10000\nCT,soon\n", "line 2", "CT,8,T"),
                ("PN,10000\nFL,101,red\n", "line 2"),
                ("PN,10000\nOL,1,a row that was\nbroken in two\n", "line 3"),
                (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "line 1"),
                ("", "no page")):
            self.assert_unreadable("teletext", self.write("a.tti", content), *phrases)
        self.refused(["tx", "--teletext", "a.tti", "-o", "out.cs8"], "a.tti")
        self.refused(["tx", "--teletext", "missing.tti", "-o", "out.cs8"], "missing.tti")

    def test_a_folder_skips_what_is_broken_withheld_or_not_a_page(self):
        for name, content in {"good.tti": "PN,10000\nOL,1,a\n", "bad.tti": "PN,20000\nOL,1,b\nPN,2\n",
                              "draft.tti": "PN,30000\nPS,0000\nOL,1,c\n", "._good.tti": b"\0\5",
                              "README.md": "Pages"}.items():
            self.write("pages/" + name, content)
        found = pages_in(self.composite("pal-g", "--teletext", "pages/").packets())
        self.assertEqual({page["page"] for page in found}, {"100"})
        self.assertEqual(self.said.count("warning"), 2)
        self.assertIn("pages/bad.tti, line 3", self.said)
        self.assertIn("page 300", self.said)
        self.write("empty/notes.txt", "")
        self.refused(["tx", "--teletext", "empty", "-o", "out.cs8"], "no .tti file")

    def test_a_folder_with_too_many_subpages_is_cut_with_one_warning(self):
        for name, count in ("a", 49999), ("b", 2), ("c", 2):
            self.write(f"pages/{name}.tti", "PN,10000\n" * count)
        self.service_bytes("teletext", "pages", seconds=0.04)
        self.assertRegex(self.said, r"^warning: pages/b.tti.*50000 subpages.*all that follow it\n$")

    def test_one_page_in_two_files_becomes_two_subpages(self):
        for name in "a", "b":
            self.write(f"pages/{name}.tti", f"PN,10000\nSC,0000\nOL,1,{name}\n")
        found = pages_in(self.service_bytes("teletext", "pages", seconds=1.2))
        self.assertEqual({(page["subcode"], page["rows"][1].strip()) for page in found},
                         {(1, "a"), (2, "b")})


class Characters(FileTest):
    def test_the_page_takes_the_national_set_that_even_level_1_shows(self):
        for text in ("Größe Äpfel Übel §3", "Élan på Åland, öar", "où êtes-vous, garçon? Noël",
                     "così è più, però £3", "¿Qué pasó, señor? ¡Sí!", "příliš žluťoučký", "£5 ½ ÷ →"):
            self.assertEqual(self.rows(text, level="1"), [text])

    def test_level_1_5_shows_every_other_latin_letter_over_its_plain_one(self):
        rows = ["Zażółć gęślą jaźń Łódź", "Ærø œuvre Þór ð ÿ ő ű ğ İ ş",
                "“é” ‘à’ « ñ » © ° ± ¥ µ ß", "über a@b.de $"]
        self.assertEqual(self.rows(*rows), rows)
        self.assertEqual(self.rows(rows[0], level="1"), ["Zazólc gesla jazn Lódz"])
        self.assertNotIn("warning", self.said)

    def test_the_files_own_set_and_codes_are_kept(self):
        self.assertEqual(self.rows("{ ä é", head="PS,8200\n"), ["ä ä é"])
        self.assertEqual(self.rows("@ ł é", head="RE,1\n"), ["ą ł é"])
        self.assertEqual(self.rows("#5 äöüß"), ["£5 äöüß"])
        plain, accented = (self.rows("\x1bW#{|}~", text)[0] for text in ("a", "äöüß"))
        self.assertEqual(plain, accented, "mosaics are not letters")

    def test_each_regions_letters_agree_with_libzvbi(self):
        for head, text in (("RE,1\n", "ńąŚŁćóężśłź"), ("RE,2\nPS,8180\n", "ğİŞÖÇÜĞışöçü"),
                           ("RE,3\nPS,8280\n", "ËČĆŽŠëčćžš"), ("RE,3\nPS,8380\n", "ŢÂŞıţâşî"),
                           ("RE,4\nPS,8100\n", "õŠÄÖŽÜÕšäöžü"), ("RE,4\nPS,8300\n", "ŠėŽčūšąųžį")):
            self.assertEqual(self.rows(text, head=head), [text])
            packets = self.packets(f"PN,10000\n{head}OL,1,{text}\n")
            self.assertNotIn(26, [address(packet)[1] for packet in packets])

    def test_other_scripts_get_their_region(self):
        for text in ("Съешь этих булок, мы ждем 12", "Їжак і ганок є", "Ђорђе љуби њу",
                     "Καλημέρα κόσμε"):
            self.assertEqual(self.rows(text), [text])

    def test_a_code_page_is_guessed_aloud_or_taken_as_told(self):
        content = "PN,10000\nOL,1,Łódź\n".encode("cp1250").replace(b"\x9f", b"z")
        self.assertEqual(pages_in(self.packets(content))[0]["rows"][1].strip(), "£ódz")
        self.assertIn("a.tti, line 2: this is not UTF-8", self.said)
        told = self.composite("pal-g", "--teletext", "a.tti", "--code-page", "cp1250", seconds=0.04)
        self.assertEqual(pages_in(told.packets())[0]["rows"][1].strip(), "Łódz")
        self.assertNotIn("warning", self.said)

    def test_what_cannot_be_shown_is_reported(self):
        self.assertEqual(self.rows("fine", "a 日 b")[1], "a ? b")
        self.assertIn("a.tti, line 3: this page cannot show character U+65E5", self.said)

    def test_more_accents_than_overlays_fall_back_to_plain_letters(self):
        rows = self.rows(*["ā" * 40] * 6)
        self.assertEqual((rows[0], rows[5]), ("ā" * 40, "a" * 40))

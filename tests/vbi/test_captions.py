"""Line-21 captions from SRT, SCC and the source, as libzvbi and FFmpeg read them."""
import re
import unicodedata

from input import test_captions as media
from vbi.interval import ServiceTest, decoded, is_odd

IDLE, SHOW, ERASE = b"\x80\x80", b"\x94\x2f", b"\x94\x2c"


def srt(*cues):
    def stamp(seconds):
        return f"00:00:{seconds:06.3f}".replace(".", ",")
    return "".join(f"{i + 1}\n{stamp(start)} --> {stamp(end)}\n{text}\n\n"
                   for i, (start, end, text) in enumerate(cues))


class CaptionTest(ServiceTest):
    def pairs(self, content, *words, name="a.srt", seconds=1):
        return self.service_bytes("captions", self.write(name, content), *words, seconds=seconds)

    def screens(self, pairs):
        """libzvbi's display each time that it changes: the frame, and the text by row from 1."""
        changes = [(0, {})]
        for event in decoded("captions", data=b"".join(pairs)):
            rows = {i + 1: row.strip() for i, row in enumerate(event["rows"]) if row.strip()}
            if rows != changes[-1][1]:
                changes.append((event["at"], rows))
        return changes[1:]

    def ffmpeg_text(self, pairs):
        """FFmpeg knows the extended characters, which libzvbi's decoder skips."""
        self.write("back.scc", "Scenarist_SCC V1.0\n\n" + "".join(
            f"00:00:{i // 30:02}:{i % 30:02}\t{pair.hex()}\n\n" for i, pair in enumerate(pairs)))
        text = self.ffmpeg("-i", "back.scc", "-f", "srt", "-").decode()
        return [" ".join(re.sub(r"<[^>]*>|\{\\an\d\}|\\h", "", cue.split("\n", 2)[2]).split())
                for cue in text.replace("\r", "").strip().split("\n\n")]


class OnAir(CaptionTest):
    def test_both_slicers_recover_hello_with_odd_parity_after_rf(self):
        self.write("a.srt", srt((0.5, 0.7, "HELLO")))
        for system, rate in ("ntsc-m", 16e6), ("pal-m", 13.5e6):
            interval = self.received(system, "--captions", "a.srt", "--vitc", "--vits",
                                     source="pattern:white", seconds=0.81, rate=rate)
            pairs = interval.pairs()
            self.assertEqual(len(pairs), 24)
            self.assertTrue(is_odd(b"".join(pairs)))
            self.assertEqual(self.screens(pairs), [(15, {15: "HELLO"}), (21, {})])
            self.assertEqual(interval.pairs(284), [IDLE] * 24)
            self.assertEqual(interval.filtered("readeia608", [21], "lavfi.readeia608.0.cc"),
                             ["0x" + pair.hex().upper() for pair in pairs])

    def test_the_sources_own_pass_through_on_both_fields(self):
        fields = [0x9420, 0x9420, 0xC8E9, 0x942F, 0x942F, 0x8080], [0x0183, 0x5457] + [0x8080] * 4
        clip = media.Captions.captioned(self, "a.m2v", 30000 / 1001, fields)
        interval = self.received("ntsc-m", "--captions", "source", source=clip, seconds=0.3)
        for line, sent in zip((21, 284), fields):
            self.assertEqual([pair.hex() for pair in interval.pairs(line) if pair != IDLE],
                             [f"{pair:04x}" for pair in sent if pair != 0x8080])

    def test_a_loop_starts_the_file_again(self):
        self.ffmpeg("-f", "lavfi", "-i", "color=s=64x48:r=30000/1001", "-frames:v", 20, "-c:v",
                    "rawvideo", "clip.nut")
        self.write("a.srt", srt((0.5, 9, "Hi")))
        interval = self.composite("ntsc-m", "--loop", "--captions", "a.srt", source="clip.nut",
                                  seconds=1.3)
        self.assertEqual(self.screens(interval.pairs()), [(15, {15: "Hi"}), (20, {}), (35, {15: "Hi"})])


class Srt(CaptionTest):
    def test_subtitles_come_and_go_on_their_frames(self):
        text = srt((1, 1.4, "One\nand two"), (1.7, 2.3, "{\\an8}Up here"), (2.3, 2.5, "Last"))
        pairs = self.pairs(text, seconds=2.7)
        self.assertEqual(self.screens(pairs), [
            (30, {14: "One", 15: "and two"}), (42, {}), (51, {1: "Up here"}), (69, {15: "Last"}),
            (75, {})])

    def test_one_that_cannot_be_loaded_in_time_is_late_but_whole(self):
        text = srt((0, 0.3, "At once"), (0.3, 0.4, "And again"))
        screens = self.screens(self.pairs(text, seconds=1.2))
        self.assertEqual([rows for _, rows in screens if rows], [{15: "At once"}, {15: "And again"}])
        self.assertEqual(screens[-1][1], {})

    def test_long_text_is_wrapped_and_split_with_nothing_lost(self):
        words = "The quick brown fox jumps over the lazy dog,\nand then it does so again. " * 2 + "x" * 35
        pairs = self.pairs(srt((2.5, 4.5, words)), seconds=4.8)
        screens = [rows for _, rows in self.screens(pairs) if rows]
        self.assertEqual([len(rows) for rows in screens], [3, 4])
        self.assertEqual("".join("".join(row.split()) for rows in screens for row in rows.values()),
                         "".join(words.split()))

    def test_speakers_keep_their_lines_and_cues_that_start_together_share_the_screen(self):
        text = srt((1.5, 2, "- Well, that is a line of some length.\n- Yes."), (1.5, 2, "[door]"))
        self.assertEqual(self.screens(self.pairs(text, seconds=1.8))[0][1], 
                         {13: "- Well, that is a line of some", 14: "length.", 15: "- Yes. [door]"})

    def test_tags_are_styles_not_text(self):
        text = '<I>So</I> <b>a</b> <font color="red">x < y &amp; <i>z</i></font> <hm>'
        pairs = self.pairs(srt((1.5, 2, text)), seconds=1.6)
        shown = decoded("captions", data=b"".join(pairs))[-1]
        self.assertEqual(shown["rows"][14].strip(), "So a x < y & z <hm>")
        self.assertEqual("".join(letter for letter, style in zip(shown["rows"][14], shown["styles"][14])
                                 if style == "i").split(), ["So", "z"])

    def test_every_accent_that_captions_have_arrives(self):
        texts = ["áéíóúçñÑ÷ ®°½¿™¢£♪♪àèâêîôû", "ÁÉÓÚÜü¡*©“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»",
                 "ÃãÍÌìÒòÕõ^_|~ÄäÖöß¥¤ÅåØø"]
        cues = [(3.3 * i + 1.8, 3.3 * i + 2, text) for i, text in enumerate(texts)]
        pairs = self.pairs(srt(*cues), seconds=9)
        self.assertEqual(self.ffmpeg_text(pairs), texts)

    def test_other_characters_get_the_nearest_and_the_rest_a_warning(self):
        pairs = self.pairs(srt((1, 1.2, "Łódź – œuf… it’s 日")), seconds=1.3)
        self.assertEqual(self.screens(pairs)[0][1], {15: "Lódz - oeuf... it's ?"})
        self.assertIn("a.srt, line 3: captions have no character U+65E5", self.said)

    def test_every_way_of_saving_gives_the_same_bytes(self):
        clean = "1\n00:00:00,500 --> 00:00:00,600\nÉté\n\n2\n00:00:01,500 --> 00:00:02,200\n42\nok\n"
        want = self.pairs(clean, seconds=2)
        self.assertEqual(self.screens(want)[-1], (45, {14: "42", 15: "ok"}))
        first, second = clean.split("\n\n")
        for name, content in {
                "CRLF and a mark": clean.replace("\n", "\r\n").encode("utf-8-sig"),
                "UTF-16": clean.encode("utf-16-be"),
                "Windows": clean.encode("cp1252"),
                "accents apart": unicodedata.normalize("NFD", clean),
                "double spaced": "\n" + clean.replace("\n", " \r\r\n"),
                "no blank lines": clean.replace("\n\n", "\n")[:-1],
                "no numbers": re.sub(r"(?m)^[12]\n", "", clean),
                "loose times": clean.replace("00:00:00,500 --> ", "0:0:0.5-->"),
                "a position": clean.replace(",200", ",200 X1:40 X2:60"),
                "one that lasts no time": "0\n00:00:00,000 --> 00:00:00,000\nHidden\n\n" + clean,
                "out of order": f"{second}\n{first}\n\n3\n00:00:00,700 --> 00:00:00,800\n\n",
        }.items():
            self.assertEqual(self.pairs(content, name="a.txt", seconds=2), want, name)

    def test_a_broken_file_is_named_with_its_line(self):
        good = srt((1, 2, "Fine"))
        for content, *phrases in (
                (good + "2\n00:00:03,000 -> 00:00:04,000\nx\n", "line 6", "-->"),
                (good + "00:00:03,000 - 00:00:04,000\nx\n", "line 5"),
                (good + "2\n00:00:63,000 --> 00:01:04,000\nx\n", "line 6"),
                (good + "2\nno times\n", "line 6"),
                (good + "2\n", "line 5", "ends after"),
                (srt((2, 1, "Backwards")), "line 2", "before it starts"),
                (srt((1, 2, "long " * 500)), "line 3", "2000"),
                (srt((1, 2, "<b>" * 1400 + "a")), "line 3", "2000"),
                ("WEBVTT\n\n00:01.000 --> 00:02.000\nx\n", "line 1", "neither SRT"),
                ("\n\n", "no captions")):
            self.assert_unreadable("captions", self.write("a.srt", content), *phrases)


class Scc(CaptionTest):
    TEXT = ("Scenarist_SCC V1.0\n\n{0}:00:00{1}02\t9420 9420 c8e9\n\n"
            "{0}:00:00{1}03\t942f\n\n{0}:00:00{1}08\t942c\n")
    WANT = [IDLE, IDLE, b"\x94\x20", b"\x94\x20", b"\xc8\xe9", SHOW, IDLE, IDLE, ERASE]

    def test_pairs_go_out_from_their_frame_on_however_the_file_was_saved(self):
        clean = self.TEXT.format("00", ":")
        for content in (clean, self.TEXT.format("00", ";"), clean.replace("\n", "\r\n").encode("utf-16"),
                        clean.upper().replace("\t", "  ").replace("\n\n", " \n"), clean.split("\n", 2)[2],
                        clean.replace("c8e9", "4869")):
            self.assertEqual(self.pairs(content, name="a.txt", seconds=0.31), self.WANT)

    def test_a_file_that_starts_at_an_hour_starts_with_the_picture(self):
        self.assertEqual(self.pairs(self.TEXT.format("01", ";"), name="a.scc", seconds=0.31), self.WANT)
        self.assertIn("01:00:00:00", self.said)
        self.assertEqual(self.pairs(self.TEXT.format("01", ";"), "--timecode", "00:00:00:00", name="a.scc",
                                    seconds=0.31), [IDLE] * 9)

    def test_drop_frame_and_plain_time_codes_count_differently(self):
        for mark, frame in (";", 2), (":", 4):
            pairs = self.pairs(f"00:01:00{mark}02 942c", "--timecode", "00:00:59:28", name="a.scc",
                               seconds=0.2)
            self.assertEqual(pairs.index(ERASE), frame)

    def test_a_broken_file_is_named_with_its_line(self):
        for line, phrase in (("00:00:01:00\t9420 94g0", "94g0"), ("00:00:01:00\t9420 942", "942"),
                             ("00:00:01:30\t9420", "00:00:01:30"), ("9420 9420", "time code")):
            self.write("a.scc", f"Scenarist_SCC V1.0\n\n{line}\n")
            self.assert_unreadable("captions", "a.scc", "line 3", phrase)
        self.refused(["tx", "-m", "ntsc-m", "--captions", "a.scc", "-o", "out.cs8"], "a.scc, line 3")

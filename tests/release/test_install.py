"""What cmake --install and cpack deliver, used from outside the build."""
import os
import re
import shlex
import subprocess

from support.program import BUILD, ProgramTest


class Install(ProgramTest):
    def run_ok(self, *words, **env):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, env=os.environ | env,
                              capture_output=True)
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stderr.decode()}")
        self.said = done.stderr.decode()
        return done.stdout

    def install(self):
        """Moved afterwards, so that nothing can have kept the prefix."""
        self.run_ok("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "prefix")
        self.library = next(self.prefix.glob("lib*/**/libtvmod.so"))
        return self.prefix

    def check_program(self, program):
        self.run_ok(program, "tx", "-c", 36, "-d", 0.2, "-o", "card.sigmf-data")
        self.run_ok(program, "rx", "card.sigmf-data", "--png", "card.png")
        self.assertIn("PAL colour", self.said)
        with subprocess.Popen([program, "tx", "-q", "--chip", "MC44BC373C", "--listen", "bus",
                               "--realtime", "-d", "60", "-o", os.devnull], cwd=self.folder) as chip:
            try:
                preload = self.run_ok(program, "i2c", "exec", "--socket", "bus", "--",
                                      "printenv", "LD_PRELOAD")
            finally:
                chip.terminate()
        self.assertIn(str(program.parents[1]), preload.decode())

    def test_program_runs_under_any_prefix(self):
        self.check_program(self.install() / "bin/tvmod")

    def test_library_exports_its_headers_and_no_more(self):
        headers = "".join(path.read_text() for path in self.install().glob("include/tvmod/*.h"))
        declared = set(re.findall(r"^TVMOD_API [^(;]*?(\w+)\(", headers, re.M))
        listing = self.run_ok("nm", "-D", "--defined-only", self.library).decode()
        self.assertEqual({line.split()[-1] for line in listing.splitlines()} - {"TVMOD_1"},
                         {f"{name}@@TVMOD_1" for name in declared})
        self.assertIn(b"[libtvmod.so.1]", self.run_ok("readelf", "-d", self.library))

    def test_each_header_stands_alone_in_c_and_cpp(self):
        headers = list(self.install().glob("include/tvmod/*.h"))
        for language in ("-xc", "-std=c11"), ("-xc++", "-std=c++11"):
            self.run_ok("gcc", *language, "-Wall", "-Wextra", "-Wpedantic", "-fsyntax-only",
                        "-I", self.prefix / "include", *headers)
            self.assertEqual(re.findall(r"warning: (?!#pragma once).*", self.said), [])

    def test_examples_build_both_ways_and_make_a_channel(self):
        examples = self.install() / "share/doc/tvmod/examples"
        self.run_ok("cmake", "-S", examples, "-B", "made", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.run_ok("cmake", "--build", "made")
        flags = self.run_ok("pkg-config", "--cflags", "--libs", "tvmod",
                            PKG_CONFIG_PATH=str(self.library.parent / "pkgconfig"))
        self.run_ok("cc", examples / "frames.c", *shlex.split(flags.decode()), "-lm", "-o", "frames")

        bar = self.run_ok("./frames", LD_LIBRARY_PATH=str(self.library.parent))
        self.assertEqual(len(bar), 4 * 8_000_000)
        self.assertTrue(bar == self.run_ok("made/frames"))
        self.assertIn("PAL colour", self.tvmod("rx", "-", "-s", "16M", stdin=bar).stderr)
        pattern = self.run_ok("made/chip")
        self.assertRegex(self.said, r"^ACK: .*471\.25")
        self.assertIn("FM sound at 5.5 MHz", self.tvmod("rx", "-", "-s", "16M", stdin=pattern).stderr)

    def test_manual_page_has_every_command(self):
        page = self.run_ok("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=200n",
                           self.install() / "share/man/man1/tvmod.1").decode()
        self.assertEqual(self.said, "")
        for words in "TVMOD TX", "TVMOD I2C EXEC", "TVMOD BENCH", "-m, --system NAME", "EXIT STATUS":
            self.assertIn(words, page)

    def test_completion(self):
        script = self.install() / "share/bash-completion/completions/tvmod"

        def offers(*words):
            return self.run_ok("bash", "-c", 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
                               '_tvmod "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"',
                               script, self.prefix / "bin/tvmod", *words).decode().split()

        self.assertEqual(offers("b"), ["bench"])
        self.assertEqual(offers("i2c", "e"), ["encode", "exec"])
        self.assertEqual(offers("tx", "--sid"), ["--sideband"])
        self.assertEqual(offers("tx", "--sideband", ""), ["vsb", "dsb"])
        self.assertEqual(offers("tx", "-m", "ntsc"), ["ntsc-m", "ntsc-j"])
        self.assertEqual(offers("i2c", "decode", "--chip", "k"), ["KCR102P"])
        self.assertEqual(offers("tx", "pattern", ":", "wh"), ["white"])
        self.assertEqual(offers("tx", "--model", "w"), ["worst"])
        self.assertEqual(offers("list", "plans", "oi"), ["oirt"])
        for option in "-o", "--model", "--teletext":
            self.assertEqual(offers("tx", option, ""), [])

    def test_debian_package(self):
        self.run_ok("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "package")
        package, = self.folder.glob("package/tvmod_*.deb")
        depends = self.run_ok("dpkg-deb", "--field", package, "Depends").decode()
        for library in "libfftw3-single3", "libliquid", "libsoapysdr", "libavformat":
            self.assertIn(library, depends)
        self.run_ok("dpkg-deb", "--extract", package, "root")
        self.check_program(self.folder / "root/usr/bin/tvmod")

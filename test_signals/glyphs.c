/* The card's typeface: capitals of one stroke width, on a grid 12 high with y downwards. */
#include "test_signals/glyphs.h"

#include <stddef.h>

#include "src/base/util.h"

/* clang-format off */
static const char *const ascii[128] = {
    ['A'] = "M0cL50LacM28L88",            ['B'] = "M06L46H73V40L00L0cL5cH89V56L46",
    ['C'] = "Ma2Q8060H06V6cQ8caa",        ['D'] = "M00L0cL3cH96V30L00",
    ['E'] = "M70L00L0cL7cM06L66",         ['F'] = "M70L00L0cM06L66",
    ['G'] = "Ma2Q8060H06V6cHb7Lb6L76",    ['H'] = "M00L0cM90L9cM06L96",
    ['I'] = "M00L0c",                     ['J'] = "M60L69V3cH09",
    ['K'] = "M00L0cM80L08M35L8c",         ['L'] = "M00L0cL7c",
    ['M'] = "M0cL00L69Lc0Lcc",            ['N'] = "M0cL00L9cL90",
    ['O'] = "M60H06V6cHc6V60",            ['P'] = "M0cL00L40H83L84V47L07",
    ['Q'] = "M60H06V6cHc6V60M88Lcc",      ['R'] = "M0cL00L40H83L84V47L07M47L8c",
    ['S'] = "M82Q7040H03Q0546Q8789V4cQ1c0a", ['T'] = "M00La0M50L5c",
    ['U'] = "M00L08V4cL5cH98L90",         ['V'] = "M00L5cLa0",
    ['W'] = "M00L3cL72LbcLe0",            ['X'] = "M00L9cM90L0c",
    ['Y'] = "M00L57La0M57L5c",            ['Z'] = "M00L80L0cL8c",
    ['0'] = "M40H05L07V4cH87L85V40",      ['1'] = "M02L30L3c",
    ['2'] = "M03V40H83Q8557L0cL8c",       ['3'] = "M12Q2040H73V46L36M46H89V4cQ1c0a",
    ['4'] = "M7cL70L09L99",               ['5'] = "M70L20L15Q3444H88V4cQ1c0a",
    ['6'] = "M50L15Q0708V4cH88V44H08",    ['7'] = "M00L80L3c",
    ['8'] = "M46H13V40H73V46H09V4cH89V46", ['9'] = "M3cL77Q8584V40H04V48H84",
    [' '] = "M30",                        ['!'] = "M00L08M0cL0c",
    ['"'] = "M00L03M30L33",               ['#'] = "M30L2cM70L6cM04L94M08L98",
    ['%'] = "M20H02V24H42V20M88H6aV8cHaaV88M90L1c",
    ['&'] = "MacL24Q1312V40H72Q7436Q0709V4cQ8ca6",
    ['\''] = "M00L03",                    ['('] = "M30H06L07V3d",
    [')'] = "M00H36L37V0d",               ['*'] = "M30L36M01L65M61L05",
    ['+'] = "M06L86M42L4a",               [','] = "M1bL0e",
    ['-'] = "M07L57",                     ['.'] = "M0cL0c",
    ['/'] = "M60L0c",                     [':'] = "M04L04M0bL0b",
    [';'] = "M14L14M1bL0e",               ['<'] = "M72L06L7a",
    ['='] = "M04L74M08L78",               ['>'] = "M02L76L0a",
    ['?'] = "M03V30H63Q6536L38M3cL3c",    ['@'] = "M9cL6cH06V60Hc6V98L94L64H46V68L98",
    ['['] = "M30L00L0dL3d",               ['\\'] = "M00L6c",
    [']'] = "M00L30L3dL0d",               ['_'] = "M0dL8d",
    ['|'] = "M00L0d",                     ['$'] = "M82Q7141H03Q0546Q8789V4bQ1b0aM40L4d"};

/* From U+0410. A single letter stands for the Latin one of the same shape. */
static const char *const cyrillic[32] = {
    "A", "M70L00L0cL4cH89L88V45L05", "B", "M70L00L0c", "M0eL0cLbcLbeM1cQ3830L90L9c", "E",
    "M00L66L0cMc0L66LccM60L6c", "3", "M00L0cL90L9c", "M00L0cL90L9c", "K", "M0cQ2c26L30L90L9c", "M",
    "H", "O", "M0cL00L90L9c", "P", "C", "T", "M00L59M90L4bQ3c1c", "M60L6cM62H06V6aHc6V62", "X",
    "M00L0cLacLaeM80L8c", "M00L04V47L87M80L8c", "M00L0cLccLc0M60L6c", "M00L0cLecLeeMc0LccM60L6c",
    "M00L30L3cL6cHa9La8V65L35", "M00L0cL3cH79L78V35L05Ma0Lac", "M00L0cL4cH89L88V45L05",
    "M02Q2040Ha6V4cQ2c0aM46La6", "M00L0cM06L36M80H36V8cHd6V80", "M8cL80L40H03L04V47L87M47L0c"};

/* From U+00C0 to U+017F: each letter's base, and its mark. */
static const char latin_bases[] =
    "AAAAAAACEEEEIIIIDNOOOOOXOUUUUYPSAAAAAAACEEEEIIIIDNOOOOO/OUUUUYPY"
    "AAAAAACCCCCCCCDDDDEEEEEEEEEEGGGGGGGGHHHHIIIIIIIIIIJJJJKKKLLLLLLL"
    "LLLNNNNNNNNNOOOOOOOORRRRRRSSSSSSSSTTTTTTUUUUUUUUUUUUWWYYYZZZZZZS";
static const char latin_marks[] =
    "`'^~:o ,`'^:`'^: ~`'^~: /`'^:'  `'^~:o ,`'^:`'^: ~`'^~: /`'^:' :"
    "--vv,,''^^..vvvv  --vv..,,vv^^vv..,,^^  ~~--vv,,.   ^^,, '',,vv "
    " //'',,vv   --vv::  '',,vv''^^,,vv,,vv  ~~--vvoo::,,^^^^:''..vv ";

/* On the same grid, centred on x = 3, with the letter's top at y = 5. Those that go lower are
 * drawn on the letter's own grid. */
static const struct {
    const char *path;
    bool above;
} marks[128] = {
    ['`'] = {"M20L42", true},        ['\''] = {"M40L22", true},      ['^'] = {"M12L30L52", true},
    ['v'] = {"M10L32L50", true},     ['~'] = {"M02Q1031Q5260", true}, ['-'] = {"M12L52", true},
    [':'] = {"M12L12M52L52", true},  ['.'] = {"M32L32", true},        ['o'] = {"M30H21V32H41V30", true},
    [','] = {"M3cL4eL2f", false},    ['/'] = {"M63L09", false}};
/* clang-format on */

static const char missing[] = "M02L62L6aL0aL02";

static const char *ascii_path(uint32_t code) {
    if (code < ' ')
        code = ' ';
    const char *path = ascii[code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code];
    return path ? path : missing;
}

static tvmod_outline marked(const char *path, char mark) {
    return (tvmod_outline){path, marks[(size_t)mark].path, marks[(size_t)mark].above ? -5 : 0};
}

tvmod_outline tvmod_outline_for(uint32_t code) {
    if (code < COUNT_OF(ascii))
        return marked(ascii_path(code), ' ');
    if (code >= 0xC0 && code < 0x180)
        return marked(ascii_path(latin_bases[code - 0xC0]), latin_marks[code - 0xC0]);
    if (code >= 0x410 && code < 0x450) {
        const size_t letter = (code - 0x410) % COUNT_OF(cyrillic), short_i = 9;
        const char *path = cyrillic[letter];
        return marked(path[1] ? path : ascii_path(path[0]), letter == short_i ? 'v' : ' ');
    }
    if (code == 0x401 || code == 0x451) /* Cyrillic Yo. */
        return marked(ascii['E'], ':');
    if (code >= 0x2010 && code <= 0x2015) /* Dashes. */
        return marked(ascii['-'], ' ');
    if (code == 0x2018 || code == 0x2019) /* Curly apostrophes. */
        return marked(ascii['\''], ' ');
    return marked(code == 0xA0 ? ascii[' '] : missing, ' ');
}

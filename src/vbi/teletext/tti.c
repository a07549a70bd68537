/* MRG's .tti page files, with the extensions of VBIT2 and the editors that write for it. Each line
 * is a command of two letters, a comma and its values. */
#include <strings.h>

#include "src/base/util.h"
#include "src/vbi/teletext/page.h"

enum { ESCAPE = 0x1B, DOUBLE_HEIGHT = 0x0D, WRITTEN_DOUBLE_HEIGHT = 0x10 };
enum { LONGEST_ROW = 8 * TVMOD_COLUMNS };

/* All but the subcode carry on to the next subpage. */
typedef enum { SUBCODE, STATUS, CYCLE, REGION, CODING, SETTINGS } setting;

typedef struct {
    tvmod_vbi_reader reader;
    tvmod_pages *pages;
    tvmod_page_draft draft; /* Its number is 0 before the first PN line. */
    bool has_rows;
    long row_lines[TVMOD_TEXT_ROWS];
    /* Some editors write a subpage's settings before its PN line, and others after. */
    int own[SETTINGS], next[SETTINGS];
    unsigned own_given, next_given;
} tti;

static void set(tti *self, setting which, int value) {
    const unsigned bit = 1U << which;
    self->next[which] = value;
    if (!self->draft.label.number || (self->has_rows && self->own_given & bit)) {
        self->next_given |= bit;
    } else {
        self->own[which] = value;
        self->own_given |= bit;
    }
}

static bool finish_subpage(tti *self, tvmod_error *error) {
    tvmod_page_draft *draft = &self->draft;
    if (!draft->label.number)
        return true;
    if (self->own_given & 1U << SUBCODE)
        draft->label.subcode = self->own[SUBCODE];
    draft->label.status = self->own[STATUS];
    draft->label.cycle = self->own[CYCLE];
    draft->region = self->own[REGION];
    draft->coding = self->own[CODING];
    if (!tvmod_pages_add(self->pages, draft, error))
        return false;
    if (draft->lost)
        tvmod_vbi_reader_remark(&self->reader, TVMOD_REMARK_LOST_CHARACTER,
                                self->row_lines[draft->lost_row],
                                "this page cannot show character U+%04X; '?' is sent for any such",
                                (unsigned)draft->lost);
    return true;
}

static bool is_page_number(int number) {
    return number >= 0x100 && number <= 0x8FF;
}

/* Each of these is false, with no error, for values that it cannot read. */

static bool take_page(tti *self, const char *at) {
    int value = 0;
    const int digits = tvmod_take_digits(&at, 16, 7, &value);
    const int number = digits > 3 ? value >> 4 * (digits - 3) : value;
    if (digits == 4 || !is_page_number(number) || !tvmod_at_end(at))
        return false;
    memset(&self->draft, 0, sizeof self->draft);
    self->draft.label = (tvmod_page_label){number, .subcode = digits > 3 ? value & 0x7F : 0};
    memcpy(self->own, self->next, sizeof self->own);
    self->own_given = self->next_given;
    self->next_given = 0;
    self->has_rows = false;
    return true;
}

static bool take_hex(tti *self, const char *at, setting which) {
    int value;
    if (!tvmod_take_digits(&at, 16, 4, &value) || !tvmod_at_end(at))
        return false;
    set(self, which, value);
    return true;
}

static bool take_subcode(tti *self, const char *at) {
    return take_hex(self, at, SUBCODE);
}

static bool take_status(tti *self, const char *at) {
    return take_hex(self, at, STATUS);
}

static bool take_cycle(tti *self, const char *at) {
    int count;
    if (!tvmod_take_digits(&at, 10, 5, &count))
        return false;
    const bool in_rounds = tvmod_take_one_of(&at, ",") && tvmod_take_one_of(&at, "Cc");
    if (!in_rounds)
        tvmod_take_one_of(&at, "Tt");
    set(self, CYCLE, MAX(count, 1) * (in_rounds ? -1 : 1));
    return tvmod_at_end(at);
}

/* Some editors write it in decimal and some in hex, which one digit leaves no doubt about. */
static bool take_region(tti *self, const char *at) {
    int region;
    if (!tvmod_take_digits(&at, 16, 1, &region) && !tvmod_take_digits(&at, 10, 2, &region))
        return false;
    set(self, REGION, region);
    return region < 16 && tvmod_at_end(at);
}

static bool take_function(tti *self, const char *at) {
    int function, coding;
    if (!tvmod_take_digits(&at, 16, 2, &function) || !tvmod_take_one_of(&at, ",") ||
        !tvmod_take_digits(&at, 10, 1, &coding))
        return false;
    set(self, CODING, coding);
    return coding <= 5 && tvmod_at_end(at);
}

static bool take_links(tti *self, const char *at) {
    for (int i = 0; i < TVMOD_LINKS; i++) {
        int link = 0;
        tvmod_take_digits(&at, 16, 3, &link);
        self->draft.links[i] = is_page_number(link) ? link : 0; /* Editors put 0 or FFF for none. */
        tvmod_take_one_of(&at, ",");
    }
    return tvmod_at_end(at);
}

/* An attribute is written as ESC and its code plus 0x40, as its code plus 0x80, or as it is. */
static char32_t take_cell(const char32_t **at) {
    const char32_t code = *(*at)++;
    if (code == ESCAPE && **at)
        return *(*at)++ & 0x3F;
    if (code == WRITTEN_DOUBLE_HEIGHT)
        return DOUBLE_HEIGHT;
    return code < 0xA0 ? code & 0x7F : code | TVMOD_UNICODE;
}

static bool store_row(tti *self, int row, const char32_t *text, tvmod_error *error) {
    const long line = tvmod_text_line_number(self->reader.file);
    if (row >= TVMOD_TEXT_ROWS) {
        if (*text < '@' || *text > 'O')
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "row %d holds enhancement data, which starts with '@' to 'O'; text "
                              "goes in rows 1 to 24",
                              row);
        uint8_t *packet = self->draft.extensions[row - TVMOD_TEXT_ROWS][*text & 15];
        for (int i = 0; i < TVMOD_COLUMNS; i++)
            packet[i] = *text ? (uint8_t)*text++ : (row == 26 ? 0x7F : 0); /* 0x7F ends a list. */
        return true;
    }
    for (int column = 0; column < TVMOD_COLUMNS; column++)
        self->draft.cells[row][column] = *text ? take_cell(&text) : ' ';
    self->draft.rows |= 1U << row;
    self->row_lines[row] = line;
    while (*text && *text <= ' ')
        text++;
    if (*text)
        tvmod_vbi_reader_remark(&self->reader, TVMOD_REMARK_LOST_TEXT, line,
                                "a row has room for %d characters, so the rest is left out",
                                TVMOD_COLUMNS);
    else if ((self->draft.label.number & 0xFF) == TVMOD_NO_PAGE)
        tvmod_vbi_reader_remark(&self->reader, TVMOD_REMARK_LOST_TEXT, line,
                                "sets never show page %X; give it a number such as PN,10000",
                                (unsigned)self->draft.label.number);
    return true;
}

/* MiniTED sets the top bit of attributes, and of many mosaics too. Clears it on those mosaics,
 * which would otherwise pass for accented letters, whether or not the file has been turned into
 * UTF-8. */
static void lower_mosaics(char *text) {
    bool mosaics = false;
    for (const char *at = text; *at;) {
        const char *start = at;
        int32_t code = abs(tvmod_take_utf8(&at));
        if (mosaics && code > 0xFF) {
            code = (uint8_t)*start;
            at = start + 1;
        }
        if (code >= 0x80 && code < 0xA0 && !(code & 0x08))
            mosaics = code & 0x10;
        if (mosaics && code >= 0xA0 && code & 0x20)
            *text++ = (char)(code & 0x7F);
        else
            while (start < at)
                *text++ = *start++;
    }
    *text = '\0';
}

static bool take_row(tti *self, char *values, tvmod_error *error) {
    const char *at = values;
    int row;
    if (!tvmod_take_digits(&at, 10, 3, &row) || row > TVMOD_LAST_ROW ||
        !(tvmod_take_one_of(&at, ",") || tvmod_at_end(at)))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "OL takes a row from 0 to %d, a comma and the text, as in OL,1,Hello",
                          TVMOD_LAST_ROW);
    if (!self->draft.label.number)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "this row belongs to no page; put a line such as PN,10000 before it");
    self->has_rows = true;
    lower_mosaics(values + (at - values));
    char32_t text[LONGEST_ROW];
    return row == 0 || /* Every page gets the service's header, with its clock. */
           (tvmod_vbi_reader_decode(&self->reader, at, text, COUNT_OF(text), error) &&
            store_row(self, row, text, error));
}

static const struct {
    const char *name;
    bool (*take)(tti *self, const char *values);
    const char *form;
} commands[] = {
    {"PN", take_page, "a page from 100 to 8FF and two digits for the subpage, as in PN,10000"},
    {"SC", take_subcode, "four hex digits, as in SC,0001"},
    {"PS", take_status, "four hex digits, as in PS,8000"},
    {"CT", take_cycle, "seconds and T, or rounds and C, as in CT,8,T"},
    {"RE", take_region, "a region from 0 to 15"},
    {"PF", take_function, "a function and a coding from 0 to 5, as in PF,2,2"},
    {"FL", take_links, "up to six pages, as in FL,101,102,103,104,8FF,100"},
};

static bool is_letter(char code) {
    return (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
}

static bool take_line(void *context, char *line, tvmod_error *error) {
    tti *self = context;
    if (!line)
        return finish_subpage(self, error);
    const char *name = line + strspn(line, " \t\x1A");
    if (!*name || *name == '#' || *name == ';')
        return true;
    const char *values = is_letter(name[0]) && is_letter(name[1]) ? name + 2 : NULL;
    if (!values || !(tvmod_take_one_of(&values, ",") || tvmod_at_end(values)))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "this is not a line of a .tti page, which has two letters and a comma "
                          "first, as in PN,10000 or OL,1,Hello");
    if (strncasecmp(name, "OL", 2) == 0)
        return take_row(self, line + (values - line), error);
    const bool starts_subpage = strncasecmp(name, "PN", 2) == 0;
    if (!starts_subpage && tvmod_at_end(values))
        return true;
    if (starts_subpage && !finish_subpage(self, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strncasecmp(name, commands[i].name, 2) == 0 && !commands[i].take(self, values))
            return tvmod_fail(error, TVMOD_ERR_INPUT, "%s takes %s, not '%.40s'", commands[i].name,
                              commands[i].form, values);
    return true; /* The other commands are notes for editors. */
}

bool tvmod_read_tti(tvmod_pages *pages, const char *path, const tvmod_vbi_config *config,
                    tvmod_error *error) {
    tti self = {
        .reader = {config, tvmod_text_open(path, error), .has_high_controls = true},
        .pages = pages,
        .next = {[STATUS] = TVMOD_STATUS_TRANSMIT, [CYCLE] = -1},
    };
    const bool read =
        self.reader.file && tvmod_vbi_reader_run(&self.reader, take_line, &self, error);
    tvmod_text_close(self.reader.file);
    return read && (self.draft.label.number ||
                    tvmod_fail(error, TVMOD_ERR_INPUT,
                               "%s holds no page; a .tti file has a line such as PN,10000, then "
                               "rows such as OL,1,Hello",
                               path));
}

/* A draft becomes packets, in the order of EN 300 706 annex B.2. */
#include "src/vbi/teletext/page.h"

#include "src/base/util.h"
#include "src/vbi/parity.h"
#include "src/vbi/teletext/typeset.h"

/* Table 3. */
enum { WITH_PARITY, PLAIN_BYTES, TRIPLETS, NIBBLES, TITLE_GROUPS, BY_FIRST_BYTE };

static void encode_triplets(uint8_t *data, const uint8_t *written) {
    data[0] = tvmod_hamming_8_4(written[0]);
    for (int at = 1; at < TVMOD_COLUMNS; at += 3)
        tvmod_hamming_24_18(data + at, (written[at] & 0x3F) | (written[at + 1] & 0x3F) << 6 |
                                           (written[at + 2] & 0x3F) << 12);
}

static void encode(uint8_t *data, const uint8_t *written, int coding) {
    const int own = coding == BY_FIRST_BYTE ? written[0] & 15 : coding;
    for (int at = 0; at < TVMOD_COLUMNS; at++) {
        if (own == NIBBLES || (own == TITLE_GROUPS && at % 20 < 8) ||
            (coding == BY_FIRST_BYTE && at == 0))
            data[at] = tvmod_hamming_8_4(written[at]);
        else
            data[at] = own == PLAIN_BYTES ? written[at] : tvmod_odd_parity(written[at]);
    }
    if (own == TRIPLETS)
        encode_triplets(data, written);
}

static uint8_t *extension(tvmod_page_draft *draft, int row, int designation) {
    return draft->extensions[row - TVMOD_TEXT_ROWS][designation];
}

/* Decoders show row 24 only if packet 27 tells them to, so that is sent even without links. */
static void write_links(tvmod_page_draft *draft) {
    enum { SHOWS_ROW_24 = 0xF, CONTROL_AT = 37 };
    uint8_t *written = extension(draft, 27, 0), address[6];
    bool wanted = draft->rows >> 24 & 1 && draft->coding == WITH_PARITY;
    for (int i = 0; i < TVMOD_LINKS; i++)
        wanted |= draft->links[i] != 0;
    if (!wanted || written[0])
        return;
    written[0] = 0x40;
    written[CONTROL_AT] = SHOWS_ROW_24;
    for (int i = 0; i < TVMOD_LINKS; i++) {
        const int link = draft->links[i] ? draft->links[i] : draft->label.number | TVMOD_NO_PAGE;
        tvmod_put_page_address(address, link, TVMOD_ANY_SUBCODE, (link ^ draft->label.number) >> 8);
        for (int k = 0; k < 6; k++)
            written[1 + 6 * i + k] = (uint8_t)tvmod_hamming_8_4_value(address[k]);
    }
}

static void write_bits(uint8_t *written, int *at, unsigned value, int count) {
    for (int i = 0; i < count; i++, ++*at)
        written[1 + *at / 6] |= (value >> i & 1) << *at % 6;
}

/* Packet 28/0 names the region. It cannot leave out the colours, so it has those of table 30. */
static void write_region(tvmod_page_draft *draft) {
    enum { NO_SECOND_SET = 0x7F, PANEL_BITS = 7 };
    static const uint16_t colours_bgr[] = {0x50F, 0x07F, 0x7F0, 0xBFF, 0xAC0, 0x005, 0x256, 0x77C,
                                           0x333, 0x77F, 0x7F7, 0x7FF, 0xF77, 0xF7F, 0xFF7, 0xDDD};
    uint8_t *written = extension(draft, 28, 0);
    if (!draft->region || written[0] || draft->coding != WITH_PARITY)
        return;
    int at = 7; /* An ordinary page, with parity. */
    written[0] = 0x40;
    write_bits(written, &at, draft->region << 3 | tvmod_option_of(draft->label.status), 7);
    write_bits(written, &at, NO_SECOND_SET, 7 + PANEL_BITS);
    for (size_t i = 0; i < COUNT_OF(colours_bgr); i++)
        write_bits(written, &at, colours_bgr[i], 12);
}

/* A packet 28 that the file brings says how the page is coded, and for which region. */
static void obey_packet_28(tvmod_page_draft *draft) {
    const uint8_t *written = extension(draft, 28, 0);
    if (!written[0])
        return;
    const unsigned first = (written[1] & 0x3F) | (written[2] & 0x3F) << 6 | (written[3] & 3) << 12;
    draft->coding = (int)(first >> 4 & 7);
    draft->region = (int)(first >> 10);
}

static bool add_packet(tvmod_pages *pages, const tvmod_page_draft *draft, int row,
                       const uint8_t *written, int coding, tvmod_error *error) {
    tvmod_packet packet = tvmod_packet_of(draft->label.number >> 8, row);
    encode(packet.data, written, coding);
    return tvmod_list_add(&pages->packets, &packet, sizeof packet, error);
}

static bool add_packets(tvmod_pages *pages, tvmod_page_draft *draft, tvmod_error *error) {
    static const int extension_rows[] = {27, 28, 29, 26};
    for (size_t i = 0; i < COUNT_OF(extension_rows); i++) {
        for (int row = extension_rows[i], code = 0; code < TVMOD_DESIGNATIONS; code++) {
            const uint8_t *written = extension(draft, row, code);
            const int coding = row == 27 && code < 4 ? NIBBLES : TRIPLETS;
            if (written[0] && !add_packet(pages, draft, row, written, coding, error))
                return false;
        }
    }
    for (int row = 1; row < TVMOD_TEXT_ROWS; row++) {
        uint8_t written[TVMOD_COLUMNS];
        for (int column = 0; column < TVMOD_COLUMNS; column++)
            written[column] = (uint8_t)draft->cells[row][column];
        if (draft->rows >> row & 1 && !add_packet(pages, draft, row, written, draft->coding, error))
            return false;
    }
    return true;
}

bool tvmod_pages_add(tvmod_pages *pages, tvmod_page_draft *draft, tvmod_error *error) {
    if (pages->subpages.count == TVMOD_MOST_SUBPAGES)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "there are more than %d subpages; leave some out",
                          TVMOD_MOST_SUBPAGES);
    obey_packet_28(draft);
    tvmod_typeset(draft);
    write_links(draft);
    write_region(draft);
    tvmod_subpage subpage = {draft->label, pages->packets.count, .order = pages->subpages.count};
    if (!add_packets(pages, draft, error))
        return false;
    subpage.packet_count = pages->packets.count - subpage.first_packet;
    return tvmod_list_add(&pages->subpages, &subpage, sizeof subpage, error);
}

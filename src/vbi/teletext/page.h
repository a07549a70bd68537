/* Pages: as they are written, and as the packets that carry them. */
#pragma once

#include "src/vbi/list.h"
#include "src/vbi/teletext/coding.h"
#include "src/vbi/text.h"

enum { TVMOD_TEXT_ROWS = 26, TVMOD_LAST_ROW = 29, TVMOD_DESIGNATIONS = 16, TVMOD_LINKS = 6 };
enum { TVMOD_MOST_SUBPAGES = 50000 };

/** A page's status is the word of a .tti file's PS line. */
enum {
    TVMOD_STATUS_UPDATE = 0x0008,
    TVMOD_STATUS_ERASE = 0x4000,
    TVMOD_STATUS_TRANSMIT = 0x8000,
};

/** The national option is C12, C13 and C14, which a status word holds in the reverse order. */
static inline int tvmod_option_of(int status) {
    return (status >> 5 & 4) | (status >> 7 & 2) | (status >> 9 & 1);
}

static inline int tvmod_status_of(int option) {
    return (option & 4) << 5 | (option & 2) << 7 | (option & 1) << 9;
}

/** Set in a cell that holds a Unicode character rather than a teletext code. */
enum { TVMOD_UNICODE = 1 << 24 };

typedef struct {
    int number, subcode, status;
    int cycle; /* For how long it stands for its page: seconds, or minus rounds of its magazine. */
} tvmod_page_label;

/** A subpage as it is written. */
typedef struct {
    tvmod_page_label label;
    int region, coding;
    int links[TVMOD_LINKS]; /* 0 for none. */
    uint32_t rows;          /* A bit for each that it has. */
    char32_t cells[TVMOD_TEXT_ROWS][TVMOD_COLUMNS];
    /* Rows 26 to 29 come in several packets each, of six bits a byte. The first byte is never 0. */
    uint8_t extensions[TVMOD_LAST_ROW + 1 - TVMOD_TEXT_ROWS][TVMOD_DESIGNATIONS][TVMOD_COLUMNS];
    /* Set by tvmod_pages_add: the first character that it could not send, and its row. */
    char32_t lost;
    int lost_row;
} tvmod_page_draft;

typedef struct {
    tvmod_page_label label;
    size_t first_packet, packet_count; /* All but the header. */
    size_t order;
} tvmod_subpage;

typedef struct {
    tvmod_list subpages, packets;
} tvmod_pages;

/** Encodes a draft, whose cells it changes. */
bool tvmod_pages_add(tvmod_pages *pages, tvmod_page_draft *draft, tvmod_error *error);

/** Fills zeroed pages from the config's file, folder or "builtin", in order of their numbers. */
bool tvmod_pages_load(tvmod_pages *pages, const tvmod_vbi_config *config, tvmod_error *error);
void tvmod_pages_clear(tvmod_pages *pages);

bool tvmod_read_tti(tvmod_pages *pages, const char *path, const tvmod_vbi_config *config,
                    tvmod_error *error);
bool tvmod_add_channel_page(tvmod_pages *pages, const tvmod_vbi_config *config, tvmod_error *error);

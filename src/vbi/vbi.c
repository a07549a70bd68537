/* Opens the services, gives each its lines, and holds what they put into the last two fields. */
#include <stdio.h>
#include <stdlib.h>

#include "src/base/sized.h"
#include "src/base/util.h"
#include "src/vbi/service.h"
#include "src/vbi/text.h"

static tvmod_service_opener open_identification;

/* Those whose lines are fixed come first. */
static const struct {
    const char *name;
    tvmod_service_opener *open;
} kinds[] = {
    {"SECAM field identification", open_identification},
    {"test lines", tvmod_open_vits},
    {"WSS", tvmod_open_wss},
    {"captions", tvmod_open_captions},
    {"VITC", tvmod_open_vitc},
    {"teletext", tvmod_open_teletext},
};

enum { KINDS = COUNT_OF(kinds) };

struct tvmod_vbi {
    tvmod_arena arena;
    const tvmod_system *system;
    bool field_identification;
    tvmod_service services[KINDS];
    const tvmod_service *senders[TVMOD_VBI_LINES];
    tvmod_insertion insertions[2][TVMOD_VBI_LINES];
    char reports[KINDS][400];
    size_t report_count;
};

/* The colour encoder draws these lines. Here they are only kept from the others. */
static bool open_identification(tvmod_service *service, tvmod_arena *arena,
                                const tvmod_vbi_config *config, tvmod_error *error) {
    (void)arena, (void)error;
    const tvmod_span lines = tvmod_secam_standard.ident_lines[0];
    if (config->field_identification && config->system->colour->kind == TVMOD_SECAM)
        service->lines = tvmod_lines_from_to(lines.first, lines.last);
    return true;
}

static bool claim_lines(tvmod_vbi *vbi, size_t kind, tvmod_error *error) {
    tvmod_service *service = &vbi->services[kind];
    for (size_t other = 0; other < kind; other++) {
        const tvmod_line_set shared = service->lines & vbi->services[other].lines;
        if (shared && !(service->takes_what_is_left && shared != service->lines))
            return tvmod_fail(error, TVMOD_ERR_INPUT,
                              "line %d cannot carry both %s and %s; give %s other lines, or leave "
                              "one of them out",
                              __builtin_ctz(shared), kinds[other].name, kinds[kind].name,
                              kinds[kind].name);
        service->lines &= ~shared;
    }
    for (int line = 0; line < TVMOD_VBI_LINES; line++)
        if (service->fill && service->lines >> line & 1)
            vbi->senders[line] = service;
    return true;
}

static void add_report(tvmod_vbi *vbi, const char *name, const tvmod_service *service) {
    char first[64], second[64];
    tvmod_lines_format(first, sizeof first, service->lines, 0);
    tvmod_lines_format(second, sizeof second, service->first_field_only ? 0 : service->lines,
                       tvmod_field_offset(vbi->system->raster));
    snprintf(vbi->reports[vbi->report_count++], sizeof *vbi->reports, "%s on line%s %s%s%s%s%s",
             name, *second ? "s" : "", first, *second ? " and " : "", second,
             *service->detail ? ": " : "", service->detail);
}

static bool build(tvmod_vbi *vbi, const tvmod_vbi_config *theirs, tvmod_error *error) {
    tvmod_vbi_config config = {0};
    if (!TVMOD_SIZED_READ(tvmod_vbi_config, &config, theirs, error))
        return false;
    if (!config.system)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "there is no system; see tvmod_system_find");
    if (config.code_page && !tvmod_code_page_load(&(tvmod_code_page){0}, config.code_page, error))
        return false;
    vbi->system = config.system;
    vbi->field_identification = config.field_identification;
    for (size_t kind = 0; kind < KINDS; kind++) {
        tvmod_service *service = &vbi->services[kind];
        if (!kinds[kind].open(service, &vbi->arena, &config, error) ||
            !claim_lines(vbi, kind, error))
            return false;
        if (service->lines)
            add_report(vbi, kinds[kind].name, service);
    }
    return true;
}

tvmod_vbi *tvmod_vbi_create(const tvmod_vbi_config *config, tvmod_error *error) {
    tvmod_error unwanted; /* The readers quote their errors in warnings. */
    tvmod_vbi *vbi = calloc(1, sizeof *vbi);
    if (vbi ? build(vbi, config, error ? error : &unwanted) : tvmod_fail_memory(error))
        return vbi;
    tvmod_vbi_destroy(vbi);
    return NULL;
}

void tvmod_vbi_destroy(tvmod_vbi *vbi) {
    if (vbi)
        tvmod_arena_clear(&vbi->arena);
    free(vbi);
}

const char *tvmod_vbi_report(const tvmod_vbi *vbi, size_t index) {
    return vbi && index < vbi->report_count ? vbi->reports[index] : NULL;
}

bool tvmod_vbi_check(const tvmod_vbi *vbi, const tvmod_channel_config *channel,
                     tvmod_error *error) {
    if (vbi->system != channel->system ||
        vbi->field_identification != channel->field_identification)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "the channel and its vbi differ in system or field_identification; give "
                          "both the same");
    if (channel->source && channel->source->composite)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "composite video goes out with its own vertical interval, so teletext, "
                          "WSS, captions, VITC and test lines cannot be added; leave them out, or "
                          "use a picture as the input");
    return true;
}

void tvmod_vbi_fetch(tvmod_vbi *vbi, int64_t field, const tvmod_picture *picture) {
    for (int line = 0; line < TVMOD_VBI_LINES; line++) {
        const tvmod_service *service = vbi->senders[line];
        if (!service || (service->first_field_only && field % 2))
            continue;
        tvmod_insertion *insertion = &vbi->insertions[field % 2][line];
        *insertion = (tvmod_insertion){0};
        service->fill(service->state, &(tvmod_vbi_slot){field, line, picture}, insertion);
    }
}

const tvmod_insertion *tvmod_vbi_line(const tvmod_vbi *vbi, int line) {
    const tvmod_raster *raster = vbi->system->raster;
    const int second = line > tvmod_field_offset(raster);
    const int in_field = line - second * tvmod_field_offset(raster);
    return in_field < TVMOD_VBI_LINES && vbi->senders[in_field] ? &vbi->insertions[second][in_field]
                                                                : NULL;
}

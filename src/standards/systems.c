#include "src/standards/systems.h"

#include "src/base/names.h"
#include "src/base/sized.h"
#include "src/base/util.h"

/* clang-format off */
static const tvmod_raster raster_625 = {
    .lines = 625, .line_samples = 864, .sync_v = 0.3,
    .sync_us = 4.7, .equalising_us = 2.35, .broad_us = 27.3, .sync_rise_us = 0.25,
    .active_start_us = 10.5, .front_porch_us = 1.5, .blanking_rise_us = 0.3,
    .field_pulses = 5, .first_broad_half = 0, .picture_halves = {{45, 619}, {670, 1244}},
    .picture_rows = 576, .top_row_line = {23, 336}, .first_pixel_sample = 133};

#define TIMING_525                                                                   \
    .lines = 525, .line_samples = 858, .sync_v = 40.0 / 140,                         \
    .sync_us = 4.7, .equalising_us = 2.3, .broad_us = 27.078, .sync_rise_us = 0.15,  \
    .active_start_us = 9.3, .front_porch_us = 1.5, .blanking_rise_us = 0.15,         \
    .field_pulses = 6, .picture_rows = 480, .first_pixel_sample = 122

static const tvmod_raster raster_525 = {
    TIMING_525, .first_broad_half = 6, .picture_halves = {{40, 524}, {565, 1049}},
    .top_row_line = {23, 286}};

/* The same raster, but numbered from the first broad pulse. */
static const tvmod_raster raster_pal_m = {
    TIMING_525, .first_broad_half = 0, .picture_halves = {{34, 518}, {559, 1043}},
    .top_row_line = {20, 283}};

#define BRUCH_BLANKING {{623, 6}, {310, 318}, {622, 5}, {311, 319}}

/*  kind, cycles a line, burst: start us, cycles, V p-p, lines without; fields in a sequence */
static const tvmod_colour
    pal    = {TVMOD_PAL,   {709379, 2500}, 5.6,   10, 0.3,        BRUCH_BLANKING, 8},
    pal_nc = {TVMOD_PAL,   {573129, 2500}, 5.6,   9,  0.3,        BRUCH_BLANKING, 8},
    pal_m  = {TVMOD_PAL,   {909, 4},       5.3,   9,  3.0 / 9.8,
              {{523, 8}, {260, 270}, {522, 7}, {259, 269}}, 8},
    ntsc   = {TVMOD_NTSC,  {455, 2},       5.308, 9,  40.0 / 140,
              {{1, 9}, {264, 272}, {1, 9}, {264, 272}}, 4},
    secam  = {TVMOD_SECAM, {34288, 125},   5.6,   0,  0,          {{0, 0}}, 12};

const tvmod_secam tvmod_secam_standard = {
    .red  = {282, -1.902, 280e3, +1.25, 15},
    .blue = {272, +1.505, 230e3, -1.52, 18},
    .lowest_hz = 3.9e6, .highest_hz = 4.75625e6,
    .emphasis_zero_hz = 85e3, .emphasis_pole_hz = 255e3,
    .bell_hz = 4.286e6, .bell_zero_q = 16, .bell_pole_q = 1.26, .bell_pp_v = 0.161,
    .ident_lines = {{7, 15}, {320, 328}}};

/* BT.470-6 figure 3 (curve B for B/G), and its notes for M and N. */
static const tvmod_delay_curve
    delay_bg = {8, {{0, 0}, {0.25e6, 5}, {1e6, 53}, {2e6, 90}, {3e6, 75}, {3.75e6, 0},
                    {4.43e6, -170}, {4.8e6, -400}}},
    delay_m  = {4, {{0, 0}, {3e6, 0}, {3.58e6, -170}, {4.18e6, -346}}};

/*        width video  vestige positive depth sound     P/S AM     deviation emphasis */
static const tvmod_emission
    b  = {7e6,  5e6,   0.75e6, false,   87.5, 5.5e6,    13, false, 50e3,     50, &delay_bg},
    g  = {8e6,  5e6,   0.75e6, false,   87.5, 5.5e6,    13, false, 50e3,     50, &delay_bg},
    h  = {8e6,  5e6,   1.25e6, false,   87.5, 5.5e6,    10, false, 50e3,     50, NULL},
    i  = {8e6,  5.5e6, 1.25e6, false,   80,   5.9996e6, 10, false, 50e3,     50, NULL},
    dk = {8e6,  6e6,   0.75e6, false,   87.5, 6.5e6,    10, false, 50e3,     50, NULL},
    l  = {8e6,  6e6,   1.25e6, true,    97.5, 6.5e6,    10, true,  50e3,     0,  NULL},
    mn = {6e6,  4.2e6, 0.75e6, false,   87.5, 4.5e6,    10, false, 25e3,     75, &delay_m};

static const tvmod_system systems[] = {
    {"pal-b",   {"b"},              &raster_625,   &pal,    &b,  0,     "ccir"},
    {"pal-g",   {"g", "pal-bg"},    &raster_625,   &pal,    &g,  0,     "ccir"},
    {"pal-h",   {"h"},              &raster_625,   &pal,    &h,  0,     "ccir"},
    {"pal-i",   {"i"},              &raster_625,   &pal,    &i,  0,     "ireland"},
    {"pal-d",   {"pal-dk"},         &raster_625,   &pal,    &dk, 0,     "oirt"},
    {"pal-k",   {NULL},             &raster_625,   &pal,    &dk, 0,     "oirt"},
    {"pal-m",   {NULL},             &raster_pal_m, &pal_m,  &mn, 0.075, "us"},
    {"pal-n",   {"n"},              &raster_625,   &pal,    &mn, 0,     "us"},
    {"pal-nc",  {"nc"},             &raster_625,   &pal_nc, &mn, 0,     "us"},
    {"ntsc-m",  {"m"},              &raster_525,   &ntsc,   &mn, 0.075, "us"},
    {"ntsc-j",  {"j"},              &raster_525,   &ntsc,   &mn, 0,     "japan"},
    {"secam-b", {NULL},             &raster_625,   &secam,  &b,  0,     "ccir"},
    {"secam-g", {"secam-bg"},       &raster_625,   &secam,  &g,  0,     "ccir"},
    {"secam-d", {"d", "secam-dk"},  &raster_625,   &secam,  &dk, 0,     "oirt"},
    {"secam-k", {"k"},              &raster_625,   &secam,  &dk, 0,     "oirt"},
    {"secam-l", {"l"},              &raster_625,   &secam,  &l,  0,     "france"},
};
/* clang-format on */

const tvmod_system *tvmod_system_at(size_t index) {
    return index < COUNT_OF(systems) ? &systems[index] : NULL;
}

static const char *system_name(const void *list, size_t index) {
    (void)list;
    return index < COUNT_OF(systems) ? systems[index].name : NULL;
}

const tvmod_system *tvmod_system_find(const char *name, tvmod_error *error) {
    for (size_t row = 0; row < COUNT_OF(systems); row++)
        for (const char *const *alias = systems[row].aliases; *alias; alias++)
            if (tvmod_names_match(name, *alias))
                return &systems[row];
    const int row = tvmod_name_find("system", name, system_name, NULL, error);
    return row < 0 ? NULL : &systems[row];
}

void tvmod_system_describe(const tvmod_system *system, tvmod_system_info *info) {
    static const char *const colours[] = {
        [TVMOD_PAL] = "PAL", [TVMOD_NTSC] = "NTSC", [TVMOD_SECAM] = "SECAM"};
    const tvmod_raster *raster = system->raster;
    const int frame_samples = raster->lines * raster->line_samples;
    const int common = (int)tvmod_gcd(TVMOD_PIXEL_RATE_HZ, frame_samples);
    const tvmod_system_info ours = {
        .name = system->name,
        .colour = colours[system->colour->kind],
        .plan = system->plan,
        .lines = raster->lines,
        .picture_rows = raster->picture_rows,
        .frame_rate_num = TVMOD_PIXEL_RATE_HZ / common,
        .frame_rate_den = frame_samples / common,
        .active_pixels =
            (tvmod_active_end_us(raster) - raster->active_start_us) * TVMOD_PIXEL_RATE_HZ / 1e6,
        .subcarrier_hz = tvmod_subcarrier_hz(system),
        .video_hz = system->emission->video_hz,
        .vestige_hz = system->emission->vestige_hz,
        .channel_width_hz = system->emission->channel_width_hz,
        .sequence_fields = system->colour->sequence_fields,
        .has_group_delay = system->emission->group_delay,
    };
    tvmod_sized_write(info, &ours, sizeof ours);
}

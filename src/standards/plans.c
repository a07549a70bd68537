/* Channel plans: the names of vision carrier frequencies. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include <tvmod/standards.h>

#include "src/base/error.h"
#include "src/base/names.h"
#include "src/base/sized.h"
#include "src/base/util.h"

/** Evenly spaced channels. With no spacing it is one channel, whose whole name is the prefix. */
typedef struct {
    const char *prefix;
    int first, last;
    double first_mhz, spacing_mhz;
} channel_run;

struct tvmod_plan {
    const char *name, *summary;
    const char
        *main_prefix; /* Of the channels that a bare number means, besides those with none. */
    const channel_run *runs;
    size_t run_count;
};

/* clang-format off */
#define ONE(name, mhz) {name, 0, 0, mhz, 0}
#define UHF(last) {"E", 21, last, 471.25, 8}
#define US_VHF {"", 2, 4, 55.25, 6}, {"", 5, 6, 77.25, 6}, {"", 7, 13, 175.25, 6}
#define HRC(first, last, harmonic) {"", first, last, (harmonic) * 6.0003, 6.0003}
#define AUSTRALIA_TO_9                                                                    \
    ONE("0", 46.25), {"", 1, 2, 57.25, 7}, {"", 3, 4, 86.25, 9}, ONE("5", 102.25),        \
    ONE("5A", 138.25), {"", 6, 9, 175.25, 7}

static const channel_run
    ccir[] = {{"E", 2, 4, 48.25, 7}, {"E", 5, 12, 175.25, 7}, UHF(69), {"S0", 1, 3, 69.25, 7},
              {"S", 1, 10, 105.25, 7}, {"S", 11, 20, 231.25, 7}, {"S", 21, 41, 303.25, 8}},
    uk[] = {UHF(68)},
    ireland[] = {ONE("A", 45.75), ONE("B", 53.75), ONE("C", 61.75), ONE("D", 175.25),
                 ONE("E", 183.25), ONE("F", 191.25), ONE("G", 199.25), ONE("H", 207.25),
                 ONE("I", 215.25), ONE("J", 215.25), UHF(69)},
    france[] = {{"L", 2, 3, 55.75, 4.75}, ONE("L4", 63.75), {"L", 5, 10, 176, 8}, UHF(69)},
    oirt[] = {{"R", 1, 2, 49.75, 9.5}, {"R", 3, 5, 77.25, 8}, {"R", 6, 12, 175.25, 8}, UHF(69),
              {"SR", 1, 8, 111.25, 8}, {"SR", 11, 19, 231.25, 8}},
    italy[] = {ONE("A", 53.75), ONE("B", 62.25), ONE("C", 82.25), ONE("D", 175.25),
               ONE("E", 183.75), ONE("F", 192.25), ONE("G", 201.25), ONE("H", 210.25),
               {"H", 1, 2, 217.25, 7}, UHF(69)},
    us[] = {US_VHF, {"", 14, 69, 471.25, 6}},
    /* Cable channels in the aeronautical bands are 12.5 or 25 kHz high. */
    us_cable[] = {US_VHF, {"", 14, 16, 121.2625, 6}, {"", 17, 22, 139.25, 6},
                  {"", 23, 24, 217.25, 6}, {"", 25, 41, 229.2625, 6}, ONE("42", 331.275),
                  {"", 43, 53, 337.2625, 6}, {"", 54, 94, 403.25, 6}, {"", 95, 97, 91.25, 6},
                  {"", 98, 99, 109.275, 6}, {"", 100, 158, 649.25, 6}},
    us_irc[] = {ONE("1", 73.2625), {"", 2, 4, 55.2625, 6}, {"", 5, 6, 79.2625, 6},
                {"", 7, 13, 175.2625, 6}, {"", 14, 22, 121.2625, 6}, {"", 23, 41, 217.2625, 6},
                ONE("42", 331.275), {"", 43, 94, 337.2625, 6}, {"", 95, 97, 91.2625, 6},
                {"", 98, 99, 109.275, 6}, {"", 100, 158, 649.2625, 6}},
    us_hrc[] = {HRC(1, 1, 12), HRC(2, 4, 9), HRC(5, 6, 13), HRC(7, 13, 29), HRC(14, 22, 20),
                HRC(23, 94, 36), HRC(95, 99, 15), HRC(100, 158, 108)},
    japan[] = {{"", 1, 3, 91.25, 6}, {"", 4, 7, 171.25, 6}, {"", 8, 12, 193.25, 6},
               {"", 13, 62, 471.25, 6}},
    australia[] = {AUSTRALIA_TO_9, ONE("9A", 203.25), {"", 10, 12, 210.25, 7},
                   {"", 28, 69, 527.25, 7}},
    australia_old[] = {AUSTRALIA_TO_9, {"", 10, 11, 209.25, 7}, {"", 28, 69, 527.25, 7}},
    china[] = {{"", 1, 3, 49.75, 8}, {"", 4, 5, 77.25, 8}, {"", 6, 12, 168.25, 8},
               {"", 13, 24, 471.25, 8}, {"", 25, 68, 607.25, 8}, {"Z", 1, 7, 112.25, 8},
               {"Z", 8, 37, 224.25, 8}};

#define RUNS(runs) runs, COUNT_OF(runs)

static const tvmod_plan plans[] = {
    {"ccir",      "Western Europe: E2-E12, E21-E69; cable S01-S03, S1-S41", "E", RUNS(ccir)},
    {"uk",        "United Kingdom: E21-E68",                                "E", RUNS(uk)},
    {"ireland",   "Ireland: A-J, E21-E69",                                  "E", RUNS(ireland)},
    {"france",    "France: L2-L10, E21-E69",                                "L", RUNS(france)},
    {"oirt",      "Eastern Europe: R1-R12, E21-E69; cable SR1-SR8, SR11-SR19", "R", RUNS(oirt)},
    {"italy",     "Italy: A-H, H1, H2, E21-E69",                            "E", RUNS(italy)},
    {"us",        "The Americas, broadcast: 2-69",                          "", RUNS(us)},
    {"us-cable",  "North American cable, standard: 2-158",                  "", RUNS(us_cable)},
    {"us-irc",    "North American cable, incrementally related: 1-158",     "", RUNS(us_irc)},
    {"us-hrc",    "North American cable, harmonically related: 1-158",      "", RUNS(us_hrc)},
    {"japan",     "Japan: 1-62",                                            "", RUNS(japan)},
    {"australia", "Australia: 0-12, 5A, 9A, 28-69",                         "", RUNS(australia)},
    {"australia-old", "Australia before channel 9A: 0-11, 5A, 28-69",       "", RUNS(australia_old)},
    {"china",     "China: 1-68; cable Z1-Z37",                              "", RUNS(china)},
};
/* clang-format on */

const tvmod_plan *tvmod_plan_at(size_t index) {
    return index < COUNT_OF(plans) ? &plans[index] : NULL;
}

static const char *plan_name(const void *list, size_t index) {
    (void)list;
    return index < COUNT_OF(plans) ? plans[index].name : NULL;
}

const tvmod_plan *tvmod_plan_find(const char *name, tvmod_error *error) {
    const int row = tvmod_name_find("channel plan", name, plan_name, NULL, error);
    return row < 0 ? NULL : &plans[row];
}

void tvmod_plan_describe(const tvmod_plan *plan, tvmod_plan_info *info) {
    const tvmod_plan_info ours = {.name = plan->name, .summary = plan->summary};
    tvmod_sized_write(info, &ours, sizeof ours);
}

bool tvmod_channel_at(const tvmod_plan *plan, size_t index, tvmod_channel *channel) {
    for (const channel_run *run = plan->runs; run < plan->runs + plan->run_count; run++) {
        const size_t count = run->last - run->first + 1;
        if (index < count) {
            tvmod_channel ours = {.vision_hz =
                                      round((run->first_mhz + index * run->spacing_mhz) * 1e6)};
            if (run->spacing_mhz > 0)
                snprintf(ours.name, sizeof ours.name, "%s%d", run->prefix,
                         (uint8_t)(run->first + index));
            else
                snprintf(ours.name, sizeof ours.name, "%s", run->prefix);
            tvmod_sized_write(channel, &ours, sizeof ours);
            return true;
        }
        index -= count;
    }
    return false;
}

static bool find_spelling(const tvmod_plan *plan, const char *prefix, const char *rest,
                          tvmod_channel *channel) {
    char name[32];
    snprintf(name, sizeof name, "%.15s%.15s", prefix, rest);
    tvmod_channel candidate = {.size = sizeof candidate};
    for (size_t index = 0; tvmod_channel_at(plan, index, &candidate); index++) {
        if (tvmod_names_match(name, candidate.name)) {
            tvmod_sized_write(channel, &candidate, sizeof candidate);
            return true;
        }
    }
    return false;
}

static bool means_channel(const char *prefix) {
    static const char *const words[] = {"", "c", "ch", "ch.", "channel", "k"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (tvmod_names_match(prefix, words[i]))
            return true;
    return false;
}

static bool find_in_plan(const tvmod_plan *plan, const char *name, tvmod_channel *channel) {
    char prefix[16];
    const size_t prefix_length = strcspn(name, "0123456789");
    const char *number = name + prefix_length;
    /* Names match whatever their dashes and spaces, but -5 is not 5, and 2-1 is not 21. */
    if (strlen(name) >= sizeof prefix || name[strspn(name, " \t")] == '-' ||
        strpbrk(number + strspn(number, "0123456789"), "0123456789"))
        return false;
    snprintf(prefix, sizeof prefix, "%.*s", (int)prefix_length, name);

    /* Zeros come off one at a time, because S01 is a channel of its own. */
    for (;; number++) {
        if (find_spelling(plan, prefix, number, channel))
            return true;
        if (*number != '0' || !strspn(number + 1, "0123456789"))
            break;
    }
    if (!*number)
        return false;
    /* E36 is the same frequency everywhere, even where the plan's own 36 is another. */
    if (tvmod_names_match(prefix, "e"))
        return find_spelling(&plans[0], "E", number, channel);
    return means_channel(prefix) && (find_spelling(plan, "", number, channel) ||
                                     find_spelling(plan, plan->main_prefix, number, channel) ||
                                     find_spelling(plan, "E", number, channel));
}

bool tvmod_channel_find(const tvmod_plan *plan, const char *name, tvmod_channel *channel,
                        tvmod_error *error) {
    if (!plan || !channel->size)
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "give a plan from tvmod_plan_find, and a tvmod_channel with its size set");
    if (find_in_plan(plan, name, channel))
        return true;
    char hint[64] = "";
    tvmod_channel elsewhere = {.size = sizeof elsewhere};
    for (size_t row = 0; row < COUNT_OF(plans) && !*hint; row++)
        if (find_in_plan(&plans[row], name, &elsewhere))
            snprintf(hint, sizeof hint, "; the plan '%s' has one", plans[row].name);
    return tvmod_fail(error, TVMOD_ERR_INPUT, "no channel '%.64s' in the plan '%s' (%s)%s", name,
                      plan->name, plan->summary, hint);
}

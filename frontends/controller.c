#include <math.h>
#include <stdlib.h>
#include <tvmod/controller.h>

#include "frontends/server.h"
#include "frontends/traffic_file.h"
#include "frontends/warning_filter.h"
#include "src/base/error.h"
#include "src/base/sized.h"

/* The settings follow from these, so a change is a change in one of them. */
typedef struct {
    uint64_t registers;
    tvmod_power power;
    bool starting;
    const char *silence;
} chip_key;

typedef struct {
    chip_key key;
    tvmod_change change;
    tvmod_settings settings;
} report;

struct tvmod_controller {
    tvmod_warning_filter filter;
    tvmod_bus bus;
    report reports[TVMOD_MOST_CHIPS];

    tvmod_spool *traffic;
    tvmod_player player;
    tvmod_event upcoming; /* At infinity after the last. */
    bool in_transaction;

    tvmod_live_bus *live;
    tvmod_server *server;
    double live_taken_s;
};

static chip_key key_of(const tvmod_chip *chip) {
    return (chip_key){chip->registers, chip->power, tvmod_chip_is_starting(chip),
                      chip->output.silence};
}

static bool has_changed(const tvmod_controller *controller, size_t chip) {
    const chip_key now = key_of(&controller->bus.chips[chip]), then = controller->reports[chip].key;
    return now.registers != then.registers || now.power != then.power ||
           now.starting != then.starting || now.silence != then.silence;
}

/* chip_count if none has. */
static size_t first_changed(const tvmod_controller *controller) {
    size_t chip = 0;
    while (chip < controller->bus.chip_count && !has_changed(controller, chip))
        chip++;
    return chip;
}

static void make_report(tvmod_controller *controller, size_t index) {
    const tvmod_chip *chip = &controller->bus.chips[index];
    report *made = &controller->reports[index];
    made->key = key_of(chip);
    made->change.time_s = controller->bus.now_s;
    made->change.chip = index;
    tvmod_chip_summarise(chip, made->change.description, sizeof made->change.description);
    tvmod_chip_settings(chip, &made->settings);
}

static void fetch_event(tvmod_controller *controller) {
    if (!controller->traffic || !tvmod_spool_get(controller->traffic, &controller->upcoming))
        controller->upcoming.time_s = INFINITY;
}

static void play_until(tvmod_controller *controller, double time_s) {
    tvmod_bus_advance_to(&controller->bus, time_s);
    for (const tvmod_event *event = &controller->upcoming; event->time_s <= time_s;) {
        controller->filter.line = event->line;
        controller->in_transaction =
            event->kind != TVMOD_EVENT_STOP && event->kind != TVMOD_EVENT_POWER;
        tvmod_play(&controller->player, event);
        fetch_event(controller);
    }
    controller->filter.line = 0;
    if (controller->live)
        tvmod_live_publish(controller->live, &controller->bus);
}

static bool start(tvmod_controller *controller, const tvmod_controller_config *config,
                  tvmod_error *error) {
    controller->filter.out = config->warnings;
    controller->player.bus = &controller->bus;
    controller->live_taken_s = -INFINITY;
    const tvmod_warnings warnings = tvmod_filtered_warnings(&controller->filter);
    if (!tvmod_bus_init(&controller->bus, config->chips, config->chip_count, &warnings, error))
        return false;
    if (config->traffic_path &&
        !(controller->traffic = tvmod_read_traffic(config, &warnings, error)))
        return false;
    fetch_event(controller);
    play_until(controller, 0);
    for (size_t chip = 0; chip < controller->bus.chip_count; chip++)
        make_report(controller, chip);
    if (!config->socket_path)
        return true;
    if (!(controller->live = calloc(1, sizeof *controller->live)))
        return tvmod_fail_memory(error);
    tvmod_live_init(controller->live, &controller->bus);
    controller->server = tvmod_server_create(config->socket_path, controller->live, error);
    return controller->server != NULL;
}

tvmod_controller *tvmod_controller_create(const tvmod_controller_config *config,
                                          tvmod_error *error) {
    tvmod_controller_config ours = {0};
    if (!TVMOD_SIZED_READ(tvmod_controller_config, &ours, config, error))
        return NULL;
    tvmod_controller *controller = calloc(1, sizeof *controller);
    if (controller ? start(controller, &ours, error) : tvmod_fail_memory(error))
        return controller;
    tvmod_controller_destroy(controller);
    return NULL;
}

void tvmod_controller_current(const tvmod_controller *controller, size_t chip, tvmod_change *change,
                              tvmod_settings *settings) {
    if (chip >= controller->bus.chip_count)
        return;
    const report *last = &controller->reports[chip];
    if (change)
        tvmod_sized_write(change, &last->change, sizeof last->change);
    if (settings)
        tvmod_sized_write(settings, &last->settings, sizeof last->settings);
}

static double next_due_s(const tvmod_controller *controller) {
    return fmin(controller->upcoming.time_s, tvmod_bus_next_timer(&controller->bus));
}

/* Goes on to the next instant at which anything happens. A captured transaction takes time, and
 * live traffic, like a second master, waits until the bus is free. */
static bool step(tvmod_controller *controller, double until_s, double now_s) {
    const bool live_due = controller->live && now_s > controller->live_taken_s && now_s <= until_s;
    const double time_s = fmin(next_due_s(controller), live_due ? now_s : INFINITY);
    if (!(time_s <= until_s) || isinf(time_s))
        return false;
    play_until(controller, time_s);
    if (live_due && time_s == now_s) {
        controller->live_taken_s = now_s;
        if (!controller->in_transaction)
            tvmod_live_play(controller->live, &controller->bus);
    }
    return true;
}

bool tvmod_controller_next(tvmod_controller *controller, double until_s, double now_s,
                           tvmod_change *change, tvmod_settings *settings) {
    size_t chip;
    while ((chip = first_changed(controller)) == controller->bus.chip_count)
        if (!step(controller, until_s, now_s))
            return false;
    make_report(controller, chip);
    tvmod_controller_current(controller, chip, change, settings);
    return true;
}

double tvmod_controller_next_time(const tvmod_controller *controller) {
    const bool unreported = first_changed(controller) < controller->bus.chip_count;
    return unreported ? controller->bus.now_s : next_due_s(controller);
}

bool tvmod_controller_has_traffic(const tvmod_controller *controller) {
    return isfinite(controller->upcoming.time_s);
}

void tvmod_controller_destroy(tvmod_controller *controller) {
    if (!controller)
        return;
    tvmod_server_destroy(controller->server);
    tvmod_spool_destroy(controller->traffic);
    free(controller->live);
    free(controller);
}

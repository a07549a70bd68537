/* tx: moving the vision carrier off its channel's frequency, and turning the channel over. */
#include <ctype.h>
#include <stdlib.h>

#include "src/cli/tx/channel.h"

enum { MOST_TWELFTHS = 48 };

#define WIDEST_OFFSET_HZ 500e3
#define TOP_OF_BAND_I_HZ 68e6

/* "8P" is eight twelfths of the line rate up, and "8M" as many down. */
static bool read_offset(const char *text, double line_hz, double *hz, tvmod_error *error) {
    char *end;
    const long twelfths = strtol(text, &end, 10);
    const int side = toupper((unsigned char)*end);
    if (isdigit((unsigned char)*text) && twelfths <= MOST_TWELFTHS &&
        (side == 'P' || side == 'M') && !end[1]) {
        *hz = (side == 'P' ? 1 : -1) * (double)twelfths * line_hz / 12;
        return true;
    }
    return tvmod_parse_number(text, TVMOD_UNIT_HZ, -WIDEST_OFFSET_HZ, WIDEST_OFFSET_HZ, hz, NULL) ||
           tvmod_fail(error, TVMOD_ERR_INPUT,
                      "'%s' is no carrier offset; use up to %d twelfths of the line rate, as in 8P "
                      "or 8M, or up to %.0f kHz either way, as in -10k",
                      text, MOST_TWELFTHS, WIDEST_OFFSET_HZ / 1e3);
}

static bool move_carrier(tx_channel *channel, tvmod_error *error) {
    const tx_stereo_options *options = &channel->options.stereo;
    const char *text =
        options->carrier_offset ? options->carrier_offset : options->precision_offset;
    if (!text)
        return true;
    if (options->carrier_offset && options->precision_offset)
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "--carrier-offset and --precision-offset both move the carrier; give one of them");
    const double frame_hz = (double)channel->system.frame_rate_num / channel->system.frame_rate_den;
    double hz;
    if (!read_offset(text, frame_hz * channel->system.lines, &hz, error))
        return false;
    /* At an even multiple of the frame rate, the beat with another station is hardest to see. */
    channel->settings.vision_hz +=
        options->precision_offset ? hz - remainder(hz, 2 * frame_hz) : hz;
    return true;
}

bool tx_offset_prepare(tx_channel *channel, tvmod_error *error) {
    const tx_stereo_options *options = &channel->options.stereo;
    if (channel->options.chip.part)
        return (!options->carrier_offset && !options->precision_offset && options->mirror != 1) ||
               tvmod_fail(error, TVMOD_ERR_INPUT,
                          "a chip can neither offset nor mirror its channel; leave out --chip, or "
                          "--carrier-offset, --precision-offset and --mirror");
    tvmod_settings own = {.size = sizeof own};
    tvmod_settings_init(&own, channel->config.system);
    const bool is_l_prime = own.positive && channel->options.channel &&
                            channel->plan == tvmod_plan_find(channel->system.plan, NULL) &&
                            channel->settings.vision_hz < TOP_OF_BAND_I_HZ;
    channel->settings.mirrored = options->mirror < 0 ? is_l_prime : options->mirror == 1;
    return move_carrier(channel, error);
}

#include "src/lab/receiver/survey.h"

#include "src/lab/periodogram.h"

enum { MOST_CANDIDATES = 8, MOST_GATED_LINES = 150, DC_BLOCKS = 400 };

static const double sound_offsets_hz[] = {4.5e6, 5.5e6, 6e6, 6.5e6};

static double noise_floor(const tvmod_periodogram *spectrum) {
    float samples[255];
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        samples[i] = (float)spectrum->sums[i * spectrum->size / COUNT_OF(samples)];
    return tvmod_quantile(samples, COUNT_OF(samples), 0.75) / spectrum->pieces;
}

/* The strongest lines of the spectrum that stand well above its floor, strongest first. */
static size_t list_carriers(double *found_hz, const tvmod_periodogram *spectrum, double low_hz,
                            double high_hz) {
    double least = 10 * noise_floor(spectrum);

    size_t count = 0;
    for (; count < MOST_CANDIDATES; count++) {
        double best = least;
        for (long bin = lround(low_hz / spectrum->bin_hz); bin * spectrum->bin_hz < high_hz;
             bin++) {
            const double power = tvmod_periodogram_bin(spectrum, bin);
            const double before = tvmod_periodogram_bin(spectrum, bin - 1);
            const double after = tvmod_periodogram_bin(spectrum, bin + 1);
            if (power <= best || power < before || power < after)
                continue;
            const double hz = tvmod_periodogram_line_hz(spectrum, bin);
            bool is_new = true; /* A carrier's own sidebands are no candidates; a spike's are. */
            for (size_t i = 0; i < count; i++)
                is_new &= fabs(hz - found_hz[i]) > (fabs(found_hz[i]) < 500 ? 500 : 70e3);
            if (is_new) {
                best = power;
                found_hz[count] = hz;
            }
        }
        if (best == least)
            break;
        least = fmax(least, best * 1e-3);
    }
    return count;
}

/* The mean of the stream, if that stands out from what lies a few hundred hertz to each side. */
static double complex find_spike(const tvmod_excerpt *excerpt) {
    const size_t length = excerpt->count / DC_BLOCKS;
    double complex blocks[DC_BLOCKS];
    double weight = 0;
    for (size_t block = 0; block < DC_BLOCKS; block++) {
        double complex sum = 0;
        for (size_t i = 0; i < length; i++)
            sum += excerpt->iq[block * length + i];
        const double window = tvmod_bell_window(2 * (block + 0.5) / DC_BLOCKS - 1, 12);
        blocks[block] = sum * window;
        weight += window * (double)length;
    }
    double complex spike = 0;
    float beside[16];
    for (size_t k = 0; k <= COUNT_OF(beside); k++) {
        const double cycles = k == 0 ? 0 : (4 + (double)k / 2) * (k % 2 ? 1 : -1);
        double complex sum = 0;
        for (size_t block = 0; block < DC_BLOCKS; block++)
            sum += blocks[block] * phasor(cycles * (double)block / DC_BLOCKS) / weight;
        if (k == 0)
            spike = sum;
        else
            beside[k - 1] = (float)cabs(sum);
    }
    return cabs(spike) > 5 * tvmod_median(beside, COUNT_OF(beside)) ? spike : 0;
}

typedef struct {
    double complex mean;
    double power;
} gated;

/* What there is at `hz` in the stream during the sync pulses, when the picture is out of the way.
 */
static gated gate(const tvmod_excerpt *excerpt, const tvmod_line_lock *lines, double hz) {
    const size_t length = (size_t)(lines->raster->sync_us * 1e-6 * excerpt->rate_hz);
    const double lines_held = (double)excerpt->count / excerpt->rate_hz / lines->period_s - 3;
    const int count = (int)fmin(lines_held, MOST_GATED_LINES);
    double complex sums[MOST_GATED_LINES] = {0};
    double weight = 0;
    for (size_t i = 0; i < length; i++) {
        const double window = tvmod_bell_window(2 * ((double)i + 0.5) / (double)length - 1, 7);
        const double complex tap = window * phasor(-hz * (double)i / excerpt->rate_hz);
        weight += window;
        for (int line = 0; line < count; line++) {
            const double start_s = lines->start_s + (line + 1) * lines->period_s;
            sums[line] += tap * excerpt->iq[(size_t)(start_s * excerpt->rate_hz) + i];
        }
    }
    gated result = {0};
    for (int line = 0; line < count; line++) {
        result.mean += sums[line] / weight / count;
        result.power += square(cabs(sums[line]) / weight) / count;
    }
    return result;
}

/* Where 0 Hz falls on one of the picture's own spectral lines, the mean of the stream is no guide.
 */
static void settle_spike(tvmod_survey *survey, const tvmod_excerpt *excerpt) {
    tvmod_tuning *tuning = &survey->tuning;
    if (fabs(remainder(tuning->carrier_hz, 1 / survey->lines.period_s)) > 250)
        return;
    const double complex in_sync = gate(excerpt, &survey->lines, 0).mean;
    const bool clear =
        fabs(tuning->carrier_hz) > 0.7e6 && cabs(in_sync) > 0.01 * survey->lines.blank;
    tuning->dc = clear ? in_sync : 0;
    tuning->follow_dc = false;
}

typedef struct {
    double hz, power;
} sound_carrier;

/* `side` is 1 for above the vision carrier, -1 for below. */
static sound_carrier find_sound(const tvmod_survey *survey, const tvmod_excerpt *excerpt,
                                int side) {
    const tvmod_line_lock *lines = &survey->lines;
    const double carrier_hz = survey->tuning.carrier_hz;
    const double floor = fmin(gate(excerpt, lines, carrier_hz + side * 3.2e6).power,
                              gate(excerpt, lines, carrier_hz + side * 2.4e6).power);
    const double peak = tvmod_lock_peak(lines);
    const double least = fmax(3 * floor, square(0.005 * peak));
    sound_carrier best = {0};
    for (size_t i = 0; i < COUNT_OF(sound_offsets_hz); i++) {
        const double hz = carrier_hz + side * sound_offsets_hz[i];
        if (fabs(hz) > excerpt->rate_hz / 2 + 200e3)
            break;
        const double power = gate(excerpt, lines, hz).power - floor;
        /* Where channels are 6 MHz apart, the next one's vision carrier must not win. */
        if (power > least && power > best.power * (best.hz == 4.5e6 ? 100 : 1))
            best = (sound_carrier){sound_offsets_hz[i], power};
    }
    return best;
}

static double strongest_sideband(const tvmod_periodogram *spectrum, double carrier_hz, int side,
                                 double top_hz) {
    const double edge_hz = spectrum->bin_hz * (double)spectrum->size / 2;
    const double near_hz = carrier_hz + side * 1.9e6;
    const double far_hz = CLAMP(carrier_hz + side * top_hz, -edge_hz, edge_hz);
    if (fabs(near_hz) > edge_hz)
        return 0;
    return tvmod_periodogram_bin(
        spectrum, tvmod_periodogram_peak(spectrum, fmin(near_hz, far_hz), fmax(near_hz, far_hz)));
}

static void find_sides(tvmod_survey *survey, const tvmod_excerpt *excerpt,
                       const tvmod_periodogram *spectrum) {
    const double carrier_hz = survey->tuning.carrier_hz;
    const sound_carrier above = find_sound(survey, excerpt, 1);
    const sound_carrier below = find_sound(survey, excerpt, -1);
    const bool has_sound = above.hz > 0 || below.hz > 0;
    const double top_hz = above.hz == 4.5e6 || below.hz == 4.5e6 ? 4.1e6 : 4.6e6;
    const double upper_video = strongest_sideband(spectrum, carrier_hz, 1, top_hz);
    const double lower_video = strongest_sideband(spectrum, carrier_hz, -1, top_hz);
    const double upper = has_sound ? above.power : upper_video;
    const double lower = has_sound ? below.power : lower_video;
    const bool mirrored = above.hz == below.hz;
    /* Another channel below could pass for a mirrored one, so a sound carrier above decides. */
    const bool inverted = lower > 4 * upper && (mirrored || above.hz == 0 || lower > 100 * upper);
    const sound_carrier sound = inverted ? below : above;
    survey->tuning.inverted = inverted;
    /* Where the picture's own sidebands stand out from the noise, they decide. */
    const bool is_plain = upper_video > 10 * noise_floor(spectrum);
    survey->double_sideband = !inverted && (is_plain ? fabs(log(upper_video / lower_video)) < log(2)
                                                     : mirrored && has_sound && upper < 4 * lower);
    survey->sound_hz = sound.hz;
    survey->sound_level = sqrt(sound.power);

    const double side = inverted ? -1 : 1;
    const double beside_hz = carrier_hz + side * (sound.hz + 350e3);
    survey->sound_crowded = tvmod_periodogram_power(spectrum, beside_hz - 150e3,
                                                    beside_hz + 150e3) > 0.02 * sound.power;
}

static tvmod_finding try_carriers(tvmod_survey *survey, const tvmod_excerpt *excerpt,
                                  const tvmod_periodogram *spectrum, double low_hz,
                                  double high_hz) {
    double carriers_hz[MOST_CANDIDATES] = {0};
    const size_t count = list_carriers(carriers_hz, spectrum, low_hz, high_hz);
    const double complex spike = count ? find_spike(excerpt) : 0;
    for (size_t i = 0; i < count; i++) {
        const bool apart = fabs(carriers_hz[i]) > 300;
        survey->tuning = (tvmod_tuning){.rate_hz = excerpt->rate_hz,
                                        .carrier_hz = carriers_hz[i],
                                        .dc = apart ? spike : 0,
                                        .follow_dc = apart && spike != 0};
        const tvmod_finding found = tvmod_find_lines(&survey->lines, &survey->tuning, excerpt);
        if (found != TVMOD_FOUND_CARRIER)
            return found;
    }
    /* A radio's own spike, alone in the noise, is not worth the name of carrier. */
    const size_t first =
        count > 0 && fabs(carriers_hz[0]) < 300 &&
        square(cabs(spike)) <
            0.9 * tvmod_periodogram_power(spectrum, -excerpt->rate_hz / 2, excerpt->rate_hz / 2);
    if (first >= count)
        return TVMOD_FOUND_NOISE;
    survey->tuning.carrier_hz = carriers_hz[first];
    return TVMOD_FOUND_CARRIER;
}

static bool is_constant(const tvmod_excerpt *excerpt) {
    for (size_t i = 1; i < excerpt->count; i++)
        if (excerpt->iq[i] != excerpt->iq[0])
            return false;
    return cabsf(excerpt->iq[0]) < 0.01F;
}

tvmod_finding tvmod_survey_run(tvmod_survey *survey, const tvmod_excerpt *excerpt, double low_hz,
                               double high_hz) {
    *survey = (tvmod_survey){0};
    if (is_constant(excerpt))
        return TVMOD_FOUND_SILENCE;
    tvmod_arena arena = {0};
    tvmod_periodogram spectrum;
    tvmod_finding found = TVMOD_FOUND_NO_MEMORY;
    if (tvmod_periodogram_init(&spectrum, &arena, (size_t)(excerpt->rate_hz * 1e-3),
                               excerpt->rate_hz, TVMOD_WINDOW_HANN)) {
        for (size_t at = 0; at + spectrum.length <= excerpt->count; at += spectrum.length)
            tvmod_periodogram_add(&spectrum, excerpt->iq + at);
        found = try_carriers(survey, excerpt, &spectrum, low_hz, high_hz);
    }
    if (found == TVMOD_FOUND_STATION) {
        settle_spike(survey, excerpt);
        find_sides(survey, excerpt, &spectrum);
    }
    tvmod_arena_clear(&arena);
    return found;
}

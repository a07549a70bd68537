/* Every figure that can be measured. docs/measuring.md gives the methods. */
#include "src/base/util.h"
#include <string.h>

#include "src/lab/measure/results.h"

#define CARRIERS "Carriers"
#define LEVELS "Video levels"
#define TIMING "Timing"
#define COLOUR "Colour"
#define LINEARITY "Linearity"
#define RESPONSE "Video response"
#define NOISE "Noise and unwanted signals"
#define SOUND "Sound"
#define STEREO "Stereo"

#define WHITE "pattern:grey-scale or bars"
#define TONE "a steady tone"
#define STEPS "pattern:audio-steps"

/* clang-format off */
const tvmod_figure_kind tvmod_catalogue[] = {
    {CARRIERS, "carrier_hz",            "Vision carrier in the stream",  "Hz",   1, ""},
    {CARRIERS, "picture_hz",            "Vision carrier on the air",     "Hz",   0, "--center"},
    {CARRIERS, "carrier_error_hz",      "Vision carrier error",          "Hz",   0, "-c or -f"},
    {CARRIERS, "carrier_dbfs",          "Peak vision carrier",           "dBFS", 2, ""},
    {CARRIERS, "carrier_dbuv",          "Output level",                  "dBuV", 2, "--full-scale-dbuv"},
    {CARRIERS, "muted_carrier_dbc",     "Carrier while muted",           "dBc",  1, "a muted stretch"},
    {CARRIERS, "sound_offset_hz",       "Sound carrier above vision",    "Hz",   0, "a sound carrier"},
    {CARRIERS, "sound_offset_error_hz", "Sound carrier error",           "Hz",   0, "a sound carrier"},
    {CARRIERS, "picture_sound_db",      "Picture/sound ratio",           "dB",   2, "a sound carrier"},

    {LEVELS, "depth_percent",            "Modulation depth",             "%", 2, WHITE},
    {LEVELS, "nominal_depth_percent",    "Depth, going by sync alone",   "%", 2, ""},
    {LEVELS, "white_by_sync_percent",    "White, against sync",          "%", 2, WHITE},
    {LEVELS, "luma_sync_ratio",          "Luma/sync ratio",              "",  3, WHITE},
    {LEVELS, "sync_percent",             "Sync, share of sync to white", "%", 2, WHITE},
    {LEVELS, "clipped_depth_percent",    "Depth at 1.4 V",               "%", 2, "pattern:overdrive"},
    {LEVELS, "white_clip_percent",       "White clip, 1.4 V against 1 V", "%", 1, "pattern:overdrive"},
    {LEVELS, "white_clip_1v5_percent",   "White clip, 1.5 V against 1 V", "%", 1, "pattern:overdrive"},

    {TIMING, "line_rate_hz",        "Line rate",               "Hz",  3, ""},
    {TIMING, "line_rate_error_ppm", "Line rate error",         "ppm", 2, ""},
    {TIMING, "sync_jitter_ns",      "Sync jitter, rms",        "ns",  2, ""},
    {TIMING, "sync_width_us",       "Sync width",              "us",  3, ""},
    {TIMING, "sync_rise_ns",        "Sync edge, 10 to 90 %",   "ns",  0, ""},
    {TIMING, "front_porch_us",      "Front porch",             "us",  2, "pattern:white"},
    {TIMING, "line_blanking_us",    "Line blanking",           "us",  2, "pattern:white"},
    {TIMING, "field_rate_hz",       "Field rate",              "Hz",  4, "field sync"},
    {TIMING, "lines_per_field",     "Lines in a field",        "",    1, "field sync"},
    {TIMING, "broad_pulses",        "Broad pulses",            "",    0, "field sync"},
    {TIMING, "broad_width_us",      "Broad pulse width",       "us",  2, "field sync"},
    {TIMING, "equalising_pulses",   "Equalising pulses",       "",    0, "field sync"},
    {TIMING, "equalising_width_us", "Equalising pulse width",  "us",  2, "field sync"},

    {COLOUR, "subcarrier_error_hz",          "Subcarrier error",          "Hz",  1, "PAL or NTSC"},
    {COLOUR, "burst_per_sync",               "Burst against sync",        "",    3, "PAL or NTSC"},
    {COLOUR, "burst_swing_deg",              "Burst swing",               "deg", 2, "PAL or NTSC"},
    {COLOUR, "burst_start_us",               "Burst start",               "us",  2, "PAL or NTSC"},
    {COLOUR, "burst_cycles",                 "Burst cycles",              "",    1, "PAL or NTSC"},
    {COLOUR, "rest_red_hz",                  "Red rest frequency",        "Hz",  0, "SECAM"},
    {COLOUR, "rest_blue_hz",                 "Blue rest frequency",       "Hz",  0, "SECAM"},
    {COLOUR, "bar_luma_error_percent",       "Bars: worst luma error",    "%",   2, "pattern:bars"},
    {COLOUR, "bar_hue_error_deg",            "Bars: worst hue error",     "deg", 2, "pattern:bars"},
    {COLOUR, "bar_saturation_error_percent", "Bars: worst chroma error",  "%",   2, "pattern:bars"},

    {LINEARITY, "luma_nonlinearity_percent",      "Luma non-linearity",             "%",   2, "pattern:line-17"},
    {LINEARITY, "differential_gain_percent",      "Differential gain, p-p",         "%",   2, "pattern:line-330"},
    {LINEARITY, "differential_phase_deg",         "Differential phase, p-p",        "deg", 2, "pattern:line-330"},
    {LINEARITY, "differential_gain_step_percent", "Differential gain, worst step",  "%",   2, "pattern:line-330"},
    {LINEARITY, "differential_phase_step_deg",    "Differential phase, worst step", "deg", 2, "pattern:line-330"},
    {LINEARITY, "icpm_deg",                       "Incidental phase (ICPM)",        "deg", 2, "pattern:grey-scale"},
    {LINEARITY, "chroma_into_luma_percent",       "Chroma into luma",               "%",   2, "pattern:line-331"},
    {LINEARITY, "chroma_nonlinearity_percent",    "Chroma gain non-linearity",      "%",   2, "pattern:line-331"},
    {LINEARITY, "chroma_nonlinearity_deg",        "Chroma phase non-linearity",     "deg", 2, "pattern:line-331"},

    {RESPONSE, "video_response_db",        "Response at the top of the band", "dB", 2, "pattern:response"},
    {RESPONSE, "video_response_hz",        "Top of the band",                 "Hz", 0, "pattern:response"},
    {RESPONSE, "video_response_min_db",    "Lowest response",                 "dB", 2, "pattern:sinx or multiburst"},
    {RESPONSE, "video_response_max_db",    "Highest response",                "dB", 2, "pattern:sinx or multiburst"},
    {RESPONSE, "group_delay_ns",           "Group delay at the subcarrier",   "ns", 1, "pattern:sinx"},
    {RESPONSE, "k_2t_percent",             "K factor, 2T pulse",              "%",  2, "pattern:pulse-bar"},
    {RESPONSE, "k_pulse_bar_percent",      "K factor, pulse to bar",          "%",  2, "pattern:pulse-bar"},
    {RESPONSE, "pulse_width_ns",           "2T pulse width",                  "ns", 0, "pattern:pulse-bar"},
    {RESPONSE, "bar_tilt_percent",         "Bar tilt",                        "%",  2, "pattern:pulse-bar"},
    {RESPONSE, "chroma_luma_gain_percent", "Chroma/luma gain error",          "%",  2, "pattern:pulse-bar"},
    {RESPONSE, "chroma_luma_delay_ns",     "Chroma/luma delay",               "ns", 1, "pattern:pulse-bar"},

    {NOISE, "video_snr_db",                "Video S/N, unweighted",        "dB",  1, "pattern:black"},
    {NOISE, "video_snr_weighted_db",       "Video S/N, weighted",          "dB",  1, "pattern:black"},
    {NOISE, "in_band_spur_dbc",            "Strongest spur in the band",   "dBc", 1, "pattern:black"},
    {NOISE, "in_band_spur_hz",             "Its distance from the carrier", "Hz",  0, "a spur"},
    {NOISE, "chroma_sound_beat_dbc",       "Chroma/sound beat",            "dBc", 1, "pattern:sine"},
    {NOISE, "chroma_harmonic_dbc",         "Chroma second harmonic",       "dBc", 1, "pattern:sine, 9 MHz above the carrier"},
    {NOISE, "sound_harmonic_dbc",          "Strongest sound harmonic",      "dBc", 1, "11.5 MHz above the carrier"},
    {NOISE, "sound_second_harmonic_dbc",   "Sound second harmonic",        "dBc", 1, "11.5 MHz above the carrier"},
    {NOISE, "sound_third_harmonic_dbc",    "Sound third harmonic",         "dBc", 1, "17 MHz above the carrier"},
    {NOISE, "out_of_channel_dbc",          "Strongest outside the channel", "dBc", 1, "a higher rate"},
    {NOISE, "lower_colour_sideband_db",    "Lower colour sideband",        "dB",  1, "colour, a higher rate"},
    {NOISE, "sideband_mask_margin_db",     "Margin to the sideband mask",  "dB",  1, "pattern:sweep"},

    {SOUND, "tone_hz",                   "Tone",                         "Hz", 2, TONE},
    {SOUND, "deviation_hz",              "Peak deviation",               "Hz", 0, TONE},
    {SOUND, "am_percent",                "AM depth",                     "%",  2, TONE},
    {SOUND, "sound_modulation_percent",  "Modulation",                   "%",  2, TONE},
    {SOUND, "sound_thd_percent",         "Harmonic distortion",          "%",  3, TONE},
    {SOUND, "sound_distortion_percent",  "Distortion and noise",         "%",  3, TONE},
    {SOUND, "sound_thd_n_db",            "Distortion and noise",         "dB", 1, TONE},
    {SOUND, "sound_snr_unweighted_db",   "Sound S/N, unweighted rms",    "dB", 1, "0.2 s of silence"},
    {SOUND, "sound_snr_db",              "Sound S/N, 468 quasi-peak",    "dB", 1, "0.2 s of silence"},
    {SOUND, "audio_response_50hz_db",    "Response at 50 Hz",            "dB", 2, STEPS},
    {SOUND, "audio_response_100hz_db",   "Response at 100 Hz",           "dB", 2, STEPS},
    {SOUND, "audio_response_400hz_db",   "Response at 400 Hz",           "dB", 2, STEPS},
    {SOUND, "audio_response_10khz_db",   "Response at 10 kHz",           "dB", 2, STEPS},
    {SOUND, "audio_response_15khz_db",   "Response at 15 kHz",           "dB", 2, STEPS},
    {SOUND, "audio_response_min_db",     "Lowest response",              "dB", 2, STEPS},
    {SOUND, "audio_response_max_db",     "Highest response",             "dB", 2, STEPS},

    {STEREO, "stereo",                "Stereo is signalled",        "",   0, ""},
    {STEREO, "second_language",       "Second language or SAP",     "",   0, ""},
    {STEREO, "stereo_separation_db",  "Separation",                 "dB", 1, "--audio ident"},
    {STEREO, "nicam_level_db",        "Picture over NICAM",         "dB", 2, "NICAM"},
    {STEREO, "nicam_frames",          "NICAM frames read",          "",   0, "NICAM"},
    {STEREO, "nicam_frame_rate_hz",   "NICAM frame rate",           "Hz", 3, "NICAM"},
    {STEREO, "nicam_parity_errors",   "NICAM parity errors",        "",   0, "NICAM"},
    {STEREO, "nicam_bit_error_rate",  "NICAM bit error rate",       "",  -1, "NICAM"},
    {STEREO, "a2_level_db",           "Picture over second carrier", "dB", 2, "A2"},
    {STEREO, "a2_offset_hz",          "Second carrier above vision", "Hz", 1, "A2"},
    {STEREO, "a2_ident_hz",           "A2 identification",          "Hz", 2, "A2"},
    {STEREO, "a2_ident_percent",      "A2 identification's depth",  "%",  1, "A2"},
    {STEREO, "pilot_deviation_hz",    "Pilot's deviation",          "Hz", 0, "A2 or BTSC"},
    {STEREO, "sap_deviation_hz",      "SAP's deviation",            "Hz", 0, "BTSC with SAP"},
};
/* clang-format on */

const size_t tvmod_catalogue_count = COUNT_OF(tvmod_catalogue);

_Static_assert(COUNT_OF(tvmod_catalogue) <= TVMOD_MOST_FIGURES, "raise TVMOD_MOST_FIGURES");

size_t tvmod_catalogue_index(const char *key) {
    size_t index = 0;
    while (index < tvmod_catalogue_count && strcmp(tvmod_catalogue[index].key, key) != 0)
        index++;
    return index;
}

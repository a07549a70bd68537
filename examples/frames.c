/* Frames in, IQ out: half a second of PAL-G with a white bar that crosses a blue field.
 *
 *   cc frames.c $(pkg-config --cflags --libs tvmod) -lm -o frames
 *   ./frames > bar.cs16
 *   tvmod rx bar.cs16 -s 16M --video bar.mp4 */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <tvmod/modulator.h>

#define TURN_RAD 6.283185307179586
#define TONE_HZ 440

enum { WIDTH = TVMOD_PICTURE_WIDTH, ROWS = 576, FIELDS = 25, BAR_PIXELS = 40, BLOCK = 4096 };

typedef struct {
    /* The modulator may still be reading one picture when it asks for the next. */
    uint8_t luma[2][ROWS][WIDTH];
    uint8_t blue[ROWS][WIDTH / 2], red[ROWS][WIDTH / 2];
    int64_t sound_frames;
} studio;

static bool give_picture(void *context, int64_t field, tvmod_picture *picture) {
    studio *self = context;
    uint8_t(*luma)[WIDTH] = self->luma[field % 2];
    if (field >= FIELDS)
        return false;
    for (int row = 0; row < ROWS; row++) {
        memset(luma[row], 80, WIDTH);
        memset(luma[row] + 100 + 20 * field, 235, BAR_PIXELS);
    }
    *picture = (tvmod_picture){.size = sizeof *picture,
                               .planes = {luma[0], self->blue[0], self->red[0]},
                               .strides = {WIDTH, WIDTH / 2, WIDTH / 2},
                               .chroma_layout = TVMOD_CHROMA_422};
    return true;
}

static void give_sound(void *context, float *left_right, size_t frames) {
    studio *self = context;
    for (size_t i = 0; i < frames; i++) {
        const double time_s = (double)self->sound_frames++ / TVMOD_AUDIO_RATE_HZ;
        left_right[2 * i] = left_right[2 * i + 1] = (float)(0.5 * sin(TURN_RAD * TONE_HZ * time_s));
    }
}

int main(void) {
    static studio pictures;
    memset(pictures.blue, 170, sizeof pictures.blue);
    memset(pictures.red, 115, sizeof pictures.red);

    tvmod_error error;
    const tvmod_source source = {
        .size = sizeof source, .context = &pictures, .picture = give_picture, .sound = give_sound};
    const tvmod_channel_config channel = {
        .size = sizeof channel, .system = tvmod_system_find("pal-g", NULL), .source = &source};
    const tvmod_modulator_config config = {.size = sizeof config,
                                           .rate_hz = 16e6,
                                           .format = TVMOD_CS16,
                                           .channels = &channel,
                                           .channel_count = 1};
    tvmod_modulator *modulator = tvmod_modulator_create(&config, &error);
    if (!modulator) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    int16_t iq[BLOCK][2];
    size_t count;
    do
        count = tvmod_modulator_render(modulator, iq, BLOCK);
    while (fwrite(iq, sizeof iq[0], count, stdout) == BLOCK);
    tvmod_modulator_destroy(modulator);
    return fflush(stdout) != 0 || ferror(stdout);
}

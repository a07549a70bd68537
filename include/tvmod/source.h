/* What a modulator is fed with. It pulls: every callback runs inside tvmod_modulator_render. */
#pragma once

#include <tvmod/standards.h>

TVMOD_BEGIN_DECLS

enum { TVMOD_AUDIO_RATE_HZ = 48000 };

typedef enum {
    TVMOD_CHROMA_422,            /**< A chroma row for every luma row. */
    TVMOD_CHROMA_420,            /**< One between every two rows of the frame. */
    TVMOD_CHROMA_420_INTERLACED, /**< One between every two rows of each field. */
} tvmod_chroma_layout;

typedef enum { TVMOD_MATRIX_BT601, TVMOD_MATRIX_BT709, TVMOD_MATRIX_BT2020 } tvmod_matrix;

/** A frame of TVMOD_PICTURE_WIDTH by the system's picture_rows. Even fields show its even rows (row
 * 0 is the top), odd fields its odd rows. With neither planes nor draw_row it is black. */
typedef struct {
    size_t size;
    /** 8-bit Y, Cb and Cr. Chroma has half the width, sited on the even pixels. */
    const uint8_t *planes[3];
    ptrdiff_t strides[3];
    tvmod_chroma_layout chroma_layout;
    tvmod_matrix matrix;
    bool full_range;

    /** Used instead of the planes, for exact signals. Fills one row with Y (0 black, 1 white),
     * U = 0.492111 (B - Y) and V = 0.877283 (R - Y), which go out as they are: shaping the edges is
     * the drawer's job. Rows up to 5 above and below the frame are asked for too. It may be called
     * from several threads at once, and more than once for a row. */
    void (*draw_row)(const void *drawing, int64_t field, int row, float *y, float *u, float *v);
    const void *drawing;

    bool widescreen;  /**< The source is 16:9 or wider... */
    bool letterboxed; /**< ...and has bars above and below; otherwise it fills the frame. */
    /** The source's line-21 bytes for this field, with their parity bits; zeros if it has none. */
    uint8_t captions[2];
    int64_t round_field; /**< The field at which a looped source last started again, or 0. */
} tvmod_picture;

/** Give `picture` or `composite`. Without `sound` there is silence. */
typedef struct {
    size_t size;
    void *context;

    /** Fills *picture, which is zero but for its size, for fields 0, 1, 2 and so on. False ends the
     * channel. What it points to must last until the second call after this one. */
    bool (*picture)(void *context, int64_t field, tvmod_picture *picture);

    /** Ready composite video in volts, at any DC offset. Fewer than `count` ends the channel. */
    size_t (*composite)(void *context, float *volts, size_t count);
    double composite_rate_hz;

    /** The next `frames` left and right pairs at TVMOD_AUDIO_RATE_HZ, full scale 1. The first pair
     * goes with the start of field 0. Sound is read up to 10 ms ahead of the picture, and may lag
     * it by up to 20 ms. */
    void (*sound)(void *context, float *left_right, size_t frames);

    /** What it was made for, so that a channel with other lines refuses it. May be NULL. */
    const tvmod_system *system;
} tvmod_source;

TVMOD_END_DECLS

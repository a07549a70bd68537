/* Separates a field into luma and colour, and weaves it into a frame. */
#pragma once

#include <tvmod/lab.h>

#include "src/lab/receiver/chroma.h"

typedef struct tvmod_screen tvmod_screen;

tvmod_screen *tvmod_screen_create(tvmod_arena *arena, const tvmod_raster *raster);
/** `setup` is the system's. True when this field completes a frame. */
bool tvmod_screen_paint(tvmod_screen *screen, const tvmod_field *field, const tvmod_burst *burst,
                        double setup);
/** Fills in the planes. After the first field they already hold a picture, of doubled lines. */
void tvmod_screen_show(const tvmod_screen *screen, tvmod_frame *frame);

/* The side file of an ld-decode recording. It can describe a hundred thousand fields, so it is read
 * a piece at a time. */
#pragma once

#include <stdio.h>
#include <tvmod/common.h>

typedef struct {
    const char *system; /* Our name for the like of it: "pal-g". */
    int field_width, field_height;
    bool subcarrier_locked, widescreen;
    double blanking_code, white_code;
} tvmod_tbc_layout;

/** Leaves the file ready for the first field. */
bool tvmod_tbc_read_layout(FILE *json, tvmod_tbc_layout *layout, tvmod_error *error);

/** Whether the next field in the list is the first of a frame; `otherwise` if it does not say. */
bool tvmod_tbc_next_is_first(FILE *json, bool otherwise);

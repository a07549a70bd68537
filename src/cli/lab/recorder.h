/* rx: frames and sound into a file. */
#pragma once

#include <tvmod/lab.h>

typedef struct rx_recorder rx_recorder;

typedef enum {
    RX_RECORD_PNG,  /* The last frame given. */
    RX_RECORD_WAV,  /* The sound. */
    RX_RECORD_CLIP, /* Both, in the container that the name's extension calls for. */
} rx_recording;

/** `path` may be "-", and must outlast it. A file gets its name only in _finish. */
rx_recorder *rx_recorder_create(rx_recording kind, const char *path, tvmod_error *error);
/** Call it once before any frame or sound. */
bool rx_recorder_start(rx_recorder *recorder, const tvmod_system *system, tvmod_error *error);
bool rx_recorder_frame(rx_recorder *recorder, const tvmod_frame *frame, tvmod_error *error);
bool rx_recorder_sound(rx_recorder *recorder, const float *left_right, size_t frames,
                       tvmod_error *error);
bool rx_recorder_finish(rx_recorder *recorder, tvmod_error *error);
void rx_recorder_destroy(rx_recorder *recorder);

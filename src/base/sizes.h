/* Sizes on which the library, the program and the benchmark agree. They are not public, so that a
 * later release may change them. */
#pragma once

enum { TVMOD_MOST_CHANNELS = 256, TVMOD_MOST_THREADS = 64 };

/* How far a model's weighted video S/N may lie above its unweighted one. */
enum { TVMOD_LEAST_WEIGHTING_DB = 1, TVMOD_MOST_WEIGHTING_DB = 12 };

/* How much is rendered at a time: enough to be worth sharing among threads. */
#define TVMOD_RENDER_STEP_S 0.014
enum { TVMOD_LARGEST_STEP_SAMPLES = 1 << 21 };

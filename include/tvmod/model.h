/* A real modulator's analogue faults, as a set of figures by key. docs/models.md lists the keys.
 *
 * A channel is given one through tvmod_channel_config.model. The model must then stay unchanged
 * for as long as the modulator lasts. Composite output, in a real format, has no faults. */
#pragma once

#include <tvmod/chip.h>

TVMOD_BEGIN_DECLS

typedef struct tvmod_model tvmod_model;

typedef enum {
    TVMOD_MODEL_TYPICAL, /**< The data sheet's typical values. */
    TVMOD_MODEL_WORST,   /**< Every fault at its limit. */
} tvmod_model_grade;

/** With no faults yet. */
TVMOD_API tvmod_model *tvmod_model_create(tvmod_error *error);
TVMOD_API tvmod_model *tvmod_model_of_part(const tvmod_part *part, tvmod_model_grade grade,
                                           tvmod_error *error);
/** From a model file; "-" is standard input. */
TVMOD_API tvmod_model *tvmod_model_load(const char *path, tvmod_error *error);
TVMOD_API void tvmod_model_destroy(tvmod_model *model);

/** NULL past the last. */
TVMOD_API const char *tvmod_model_key_at(size_t index);
/** NAN for a fault that the model does not have. */
TVMOD_API double tvmod_model_get(const tvmod_model *model, const char *key);
/** NAN takes the fault away. Fails for an unknown key, or a value out of range. */
TVMOD_API bool tvmod_model_set(tvmod_model *model, const char *key, double value,
                               tvmod_error *error);
/** The same seed gives the same noise. It starts as 0, and is no part of the file. */
TVMOD_API void tvmod_model_seed(tvmod_model *model, uint64_t seed);

/** The text of a model file, which the caller frees. */
TVMOD_API char *tvmod_model_text(const tvmod_model *model, tvmod_error *error);

TVMOD_END_DECLS

/* tx: brings the chips' changes to their samples, in the modulator and in the sink. */
#pragma once

#include "src/cli/tx/tx.h"

typedef struct tx_changes tx_changes;

/** NULL if memory has run out. */
tx_changes *tx_changes_create(const tx_job *job);
void tx_changes_destroy(tx_changes *changes);

/** Before `*count` samples are rendered from `position`: passes on all that they depend on, and
 * shortens *count so as to stop at the next change. */
bool tx_changes_follow(tx_changes *changes, int64_t position, int64_t *count, tvmod_error *error);

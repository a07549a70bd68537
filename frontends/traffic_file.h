/* A script or a capture: tells its format from its content, and has that format read it. */
#pragma once

#include <tvmod/controller.h>

#include "frontends/spool.h"

/** Reads and checks all of config->traffic_path, whatever its format. Ready for tvmod_spool_get. */
tvmod_spool *tvmod_read_traffic(const tvmod_controller_config *config,
                                const tvmod_warnings *warnings, tvmod_error *error);

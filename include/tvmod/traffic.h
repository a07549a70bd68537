/* Tools for bus traffic: saying what a script or capture does, and sending one transaction. */
#pragma once

#include <tvmod/controller.h>

TVMOD_BEGIN_DECLS

/** Either callback may be NULL. Neither is called before the whole file has been checked. */
typedef struct {
    size_t size;
    void *context;
    void (*explain)(void *context, const char *line); /**< Words for people, warnings included. */
    void (*read)(void *context, uint8_t byte);        /**< Each byte that a chip sends. */
} tvmod_decode_listener;

typedef struct {
    size_t size;
    int64_t transactions;
    int64_t nacks; /**< Messages whose address or data was refused. */
} tvmod_decode_totals;

/** Plays all of config->traffic_path; socket_path is not used. Returns the bus as it is once every
 * start-up mute has ended, for the caller to destroy. `listener` and `totals` may be NULL. */
TVMOD_API tvmod_bus *tvmod_decode_traffic(const tvmod_controller_config *config,
                                          const tvmod_decode_listener *listener,
                                          tvmod_decode_totals *totals, tvmod_error *error);

/** A transaction's limits, which are Linux's for one I2C_RDWR call and for one message. */
enum { TVMOD_MOST_MESSAGES = 42, TVMOD_MOST_DATA_BYTES = 8192 };

typedef struct {
    size_t size;
    size_t count;
    uint8_t bytes[TVMOD_MOST_DATA_BYTES];
} tvmod_bytes_read;

/** Sends one untimed script line to a controller's socket, waiting up to 2 s for the socket to
 * appear. An empty line only checks that it is there. A NACK is TVMOD_ERR_NACK. `read` may be
 * NULL. */
TVMOD_API bool tvmod_send_to_socket(const char *path, const char *line, tvmod_bytes_read *read,
                                    tvmod_error *error);
/** The same to a real bus, such as /dev/i2c-1. */
TVMOD_API bool tvmod_send_to_device(const char *path, const char *line, tvmod_bytes_read *read,
                                    tvmod_error *error);

TVMOD_END_DECLS

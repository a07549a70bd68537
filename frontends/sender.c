#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "frontends/client.h"
#include "frontends/script.h"
#include "src/base/error.h"
#include "src/base/sized.h"

/* So that a script may start the server and send to it on the next line. */
enum { CONNECT_ATTEMPTS = 100, CONNECT_PAUSE_MS = 20 };

typedef struct {
    struct i2c_msg messages[TVMOD_MOST_MESSAGES];
    uint8_t data[TVMOD_MOST_DATA_BYTES];
    size_t message_count, data_bytes;
    bool switches_power;
} transaction;

static void add_event(void *context, const tvmod_event *event) {
    transaction *t = context;
    t->switches_power |= event->kind == TVMOD_EVENT_POWER;
    if (event->kind == TVMOD_EVENT_ADDRESS)
        t->messages[t->message_count++] = (struct i2c_msg){.addr = event->value >> 1,
                                                           .flags = event->value & 1 ? I2C_M_RD : 0,
                                                           .buf = t->data + t->data_bytes};
    if (event->kind == TVMOD_EVENT_WRITE || event->kind == TVMOD_EVENT_READ) {
        t->data[t->data_bytes++] = event->value;
        t->messages[t->message_count - 1].len++;
    }
}

static bool parse(const char *line, transaction *t, tvmod_error *error) {
    *t = (transaction){0};
    if (strpbrk(line, "\r\n") || strlen(line) + 1 >= TVMOD_PROTOCOL_LINE_BYTES)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "send one line at a time, of under %d bytes",
                          TVMOD_PROTOCOL_LINE_BYTES - 1);
    return tvmod_parse_script_line(line, NULL, (tvmod_event_sink){add_event, t}, error);
}

static bool is_absent(int failure) {
    return failure == ENOENT || failure == ECONNREFUSED;
}

static bool ask(const char *path, const char *request, tvmod_reply *reply, tvmod_error *error) {
    int failure = tvmod_client_ask(path, request, reply);
    for (int attempt = 0; attempt < CONNECT_ATTEMPTS && is_absent(failure); attempt++) {
        poll(NULL, 0, CONNECT_PAUSE_MS);
        failure = tvmod_client_ask(path, request, reply);
    }
    if (is_absent(failure))
        return tvmod_fail(
            error, TVMOD_ERR_INPUT,
            "nothing is listening on %s; start 'tvmod tx --chip PART --listen %s' first", path,
            path);
    if (failure == EPROTO)
        return tvmod_fail(error, TVMOD_ERR_IO, "%s answered '%.200s'", path, reply->text);
    return !failure ||
           tvmod_fail(error, TVMOD_ERR_IO, "cannot talk to %s: %s%s", path, strerror(failure),
                      failure == EACCES ? "; only its owner may" : "");
}

static bool check_acknowledged(const transaction *t, const tvmod_reply *reply, tvmod_error *error) {
    if (!reply->refused_message)
        return true;
    const struct i2c_msg *refused =
        &t->messages[(reply->refused_message - 1) % TVMOD_MOST_MESSAGES];
    if (reply->refused_byte)
        return tvmod_fail(
            error, TVMOD_ERR_NACK,
            "the chip at 0x%02X refused data byte %lu (NACK); those before it were taken",
            refused->addr, reply->refused_byte);
    return tvmod_fail(error, TVMOD_ERR_NACK,
                      "no chip answers a %s at 0x%02X (NACK); 'tvmod list chips' has the addresses",
                      refused->flags & I2C_M_RD ? "read" : "write", refused->addr);
}

bool tvmod_send_to_socket(const char *path, const char *line, tvmod_bytes_read *read,
                          tvmod_error *error) {
    transaction t;
    if (!parse(line, &t, error))
        return false;
    struct {
        char request[TVMOD_PROTOCOL_LINE_BYTES];
        tvmod_reply reply;
    } *room = malloc(sizeof *room);
    if (!room)
        return tvmod_fail_memory(error);
    snprintf(room->request, sizeof room->request, "%s\n", line);
    const bool sent = ask(path, room->request, &room->reply, error) &&
                      check_acknowledged(&t, &room->reply, error);
    if (sent && read)
        tvmod_sized_write(read, &room->reply.read, sizeof *read);
    free(room);
    return sent;
}

static bool transfer(const char *path, transaction *t, tvmod_error *error) {
    const int device = open(path, O_RDWR | O_CLOEXEC);
    if (device < 0)
        return tvmod_fail(error, TVMOD_ERR_INPUT, "cannot open %s: %s; %s", path, strerror(errno),
                          errno == EACCES ? "join the group i2c"
                                          : "load the module i2c-dev, and see 'i2cdetect -l'");
    struct i2c_rdwr_ioctl_data call = {t->messages, (uint32_t)t->message_count};
    const int failure = ioctl(device, I2C_RDWR, &call) < 0 ? errno : 0;
    close(device);
    if (failure == ENOTTY)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "%s is not an I2C bus; use one such as /dev/i2c-1", path);
    if (failure == ENXIO || failure == EREMOTEIO)
        return tvmod_fail(error, TVMOD_ERR_NACK,
                          "the address or a byte was refused (NACK) on %s; check the address, the "
                          "wiring and the chip's supply",
                          path);
    return !failure || tvmod_fail(error, TVMOD_ERR_IO, "the transfer on %s failed: %s", path,
                                  strerror(failure));
}

bool tvmod_send_to_device(const char *path, const char *line, tvmod_bytes_read *read,
                          tvmod_error *error) {
    transaction t;
    if (!parse(line, &t, error))
        return false;
    if (t.switches_power || !t.message_count)
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "a real bus takes only reads and writes, such as w2@0x65 0x1D 0x74");
    if (!transfer(path, &t, error))
        return false;
    tvmod_bytes_read ours = {0};
    for (const struct i2c_msg *message = t.messages; message < t.messages + t.message_count;
         message++) {
        const size_t count = message->flags & I2C_M_RD ? message->len : 0;
        memcpy(ours.bytes + ours.count, message->buf, count);
        ours.count += count;
    }
    if (read)
        tvmod_sized_write(read, &ours, sizeof ours);
    return true;
}

/* The socket's protocol from both ends: the input as a client's requests, then as a server's reply.
 */
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <sys/socket.h>
#include <tvmod/traffic.h>
#include <unistd.h>

#include "frontends/socket_path.h"
#include "tests/fuzz/fuzz.h"

static size_t count_lines(const char *bytes, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += bytes[i] == '\n';
    return count;
}

static void send_some(int descriptor, fuzz_input *rest) {
    const ssize_t count = send(descriptor, rest->bytes, rest->size, MSG_DONTWAIT | MSG_NOSIGNAL);
    FUZZ_CHECK(count >= 0 || errno == EAGAIN || errno == EINTR);
    if (count > 0)
        *rest = (fuzz_input){rest->bytes + count, rest->size - (size_t)count};
    if (!rest->size)
        shutdown(descriptor, SHUT_WR);
}

/* Returns how many lines came back. The bus is played meanwhile, or its queue would fill. */
static size_t converse(tvmod_controller *controller, int descriptor, fuzz_input rest) {
    size_t replies = 0;
    for (long round = 0;; round++) {
        struct pollfd watched = {descriptor, POLLIN | (rest.size ? POLLOUT : 0), 0};
        poll(&watched, 1, 10);
        if (watched.revents & POLLOUT)
            send_some(descriptor, &rest);
        char text[4096];
        const ssize_t count = recv(descriptor, text, sizeof text, MSG_DONTWAIT);
        while (tvmod_controller_next(controller, (double)round, (double)round, NULL, NULL)) {
        }
        if (count == 0)
            return replies;
        FUZZ_CHECK(count > 0 || errno == EAGAIN || errno == EINTR);
        replies += count > 0 ? count_lines(text, (size_t)count) : 0;
    }
}

static void serve_as_requests(fuzz_input input) {
    const tvmod_chip_config chips[] = {
        {.size = sizeof *chips, .part = tvmod_part_find("MC44BS373CA", NULL)},
        {.size = sizeof *chips, .part = tvmod_part_find("MC44CC373CAS", NULL)}};
    const tvmod_controller_config config = {.size = sizeof config,
                                            .chips = chips,
                                            .chip_count = 2,
                                            .socket_path = fuzz_path("bus"),
                                            .warnings = fuzz_warnings};
    tvmod_controller *controller = tvmod_controller_create(&config, NULL);
    const int descriptor = tvmod_socket_connect(config.socket_path);
    FUZZ_CHECK(controller && descriptor >= 0);
    /* A last line without its end is answered too, with an error. */
    const size_t requests = count_lines(input.bytes, input.size - 1) + 1;
    FUZZ_CHECK(converse(controller, descriptor, input) == requests);
    close(descriptor);
    tvmod_controller_destroy(controller);
}

typedef struct {
    int listener;
    fuzz_input reply;
} mock_server;

static void *answer_once(void *context) {
    const mock_server *server = context;
    const int client = TEMP_FAILURE_RETRY(accept(server->listener, NULL, NULL));
    char request[64];
    FUZZ_CHECK(client >= 0 && TEMP_FAILURE_RETRY(recv(client, request, sizeof request, 0)) > 0);
    send(client, server->reply.bytes, server->reply.size, MSG_NOSIGNAL);
    close(client);
    return NULL;
}

static void read_as_reply(fuzz_input input) {
    const char *path = fuzz_path("mock");
    mock_server server = {socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), input};
    FUZZ_CHECK(tvmod_socket_bind(server.listener, path) && listen(server.listener, 1) == 0);
    pthread_t thread;
    FUZZ_CHECK(pthread_create(&thread, NULL, answer_once, &server) == 0);
    tvmod_bytes_read read = {.size = sizeof read};
    tvmod_error error = {0};
    if (tvmod_send_to_socket(path, "w1@0x65 0 r2", &read, &error))
        FUZZ_CHECK(memcmp(input.bytes, "ok", 2) == 0 && read.count <= TVMOD_MOST_DATA_BYTES);
    else
        FUZZ_CHECK(error.status == TVMOD_ERR_IO ||
                   (error.status == TVMOD_ERR_NACK && memcmp(input.bytes, "nack", 4) == 0));
    pthread_join(thread, NULL);
    close(server.listener);
    unlink(path);
}

void fuzz_socket(fuzz_input input) {
    if (!input.size)
        return;
    serve_as_requests(input);
    read_as_reply(input);
}

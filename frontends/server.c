#include "frontends/server.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontends/socket_path.h"
#include "src/base/thread.h"
#include "src/base/util.h"

enum { MOST_CLIENTS = 64, BACKLOG = 128 };

/* A client's turn is about a millisecond of the fastest real bus. One that wants more waits out a
 * pause, which keeps a flood from taking the processor that the samples need. */
enum { EVENTS_A_TURN = 128, EVENTS_A_REQUEST = 2, PAUSE_MS = 1 };

static const char unfinished[] =
    "error the last line has no end and may be cut, so it is dropped\n";

typedef struct {
    int descriptor;
    bool input_ended, overlong, dead;
    uint64_t last_round; /* In which it was heard from. */
    size_t taken, received, sent, reply_bytes;
    char input[TVMOD_PROTOCOL_LINE_BYTES], reply[TVMOD_PROTOCOL_LINE_BYTES];
} client;

struct tvmod_server {
    tvmod_live_bus *live;
    char *path;
    struct stat socket_file;
    int listener, stop_signal;
    bool bound, running;
    pthread_t thread;
    uint64_t round;
    size_t client_count;
    client *clients[MOST_CLIENTS];
};

static void drop_client(tvmod_server *server, size_t index) {
    close(server->clients[index]->descriptor);
    free(server->clients[index]);
    server->clients[index] = server->clients[--server->client_count];
}

/* The file's mode says the same, but root and a passed-on path can get round that. */
static bool is_owner(int descriptor) {
    struct ucred peer;
    socklen_t size = sizeof peer;
    return getsockopt(descriptor, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           peer.uid == geteuid();
}

static void drop_idlest(tvmod_server *server) {
    size_t idlest = 0;
    for (size_t i = 1; i < server->client_count; i++)
        if (server->clients[i]->last_round < server->clients[idlest]->last_round)
            idlest = i;
    drop_client(server, idlest);
}

static bool accept_client(tvmod_server *server) {
    const int descriptor = accept4(server->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (descriptor < 0)
        return false;
    client *newcomer = is_owner(descriptor) ? malloc(sizeof *newcomer) : NULL;
    if (!newcomer) {
        close(descriptor);
        return false;
    }
    if (server->client_count == MOST_CLIENTS)
        drop_idlest(server);
    memset(newcomer, 0, offsetof(client, input));
    newcomer->descriptor = descriptor;
    newcomer->last_round = server->round;
    server->clients[server->client_count++] = newcomer;
    return true;
}

static bool is_replying(const client *c) {
    return c->sent < c->reply_bytes;
}

static char *line_end(client *c) {
    return memchr(c->input + c->taken, '\n', c->received - c->taken);
}

/* A client that has gone still has its requests played; only the replies are thrown away. */
static void send_reply(client *c) {
    const ssize_t count =
        send(c->descriptor, c->reply + c->sent, c->reply_bytes - c->sent, MSG_NOSIGNAL);
    if (count >= 0)
        c->sent += (size_t)count;
    else if (errno != EAGAIN)
        c->sent = c->reply_bytes;
}

static void receive_requests(client *c) {
    c->received -= c->taken;
    memmove(c->input, c->input + c->taken, c->received);
    c->taken = 0;
    if (c->received == sizeof c->input) {
        c->overlong = true;
        c->received = 0;
    }
    const ssize_t count =
        recv(c->descriptor, c->input + c->received, sizeof c->input - c->received, 0);
    c->received += (size_t)MAX(count, 0);
    c->input_ended = count == 0 || (count < 0 && errno != EAGAIN);
}

static size_t answer_line(tvmod_live_bus *live, client *c, char *end) {
    char *line = c->input + c->taken;
    const size_t length = (size_t)(end - line);
    size_t events = EVENTS_A_REQUEST + length / 8;
    tvmod_phrase reply = tvmod_phrase_in(c->reply, sizeof c->reply);
    c->taken += length + 1;
    end[length && end[-1] == '\r' ? -1 : 0] = '\0';
    if (c->overlong || strlen(line) + 1 < length)
        tvmod_append(&reply, "error a request is one line of text, of under %d bytes",
                     TVMOD_PROTOCOL_LINE_BYTES);
    else
        events += tvmod_live_answer(live, line, &reply);
    tvmod_append(&reply, "\n");
    c->overlong = false;
    c->sent = 0;
    c->reply_bytes = reply.length;
    send_reply(c);
    return events;
}

/* True if the client has more to say than its turn allows. */
static bool take_turn(tvmod_live_bus *live, client *c, bool ready) {
    if (ready && is_replying(c))
        send_reply(c);
    else if (ready)
        receive_requests(c);
    size_t events = 0;
    for (char *end; !is_replying(c) && (end = line_end(c));) {
        if (events >= EVENTS_A_TURN || !tvmod_live_has_room(live))
            return true;
        events += answer_line(live, c, end);
    }
    c->dead = c->input_ended && !is_replying(c);
    if (c->dead && c->taken < c->received)
        send(c->descriptor, unfinished, strlen(unfinished), MSG_NOSIGNAL);
    return events >= EVENTS_A_TURN || (ready && c->overlong);
}

static struct pollfd watch(client *c) {
    const bool has_request = !is_replying(c) && line_end(c);
    return (struct pollfd){has_request ? -1 : c->descriptor, is_replying(c) ? POLLOUT : POLLIN, 0};
}

static void *serve(void *context) {
    enum { STOP, LISTENER, FIRST_CLIENT };
    tvmod_server *server = context;
    for (bool busy = false;; server->round++) {
        struct pollfd watched[FIRST_CLIENT + MOST_CLIENTS] = {{server->stop_signal, POLLIN, 0},
                                                              {server->listener, POLLIN, 0}};
        for (size_t i = 0; i < server->client_count; i++)
            watched[FIRST_CLIENT + i] = watch(server->clients[i]);
        if (busy)
            poll(NULL, 0, PAUSE_MS);
        poll(watched, FIRST_CLIENT + server->client_count, busy ? 0 : -1);
        if (watched[STOP].revents)
            return NULL;
        busy = false;
        for (size_t i = server->client_count; i-- > 0;) {
            client *c = server->clients[i];
            const bool ready = watched[FIRST_CLIENT + i].revents != 0;
            c->last_round = ready ? server->round : c->last_round;
            busy |= take_turn(server->live, c, ready);
            if (c->dead)
                drop_client(server, i);
        }
        if (watched[LISTENER].revents && !accept_client(server))
            busy = true;
    }
}

static bool clear_the_way(const char *path, tvmod_error *error) {
    struct stat file;
    if (lstat(path, &file) != 0)
        return true;
    if (!S_ISSOCK(file.st_mode))
        return tvmod_fail(error, TVMOD_ERR_INPUT,
                          "cannot listen on %s: it exists and is not a socket; choose another name",
                          path);
    const int other = tvmod_socket_connect(path);
    if (other < 0 && errno == ECONNREFUSED && unlink(path) == 0)
        return true;
    if (other >= 0)
        close(other);
    return tvmod_fail(error, TVMOD_ERR_INPUT,
                      "cannot listen on %s: it is in use by another program; choose another name",
                      path);
}

static bool open_socket(tvmod_server *server, tvmod_error *error) {
    if (!clear_the_way(server->path, error))
        return false;
    server->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    /* Linux gives the file the socket's mode, so it is never open to others, even for a moment. */
    server->bound = server->listener >= 0 && fchmod(server->listener, S_IRUSR | S_IWUSR) == 0 &&
                    tvmod_socket_bind(server->listener, server->path) &&
                    lstat(server->path, &server->socket_file) == 0;
    return (server->bound && listen(server->listener, BACKLOG) == 0) ||
           tvmod_fail(error, TVMOD_ERR_INPUT, "cannot listen on %s: %s", server->path,
                      strerror(errno));
}

static bool start_thread(tvmod_server *server, tvmod_error *error) {
    server->stop_signal = eventfd(0, EFD_CLOEXEC);
    server->running =
        server->stop_signal >= 0 && tvmod_start_thread(&server->thread, serve, server) == 0;
    return server->running ||
           tvmod_fail(error, TVMOD_ERR_MEMORY, "cannot start the socket's thread");
}

tvmod_server *tvmod_server_create(const char *path, tvmod_live_bus *live, tvmod_error *error) {
    tvmod_server *server = malloc(sizeof *server);
    if (server)
        *server = (tvmod_server){live, strdup(path), .listener = -1, .stop_signal = -1};
    if (server && server->path ? open_socket(server, error) && start_thread(server, error)
                               : tvmod_fail_memory(error))
        return server;
    tvmod_server_destroy(server);
    return NULL;
}

static void remove_socket_file(const tvmod_server *server) {
    struct stat file;
    if (lstat(server->path, &file) == 0 && file.st_dev == server->socket_file.st_dev &&
        file.st_ino == server->socket_file.st_ino)
        unlink(server->path);
}

void tvmod_server_destroy(tvmod_server *server) {
    if (!server)
        return;
    if (server->running) {
        eventfd_write(server->stop_signal, 1);
        pthread_join(server->thread, NULL);
    }
    while (server->client_count)
        drop_client(server, 0);
    if (server->bound)
        remove_socket_file(server);
    if (server->listener >= 0)
        close(server->listener);
    if (server->stop_signal >= 0)
        close(server->stop_signal);
    free(server->path);
    free(server);
}

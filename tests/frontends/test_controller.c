/* The order and timing of the changes that a transmit loop pulls. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <tvmod/traffic.h>
#include <unistd.h>

#include "tests/frontends/master.h"

static char folder[] = "/tmp/tvmod-test-XXXXXX";
static tvmod_controller *controller;
static tvmod_change change = {.size = sizeof change};
static tvmod_settings settings = {.size = sizeof settings};
static int warning_count;

static void count_warning(void *context, const char *message) {
    (void)context;
    (void)message;
    warning_count++;
}

static void create(const tvmod_chip_config *chips, size_t count, const char *script, bool listen) {
    FILE *file = fopen("script", "w");
    fputs(script, file);
    fclose(file);
    const tvmod_controller_config config = {sizeof config,
                                            chips,
                                            count,
                                            "script",
                                            .socket_path = listen ? "bus" : NULL,
                                            .warnings = {count_warning, NULL}};
    tvmod_controller_destroy(controller);
    warning_count = 0;
    controller = tvmod_controller_create(&config, NULL);
    assert_non_null(controller);
    tvmod_controller_current(controller, 0, &change, &settings);
}

static void create_one(const char *part, bool warm, const char *script) {
    const tvmod_chip_config config = chip_config(part, warm);
    create(&config, 1, script, true);
}

static bool next(double until_s) {
    return tvmod_controller_next(controller, until_s, until_s, &change, &settings);
}

#define assert_next(when_s, mhz, is_muted)             \
    do {                                               \
        assert_true(next(INFINITY));                   \
        assert_near(change.time_s, when_s, 1e-12);     \
        assert_near(settings.vision_hz, (mhz)*1e6, 0); \
        assert_int_equal(settings.muted, is_muted);    \
    } while (0)

static int connect_client(void) {
    const struct sockaddr_un address = {AF_UNIX, "bus"};
    const int client = socket(AF_UNIX, SOCK_STREAM, 0);
    assert_int_equal(connect(client, (const struct sockaddr *)&address, sizeof address), 0);
    return client;
}

static void ask(int client, const char *request, const char *wanted) {
    char reply[256] = "";
    assert_true(dprintf(client, "%s\n", request) > 0);
    assert_true(read(client, reply, sizeof reply - 1) > 0);
    reply[strcspn(reply, "\n")] = '\0';
    assert_string_equal(reply, wanted);
}

TEST(untimed_writes_are_in_force_at_time_0_under_the_mute) {
    create_one("MC44BC373C", false, "w4@0x65 0x80 0x10 0x1D 0x74\n@0.5 w2@0x65 0x5D 0x74\n");
    assert_true(settings.muted);
    assert_near(settings.vision_hz, 471.25e6, 0);
    assert_near(tvmod_controller_next_time(controller), MUTE_S, 0);
    assert_false(next(0.26));
    assert_next(MUTE_S, 471.25, false);
    assert_next(0.5, 471.25, false);
    assert_true(settings.test_pattern);
    assert_contains(change.description, "MC44BC373C 80 10 5D 74: 471.25 MHz");
    assert_false(next(INFINITY));
    assert_true(isinf(tvmod_controller_next_time(controller)));
}

TEST(a_warm_chip_has_no_mute_until_it_is_restarted) {
    create_one("MC44BC373C", true,
               "w2@0x65 0xA0 0x68\nw2@0x65 0x80 0x08\n"
               "@1 w2@0x65 0xA0 0x68\n@2 w2@0x65 0x80 0x08\n@2.1 w2@0x65 0x80 0x08\n"
               "@3 w2@0x65 0x1D 0x74\n@4 power off\n@5 power on\n");
    assert_false(settings.muted);
    assert_next(1, 591.25, true);
    assert_next(2, 591.25, true);
    assert_next(2 + MUTE_S, 591.25, false);
    assert_next(3, 471.25, false);
    assert_next(4, 471.25, true);
    assert_next(5, 591.25, true);
    assert_next(5 + MUTE_S, 591.25, false);
}

TEST(what_happens_at_one_instant_is_one_change_for_each_chip) {
    const tvmod_chip_config chips[] = {chip_config("MC44CC373CA", true),
                                       chip_config("MC44CC373CAS", true)};
    create(chips, 2,
           "@1 w2@0x67 0x1D 0x74\nw2@0x65 0x1D 0xF4\nw2@0x67 0x1E 0x74\n"
           "@2 w2@0x65 0x1D 0x74\nw2@0x65 0x1D 0xF4\n",
           false);
    assert_next(1, 479.25, false);
    assert_int_equal(change.chip, 0);
    assert_near(tvmod_controller_next_time(controller), 1, 0);
    assert_next(1, 487.25, false);
    assert_int_equal(change.chip, 1);
    assert_false(next(INFINITY));
}

TEST(a_long_script_comes_back_whole_and_warns_only_a_little) {
    enum { LINES = 20000 };
    char *script = calloc(LINES, 32), *at = script;
    for (int i = 1; i <= LINES; i++)
        at += sprintf(at, "@%d w2@0x65 %d 0\n", i, 1 + i % 20);
    create_one("MC44BC373C", true, script);
    free(script);
    for (int i = 1; i <= LINES; i++)
        assert_next(i, 16 * (1 + i % 20), false);
    assert_in_range(warning_count, 1, 6);
}

TEST(a_live_write_is_answered_at_once_and_stamped_when_it_is_pulled) {
    create_one("MC44BC373C", true, "@1 w2@0x65 0x36 0x74\n");
    const int client = connect_client();
    ask(client, "w2@0x65 0x1D 0x74 r2", "ok 0xfc 0xff");
    assert_true(tvmod_controller_next(controller, 0.75, 0.5, &change, &settings));
    assert_near(change.time_s, 0.5, 0);
    assert_near(settings.vision_hz, 471.25e6, 0);

    ask(client, "w2@0x65 0x80 0x10", "ok");
    assert_false(tvmod_controller_next(controller, 0.75, 0.5, &change, &settings));
    assert_true(next(0.875));
    assert_near(settings.sound_offset_hz, 6e6, 0);

    assert_true(next(1));
    ask(client, "r1@0x65", "ok 0xf8"); /* The script has moved it to the high VCO. */
    close(client);
}

TEST(clients_are_answered_while_nothing_is_pulled) {
    create_one("MC44353", true, "");
    const int client = connect_client();
    for (int i = 0; i < 2000; i++)
        ask(client, "w4@0x65 0x80 0x0C 0x1D 0x74", "ok");
    ask(client, "r1@0x65", "nack 1 0");
    ask(client, "w0@0x65 w5 0x80 0x0C 0x1D 0xF4 0", "nack 2 5");
    ask(client, "power standby", "ok");
    ask(client, "w0@0x65", "nack 1 0");
    tvmod_error refusal;
    assert_false(tvmod_send_to_socket("bus", "w0@0x65", NULL, &refusal));
    assert_int_equal(refusal.status, TVMOD_ERR_NACK);
    ask(client, "power on", "ok");
    close(client);
    assert_true(next(1));
    assert_true(settings.muted);
    assert_next(1 + MUTE_S, 479.25, false);
}

static int enter_folder(void **state) {
    (void)state;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_folder(void **state) {
    (void)state;
    tvmod_controller_destroy(controller);
    return unlink("script") || rmdir(folder); /* Which fails if the socket was left behind. */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(untimed_writes_are_in_force_at_time_0_under_the_mute),
        cmocka_unit_test(a_warm_chip_has_no_mute_until_it_is_restarted),
        cmocka_unit_test(what_happens_at_one_instant_is_one_change_for_each_chip),
        cmocka_unit_test(a_long_script_comes_back_whole_and_warns_only_a_little),
        cmocka_unit_test(a_live_write_is_answered_at_once_and_stamped_when_it_is_pulled),
        cmocka_unit_test(clients_are_answered_while_nothing_is_pulled),
    };
    return cmocka_run_group_tests(tests, enter_folder, remove_folder);
}

/* The C helpers. With an argument, this makes a call fail under RISCHAN_CHECK. */
#undef NDEBUG
#include <assert.h>
#include <complex.h>
#include <string.h>

#include <rischan_helpers.h>

enum { RX = 2, TX = 3, CELLS = 20, ROOM = 1 << 16 };

static const double OFFSETS_HZ[] = {-1e6, 0, 3e4, 2e6}, TIMES_S[] = {0.1, 0.2, 0.3, 0.4, 0.5};
static const rischan_part PART = RISCHAN_PART_DIRECT;

static rischan_complex values[ROOM];
static rischan_complex_f32 singles[ROOM];
static double delays_s[ROOM];

static rischan_status draw(const char *path, rischan_channel **channel) {
    rischan_scenario *scenario;
    RISCHAN_TRY(rischan_scenario_load(path, &scenario));
    rischan_status status = rischan_channel_draw(scenario, "bs", "ue", 7, channel);
    rischan_scenario_free(scenario);
    return status;
}

static void buffers_hold_what_the_calls_give(const rischan_channel *channel) {
    rischan_buffer buffer = {0};
    size_t rx, tx, taps;
    RISCHAN_CHECK(rischan_buffer_weights(&buffer, channel, "ris"));
    assert(buffer.len == CELLS && buffer.values[CELLS - 1].re == 1 && !buffer.delays_s);

    RISCHAN_CHECK(rischan_channel_shape(channel, PART, &rx, &tx, &taps));
    RISCHAN_CHECK(rischan_channel_taps(channel, PART, TIMES_S, 5, delays_s, ROOM, values, ROOM));
    RISCHAN_CHECK(rischan_buffer_taps(&buffer, channel, PART, TIMES_S, 5));
    assert(buffer.len == RX * TX * taps * 5 && !memcmp(buffer.shape, (size_t[]){RX, TX, taps, 5}, sizeof buffer.shape));
    assert(!memcmp(buffer.values, values, buffer.len * sizeof *values) && !buffer.values_f32);
    assert(!memcmp(buffer.delays_s, delays_s, taps * sizeof *delays_s));
    const void *memory = buffer.values;

    RISCHAN_CHECK(rischan_channel_taps_f32(channel, PART, TIMES_S, 5, delays_s, ROOM, singles, ROOM));
    RISCHAN_CHECK(rischan_buffer_taps_f32(&buffer, channel, PART, TIMES_S, 5));
    assert(!memcmp(buffer.values_f32, singles, buffer.len * sizeof *singles) && !buffer.values);
    assert(!memcmp(buffer.delays_s, delays_s, taps * sizeof *delays_s));

    RISCHAN_CHECK(rischan_channel_response_f32(channel, PART, OFFSETS_HZ, 4, TIMES_S, 5, singles, ROOM));
    RISCHAN_CHECK(rischan_buffer_response_f32(&buffer, channel, PART, OFFSETS_HZ, 4, TIMES_S, 5));
    assert(buffer.len == RX * TX * 4 * 5 && !memcmp(buffer.values_f32, singles, buffer.len * sizeof *singles));

    RISCHAN_CHECK(rischan_channel_response(channel, PART, &OFFSETS_HZ[2], 1, &TIMES_S[3], 1, values, ROOM));
    RISCHAN_CHECK(rischan_buffer_response(&buffer, channel, PART, OFFSETS_HZ, 4, TIMES_S, 5));
    double complex found = rischan_to_c99(buffer.values[rischan_buffer_index(&buffer, 1, 2, 2, 3)]);
    assert(cabs(found / rischan_to_c99(values[1 + RX * 2]) - 1) < 1e-9);
    assert(buffer.values == memory);

    assert(rischan_buffer_weights(&buffer, channel, "none") == RISCHAN_ERROR_UNKNOWN_NAME);
    assert(buffer.len == 0 && !buffer.values);
    assert(rischan_buffer_response(&buffer, channel, PART, delays_s, ROOM, delays_s, ROOM) != RISCHAN_OK);
    assert(buffer.len == 0);
    rischan_buffer_free(&buffer);
    rischan_buffer_free(&buffer);
}

static void c99_arrays_pass_through(rischan_channel *channel) {
    double complex sent[CELLS], back[CELLS];
    size_t len;
    for (int cell = 0; cell < CELLS; cell++) sent[cell] = cexp(I * cell);
    RISCHAN_CHECK(rischan_channel_set_weights(channel, "ris", rischan_c99_in(sent), CELLS));
    RISCHAN_CHECK(rischan_channel_weights(channel, "ris", rischan_c99_out(back), CELLS, &len));
    RISCHAN_CHECK(rischan_channel_weights(channel, "ris", values, CELLS, &len));
    assert(!memcmp(sent, back, sizeof sent) && values[3].re == creal(sent[3]) && values[3].im == cimag(sent[3]));
    assert(rischan_from_c99(2 + 3 * I).im == 3 && rischan_from_c99_f32(2 + 3 * I).re == 2);
    assert(rischan_to_c99_f32((rischan_complex_f32){2, 3}) == 2 + 3 * I);
}

int main(int argc, char **argv) {
    rischan_channel *channel;
    rischan_hop_info hop = RISCHAN_SIZED(rischan_hop_info);
    RISCHAN_CHECK(rischan_check_abi());
    RISCHAN_CHECK(draw(argc > 1 ? argv[1] : "tests/bindings/scene.toml", &channel));
    RISCHAN_CHECK(rischan_channel_get_hop(channel, "bs", "ris", &hop));
    assert(hop.los == 1);
    buffers_hold_what_the_calls_give(channel);
    c99_arrays_pass_through(channel);
    rischan_channel_free(channel);

    rischan_status status = draw("missing.toml", &channel);
    assert(!strcmp(rischan_status_name(status), "file") && strstr(rischan_explain(status), "missing.toml"));
    assert(!strcmp(rischan_status_name(99), "unknown") && !*rischan_explain(RISCHAN_OK));
    return 0;
}

// A streaming filter allocates nothing once it is made. This program stands in for glibc's allocator to count.
#include <errno.h>

#include "world.h"

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t);

static volatile size_t allocations;

void *malloc(size_t bytes) { return allocations++, __libc_malloc(bytes); }

void *calloc(size_t count, size_t size) { return allocations++, __libc_calloc(count, size); }

void *realloc(void *memory, size_t bytes) { return allocations++, __libc_realloc(memory, bytes); }

int posix_memalign(void **memory, size_t alignment, size_t bytes) {
    allocations++;
    return (*memory = __libc_memalign(alignment, bytes)) ? 0 : ENOMEM;
}

#define MOST_SAMPLES 6000
#define MOST_PORTS 4

static void stream(const World *world, const char *what, int single) {
    static const size_t BLOCKS[] = {1, 7, 0, 256, MOST_SAMPLES, 33};
    static rischan_complex in[MOST_SAMPLES * MOST_PORTS], out[COUNT(in)];
    rischan_filter *filter;
    rischan_filter_info info = {.size = sizeof info};
    size_t before = allocations;
    // At this rate the taps of a walking user are evaluated anew every few hundred samples.
    OK((single ? rischan_filter_new_f32 : rischan_filter_new)(world->handles[CHANNEL], RISCHAN_PART_TOTAL, 1e6, 0,
                                                              RISCHAN_DELAYS_ABSOLUTE, &filter));
    EXPECT(allocations > before, "allocations are not being counted");
    for (size_t step = 0; step < 2 * COUNT(BLOCKS); step++) {
        size_t len = BLOCKS[step % COUNT(BLOCKS)] * world->tx_ports;
        before = allocations;
        OK(single ? rischan_filter_process_f32(filter, (void *)in, len, (void *)out, COUNT(out))
                  : rischan_filter_process(filter, in, len, out, COUNT(out)));
        if (step % 2) OK(rischan_filter_set_weights(filter, "ris", world->weights, world->cells));
        if (step % 5 == 4) OK(rischan_filter_reset(filter, (double)step));
        OK(rischan_filter_get_info(filter, &info));
        if (!EXPECT(allocations == before, "%s: %zu allocations in step %zu", what, allocations - before, step)) break;
    }
    rischan_filter_free(filter);
}

int main(void) {
    // Each changes the small scenario so that the cascade is summed in another way.
    static const char *const CHANGES[][2] = {
        {"rows = 3", "rows = 3"},
        {"rows = 3", "rows = 600"},
        {"velocity_mps = [1, 0, 0]", ""},
        {"environment = \"free-space\"", "condition = 'nlos'"},
        {"carrier_hz", "wavefront = 'spherical'\ncarrier_hz"},
        {"carrier_hz", "pruning.method = 'threshold'\ncarrier_hz"},
        {"phase_bits", "cell.model = 'physical-optics'\nphase_bits"},
        {"phase_bits", "imperfections = { incidence_angle = true, phase_error_deg = 3 }\nphase_bits"},
    };
    char *small = read_file(SMALL_SCENARIO, NULL);
    for (size_t i = 0; i <= COUNT(CHANGES); i++) {
        char *text =
            i < COUNT(CHANGES) ? replaced(small, CHANGES[i][0], CHANGES[i][1]) : read_file(FROZEN "suburb.toml", NULL);
        World world = open_world(format("%s", write_scratch("scenario.toml", text, strlen(text))), SMALL_NETWORK);
        for (int single = 0; single < 2; single++)
            stream(&world, i < COUNT(CHANGES) ? CHANGES[i][1] : "two surfaces", single);
        close_world(&world);
        free(text);
    }
    return verdict();
}

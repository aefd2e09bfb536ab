// "write" puts every number of every call on stdout. "compare" checks its own against those on stdin.
// With one of the two under an emulator, this compares the kernels of two instruction sets.
#include <math.h>

#include "trial.h"

typedef struct {
    bool writes;
    size_t count;
    double tolerance, largest, worst;
} Comparison;

static void exchange(void *context, Type type, double own) {
    Comparison *comparison = context;
    double other = own;
    size_t done = comparison->writes ? fwrite(&own, sizeof own, 1, stdout) : fread(&other, sizeof other, 1, stdin);
    require(done == 1, __FILE__, __LINE__, "the other side's numbers");
    comparison->count++;
    comparison->tolerance = type == REAL32 ? 1e-4 : 1e-9;
    if (isfinite(own)) comparison->largest = fmax(comparison->largest, fabs(own));
    if (own != other) comparison->worst = isnan(own - other) ? INFINITY : fmax(comparison->worst, fabs(own - other));
}

int main(int argc, char **argv) {
    require(argc >= 3, __FILE__, __LINE__, "the arguments are write or compare, then scenarios");
    bool writes = !strcmp(argv[1], "write");
    size_t count = 0;
    double worst[2] = {0, 0};
    EXPECT(writes || !__builtin_cpu_supports("avx512f"), "the comparing side is not emulated");
    for (int arg = 2; arg < argc; arg++) {
        World world = open_world(argv[arg], SMALL_NETWORK);
        for (const Call *call = CALLS; call < CALLS + CALL_COUNT; call++) {
            Trial trial = {.world = &world, .output_bytes = 1 << 16};
            Comparison outcome = {.writes = writes};
            exchange(&outcome, INDEX, run(&trial, call));
            require(outcome.worst == 0, __FILE__, __LINE__, call->name);
            for (size_t i = 0; i < trial.argument_count; i++) {
                Comparison output = {.writes = writes};
                each_number(&trial.arguments[i], exchange, &output);
                EXPECT(output.worst <= output.tolerance * output.largest, "%s, %s of %s: off by %g of %g", argv[arg],
                       trial.arguments[i].name, call->name, output.worst, output.largest);
                count += output.count;
                worst[output.tolerance > 1e-6] = fmax(worst[output.tolerance > 1e-6], output.worst / output.largest);
            }
            finish(&trial);
        }
        close_world(&world);
    }
    if (!writes)
        printf("%s AVX, %zu numbers differ by %.0e at most, and by %.0e in single precision\n",
               __builtin_cpu_supports("avx") ? "With" : "Without", count, worst[0], worst[1]);
    return verdict();
}

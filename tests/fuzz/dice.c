#include "dice.h"

#include <math.h>
#include <sys/mman.h>
#include <sys/resource.h>

// A round that takes longer counts as a hang.
#define ROUND_SECONDS 30

static uint64_t state;
bool tracing;
size_t *tried, *accepted;

// SplitMix64.
uint64_t roll(uint64_t sides) {
    uint64_t bits = state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return (bits ^ bits >> 31) % sides;
}

bool one_in(uint64_t times) { return roll(times) == 0; }

double odd_number(void) {
    static const double ENDS[] = {0,   0,   1e-300, 1e-15, 1e-9, 1e-7, 1e-6, 1e-3, 0.01, 0.5, 0.99, 1,    1,    1.5,
                                  2,   3,   10,     12,    13,   20,   22.5, 25,   40,   50,  80,   89,   90,   100,
                                  180, 200, 300,    360,   500,  1e3,  1e4,  1e5,  1e6,  1e7, 1e8,  1e13, 1e300};
    static const double SCALES[] = {1e-6, 1, 1, 10, 10, 100, 1e3, 1e10};
    if (one_in(60)) return one_in(2) ? NAN : INFINITY;
    double size = one_in(3) ? PICK(SCALES) * (double)roll(1 << 20) / (1 << 20) : PICK(ENDS);
    return one_in(5) ? -size : size;
}

// How far a node has come by a time.
static double distance_m(const rischan_scenario *scenario, size_t index, double time_s) {
    rischan_node_info start = {.size = sizeof start}, then = start;
    OK(rischan_scenario_get_node(scenario, index, 0, &start));
    OK(rischan_scenario_get_node(scenario, index, time_s, &then));
    const double *a = start.position_m, *b = then.position_m;
    return fabs(a[0] - b[0]) + fabs(a[1] - b[1]) + fabs(a[2] - b[2]);
}

bool is_affordable(const rischan_scenario *scenario) {
    rischan_scenario_info info = {.size = sizeof info};
    rischan_node_info node = {.size = sizeof node};
    bool on_track = false, steady = false, more_than_terminals = false;
    if (rischan_scenario_get_info(scenario, &info)) return false;
    for (size_t index = 0; index < info.nodes; index++) {
        OK(rischan_scenario_get_node(scenario, index, 0, &node));
        double farthest_m = 0, last_m = distance_m(scenario, index, 1e9);
        for (double time_s = 1e-3; time_s < 1e9; time_s *= 3)
            farthest_m = fmax(farthest_m, distance_m(scenario, index, time_s));
        bool moves = farthest_m > 0, stops = last_m == distance_m(scenario, index, 9e8);
        if (node.ports > 16 || node.positions > 100 || (stops && farthest_m > 50)) return false;
        on_track |= moves && stops, steady |= !stops;
        more_than_terminals |= moves && node.kind != RISCHAN_NODE_KIND_TERMINAL;
    }
    // Beside a track, a steady node too is followed metre by metre, for up to 100 km.
    return !(on_track && steady && more_than_terminals);
}

#define MOST_USERS 30

bool is_affordable_network(const rischan_network *network) {
    rischan_network_info info = {.size = sizeof info};
    rischan_status status = rischan_network_get_info(network, &info);
    EXPECT(status != RISCHAN_ERROR_INTERNAL, "%s", rischan_last_error());
    return !status && info.users <= MOST_USERS && info.panels <= 10 && info.sectors <= 21;
}

void try_drop(const rischan_network *network) {
    const int32_t metrics[] = {RISCHAN_METRIC_X_M, RISCHAN_METRIC_RSRP_DBM, RISCHAN_METRIC_SINR_DB,
                               RISCHAN_METRIC_ROUND_ROBIN_BPS};
    double values[MOST_USERS * COUNT(metrics)] = {0};
    rischan_status status =
        rischan_network_run(network, roll(99), 0, 1, 1, metrics, COUNT(metrics), values, COUNT(values));
    EXPECT(status != RISCHAN_ERROR_INTERNAL, "%s", rischan_last_error());
    for (size_t i = 0; i < COUNT(values); i++)
        if (!EXPECT(values[i] < INFINITY, "value %zu of a drop is %g", i, values[i])) break;
}

static double children_seconds(void) {
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

int fuzz(int argc, char **argv, void (*round)(void *)) {
    require(argc == 2 || argc == 3, __FILE__, __LINE__, "the arguments are SEED [ROUNDS | SECONDSs]");
    tried = mmap(NULL, 2 * sizeof *tried, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    accepted = tried + 1;
    tracing = argc == 2;
    scratch_path("");
    uint64_t first = strtoull(argv[1], NULL, 10), seed = first;
    double until = tracing ? 1 : atof(argv[2]);
    for (bool timed = !tracing && strchr(argv[2], 's'); (timed ? children_seconds() : (double)(seed - first)) < until;
         seed++) {
        state = seed * 0xd1342543de82ef95;
        int outcome = in_child(round, NULL, ROUND_SECONDS);
        EXPECT(!outcome, "outcome %d; to see the round: %s %llu", outcome, argv[0], (unsigned long long)seed);
    }
    printf("%s: %llu rounds, %zu inputs of which %zu were accepted, %.0f s of processor time\n", argv[0],
           (unsigned long long)(seed - first), *tried, *accepted, children_seconds());
    return verdict();
}

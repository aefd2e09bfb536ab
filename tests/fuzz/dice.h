// What both fuzzers share: random choices, and the loop over seeds.
#ifndef DICE_H
#define DICE_H

#include "support.h"

uint64_t roll(uint64_t sides);
bool one_in(uint64_t times);

#define PICK(array) (array)[roll(COUNT(array))]

// Often the end of a setting's range.
double odd_number(void);

// Whether a fuzzer can afford to draw from a scenario, which is so if its arrays, panels and tracks are small.
bool is_affordable(const rischan_scenario *scenario);

// Likewise for a network, whose caller has seen to the sizes that it cannot be asked for.
bool is_affordable_network(const rischan_network *network);

// Simulates a drop, which must give no internal error, and a number for each result that every user has.
void try_drop(const rischan_network *network);

// Prints what a round is doing, when one seed is run by itself.
#define TRACE(...) (tracing ? (void)fprintf(stderr, __VA_ARGS__) : (void)0)
extern bool tracing;

// Runs each seed's round in a process of its own. The arguments are "FIRST_SEED ROUNDS", "FIRST_SEED SECONDSs" or
// "SEED". A round adds its inputs to `*tried` and those that were accepted to `*accepted`.
int fuzz(int argc, char **argv, void (*round)(void *));
extern size_t *tried, *accepted;

#endif

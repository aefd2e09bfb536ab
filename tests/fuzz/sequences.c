// Random sequences of calls with random arguments, each on the handles that the earlier ones made or changed.
#include "dice.h"
#include "trial.h"

#define MOST_ITEMS 64

static const char *const NAMES[] = {"bs", "ris", "ris", "ue", "ue", "walker", "relay", "neighbour", "guest", "los", ""};

static int32_t odd_choice(int32_t good) {
    if (good >= RISCHAN_SETTING_ENVIRONMENT) return RISCHAN_SETTING_ENVIRONMENT + (int32_t)roll(420);
    return one_in(8) ? (int32_t)roll(UINT32_MAX) : good / 100 * 100 + (int32_t)roll(one_in(2) ? 3 : 12);
}

static void randomize(Type type, void *value) {
    static const size_t SIZES[] = {0, 0, 1, 1, 2, 3, 4, 7, SIZE_MAX};
    static const int32_t PARTS[] = {0, 1, 2, 3, RISCHAN_PART_ROUTE, RISCHAN_PART_ROUTE + 1};
    static const char *const PATHS[] = {FROZEN "cell.csv", FROZEN "element.csv", FROZEN "rays.csv", FROZEN "city.toml"};
    switch (type) {
    case REAL:
    case POSITIVE: *(double *)value = odd_number(); break;
    case REAL32: *(float *)value = one_in(9) ? 3e38f : (float)roll(1000); break;
    case INDEX:
    case AMOUNT: *(size_t *)value = PICK(SIZES); break;
    case SEED: *(uint64_t *)value = roll(UINT64_MAX); break;
    case CHOICE: *(int32_t *)value = odd_choice(*(int32_t *)value); break;
    case PART: *(int32_t *)value = PICK(PARTS); break;
    case FLAG: *(int32_t *)value = (int32_t)roll(2); break;
    case NAME:
    case NEW_NAME: *(const char **)value = one_in(20) ? NULL : PICK(NAMES); break;
    case PATH: *(const char **)value = PICK(PATHS); break;
    default: break;
    }
}

static void alter(Trial *trial, Argument *argument) {
    (void)trial;
    Role role = argument->role;
    if (role == OUTPUT && one_in(30)) argument->len = roll(50);
    if (is_output(argument)) return;
    size_t items = argument->items;
    // A FIXED array may share another's length.
    if (role != VALUE && items < MOST_ITEMS) stretch(argument, MOST_ITEMS), argument->len = items;
    if (role != VALUE && one_in(role == EXACT ? 20 : 3)) argument->len = roll(one_in(4) ? MOST_ITEMS : 4);
    if (role == EXACT && one_in(8)) stretch(argument, 2 * items);
    for (const Field *field = argument->fields; field->type != END; field++) {
        bool mild = field->type == SEED || field->type == PART || field->type == CHOICE;
        if (!one_in(mild ? 2 : 5)) continue;
        size_t width = field->type == REAL32 ? sizeof(float) : sizeof(double);
        for (size_t changes = 1 + roll(field->count); changes--;) {
            char *item = (char *)argument->memory + roll(argument->len + !argument->len) * argument->item_bytes;
            randomize(field->type, item + field->offset + roll(field->count) * width);
        }
        TRACE("  %s %s is altered; its first is %g, its length %zu\n", argument->name, field->name ? field->name : "",
              field->type <= POSITIVE ? *(double *)((char *)argument->memory + field->offset) : 0, argument->len);
    }
}

// Tries random settings until one is accepted: few are, since each has its owner, its kind and its range.
static void change_setting(rischan_scenario *scenario) {
    static const int32_t FIRSTS[] = {3000, 3000, 3100, 3150, 3200, 3200, 3300, 3300, 3300, 3400, 3400, 3400};
    static const size_t LENS[] = {1, 1, 1, 2, 2, 3, 3, 4, 6, 14};
    int32_t first = PICK(FIRSTS), setting = first + (int32_t)roll(first == 3300                      ? 40
                                                                  : first % 200 > 99 && first < 3200 ? 6
                                                                                                     : 25);
    int32_t kind = RISCHAN_HOP_KIND_BS_UE + (int32_t)roll(4);
    for (int attempt = 0; attempt < 300; attempt++) {
        const char *node = first == 3000 ? NULL : PICK(NAMES), *name = PICK(NAMES);
        int32_t choice = 100 * (int32_t)(1 + roll(17)) + (int32_t)roll(one_in(2) ? 3 : 12);
        size_t len = PICK(LENS), how = roll(5);
        double values[14];
        for (size_t i = 0; i < len; i++) values[i] = odd_number();
        rischan_status status = first == 3400
                                    ? how < 2 ? rischan_scenario_set_hops_numbers(scenario, kind, setting, values, len)
                                              : rischan_scenario_set_hops_choice(scenario, kind, setting, choice)
                                : how < 2 ? rischan_scenario_set_numbers(scenario, node, setting, values, len)
                                : how < 4 ? rischan_scenario_set_choice(scenario, node, setting, choice)
                                          : rischan_scenario_set_text(scenario, node, setting, name);
        EXPECT(status != RISCHAN_ERROR_INTERNAL, "setting %d: %s", setting, rischan_last_error());
        if (status) continue;
        TRACE("setting %d of %s (hops %d):", setting, node ? node : "the scenario", kind);
        if (how >= 2) TRACE(" %d or %s", choice, name);
        for (size_t i = 0; i < len && how < 2; i++) TRACE(" %.9g", values[i]);
        TRACE("\n");
        return;
    }
}

// Takes a changed scenario in place of the world's, if a channel can be drawn from it.
static void adopt(World *world, rischan_scenario *changed) {
    rischan_channel *channel = NULL;
    rischan_status status =
        is_affordable(changed) ? rischan_channel_draw(changed, "bs", "ue", 1, &channel) : RISCHAN_ERROR_LIMIT;
    EXPECT(status != RISCHAN_ERROR_INTERNAL, "drawing: %s", rischan_last_error());
    rischan_channel_free(channel);
    if (status) TRACE("  is taken back\n");
    rischan_scenario_free(status ? changed : world->handles[SCENARIO]);
    if (!status) world->handles[SCENARIO] = changed;
}

static void make_call(World *world) {
    const Call *call = &CALLS[roll(CALL_COUNT)];
    TRACE("%s\n", call->name);
    World before = *world;
    OK(rischan_scenario_copy(before.handles[SCENARIO], (rischan_scenario **)&world->handles[SCENARIO]));
    Trial trial = {.world = world, .output_bytes = 1 << 19, .alter = alter, .in_place = true};
    rischan_status status = run(&trial, call);
    ++*tried, *accepted += !status;
    if (status) TRACE("  %s\n", rischan_last_error());
    EXPECT(status != RISCHAN_ERROR_INTERNAL, "%s: %s", call->name, rischan_last_error());
    EXPECT(status || outputs_are_finite(&trial), "%s: an output is not finite", call->name);
    for (Argument *output = trial.arguments; output < trial.arguments + trial.argument_count; output++) {
        EXPECT(!status || !is_output(output) || !written(output), "%s failed, but wrote %s", call->name, output->name);
        if (status || output->role != CREATED || output->handle == SCENARIO) continue;
        // The trial frees the old handle in place of the new.
        void *old = world->handles[output->handle];
        world->handles[output->handle] = *(void **)output->memory;
        *(void **)output->memory = old;
    }
    finish(&trial);
    rischan_scenario *changed = world->handles[SCENARIO];
    world->handles[SCENARIO] = before.handles[SCENARIO];
    if (!status && !strncmp(call->name, "rischan_scenario_", 17))
        adopt(world, changed);
    else
        rischan_scenario_free(changed);
}

static void one_round(void *unused) {
    (void)unused;
    World world = open_world(one_in(2) ? SMALL_SCENARIO : PICK(FROZEN_SCENARIOS));
    TRACE("%s\n", world.path);
    for (int stage = 0; stage < 3; stage++) {
        for (uint64_t changes = roll(12); changes--;) {
            rischan_scenario *copy;
            OK(rischan_scenario_copy(world.handles[SCENARIO], &copy));
            change_setting(copy);
            adopt(&world, copy);
        }
        renew_world(&world, CHANNEL);
        for (int calls = 0; calls < 40 && !verdict(); calls++) make_call(&world);
    }
    close_world(&world);
}

int main(int argc, char **argv) { return fuzz(argc, argv, one_round); }

/* rischan_mex(command, arguments...): finds the command and gives its arguments their names.
 *
 * Arguments are parsed here, not in the package's .m files, where that would cost more than most calls do. */
#include "gateway.h"

typedef enum { REQUIRED, OPTIONAL = '?', NAMED = '=' } presence;

static void version(call *c) {
    c->out[0] = mxCreateString(rischan_version());
    c->out[1] = mxCreateDoubleScalar(rischan_abi_version());
}

static const command OWN_COMMANDS[] = {COMMAND(version, ""), {0}};

static const command *const TABLES_OF_COMMANDS[] = {
    HANDLE_COMMANDS,   EVALUATION_COMMANDS, CHANNEL_COMMANDS, TUNING_COMMANDS,   CONTROL_COMMANDS, FILTER_COMMANDS,
    SCENARIO_COMMANDS, SETTING_COMMANDS,    RAY_COMMANDS,     PATHLOSS_COMMANDS, NETWORK_COMMANDS, OWN_COMMANDS,
};

static const command *find_command(const char *name) {
    for (size_t table = 0; table < COUNT(TABLES_OF_COMMANDS); table++) {
        for (const command *entry = TABLES_OF_COMMANDS[table]; entry->name; entry++) {
            if (!strcmp(entry->name, name)) return entry;
        }
    }
    fail("usage", "there is no command \"%s\"; if the package is newer than its MEX file, run rischan_build", name);
}

input get(const call *c, const char *name) {
    for (size_t index = 0; index < c->inputs_len; index++) {
        if (!strcmp(c->inputs[index].name, name)) return c->inputs[index];
    }
    fail("internal", "the command has no argument \"%s\"", name);
}

/* Splits a signature, in place, into the call's inputs. Tells whether it ends with "...". */
static bool declare(call *c, char *signature, presence *presences) {
    while (*signature && *signature != '.') {
        char *end = signature + strcspn(signature, "?= "), *next = end + strspn(end, "?= ");
        presences[c->inputs_len] = *end == OPTIONAL ? OPTIONAL : *end == NAMED ? NAMED : REQUIRED;
        c->inputs[c->inputs_len++].name = signature;
        *end = '\0';
        signature = next;
    }
    return *signature == '.';
}

static input *find_option(call *c, const presence *presences, const char *name) {
    char known[512] = "";
    for (size_t index = 0; index < c->inputs_len; index++) {
        if (presences[index] != REQUIRED && same_word(c->inputs[index].name, name)) return &c->inputs[index];
    }
    for (size_t index = 0; index < c->inputs_len; index++) {
        if (presences[index] != REQUIRED) strcat(strcat(known, *known ? ", " : ""), c->inputs[index].name);
    }
    fail("usage", "there is no option \"%s\" here. Known: %s", name, *known ? known : "none");
}

static void bind_options(call *c, const presence *presences, const mxArray **given, size_t left) {
    for (; left > 0; given += 2, left -= 2) {
        if (!is_text(*given)) fail("usage", "too many arguments: an option starts with its name");
        input *option = find_option(c, presences, text_of((input){"an option's name", *given}));
        if (left == 1) fail("usage", "the option %s has no value", option->name);
        if (option->array) fail("usage", "%s is given twice", option->name);
        option->array = given[1];
    }
}

static void bind_arguments(call *c, char *signature, const mxArray **given, size_t left) {
    presence presences[MOST_INPUTS];
    bool takes_rest = declare(c, signature, presences);
    for (size_t index = 0; index < c->inputs_len && presences[index] != NAMED; index++) {
        if (presences[index] == REQUIRED && left == 0) fail("usage", "%s is missing", c->inputs[index].name);
        /* Name-value pairs start with text and come in twos. */
        if (presences[index] == OPTIONAL && (left == 0 || (left % 2 == 0 && is_text(*given)))) break;
        c->inputs[index].array = *given++;
        left--;
    }
    if (!takes_rest) bind_options(c, presences, given, left);
    c->rest = given;
    c->rest_len = takes_rest ? left : 0;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    if (rischan_abi_version() != RISCHAN_ABI_VERSION) {
        fail("abi", "the MEX file was compiled for version %d of the binary interface, but its library has version %lu",
             RISCHAN_ABI_VERSION, (unsigned long)rischan_abi_version());
    }
    if (nrhs < 1) fail("usage", "this is the gateway of the rischan package: see help rischan.Scenario");
    free_uncommitted();

    const command *found = find_command(text_of((input){"the command", prhs[0]}));
    char signature[512];
    call c = {.inputs_len = 0};
    strcpy(signature, found->signature);
    bind_arguments(&c, signature, prhs + 1, (size_t)nrhs - 1);
    found->run(&c);

    if (nlhs > MOST_OUTPUTS || (nlhs > 0 && !c.out[nlhs - 1])) fail("usage", "too many outputs");
    for (int index = 0; index < (nlhs ? nlhs : 1) && c.out[index]; index++) plhs[index] = c.out[index];
    commit_handles();
}

// Damages the frozen files at random, reads them, and uses what is accepted.
#include <ctype.h>
#include <math.h>

#include "dice.h"

#define ROOM 16384

static const char *const FILES[] = {
    "city.toml", "factory.toml", "suburb.toml",  "measured.toml", "networks/macro.toml", "networks/fading.toml",
    "cell.csv",  "element.csv",  "codebook.csv", "rays.csv"};
static char *clean[COUNT(FILES)];

static const char *const PIECES[] = {
    "\n",
    "\r",
    ",",
    ";",
    "\t",
    "|",
    "\"",
    "'",
    "\"\"\"",
    "#",
    "=",
    ".",
    "-",
    " ",
    "[",
    "]",
    "[[",
    "]]",
    "{",
    "}",
    "[]",
    "{}",
    "\xef\xbb\xbf",
    "\xff\xfe",
    "\xe9",
    "\xc3\xa9",
    "\xe2\x88\x92",
    "\\u0000",
    "e999",
    "nan",
    "inf",
    "true",
    "0x7f",
    "1_0",
    "2025-04-01",
    "99999999999999999999",
    "sep=;\n",
    "ris",
    "ue",
    "[[surface]]\n",
    "[hops.ris_ris]\n",
    "\xc4\xb0",
};

static void splice(char *text, size_t *len, size_t at, size_t cut, const char *piece, size_t piece_len) {
    if (*len - cut + piece_len >= ROOM) return;
    char *copy = memcpy(allocate(piece_len), piece, piece_len);
    memmove(text + at + piece_len, text + at + cut, *len - at - cut + 1);
    memcpy(text + at, copy, piece_len);
    *len += piece_len - cut;
    free(copy);
}

static size_t line_start(const char *text, size_t at) {
    while (at && text[at - 1] != '\n') at--;
    return at;
}

static size_t line_len(const char *line) { return strcspn(line, "\n") + !!strchr(line, '\n'); }

static void damage(char *text, size_t *len, const char *relative) {
    size_t at = roll(*len + 1), line = line_start(text, at);
    const char *piece = PICK(PIECES), *other = relative + line_start(relative, roll(strlen(relative)));
    char number[32], *end;
    switch (roll(12)) {
    case 0: splice(text, len, at, at < *len, &(char){(char)roll(256)}, 1); break;
    case 1: splice(text, len, at, roll(*len - at + 1) % (one_in(9) ? ROOM : 12), "", 0); break;
    case 2:
    case 3: splice(text, len, at, at < *len && one_in(2), piece, strlen(piece)); break;
    case 4: splice(text, len, line, line_len(text + line), "", 0); break;
    case 5: splice(text, len, line, 0, other, line_len(other)); break;
    case 6:
        for (uint64_t times = roll(300); times--;) splice(text, len, at, 0, piece, strlen(piece));
        break;
    default:
        // Another number keeps the text well-formed, and so reaches further.
        while (at < *len && !(isdigit((unsigned char)text[at]) && at && strchr(" [,\n", text[at - 1]))) at++;
        strtod(text + at, &end);
        snprintf(number, sizeof number, "%.9g", odd_number());
        splice(text, len, at, (size_t)(end - text) - at, number, strlen(number));
    }
}

static bool succeeded(rischan_status status) {
    EXPECT(status != RISCHAN_ERROR_INTERNAL, "%s", rischan_last_error());
    if (status) TRACE("%s\n", rischan_last_error());
    return !status;
}

static void use_scenario(const rischan_scenario *scenario) {
    static rischan_complex h[16 * 16];
    rischan_channel *channel;
    double loss_db = 0;
    bool uplink = one_in(2);
    if (!is_affordable(scenario)) return;
    if (!succeeded(rischan_channel_draw(scenario, uplink ? "ue" : "bs", uplink ? "bs" : "ue", roll(99), &channel)))
        return;
    succeeded(rischan_channel_pathloss_db(channel, RISCHAN_PART_TOTAL, &loss_db));
    succeeded(
        rischan_channel_response(channel, RISCHAN_PART_TOTAL, &(double){1e5}, 1, &(double){1e-3}, 1, h, COUNT(h)));
    bool finite = !isnan(loss_db);
    for (size_t i = 0; i < COUNT(h); i++) finite &= isfinite(h[i].re) && isfinite(h[i].im);
    EXPECT(finite, "the channel is not finite");
    rischan_channel_free(channel);
}

// Whether each of these keys, wherever it stands, has a small first number.
static bool has_small_sizes(const char *text) {
    static const char *const KEYS[] = {"rows", "columns", "subbands", "slots"};
    for (size_t i = 0; i < COUNT(KEYS); i++)
        for (const char *at = text; (at = strcasestr(at, KEYS[i])); at++)
            if (atof(at + strcspn(at, "0123456789")) > 12) return false;
    return true;
}

static bool read_network(const char *text) {
    rischan_network *network;
    if (!succeeded(rischan_network_parse(text, &network))) return false;
    if (has_small_sizes(text) && is_affordable_network(network)) try_drop(network);
    rischan_network_free(network);
    return true;
}

static bool read_damaged(size_t file, const char *path) {
    rischan_scenario *scenario = NULL;
    rischan_codebook *codebook = NULL;
    if (!strcmp(FILES[file], "codebook.csv")) {
        if (succeeded(rischan_codebook_load(path, &codebook))) codebook_digest(codebook);
    } else {
        if (strstr(FILES[file], ".csv")) path = write_scratch(FILES[3], clean[3], strlen(clean[3]));
        if (succeeded(rischan_scenario_load(path, &scenario))) use_scenario(scenario);
    }
    rischan_scenario_free(scenario);
    rischan_codebook_free(codebook);
    return scenario || codebook;
}

static bool is_network(size_t file) { return strstr(FILES[file], "networks/"); }

static void restore(size_t file) {
    if (!is_network(file)) write_scratch(FILES[file], clean[file], strlen(clean[file]));
}

static void one_round(void *unused) {
    (void)unused;
    for (size_t file = 0; file < COUNT(FILES); file++) restore(file);
    for (int input = 0; input < 200 && !verdict(); input++) {
        static char text[ROOM];
        size_t file = roll(COUNT(FILES)), len = strlen(strcpy(text, clean[file]));
        for (uint64_t times = 1 + roll(one_in(3) ? 6 : 2); times--;)
            damage(text, &len,
                   strstr(FILES[file], ".toml") ? clean[is_network(file) ? 4 + roll(2) : roll(4)] : clean[file]);
        TRACE("--- %s\n%s\n", FILES[file], text);
        ++*tried, *accepted +=
                  is_network(file) ? read_network(text) : read_damaged(file, write_scratch(FILES[file], text, len));
        restore(file);
    }
}

int main(int argc, char **argv) {
    for (size_t file = 0; file < COUNT(FILES); file++) {
        char *path = format(FROZEN "%s", FILES[file]);
        clean[file] = read_file(path, NULL);
        restore(file);
        free(path);
    }
    return fuzz(argc, argv, one_round);
}

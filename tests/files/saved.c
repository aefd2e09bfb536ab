// Files as editors, spreadsheets and scripts save them give the clean file's result.
#include <ctype.h>

#include "reading.h"

typedef enum { PLAIN, UPPER, MARKED, LITTLE_ENDIAN_16 = 4, BIG_ENDIAN_16 = 8 } Encoding;

typedef struct {
    const char *label;
    const char *changes[3][2]; // Each text, and what replaces it everywhere.
    const char *head, *tail;
    unsigned encoding;
} Variant;

static const Variant ANY_FILE[] = {
    {"a byte-order mark", .encoding = MARKED},
    {"UTF-16", .encoding = MARKED | LITTLE_ENDIAN_16},
    {"big-endian UTF-16", .encoding = MARKED | BIG_ENDIAN_16},
    {"unmarked UTF-16", .encoding = LITTLE_ENDIAN_16},
    {"unmarked big-endian UTF-16", .encoding = BIG_ENDIAN_16},
    {"Windows-1252", .head = "# Gr\xf6\xdf"
                             "e in \xb0, caf\xe9 \x96 5 \x80\n"},
    {"UTF-8", .head = "# Gr\xc3\xb6\xc3\x9f"
                      "e \xe6\x96\xb9\n"},
    {"CRLF", {{"\n", "\r\n"}}, .head = ""},
    {"CR", {{"\n", "\r"}}, .head = ""},
    {"blank lines", {{"\n", "\n\n"}}, .head = "\n\n"},
    {"spaces", {{",", " , "}, {"\n", " \t\n "}}, .head = ""},
    {"comments", {{"\n", "\n# A note, with 1, 2, 3 and 4\n"}}, .tail = "# and no line end"},
};

static const Variant TOML_FILE[] = {
    {"other letter case",
     {{"environment", "Environment"}, {"[[terminal]]", "[[Terminal]]"}, {"tr38901", "TR38901"}},
     .head = ""},
    {"single quotes", {{"\"", "'"}}, .head = ""},
    {"whole numbers with a point", {{"rows = 2", "rows = 2.0"}, {"format = 1", "format = 1.0"}}, .head = ""},
    {"no format", {{"format = 1", ""}}, .head = ""},
};

static const Variant CSV_FILE[] = {
    {"capitals", .encoding = UPPER},
    {"spaces in names", {{"_", " "}, {",", ", "}}, .head = ""},
    {"semicolons", {{",", ";"}}, .head = ""},
    {"semicolons and decimal commas", {{",", ";"}, {".", ","}}, .head = ""},
    {"tabs and decimal commas", {{",", "\t"}, {".", ","}}, .head = ""},
    {"a spreadsheet's Unicode text", {{",", "\t"}, {"\n", "\r\n"}}, .encoding = MARKED | LITTLE_ENDIAN_16},
    {"a line that names the delimiter", {{",", ";"}}, .head = "sep=;\n"},
    {"a title", .head = "Chamber 2, 5.8 GHz,,\n,,,\n"},
    {"empty rows and columns", {{"\n", ",,\n,,,,\n"}}, .head = ""},
    {"quotes", {{",", "\",\""}, {"\n", "\"\n\""}}, .head = "\"", .tail = "\""},
    {"a typographic minus", {{",-", ",\xe2\x88\x92"}}, .head = ""},
    {"NumPy's header", .head = "# "},
    {"a column of remarks", {{"\n", ",Remarks\n"}}, .head = ""},
    {"a column that is marked to be skipped", {{"\n", ",# run 2\n"}}, .head = ""},
};

static char *encoded(const char *text, unsigned encoding, size_t *len) {
    char *bytes = allocate(2 * strlen(text) + 4), *end = bytes;
    if (encoding & MARKED)
        end = stpcpy(end, encoding & LITTLE_ENDIAN_16 ? "\xff\xfe"
                          : encoding & BIG_ENDIAN_16  ? "\xfe\xff"
                                                      : "\xef\xbb\xbf");
    for (; *text; text++) {
        if (encoding & BIG_ENDIAN_16) end++;
        *end++ = encoding & UPPER ? (char)toupper(*text) : *text;
        if (encoding & LITTLE_ENDIAN_16) end++;
    }
    *len = (size_t)(end - bytes);
    return bytes;
}

static size_t tried;

static void try_variants(const char *name, const Variant *variants, size_t count) {
    char *clean = frozen_text(name);
    uint64_t expected = 0, digest = 0;
    OK(read_as(name, "clean", clean, strlen(clean), &expected));
    for (const Variant *variant = variants; variant < variants + count; variant++, tried++) {
        char *text = format("%s", clean), *next;
        for (size_t i = 0; i < COUNT(variant->changes) && variant->changes[i][0]; i++)
            next = replaced(text, variant->changes[i][0], variant->changes[i][1]), free(text), text = next;
        next = format("%s%s%s", variant->head ? variant->head : "", text, variant->tail ? variant->tail : "");
        size_t len;
        char *bytes = encoded(next, variant->encoding, &len);
        EXPECT(len != strlen(clean) || memcmp(bytes, clean, len), "%s with %s is the clean file", name, variant->label);
        rischan_status status = read_as(name, "d\xc3\xa9j\xc3\xa0 vu \xe6\x96\xb9.txt", bytes, len, &digest);
        EXPECT(!status && digest == expected, "%s with %s: %s", name, variant->label,
               status ? rischan_last_error() : "another result");
        free(text), free(next), free(bytes);
    }
    free(clean);
}

// A guess at the encoding may change a node's name, so it is never silent.
static void expect_warning_of_a_guess(void) {
    rischan_scenario *scenario;
    const char *warnings;
    size_t index;
    OK(rischan_scenario_parse(
        "environment = 'UMa'\ncarrier_hz = 3e9\n[[terminal]]\nname = 'caf\xe9'\nposition_m = [1, 2, 3]", &scenario));
    OK(rischan_scenario_find_node(scenario, "caf\xc3\xa9", &index));
    OK(rischan_scenario_warnings(scenario, &warnings));
    EXPECT(strstr(warnings, "Windows-1252"), "the warnings are: %s", warnings);
    rischan_scenario_free(scenario);
}

int main(void) {
    static const char *const NAMES[] = {"city.toml",    "suburb.toml", "networks/macro.toml", "element.csv", "cell.csv",
                                        "codebook.csv", "rays.csv"};
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        bool toml = strstr(NAMES[i], ".toml");
        try_variants(NAMES[i], ANY_FILE, COUNT(ANY_FILE));
        try_variants(NAMES[i], toml ? TOML_FILE : CSV_FILE, toml ? COUNT(TOML_FILE) : COUNT(CSV_FILE));
    }
    expect_warning_of_a_guess();
    printf("%zu variants of files\n", tried);
    return verdict();
}

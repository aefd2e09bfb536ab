/* The library's failures and warnings as MATLAB's. */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "gateway.h"

static const word STATUSES[] = {
    {"null", RISCHAN_ERROR_NULL},
    {"invalid", RISCHAN_ERROR_INVALID},
    {"unknown_name", RISCHAN_ERROR_UNKNOWN_NAME},
    {"length", RISCHAN_ERROR_LENGTH},
    {"limit", RISCHAN_ERROR_LIMIT},
    {"memory", RISCHAN_ERROR_MEMORY},
    {"file", RISCHAN_ERROR_FILE},
    {"syntax", RISCHAN_ERROR_SYNTAX},
    {"unsupported", RISCHAN_ERROR_UNSUPPORTED},
    {"internal", RISCHAN_ERROR_INTERNAL},
    {0},
};

void fail(const char *id, const char *format, ...) {
    char full_id[64], message[4096];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    snprintf(full_id, sizeof full_id, "rischan:%s", id);
    mexErrMsgIdAndTxt(full_id, "%s", message);
    abort(); /* Not reached, but not every mex.h says so. */
}

/* Turns "offsets_hz[0]" into "offsets_hz(1)". Quotes hold the user's own words, which stay. */
static const char *counted_from_one(const char *message) {
    char *out = scratch(2 * strlen(message) + 1, 1), *next = out;
    bool quoted = false;
    for (const char *letter = message; *letter; letter++) {
        quoted ^= *letter == '"';
        if (!quoted && *letter == '[' && letter > message && isalnum((unsigned char)letter[-1])) {
            size_t digits = strspn(letter + 1, "0123456789");
            if (digits > 0 && digits < 10 && letter[digits + 1] == ']') {
                next += sprintf(next, "(%ld)", atol(letter + 1) + 1);
                letter += digits + 1;
                continue;
            }
        }
        *next++ = *letter;
    }
    *next = '\0';
    return out;
}

void check(rischan_status status) {
    if (status == RISCHAN_OK) return;
    /* A file's messages hold its path and its text, and the indices in them are the file's. */
    bool of_file = status == RISCHAN_ERROR_FILE || status == RISCHAN_ERROR_SYNTAX;
    fail(name_of(status, STATUSES), "%s", of_file ? rischan_last_error() : counted_from_one(rischan_last_error()));
}

bool has_line(const char *text, const char *line, size_t line_len) {
    while (text && *text) {
        size_t len = strcspn(text, "\n");
        if (len == line_len && !memcmp(text, line, len)) return true;
        text += len + (text[len] == '\n');
    }
    return false;
}

void warn(const char *text, const char *said) {
    while (*text) {
        size_t len = strcspn(text, "\n");
        if (!has_line(said, text, len)) mexWarnMsgIdAndTxt("rischan:warning", "%.*s", (int)len, text);
        text += len + (text[len] == '\n');
    }
}

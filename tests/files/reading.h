// Reads a text as one of the frozen files, by that file's name.
#ifndef READING_H
#define READING_H

#include "support.h"

// Writes the bytes under `saved_as`, and gives the status of reading them and a hash of the result.
static rischan_status read_as(const char *frozen, const char *saved_as, const char *bytes, size_t len,
                              uint64_t *digest) {
    const char *path = write_scratch(saved_as, bytes, len);
    rischan_scenario *scenario = NULL;
    rischan_codebook *codebook = NULL;
    rischan_network *network = NULL;
    if (strstr(frozen, ".csv")) OK(rischan_scenario_load(FROZEN "measured.toml", &scenario));
    for (int end = 0; scenario && end < 2; end++)
        OK(rischan_scenario_set_choice(scenario, end ? "ue" : "bs", RISCHAN_SETTING_ARRAY_POLARIZATION,
                                       RISCHAN_POLARIZATION_DUAL));
    rischan_status status =
        strstr(frozen, "networks/")       ? rischan_network_load(path, &network)
        : !strcmp(frozen, "codebook.csv") ? rischan_codebook_load(path, &codebook)
        : !strcmp(frozen, "rays.csv")     ? rischan_scenario_load_rays(scenario, "bs", "ue", path)
        : !strcmp(frozen, "cell.csv")     ? rischan_scenario_set_text(scenario, "ris", RISCHAN_SETTING_CELL_TABLE, path)
        : !strcmp(frozen, "element.csv")  ? rischan_scenario_set_text(scenario, "bs", RISCHAN_SETTING_ARRAY_TABLE, path)
                                          : rischan_scenario_load(path, &scenario);
    if (!status)
        *digest = network    ? network_digest(network)
                  : codebook ? codebook_digest(codebook)
                             : scenario_digest(scenario, 1);
    rischan_scenario_free(scenario);
    rischan_codebook_free(codebook);
    rischan_network_free(network);
    return status;
}

static char *frozen_text(const char *name) {
    char *path = format(FROZEN "%s", name), *text = read_file(path, NULL);
    free(path);
    return text;
}

#endif

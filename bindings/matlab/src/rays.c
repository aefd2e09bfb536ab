/* Rays, as one struct whose fields have a row for each ray. */
#include "gateway.h"

static const field FIELDS[] = {
    FIELD(rischan_ray, power, REALS),
    FIELD(rischan_ray, delay_s, REALS),
    FIELD(rischan_ray, departure_deg, REALS),
    FIELD(rischan_ray, arrival_deg, REALS),
    FIELD(rischan_ray, doppler_hz, REALS),
    FIELD(rischan_ray, source_distances_m, REALS),
    {.name = "polarization"},
    {.name = "cluster"},
    {.name = "los"},
    {0},
};
enum { REQUIRED_FIELDS = 4, REAL_FIELDS = 6 };

static mxArray *new_column(const rischan_ray *rays, size_t count, const field *place) {
    size_t width = place->bytes / sizeof(double);
    mxArray *column = new_reals(SHAPE(count, width));
    double *values = data_of(column);
    for (size_t ray = 0; ray < count; ray++) {
        const double *member = (const double *)((const char *)&rays[ray] + place->offset);
        for (size_t index = 0; index < width; index++) values[ray + count * index] = member[index];
    }
    return column;
}

static void channel_rays(call *c) {
    const rischan_channel *channel = handle_of(get(c, "channel"), CHANNEL);
    const char *from = text_of(get(c, "from")), *to = text_of(get(c, "to"));
    size_t count;
    check(rischan_channel_rays(channel, from, to, sizeof(rischan_ray), NULL, 0, &count));
    rischan_ray *rays = scratch(count, sizeof *rays);
    check(rischan_channel_rays(channel, from, to, sizeof *rays, rays, count, &count));

    result matrices = new_result(SHAPE(2, 2, count), false);
    mxArray *clusters = new_reals(SHAPE(count, 1)), *los = mxCreateLogicalMatrix((mwSize)count, 1);
    for (size_t ray = 0; ray < count; ray++) {
        transpose(rays[ray].polarization, 2, 2, sizeof(rischan_complex), (rischan_complex *)matrices.data + 4 * ray);
        data_of(clusters)[ray] = (double)rays[ray].cluster + 1;
        mxGetLogicals(los)[ray] = rays[ray].los != 0;
    }
    c->out[0] = new_fields(FIELDS);
    for (int index = 0; index < REAL_FIELDS; index++) {
        mxSetFieldByNumber(c->out[0], 0, index, new_column(rays, count, &FIELDS[index]));
    }
    mxSetField(c->out[0], 0, "polarization", finish(matrices));
    mxSetField(c->out[0], 0, "cluster", clusters);
    mxSetField(c->out[0], 0, "los", los);
}

static const double *column_of(input column, size_t count, size_t width) {
    reals values = width == 1 ? vector_of(column) : rows_of(column, width);
    if (values.len != count) fail_shape(column, "%d x %d, a row for each ray", (int)count, (int)width);
    return values.data;
}

static void read_column(input column, const field *place, rischan_ray *rays, size_t count) {
    if (!column.array) return;
    size_t width = place->bytes / sizeof(double);
    const double *values = column_of(column, count, width);
    for (size_t ray = 0; ray < count; ray++) {
        memcpy((char *)&rays[ray] + place->offset, values + width * ray, place->bytes);
    }
}

static void read_polarizations(input matrices, rischan_ray *rays, size_t count) {
    const rischan_complex *values = complex_values_of(matrices, false);
    const mwSize *sizes = mxGetDimensions(matrices.array);
    if (sizes[0] != 2 || sizes[1] != 2 || mxGetNumberOfElements(matrices.array) != 4 * count) {
        fail_shape(matrices, "2 x 2 x %d", (int)count);
    }
    for (size_t ray = 0; ray < count; ray++) transpose(values + 4 * ray, 2, 2, sizeof *values, rays[ray].polarization);
}

static void read_marks(input clusters, input los, rischan_ray *rays, size_t count) {
    const double *numbers = clusters.array ? column_of(clusters, count, 1) : NULL;
    for (size_t ray = 0; numbers && ray < count; ray++) {
        rays[ray].cluster = (uint32_t)index_from(clusters.name, numbers[ray], UINT32_MAX);
    }
    if (!los.array) return;
    if (!mxIsLogical(los.array) || mxIsSparse(los.array)) fail("class", "los must be logical");
    if (mxGetNumberOfElements(los.array) != count) fail_shape(los, "%d x 1, a row for each ray", (int)count);
    for (size_t ray = 0; ray < count; ray++) rays[ray].los = ((const mxLogical *)mxGetData(los.array))[ray];
}

static void scenario_set_rays(call *c) {
    rischan_scenario *scenario = handle_of(get(c, "scenario"), SCENARIO);
    const char *from = text_of(get(c, "from")), *to = text_of(get(c, "to"));
    input given = get(c, "rays");
    rischan_ray *rays = NULL;
    size_t count = 0;
    if (!mxIsDouble(given.array) || !mxIsEmpty(given.array)) {
        check_struct(given, FIELDS);
        count = vector_of(field_of(given, "power", true)).len;
        rays = memset(scratch(count, sizeof *rays), 0, count * sizeof *rays);
        for (size_t index = 0; index < REAL_FIELDS; index++) {
            read_column(field_of(given, FIELDS[index].name, index < REQUIRED_FIELDS), &FIELDS[index], rays, count);
        }
        read_polarizations(field_of(given, "polarization", true), rays, count);
        read_marks(field_of(given, "cluster", false), field_of(given, "los", false), rays, count);
    }
    check(rischan_scenario_set_rays(scenario, from, to, sizeof *rays, rays, count));
}

static void scenario_load_rays(call *c) {
    const char *from = text_of(get(c, "from")), *to = text_of(get(c, "to")), *path = text_of(get(c, "path"));
    check(rischan_scenario_load_rays(handle_of(get(c, "scenario"), SCENARIO), from, to, path));
}

const command RAY_COMMANDS[] = {
    COMMAND(channel_rays, "channel from to"),
    COMMAND(scenario_set_rays, "scenario from to rays"),
    COMMAND(scenario_load_rays, "scenario from to path"),
    {0},
};

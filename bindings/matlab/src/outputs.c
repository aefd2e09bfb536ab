/* C values as MATLAB's arrays. */
#include "gateway.h"

size_t len_of(shape dims) {
    double len = 1;
    for (size_t axis = 0; axis < dims.rank; axis++) len *= (double)dims.sizes[axis];
    if (len > RISCHAN_MAX_VALUES) {
        fail("limit", "the result would have %.0f values, past the limit of %d", len, RISCHAN_MAX_VALUES);
    }
    return (size_t)len;
}

/* `len_of`, which also gives the sizes in the host's type. */
static size_t measure(shape dims, mwSize *sizes) {
    for (size_t axis = 0; axis < dims.rank; axis++) sizes[axis] = (mwSize)dims.sizes[axis];
    return len_of(dims);
}

result new_result(shape dims, bool single) {
    size_t len = len_of(dims);
    return (result){scratch(len, single ? sizeof(rischan_complex_f32) : sizeof(rischan_complex)), len, dims, single};
}

mxArray *finish(result filled) {
    mwSize sizes[COUNT(filled.dims.sizes)], rank = (mwSize)filled.dims.rank;
    mxClassID class_id = filled.single ? mxSINGLE_CLASS : mxDOUBLE_CLASS;
    if (measure(filled.dims, sizes) == 0) return mxCreateNumericArray(rank, sizes, class_id, mxREAL);
#if MX_HAS_INTERLEAVED_COMPLEX
    /* Octave 7 allocates half of what an interleaved array needs, so the buffer is attached to an empty one. */
    mxArray *array = mxCreateNumericMatrix(0, 0, class_id, mxCOMPLEX);
    mxFree(filled.single ? (void *)mxGetComplexSingles(array) : (void *)mxGetComplexDoubles(array));
    if (filled.single) mxSetComplexSingles(array, filled.data);
    else mxSetComplexDoubles(array, filled.data);
    mxSetDimensions(array, sizes, rank);
#else
    mxArray *array = mxCreateNumericArray(rank, sizes, class_id, mxCOMPLEX);
    if (filled.single) {
        const rischan_complex_f32 *values = filled.data;
        float *re = mxGetData(array), *im = mxGetImagData(array);
        for (size_t index = 0; index < filled.len; index++) re[index] = values[index].re, im[index] = values[index].im;
    } else {
        const rischan_complex *values = filled.data;
        double *re = mxGetData(array), *im = mxGetImagData(array);
        for (size_t index = 0; index < filled.len; index++) re[index] = values[index].re, im[index] = values[index].im;
    }
    mxFree(filled.data);
#endif
    return array;
}

mxArray *new_reals(shape dims) {
    mwSize sizes[COUNT(dims.sizes)];
    measure(dims, sizes);
    return mxCreateNumericArray((mwSize)dims.rank, sizes, mxDOUBLE_CLASS, mxREAL);
}

mxArray *new_reals_like(input in) {
    return mxCreateNumericArray(mxGetNumberOfDimensions(in.array), mxGetDimensions(in.array), mxDOUBLE_CLASS, mxREAL);
}

double *data_of(mxArray *array) { return mxGetData(array); }

mxArray *new_sizes(const size_t *sizes, size_t len) {
    mxArray *row = new_reals(SHAPE(1, len));
    for (size_t index = 0; index < len; index++) data_of(row)[index] = (double)sizes[index];
    return row;
}

mxArray *new_lines(const char *text) {
    size_t count = *text != '\0';
    for (const char *letter = text; *letter; letter++) count += *letter == '\n';
    mxArray *lines = mxCreateCellMatrix((mwSize)count, 1);
    char *line = strcpy(scratch(strlen(text) + 1, 1), text);
    for (size_t index = 0; index < count; index++) {
        size_t len = strcspn(line, "\n");
        line[len] = '\0';
        mxSetCell(lines, (mwIndex)index, mxCreateString(line));
        line += len + 1;
    }
    return lines;
}

void transpose(const void *values, size_t rows, size_t columns, size_t size, void *out) {
    /* Every value here is one or two doubles long, and a copy of a known length is one instruction. */
    const size_t unit = sizeof(double);
    const char *from = values;
    for (size_t column = 0; column < columns; column++) {
        for (size_t row = 0; row < rows; row++, from += size) {
            char *to = (char *)out + (column + columns * row) * size;
            memcpy(to, from, unit);
            if (size > unit) memcpy(to + unit, from + unit, unit);
        }
    }
}

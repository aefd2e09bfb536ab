/* heap_bytes() gives the bytes that the process has allocated, which shows a leak of any size. It needs glibc. */
#include <malloc.h>

#include <mex.h>

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    struct mallinfo2 heap = mallinfo2();
    (void)nlhs, (void)nrhs, (void)prhs;
    plhs[0] = mxCreateDoubleScalar((double)(heap.uordblks + heap.hblkhd));
}

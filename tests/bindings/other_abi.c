/* Preloaded, this makes the library seem to have another binary interface. */
#include <rischan.h>

uint32_t rischan_abi_version(void) { return RISCHAN_ABI_VERSION + 1; }

/* Prints the loss of UMa in line of sight at 3.5 GHz and 100 m: 83.14 dB by TR 38.901 Table 7.4.1-1. */
#include <rischan_helpers.h>

int main(void) {
    rischan_pathloss_model model = {sizeof model, RISCHAN_ENVIRONMENT_UMA, .carrier_hz = 3.5e9, .bs_height_m = 25,
                                    .ut_height_m = 1.5};
    double distance_m = 100, loss_db;
    RISCHAN_CHECK(rischan_check_abi());
    RISCHAN_CHECK(rischan_pathloss_db(&model, RISCHAN_CONDITION_LOS, &distance_m, 1, &loss_db, 1));
    printf("%.2f\n", loss_db);
    return 0;
}

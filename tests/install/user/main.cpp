// Prints what main.c does.
#include <cstdio>

#include <rischan.hpp>

int main() {
    const auto model = rischan::pathloss_model(RISCHAN_ENVIRONMENT_UMA, 3.5e9, 25, 1.5);
    std::printf("%.2f\n", rischan::pathloss_db(model, RISCHAN_CONDITION_LOS, 100)[0]);
}

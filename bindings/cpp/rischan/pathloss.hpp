// Path loss without a scenario. Include <rischan.hpp> rather than this.
#ifndef RISCHAN_PATHLOSS_HPP
#define RISCHAN_PATHLOSS_HPP

#include "core.hpp"

namespace rischan {

/// A hop's model whose other fields have their defaults, and may be changed.
inline rischan_pathloss_model pathloss_model(rischan_environment environment, double carrier_hz, double bs_height_m,
                                             double ut_height_m) {
    check_abi();
    auto model = detail::sized<rischan_pathloss_model>();
    model.environment = environment;
    model.carrier_hz = carrier_hz;
    model.bs_height_m = bs_height_m;
    model.ut_height_m = ut_height_m;
    return model;
}

/// The warnings of this thread's latest successful call that took a hop's model.
inline std::vector<std::string> last_warning() { return detail::lines(rischan_last_warning()); }

inline std::vector<double> pathloss_db(const rischan_pathloss_model &model, rischan_condition condition,
                                       Reals distances_2d_m) {
    return detail::numbers(distances_2d_m.size(), rischan_pathloss_db, &model, condition, distances_2d_m.data(),
                           distances_2d_m.size());
}

inline std::vector<double> shadow_sigma_db(const rischan_pathloss_model &model, rischan_condition condition,
                                           Reals distances_2d_m) {
    return detail::numbers(distances_2d_m.size(), rischan_shadow_sigma_db, &model, condition, distances_2d_m.data(),
                           distances_2d_m.size());
}

inline std::vector<double> los_probability(const rischan_pathloss_model &model, Reals distances_2d_m) {
    return detail::numbers(distances_2d_m.size(), rischan_los_probability, &model, distances_2d_m.data(),
                           distances_2d_m.size());
}

inline std::vector<double> cascaded_pathloss_db(const rischan_pathloss_model &first, rischan_condition first_condition,
                                                const rischan_pathloss_model &second,
                                                rischan_condition second_condition, double rcs_dbsm, Reals first_2d_m,
                                                Reals second_2d_m) {
    if (first_2d_m.size() != second_2d_m.size()) {
        throw Error(RISCHAN_ERROR_LENGTH, "first_2d_m and second_2d_m differ in length");
    }
    return detail::numbers(first_2d_m.size(), rischan_cascaded_pathloss_db, &first, first_condition, &second,
                           second_condition, rcs_dbsm, first_2d_m.data(), second_2d_m.data(), first_2d_m.size());
}

inline double ideal_rcs_dbsm(double area_m2, double carrier_hz, double in_deg = 0, double out_deg = 0) {
    check_abi();
    return detail::value<double>(rischan_ideal_rcs_dbsm, area_m2, carrier_hz, in_deg, out_deg);
}

using Geometries = Span<const rischan_route_geometry>;

inline rischan_empirical_loss empirical_free_space(double area_m2,
                                                   const rischan_route_geometry &reference = {{1, 1}, {0, 0}}) {
    check_abi();
    return detail::info<rischan_empirical_loss>(rischan_empirical_free_space, area_m2, &reference);
}

inline std::vector<double> empirical_pathloss_db(const rischan_empirical_loss &model, Geometries geometries) {
    return detail::numbers(geometries.size(), rischan_empirical_pathloss_db, &model, geometries.data(),
                           geometries.size());
}

inline std::vector<double> empirical_draw_db(const rischan_empirical_loss &model, Geometries geometries,
                                             std::uint64_t seed) {
    return detail::numbers(geometries.size(), rischan_empirical_draw_db, &model, geometries.data(), geometries.size(),
                           seed);
}

inline rischan_empirical_loss empirical_fit_fi(Geometries geometries, Reals losses_db) {
    check_abi();
    return detail::info<rischan_empirical_loss>(rischan_empirical_fit_fi, geometries.data(), geometries.size(),
                                                losses_db.data(), losses_db.size());
}

inline rischan_empirical_loss empirical_fit_ci(const rischan_empirical_loss &model, Geometries geometries,
                                               Reals losses_db) {
    check_abi();
    return detail::info<rischan_empirical_loss>(rischan_empirical_fit_ci, &model, geometries.data(), geometries.size(),
                                                losses_db.data(), losses_db.size());
}

} // namespace rischan

#endif

// Errors, views and arrays. Include <rischan.hpp> rather than this.
#ifndef RISCHAN_CORE_HPP
#define RISCHAN_CORE_HPP

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <rischan.h>

namespace rischan {

using Complex = std::complex<double>;
/// x, y and z.
using Point = std::array<double, 3>;
/// A zenith and an azimuth.
using Angles = std::array<double, 2>;

class Error : public std::runtime_error {
  public:
    Error(rischan_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    rischan_status status() const noexcept { return status_; }

  private:
    rischan_status status_;
};

/// Throws the failure of a C call.
inline void check(rischan_status status) {
    if (status != RISCHAN_OK) throw Error(status, rischan_last_error());
}

inline std::string version() { return rischan_version(); }

/// Throws unless the library that was loaded has the binary interface of this header. Making an object or a
/// model does this too.
inline void check_abi() {
    if (rischan_abi_version() == RISCHAN_ABI_VERSION) return;
    throw Error(RISCHAN_ERROR_UNSUPPORTED, "the library has version " + std::to_string(rischan_abi_version()) +
                                               " of the binary interface, but this program was built for version " +
                                               std::to_string(RISCHAN_ABI_VERSION));
}

enum class Part : rischan_part {
    total = RISCHAN_PART_TOTAL,
    direct = RISCHAN_PART_DIRECT,
    cascaded = RISCHAN_PART_CASCADED,
};

/// The part that is one of the scenario's routes by itself.
inline Part route(std::size_t index) {
    if (index >= RISCHAN_MAX_ROUTES) throw Error(RISCHAN_ERROR_INVALID, "there is no route " + std::to_string(index));
    return static_cast<Part>(RISCHAN_PART_ROUTE + static_cast<rischan_part>(index));
}

/// An argument that borrows adjacent values: a container, or a pointer and a length. An input may also be a braced
/// list or one value, and then holds only for the call that it is written in.
template <class T> class Span {
    using Plain = std::remove_const_t<T>;
    template <class U> using IfInput = std::enable_if_t<std::is_const_v<U>, int>;
    template <class C> using Element = std::remove_pointer_t<decltype(std::data(std::declval<C &>()))>;

  public:
    Span() noexcept = default;
    // A template, so that {0, 1} is never taken for a null pointer and a length.
    template <class U, std::enable_if_t<std::is_convertible_v<U (*)[], T (*)[]>, int> = 0>
    Span(U *data, std::size_t size) noexcept : data_(data), size_(size) {}
    template <class C, std::enable_if_t<std::is_convertible_v<Element<C> (*)[], T (*)[]>, int> = 0>
    Span(C &&values) noexcept : Span(std::data(values), std::size(values)) {}
    template <class U = T, IfInput<U> = 0>
    Span(std::initializer_list<Plain> values) noexcept : Span(std::data(values), values.size()) {}
    template <class U = T, IfInput<U> = 0> Span(const Plain &value) noexcept : Span(&value, 1) {}

    T *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }
    T *begin() const noexcept { return data_; }
    T *end() const noexcept { return data_ + size_; }

  private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

using Reals = Span<const double>;
using Weights = Span<const Complex>;

/// A result with the first index fastest, as MATLAB, Eigen and LAPACK store it.
template <class T, std::size_t Rank> class Array {
  public:
    using Shape = std::array<std::size_t, Rank>;

    Array() = default;
    explicit Array(const Shape &shape) : shape_(shape), values_(checked_size(shape)) {}

    const Shape &shape() const noexcept { return shape_; }
    std::size_t size() const noexcept { return values_.size(); }
    T *data() noexcept { return values_.data(); }
    const T *data() const noexcept { return values_.data(); }
    auto begin() noexcept { return values_.begin(); }
    auto begin() const noexcept { return values_.begin(); }
    auto end() noexcept { return values_.end(); }
    auto end() const noexcept { return values_.end(); }

    /// One index for each dimension. Like std::vector's [], this does not check them.
    template <class... I> T &operator()(I... indices) noexcept { return values_[offset(indices...)]; }
    template <class... I> const T &operator()(I... indices) const noexcept { return values_[offset(indices...)]; }

  private:
    static std::size_t checked_size(const Shape &shape) {
        double size = 1;
        for (std::size_t extent : shape) size *= static_cast<double>(extent);
        if (size <= RISCHAN_MAX_VALUES) return static_cast<std::size_t>(size);
        throw Error(RISCHAN_ERROR_LIMIT, "the result is past the limit of " + std::to_string(RISCHAN_MAX_VALUES) +
                                             " values");
    }

    template <class... I> std::size_t offset(I... indices) const noexcept {
        static_assert(sizeof...(I) == Rank, "give one index for each dimension");
        const Shape at = {static_cast<std::size_t>(indices)...};
        std::size_t place = 0;
        for (std::size_t axis = Rank; axis-- > 0;) place = place * shape_[axis] + at[axis];
        return place;
    }

    Shape shape_ = {};
    std::vector<T> values_;
};

template <class T, std::size_t Rank> struct Taps {
    std::vector<double> delays_s;
    Array<std::complex<T>, Rank> coefficients;
};

namespace detail {

/// The C function of the precision T.
template <class T, class Double, class Single> constexpr auto pick(Double for_double, Single for_single) {
    static_assert(std::is_same_v<T, double> || std::is_same_v<T, float>, "the precision is double or float");
    if constexpr (std::is_same_v<T, double>) return static_cast<void>(for_single), for_double;
    else return static_cast<void>(for_double), for_single;
}

/// Keeps a template's parameter from being deduced, so that an argument can convert to a span.
template <class T> struct Given {
    using Input = Span<const std::complex<T>>;
    using Output = Span<std::complex<T>>;
};
template <class T> using Input = typename Given<T>::Input;
template <class T> using Output = typename Given<T>::Output;

// The standard gives std::complex the layout of two numbers in a row.
inline rischan_complex *raw(Complex *values) { return reinterpret_cast<rischan_complex *>(values); }
inline const rischan_complex *raw(const Complex *values) { return reinterpret_cast<const rischan_complex *>(values); }
inline rischan_complex_f32 *raw(std::complex<float> *values) { return reinterpret_cast<rischan_complex_f32 *>(values); }
inline const rischan_complex_f32 *raw(const std::complex<float> *values) {
    return reinterpret_cast<const rischan_complex_f32 *>(values);
}

template <std::size_t N> const double *raw(const std::array<double, N> *rows) {
    static_assert(sizeof *rows == N * sizeof(double));
    return reinterpret_cast<const double *>(rows);
}

inline rischan_part raw(Part part) { return static_cast<rischan_part>(part); }

inline const char *raw(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(RISCHAN_ERROR_INVALID, "a text holds a NUL character");
    return text.c_str();
}

inline std::vector<const char *> raw_names(const std::vector<std::string> &names) {
    std::vector<const char *> pointers;
    for (const std::string &name : names) pointers.push_back(raw(name));
    return pointers;
}

inline std::vector<std::string> lines(std::string_view text) {
    std::vector<std::string> all;
    while (!text.empty()) {
        all.emplace_back(text.substr(0, text.find('\n')));
        text.remove_prefix(all.back().size() + (all.back().size() < text.size()));
    }
    return all;
}

/// The result of a C function whose last argument is its one output.
template <class T, class Function, class... Arguments> T value(Function function, Arguments... arguments) {
    T out{};
    check(function(arguments..., &out));
    return out;
}

template <class T> T sized() {
    T out{};
    out.size = sizeof out;
    return out;
}

/// The same for a struct that carries its size.
template <class T, class Function, class... Arguments> T info(Function function, Arguments... arguments) {
    T out = sized<T>();
    check(function(arguments..., &out));
    return out;
}

/// The values of a C function that lists, and knows them as Raw.
template <class T, class Raw = T, class Function, class... Arguments>
std::vector<T> list(Function function, Arguments... arguments) {
    std::size_t count = value<std::size_t>(function, arguments..., nullptr, std::size_t{0});
    std::vector<T> out(count * sizeof(Raw) / sizeof(T));
    if (count > 0) check(function(arguments..., reinterpret_cast<Raw *>(out.data()), count, &count));
    return out;
}

/// The numbers of a C function whose last arguments are a buffer and its length.
template <class Function, class... Arguments>
std::vector<double> numbers(std::size_t count, Function function, Arguments... arguments) {
    check_abi();
    std::vector<double> out(count);
    check(function(arguments..., out.data(), count));
    return out;
}

/// Owns a C handle. One that was moved from is NULL, which the library refuses.
template <class T, void (*Free)(T *)> class Handle {
  public:
    /// Takes over a handle from the C interface.
    explicit Handle(T *owned) noexcept : pointer_(owned) {}

    T *get() noexcept { return pointer_.get(); }
    const T *get() const noexcept { return pointer_.get(); }
    /// Hands the C handle over to the caller, who must free it.
    [[nodiscard]] T *release() noexcept { return pointer_.release(); }

  protected:
    template <class Function, class... Arguments> static T *make(Function function, Arguments... arguments) {
        check_abi();
        return value<T *>(function, arguments...);
    }

  private:
    struct Deleter {
        void operator()(T *pointer) const noexcept { Free(pointer); }
    };
    std::unique_ptr<T, Deleter> pointer_;
};

} // namespace detail
} // namespace rischan

#endif

// Random numbers for kernels that need thousands in a call. JavaScript's own stream supplies the seed.
// Stored runs are reproduced from these streams, so the algorithms here must not change.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace hindcast {

// xoshiro256++ (Blackman and Vigna), started by SplitMix64.
class RandomStream {
 public:
  explicit RandomStream(double seed) {
    uint64_t counter = std::bit_cast<uint64_t>(seed);
    for (uint64_t* part : {&state_.a, &state_.b, &state_.c, &state_.d}) {
      uint64_t word = counter += 0x9e3779b97f4a7c15;
      word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
      word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
      *part = word ^ (word >> 31);
    }
  }

  // Strictly between 0 and 1.
  double uniform() { return (static_cast<int64_t>(next_bits(state_) >> 12) + 0.5) * 0x1p-52; }

  // Standard normal, by the ziggurat of Marsaglia and Tsang (2000), with separate bits for layer and position.
  double normal() {
    double x = 0;
    add_normals(1, &x);
    return x;
  }

  // Adds a standard normal to each element. The local copy keeps the state in registers, except in the rare wedge or tail
  // case.
  void add_normals(size_t n, double* sums) {
    State local = state_;
    for (size_t i = 0; i < n;) {
      const uint64_t word = next_bits(local);
      const size_t layer = word % layers;
      double x = (static_cast<int64_t>(word) >> 11) * 0x1p-52 * edges_[layer];
      if (!(std::abs(x) < edges_[layer + 1])) [[unlikely]] {
        state_ = local, x = sample_wedge_or_tail(layer, x), local = state_;
        if (std::isnan(x)) continue;
      }
      sums[i++] += x;
    }
    state_ = local;
  }

  // With unit scale and a shape of at least 1, by Marsaglia and Tsang (2000).
  double gamma(double shape) {
    const double d = shape - 1.0 / 3;
    for (;;) {
      const double z = normal(), root = 1 + z / std::sqrt(9 * d), v = root * root * root;
      if (v > 0 && std::log(uniform()) < 0.5 * z * z + d - d * v + d * std::log(v)) return d * v;
    }
  }

 private:
  struct State {
    uint64_t a, b, c, d;
  };

  static constexpr size_t layers = 128;
  static constexpr double tail_start = 3.442619855899, layer_area = 9.91256303526217e-3;
  static double gaussian_kernel(double x) { return std::exp(-0.5 * x * x); }

  // The half-widths of layers of equal area under the density. The lowest is widened to stand for the tail too.
  static inline const std::array<double, layers + 1> edges_ = [] {
    std::array<double, layers + 1> x{layer_area / gaussian_kernel(tail_start), tail_start};
    for (size_t i = 2; i < layers; ++i) x[i] = std::sqrt(-2 * std::log(layer_area / x[i - 1] + gaussian_kernel(x[i - 1])));
    return x;
  }();
  static inline const std::array<double, layers + 1> heights_ = [] {
    std::array<double, layers + 1> y;
    std::ranges::transform(edges_, y.begin(), gaussian_kernel);
    return y;
  }();

  // NaN if the point is rejected.
  double sample_wedge_or_tail(size_t layer, double x) {
    if (layer == 0) return std::copysign(sample_tail(), x);
    return heights_[layer] + uniform() * (heights_[layer + 1] - heights_[layer]) < gaussian_kernel(x) ? x : NAN;
  }

  double sample_tail() {
    for (;;) {
      const double excess = -std::log(uniform()) / tail_start;
      if (-2 * std::log(uniform()) > excess * excess) return tail_start + excess;
    }
  }

  static uint64_t next_bits(State& state) {
    auto& [a, b, c, d] = state;
    const uint64_t result = std::rotl(a + d, 23) + a, shifted = b << 17;
    c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted, d = std::rotl(d, 45);
    return result;
  }

  State state_;
};

}  // namespace hindcast

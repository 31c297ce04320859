// Eigenvalues and leading eigenvectors of a real symmetric tridiagonal matrix, by QL steps with Wilkinson's shift.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace hindcast {
namespace detail {

// A plane rotation of coordinates `index` and `index` + 1.
struct Rotation {
  size_t index;
  double cosine, sine;
};

// One implicitly shifted step on the block from `first` to `last`: the bulge is chased from the bottom to the top.
inline void apply_ql_step(size_t first, size_t last, double* d, double* e, std::vector<Rotation>* rotations) {
  const double gap = (d[first + 1] - d[first]) / (2 * e[first]);
  double lead = d[last] - d[first] + e[first] / (gap + std::copysign(std::sqrt(gap * gap + 1), gap));
  double sine = 1, cosine = 1, moved = 0;
  for (size_t i = last; i-- > first;) {
    const double bulge = sine * e[i], kept = cosine * e[i], length = std::sqrt(bulge * bulge + lead * lead);
    e[i + 1] = length;
    if (length == 0) {  // Underflow has split the block.
      d[i + 1] -= moved;
      e[last] = 0;
      return;
    }
    sine = bulge / length;
    cosine = lead / length;
    const double below = d[i + 1] - moved, mixed = (d[i] - below) * sine + 2 * cosine * kept;
    moved = sine * mixed;
    d[i + 1] = below + moved;
    lead = cosine * mixed - kept;
    if (rotations) rotations->push_back({i, cosine, sine});
  }
  d[first] -= moved;
  e[first] = lead;
  e[last] = 0;
}

inline void diagonalise(size_t n, double* d, double* e, std::vector<Rotation>* rotations) {
  double norm = 0;
  for (size_t i = 0; i < n; ++i) norm = std::max(norm, std::abs(d[i]) + std::abs(e[i]));
  const double negligible = norm * std::numeric_limits<double>::epsilon() / 2;
  size_t steps_left = 50 * n;
  for (size_t first = 0; first < n; ++first) {
    while (first + 1 < n && std::abs(e[first]) > negligible) {
      size_t last = first + 1;
      while (last + 1 < n && std::abs(e[last]) > negligible) ++last;
      if (steps_left-- == 0) throw std::runtime_error("the QL iteration did not converge");
      apply_ql_step(first, last, d, e, rotations);
    }
  }
}

}  // namespace detail

// `d` is the diagonal and e[i] joins i to i + 1, with e[n - 1] = 0; both are overwritten, and should be of order 1.
// `values` gets all n eigenvalues, descending, and the columns of `vectors` (n × count) the first eigenvectors.
// The rotations are logged and then applied backwards to `count` unit vectors. That costs O(n² count), like inverse
// iteration, and the vectors are orthogonal however close the eigenvalues.
inline void solve_tridiagonal_eigen(size_t n, size_t count, double* d, double* e, double* values, double* vectors) {
  std::vector<detail::Rotation> rotations;
  if (count > 0) rotations.reserve(n * n);
  detail::diagonalise(n, d, e, count > 0 ? &rotations : nullptr);

  std::vector<size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [d](size_t a, size_t b) { return d[a] > d[b]; });
  for (size_t i = 0; i < n; ++i) values[i] = d[order[i]];

  std::fill_n(vectors, n * count, 0.0);
  for (size_t j = 0; j < count; ++j) vectors[order[j] * count + j] = 1;
  for (size_t step = rotations.size(); step-- > 0;) {
    const auto [index, cosine, sine] = rotations[step];
    double *upper = vectors + index * count, *lower = upper + count;
    for (size_t j = 0; j < count; ++j) {
      const double above = upper[j], below = lower[j];
      upper[j] = cosine * above + sine * below;
      lower[j] = cosine * below - sine * above;
    }
  }
}

}  // namespace hindcast

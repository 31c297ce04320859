// A Kalman filter and simulation smoother for many sparse measurements of a small system: see
// numerics/state-space/sparse-filter.ts.
#include <numbers>

#include "support/block_arguments.h"
#include "support/state_subspaces.h"

namespace hindcast {
namespace {

// The measurement z[first] + z[second] + intercept + noise; z[first] alone if the two are the same.
struct Measurement {
  size_t first, second;
  double intercept, variance;

  double evaluate(const double* z) const { return first == second ? z[first] : z[first] + z[second]; }
};

class SparseFilter {
 public:
  explicit SparseFilter(Call& call) : work_(read_workspace(call)) {
    const size_t states = call.size("states"), size = states + call.size("series");
    const size_t shocks = call.size("disturbances"), kinds = call.size("measurements");
    periods_ = call.size("periods");
    const size_t count = call.size("observations");
    const Block system = read_block(call, "system", size, states), loadings = read_block(call, "loadings", size, shocks);
    given_first_ = read_block(call, "firstCovariance", size, size);
    reduce_states(system, loadings);
    terms_ = call.indices("terms", 2 * kinds, n_ - m_);
    intercepts_ = call.doubles("intercepts", kinds).data();
    variances_ = call.doubles("variances", kinds).data();
    starts_ = call.indices("starts", periods_ + 1, count + 1);
    if (!std::is_sorted(starts_.begin(), starts_.end())) Call::throw_invalid_argument("starts", "must be in ascending order");
    kinds_ = call.indices("kinds", count, kinds);
    values_ = call.doubles("values", count).data();
    gains_ = read_block(call, "gains", count, width_);
    scales_ = call.doubles("scales", count).data();
    noise_scales_ = call.doubles("noiseScales", periods_).data();
    errors_ = work_.zeros(1, round_up_to_tile(count)).data;
    system_transposed_ = transpose_padded(system_), loadings_transposed_ = transpose_padded(loadings_);
  }

  size_t periods() const { return periods_; }
  size_t series() const { return n_ - m_; }

  // −∞ if a measurement without noise is predicted exactly. `means` and `variances` may be null.
  double log_likelihood(size_t presample, double* means, double* variances) {
    if (!find_gains(variances, work_)) return -INFINITY;
    const Block z = work_.zeros(periods_, width_);
    filter_means(z, nullptr);
    if (means) Block{means, periods_, series(), series()}.assign(z.columns_from(m_, series()));
    double total = 0, product = 1;
    for (size_t k = begin(std::min(presample, periods_)); k < begin(periods_); ++k) {
      total -= 0.5 * (std::log(2 * std::numbers::pi) + errors_[k] * errors_[k]);
      product *= scales_[k];
      if (product < 1e-100 || product > 1e100) total += std::log(product), product = 1;
    }
    return total + std::log(product);
  }

  // Durbin and Koopman (2002). Smoothing is linear, so a draw is the smoothed value of a model whose disturbances have
  // unconditional draws as their means. `disturbances` holds those on entry, and the conditional ones on return.
  void draw(Call& call) {
    const Block disturbances = read_block(call, "disturbances", periods_, loadings_.columns);
    size_t noisy_count = 0;
    for (const int32_t kind : kinds_) noisy_count += variances_[kind] > 0;
    const double* normals = call.doubles("normals", given_first_.rows + noisy_count).data();
    const Block paths = read_block(call, "paths", periods_, series());
    if (periods_ == 0) return;
    const Block z = work_.zeros(periods_, width_), weights = work_.zeros(periods_, width_), start = work_.zeros(1, width_);
    const auto load = [&] {
      disturbances.rows_from(0, 1).clear();
      z.assign_product(disturbances, loadings_transposed_);
      z.rows_from(0, 1).assign(start);
    };
    draw_start(normals, start, work_);
    scale_by_period(disturbances, 1);
    load();
    filter_means(z, normals + given_first_.rows);
    smooth(weights);
    start.columns_from(0, n_).add_product(weights, first_);
    scale_by_period(weights, 2);
    disturbances.add_product(weights, loadings_);
    load();
    for (size_t t = 1; t < periods_; ++t) carry_forward(z, t);
    paths.assign(z.columns_from(m_, series()));
  }

 private:
  // A measurement's variance given the others, as a share of its own, below which it counts as zero.
  static constexpr double singular_share = 1e-11;

  size_t begin(size_t t) const { return starts_[t]; }

  // Multiplies each period's row by its noise scale to the given power.
  void scale_by_period(Block by_period, int power) const {
    for (size_t t = 0; t < periods_; ++t) {
      if (noise_scales_[t] == 1) continue;
      const double factor = std::pow(noise_scales_[t], power);
      for (size_t j = 0; j < by_period.columns; ++j) by_period(t, j) *= factor;
    }
  }

  Measurement get_measurement(size_t k) const {
    const size_t kind = kinds_[k];
    return {m_ + terms_[2 * kind], m_ + terms_[2 * kind + 1], intercepts_[kind], variances_[kind]};
  }

  Block transpose_padded(Block from) {
    const Block result = work_.zeros(from.columns, width_);
    result.columns_from(0, from.rows).assign_transposed(from);
    return result;
  }

  // Removes redundant states. The first covariance's columns are appended to the loadings, so that the reduced state also
  // spans the initial distribution.
  void reduce_states(Block system, Block loadings) {
    const size_t size = system.rows, states = system.columns, shocks = loadings.columns;
    const Block full = work_.allocate(size, states + shocks + states), product = work_.allocate(size, size);
    product.assign(given_first_);
    equilibrate(product.rows_from(0, states), states);
    full.columns_from(0, states).assign(system);
    full.columns_from(states, shocks).assign(loadings);
    full.columns_from(states + shocks, states).assign_transposed(product);
    const auto [model, map] = MinimalStateSpace(full, states, work_);
    m_ = map.rows, n_ = model.rows, width_ = round_up_to_tile(n_);
    system_ = work_.zeros(width_, m_), loadings_ = work_.copy(model.columns_from(m_, shocks));
    system_.rows_from(0, n_).assign(model);
    reduction_ = work_.zeros(size, n_), first_ = work_.allocate(n_, n_);
    reduction_.part(0, 0, states, m_).assign_transposed(map);
    for (size_t j = 0; j < series(); ++j) reduction_(states + j, m_ + j) = 1;
    product.columns_from(0, n_).assign_product(given_first_, reduction_);
    first_.assign_product(reduction_.transposed(), product.columns_from(0, n_));
    first_.symmetrise();
    work_.align();
  }

  void carry_forward(Block z, size_t t) const { z.rows_from(t, 1).add_product(z.rows_from(t - 1, 1), system_transposed_); }

  // The covariance pass, Ω = S P S′ + G G′. Of the states' block of Ω only the lower triangle is worked out, and the
  // rows at the end of S that are zero are skipped.
  bool find_gains(double* variances, Workspace work) const {
    size_t active_row_count = width_;
    while (active_row_count > round_up_to_tile(m_) && system_.rows_from(active_row_count - 4, 4).norm() == 0) active_row_count -= 4;
    const Block noise = work.zeros(width_, width_), joint = work.zeros(width_, width_), product = work.zeros(m_, active_row_count);
    joint.part(0, 0, n_, n_).assign(first_);
    for (size_t t = 0; t < periods_; ++t) {
      if (t > 0) {
        product.assign_product(joint, system_transposed_.columns_from(0, active_row_count));
        if (t == 1 || noise_scales_[t] != noise_scales_[t - 1]) {
          noise.clear();
          noise.rows_from(0, n_).add_product(loadings_, loadings_transposed_, noise_scales_[t] * noise_scales_[t]);
          joint.assign(noise);
        }
        for (size_t i = 0; i < active_row_count; i += 4) {
          const size_t columns = i + 4 <= m_ ? i + 4 : active_row_count;
          joint.part(i, 0, 4, columns).assign(noise.rows_from(i, 4));
          joint.part(i, 0, 4, columns).add_product(system_.rows_from(i, 4), product.columns_from(0, columns));
        }
      }
      const Block gains = gains_.rows_from(begin(t), begin(t + 1) - begin(t));
      if (!factorise(joint, t, gains, work)) return false;
      for (size_t j = m_; variances && j < n_; ++j) {
        double rest = joint(j, j);
        for (size_t k = 0; k < gains.rows; ++k) rest -= gains(k, j) * gains(k, j);
        *variances++ = std::max(rest, 0.0);
      }
      for (size_t i = 0; i < m_; i += 4) {
        joint.part(i, 0, 4, i + 4).add_product(gains.columns_from(i, 4).transposed(), gains.columns_from(0, i + 4), -1);
      }
      joint.rows_from(0, m_).mirror();
    }
    return true;
  }

  // Each row of `gains` becomes the covariance of z with one standardised prediction error, given the earlier ones.
  bool factorise(Block joint, size_t period, Block gains, Workspace work) const {
    const size_t offset = begin(period);
    const Block shared = work.allocate(1, gains.rows);
    double* scales = scales_ + offset;  // Squared until the last loop, to keep square roots off the critical path.
    for (size_t k = 0; k < gains.rows; ++k) {
      const Measurement measured = get_measurement(offset + k);
      const Block row = gains.rows_from(k, 1);
      row.assign(joint.rows_from(measured.first, 1));
      if (measured.second != measured.first) row.add(joint.rows_from(measured.second, 1));
      const double own_variance = measured.evaluate(row.data);
      for (size_t j = 0; j < k; ++j) shared(0, j) = scales[j] * measured.evaluate(gains.row(j));
      row.add_product(shared, gains.rows_from(0, k), -1);
      const double rest = measured.evaluate(row.data);
      if (measured.variance == 0 && !(rest > singular_share * std::abs(own_variance))) return false;
      scales[k] = 1 / (std::max(rest, 0.0) + noise_scales_[period] * noise_scales_[period] * measured.variance);
    }
    for (size_t k = 0; k < gains.rows; ++k) {
      const double scale = scales[k] = std::sqrt(scales[k]);
      for (size_t i = 0; i < width_; ++i) gains(k, i) *= scale;
    }
    return true;
  }

  // `z` holds each period's known input on entry, and its filtered mean on return.
  void filter_means(Block z, const double* normals) const {
    for (size_t t = 0; t < periods_; ++t) {
      if (t > 0) carry_forward(z, t);
      for (size_t k = begin(t); k < begin(t + 1); ++k) {
        const Measurement measured = get_measurement(k);
        const double noise = normals && measured.variance > 0 ? noise_scales_[t] * std::sqrt(measured.variance) * *normals++ : 0;
        errors_[k] = scales_[k] * (values_[k] - measured.intercept - noise - measured.evaluate(z.row(t)));
        add_scaled(width_, errors_[k], gains_.row(k), z.row(t));
      }
    }
  }

  // The backward pass for r(t). The smoothed value of a variable that is correlated only with z(t) is its covariance with
  // z(t) times r(t).
  void smooth(Block weights) const {
    for (size_t t = periods_; t-- > 0;) {
      double* r = weights.row(t);
      if (t + 1 < periods_) weights.part(t, 0, 1, m_).add_product(weights.rows_from(t + 1, 1), system_);
      for (size_t k = begin(t + 1); k-- > begin(t);) {
        const Measurement measured = get_measurement(k);
        const double step = scales_[k] * (errors_[k] - dot(width_, gains_.row(k), r));
        r[measured.first] += step;
        if (measured.second != measured.first) r[measured.second] += step;
      }
    }
  }

  // A draw of z(0), by Cholesky steps with pivoting, because its covariance is usually singular.
  void draw_start(const double* normals, Block start, Workspace work) const {
    const size_t size = given_first_.rows;
    const Block rest = work.copy(given_first_), column = work.zeros(1, size), drawn = work.zeros(1, size);
    for (size_t step = 0; step < size; ++step) {
      size_t pivot = size;
      double largest = 1e-12;
      for (size_t i = 0; i < size; ++i) {
        if (const double own_variance = given_first_(i, i); own_variance > 0 && rest(i, i) > largest * own_variance) pivot = i, largest = rest(i, i) / own_variance;
      }
      if (pivot == size) break;
      column.clear();
      column.add(rest.rows_from(pivot, 1), 1 / std::sqrt(rest(pivot, pivot)));
      drawn.add(column, normals[step]);
      for (size_t i = 0; i < size; ++i) add_scaled(size, -column(0, i), column.data, rest.row(i));
    }
    start.columns_from(0, n_).add_product(drawn, reduction_);
  }

  Workspace work_;
  size_t m_, n_, width_, periods_;
  Block system_, loadings_, first_, gains_, system_transposed_, loadings_transposed_;
  Block given_first_, reduction_;  // The caller's first covariance, and the map from the caller's z (a row) to the reduced z
  std::span<int32_t> terms_, starts_, kinds_;
  const double *intercepts_, *variances_, *values_, *noise_scales_;
  double *scales_, *errors_;
};

const Kernel likelihood("sparseFilter", [](Call& call) {
  SparseFilter filter(call);
  const size_t presample = call.size("presample"), length = filter.periods() * filter.series();
  double* means = read_optional(call, "filteredMeans", length);
  return filter.log_likelihood(presample, means, read_optional(call, "filteredVariances", length));
});

const Kernel draw("sparseDraw", [](Call& call) {
  SparseFilter(call).draw(call);
  return 0.0;
});

}  // namespace
}  // namespace hindcast

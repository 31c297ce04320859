// Exact line searches on a step function: see numerics/optimization/step-objective.ts.
#include <numeric>

#include "support/block_arguments.h"

namespace hindcast {
namespace {

struct Crossing {
  double step;
  size_t row;

  bool operator<(const Crossing& other) const { return step < other.step || (step == other.step && row < other.row); }
};

class LineSearch {
 public:
  LineSearch(Block jumps, const double* moments, double radius) : jumps_(jumps), radius_(radius), best_(moments, moments + jumps.columns) {}

  // The middle of the best interval of steps s, where the residuals are e − s · slope; 0 if none lowers the objective.
  double find_step(const double* residuals, const double* slopes) {
    trial_ = best_;
    crossings_.clear();
    for (size_t t = 0; t < jumps_.rows; ++t) {
      if (!(std::abs(residuals[t]) < radius_ * std::abs(slopes[t]))) continue;
      crossings_.push_back({residuals[t] / slopes[t], t});
      add_jump(t, (slopes[t] < 0) - (residuals[t] < 0));
    }
    sort_crossings();
    double min_value = compute_objective(best_) - 1e-9, best_step = 0, from = -radius_;
    for (size_t i = 0; i <= crossings_.size(); ++i) {
      const double to = i < crossings_.size() ? crossings_[i].step : radius_, value = compute_objective(trial_);
      if (value < min_value && to - from > 1e-7) min_value = value, best_step = (from + to) / 2, best_ = trial_;
      if (i < crossings_.size()) add_jump(crossings_[i].row, slopes[crossings_[i].row] < 0 ? -1 : 1);
      from = to;
    }
    return best_step;
  }

 private:
  static double compute_objective(const std::vector<double>& moments) { return dot(moments.size(), moments.data(), moments.data()); }

  // Steps are spread fairly evenly, so a counting sort into as many bins as crossings leaves little to compare.
  void sort_crossings() {
    const size_t count = crossings_.size();
    const double scale = static_cast<double>(count) / (2 * radius_);
    const auto get_bin = [&](const Crossing& crossing) { return std::min(count - 1, static_cast<size_t>((crossing.step + radius_) * scale)); };
    bin_starts_.assign(count + 1, 0);
    for (const Crossing& crossing : crossings_) ++bin_starts_[get_bin(crossing)];
    std::partial_sum(bin_starts_.begin(), bin_starts_.end(), bin_starts_.begin());
    binned_.resize(count);
    for (const Crossing& crossing : crossings_) binned_[--bin_starts_[get_bin(crossing)]] = crossing;
    for (size_t bin = 0; bin < count; ++bin) {
      if (bin_starts_[bin + 1] - bin_starts_[bin] > 1) std::sort(binned_.begin() + bin_starts_[bin], binned_.begin() + bin_starts_[bin + 1]);
    }
    crossings_.swap(binned_);
  }

  void add_jump(size_t row, double sign) { add_scaled(jumps_.columns, sign, jumps_.row(row), trial_.data()); }

  Block jumps_;
  double radius_;
  std::vector<double> best_, trial_;  // The moments at the current point, and along the line
  std::vector<Crossing> crossings_, binned_;
  std::vector<ptrdiff_t> bin_starts_;
};

const Kernel search("searchStepObjective", [](Call& call) {
  const size_t n = call.size("rows"), k = call.size("columns"), moment_count = call.size("momentCount"), line_count = call.size("lineCount");
  const double radius = call.number("radius");
  const Block x = read_block(call, "x", n, k), jumps = read_block(call, "jumps", n, moment_count);
  const Block directions = read_block(call, "directions", line_count, k);
  LineSearch line_search(jumps, call.doubles("moments", moment_count).data(), radius);
  double* residuals = call.doubles("residuals", n).data();
  double* steps = call.doubles("steps", line_count).data();
  std::vector<double> scratch((k + 1) * n);
  Workspace work(scratch);
  const Block regressors = work.allocate(k, n), slopes = work.allocate(1, n);
  regressors.assign_transposed(x);
  for (size_t line = 0; line < line_count; ++line) {
    slopes.clear();
    for (size_t j = 0; j < k; ++j) add_scaled(n, directions(line, j), regressors.row(j), slopes.data);
    steps[line] = line_search.find_step(residuals, slopes.data);
    if (steps[line] != 0) add_scaled(n, -steps[line], slopes.data, residuals);
  }
  return 0.0;
});

}  // namespace
}  // namespace hindcast

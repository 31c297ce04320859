// Many indicators of one state vector: see numerics/state-space/indicator-panel.ts for the model.
#pragma once

#include <numbers>
#include <vector>

#include "support/block.h"

namespace hindcast {

// An AR(1) error in `period`, given its value `distance` periods before; with a distance of 0, given nothing.
// `scales` multiplies the innovations' standard deviation in each period, and is 1 before the first.
struct ErrorStep {
  double weight;  // on that value
  double variance_factor;  // the variance, as a multiple of the unscaled innovations'

  ErrorStep(double persistence, int distance, const double* scales, size_t period)
      : weight(distance == 1 ? persistence : distance == 0 ? 0 : std::pow(persistence, distance)),
        variance_factor(distance == 1 ? 1 : (1 - weight * weight) / (1 - persistence * persistence)) {
    const size_t innovation_count = distance == 0 ? period + 1 : distance;
    double decay = 1;
    for (size_t lag = 0; lag < innovation_count; ++lag, decay *= persistence * persistence) {
      variance_factor += decay * (scales[period - lag] * scales[period - lag] - 1);
    }
  }
};

struct IndicatorEquations {
  Block coefficients;  // A row for each indicator: its loadings, then its intercept.
  double *persistence, *variance;
  const double* scales;  // By period, of all shocks and of the errors' innovations.

  size_t states() const { return coefficients.columns - 1; }
};

// Runs of periods in which the same indicators are observed and the scale is the same: see
// numerics/state-space/panel-layout.ts.
struct PanelLayout {
  static constexpr int32_t gap_opens = -2, gap_lasts = -3;
  std::span<const int32_t> lengths, distances, memories;  // The first run is one period long.
  size_t memory_count;
};

struct Dynamics {
  Block system;  // [T B], where T has a column for each of the first states only
  Block first_covariance;
  const double* level;

  size_t shock_count() const { return system.columns - first_covariance.rows; }
};

// The indicators, quasi-differenced and scaled so that their errors are independent standard normals. None of it
// depends on the dynamics. The state is augmented by memory states, which hold an indicator's common part across a gap.
struct WhitenedPanel {
  struct Run {
    size_t start, length;
    double shock_scale;
    Block now, before;  // Loadings on this period's state and on the last.
    Block on_level;     // Loadings on the state's level.
    Block memory_rows;  // The memories' rows of the transition.
  };
  size_t states, indicators, width;
  Block data;  // Zero where missing, and in a column for each shock, which stands for its prior mean.
  std::vector<Run> runs;
  double log_scale = 0;

  WhitenedPanel(Block series, const PanelLayout& layout, const IndicatorEquations& equations, size_t shocks, Workspace& work)
      : states(equations.states()), indicators(series.rows), width(states + layout.memory_count),
        data(work.align().zeros(series.columns, round_up_to_tile(indicators + shocks))) {
    size_t start = 0;
    for (const size_t length : layout.lengths) {
      const Run run{start, length, equations.scales[start], work.zeros(indicators, width), work.zeros(indicators, width),
                    work.zeros(indicators, states), work.zeros(layout.memory_count, width)};
      const Block whitened = Workspace(work).zeros(indicators, length);
      for (size_t i = 0; i < indicators; ++i) {
        const size_t cell = runs.size() * indicators + i, memory = layout.memories[cell];
        const int32_t distance = layout.distances[cell];
        if (distance == layout.gap_opens) std::copy_n(equations.coefficients.row(i), states, run.memory_rows.row(memory));
        if (distance == layout.gap_lasts) run.memory_rows(memory, states + memory) = 1;
        if (distance >= 0) whiten(run, i, series.row(i) + start, equations, distance, memory, whitened.row(i));
      }
      data.part(start, 0, length, indicators).assign_transposed(whitened);
      runs.push_back(run);
      start += length;
    }
  }

 private:
  void whiten(const Run& run, size_t i, const double* x, const IndicatorEquations& equations, size_t distance, size_t memory,
              double* whitened) {
    const ErrorStep step(equations.persistence[i], static_cast<int>(distance), equations.scales, run.start);
    const double variance = equations.variance[i] * step.variance_factor, scale = 1 / std::sqrt(variance);
    const double *loadings = equations.coefficients.row(i), constant = (1 - step.weight) * loadings[states];
    add_scaled(states, scale, loadings, run.now.row(i));
    add_scaled(states, scale * (1 - step.weight), loadings, run.on_level.row(i));
    if (distance == 1) add_scaled(states, -scale * step.weight, loadings, run.before.row(i));
    if (distance > 1) run.before(i, states + memory) = -scale * step.weight;
    const double* before = x - distance;
    for (size_t t = 0; t < run.length; ++t) whitened[t] = scale * (x[t] - step.weight * before[t] - constant);
    log_scale -= 0.5 * run.length * std::log(2 * std::numbers::pi * variance);
  }
};

}  // namespace hindcast

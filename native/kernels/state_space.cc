// Linear Gaussian state-space models in general: see numerics/state-space/kalman-filter.ts.
#include "support/block_arguments.h"
#include "support/kalman.h"

namespace hindcast {
namespace {

const Kernel lyapunov("solveLyapunov", [](Call& call) -> double {
  const size_t n = call.size("size");
  const Block transition = read_block(call, "transition", n, n), covariance = read_block(call, "covariance", n, n);
  return solve_lyapunov(transition, covariance, read_workspace(call));
});

const Kernel filter("kalmanFilter", [](Call& call) {
  const size_t m = call.size("states"), p = call.size("series"), periods = call.size("periods");
  const FilterProblem problem{
      {read_block(call, "system", m + p, m), read_block(call, "noise", m + p, m + p), call.doubles("mean", p).data()},
      read_block(call, "data", periods, p),
      call.size("presample"),
      read_optional(call, "firstCovariance", (m + p) * (m + p)),
      read_optional(call, "terms", periods),
      read_optional(call, "lastState", (m + 1) * m),
      call.size("diffuse") == 1,
  };
  return KalmanFilter(problem, read_workspace(call)).log_likelihood();
});

}  // namespace
}  // namespace hindcast

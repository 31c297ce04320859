// A panel's dynamics in a state vector of minimal dimension.
#pragma once

#include <optional>

#include "support/indicator_panel.h"
#include "support/square.h"
#include "support/state_subspaces.h"

namespace hindcast {

// `full` keeps z = s, as a gradient requires: a change in [T B] can move its column space.
enum class StateBasis { reduced, full };

// From the first period on, s(t) = T s(t−1) + B e(t) lies in the column space of [T B], so s(t) = W z(t) for a shorter z.
// Identities, and measured copies of a state, then cost nothing. The shocks move only the first elements of z. The start
// need not lie in that space, so z(0) stands for the part of z(1) that it causes, and the first period's transition is
// the identity.
//
// The panel's memories follow z, and everything is padded with zeros to whole tiles.
struct ReducedDynamics {
  size_t rank, size, width;  // Of z; with the memories; and padded
  size_t shocked_count;              // The number of leading elements of z that the shocks affect
  Block expansion;              // W, and an identity for the memories
  Block transition;          // Of z; the memories' rows are zero.
  Block impact;              // B′ of z
  Block start;               // z(0)′ = s(0)′ · start, for the states that carry over
  Block first_covariance;    // Of z(0)

  ReducedDynamics(const Dynamics& dynamics, size_t memories, StateBasis basis, Workspace& work) {
    const size_t states = dynamics.system.rows, carried = dynamics.first_covariance.rows;
    const size_t shocks = dynamics.shock_count();
    const auto independent = basis == StateBasis::reduced ? std::optional(IndependentRows(dynamics.system, work)) : std::nullopt;
    const Block rows = independent ? independent->rows : dynamics.system;
    rank = rows.rows, size = rank + memories, width = round_up_to_tile(size);
    expansion = work.align().zeros(states + memories, width), transition = work.allocate(width, width);
    impact = work.zeros(round_up_to_tile(shocks), width), start = work.zeros(carried, width);
    first_covariance = work.allocate(width, width);

    Workspace scratch = work;
    const Block product = scratch.allocate(carried, width), reduced = scratch.copy(rows);
    shocked_count = independent ? order_shocked_rows_first(independent->weights, rows, carried, expansion.part(0, 0, states, rank), reduced, scratch) : size;
    for (size_t k = 0; !independent && k < states; ++k) expansion(k, k) = 1;
    for (size_t k = 0; k < memories; ++k) expansion(states + k, rank + k) = 1;
    start.columns_from(0, rank).assign_transposed(reduced);
    impact.part(0, 0, shocks, std::min(shocked_count, rank)).assign_transposed(reduced.columns_from(carried, shocks));
    transition.assign_product(start.transposed(), expansion.rows_from(0, carried));
    assign_tall_product(product, dynamics.first_covariance, start);
    assign_symmetric_product(first_covariance, start.transposed(), product);
  }

 private:
  // Writes W Z again as `expansion` times `reduced`, in which the shocks move only the first rows, and counts those. The other
  // rows are Z's, less what the first ones imply for them; their columns of shocks are not to be read.
  static size_t order_shocked_rows_first(Block weights, Block rows, size_t carried, Block expansion, Block reduced, Workspace work) {
    const size_t rank = rows.rows;
    const Block impact = work.allocate(rows.columns - carried, rank);
    const Block before = work.allocate(rank, weights.rows), after = work.allocate(rank, weights.rows);  // W′
    impact.assign_transposed(rows.columns_from(carried, impact.rows));
    before.assign_transposed(weights);
    const RowBasis basis(impact, work);
    const size_t shocked_count = basis.rank();
    after.rows_from(0, shocked_count).assign_product(basis.rows(), before);
    for (size_t k = 0; k < shocked_count; ++k) reduced.rows_from(k, 1).assign(rows.rows_from(basis.pivot(k), 1));
    for (size_t i = 0, k = shocked_count; i < rank; ++i) {
      if (basis.is_pivot(i)) continue;
      after.rows_from(k, 1).assign(before.rows_from(i, 1));
      reduced.rows_from(k, 1).assign(rows.rows_from(i, 1));
      reduced.part(k++, 0, 1, carried).add_product(basis.rows().columns_from(i, 1).transposed(), reduced.rows_from(0, shocked_count), -1);
    }
    expansion.assign_transposed(after);
    return shocked_count;
  }
};

}  // namespace hindcast

// The loops of Directions, each over a range of columns and vectorised. They divide where they could read a
// stored inverse, as memory is the slower of the two.
#pragma once

#include <array>

#include "interior/point.hpp"
#include "model/passes.hpp"

namespace fdipa {

/// The weights that are tried for a corrector, as shares of the largest one allowed.
inline constexpr std::array kWeightShares{1.0, 0.7, 0.45, 0.2};

/// How fast a direction nears the boundary: the inverse of the step that meets it.
struct Rates {
  double primal = 0;
  double dual = 0;
};

/// A direction d at its point. The products sum to their present sum + a primal_slope + b dual_slope + a b
/// cross after the steps a and b.
struct DirectionSummary {
  Rates rates;
  IndexRange primal_block;  ///< A few columns, among which is the one that sets the rate.
  IndexRange dual_block;
  double products = 0;
  double primal_slope = 0;
  double dual_slope = 0;
  double cross = 0;

  void merge(const DirectionSummary& other);
  double products_after(Steps steps) const {
    return products + steps.primal * (primal_slope + steps.dual * cross) + steps.dual * dual_slope;
  }
};

/// A corrector e of d.
struct CorrectorSummary {
  std::array<Rates, kWeightShares.size()> rates;  ///< Of d + share most_weight e, for each share.
  double dual_slope = 0;                          ///< Of e alone.

  void merge(const CorrectorSummary& other);
};

/// diagonal := s / p + w / v + proximal.
void barrier_diagonal(const Point& at, double proximal, MutableView diagonal, IndexRange range);

/// Completes d.ds and d.dw from d.dx, for the targets -p s and -v w.
DirectionSummary complete_predictor(const Point& at, Direction& d, IndexRange range);

/// What a corrector asks of each product after `steps` along d: to come into [low, high], as far as a rise or
/// a fall of these sizes takes it.
struct Targets {
  Steps steps;
  double low = 0;
  double high = 0;
  double most_rise = 0;
  double most_fall = 0;
};

/// Stores target_s / p in e.ds, target_w / v in e.dw, and the Newton system's right-hand side in h.
void set_targets(const Point& at, const Direction& d, const Targets& targets, Direction& e, MutableView h,
                 IndexRange range);

/// Completes e.ds and e.dw from those targets and e.dx, and tries the weights up to 1.
CorrectorSummary complete_corrector(const Point& at, const Direction& d, Direction& e, IndexRange range);
CorrectorSummary try_weights(const Point& at, const Direction& d, const Direction& e, double most_weight,
                             IndexRange range);

/// h := z - s + w - ds + dw + proximal dx, which A'dy should equal. Clears e.ds and e.dw.
void start_refinement(const Point& at, const Direction& d, View z, double proximal, Direction& e,
                      MutableView h, IndexRange range);

/// d += weight e, on the columns.
void add_weighted(Direction& d, Steps weight, const Direction& e, IndexRange range);

DirectionSummary summarise(const Point& at, const Direction& d, IndexRange range);

}  // namespace fdipa

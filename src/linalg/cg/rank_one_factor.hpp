#pragma once

#include <span>

#include "model/sparse.hpp"

namespace fdipa {

/// The unit triangle whose entry (i, j) below the diagonal is p_i beta_j.
struct RankOneFactor {
  Vector p;
  Vector beta;
};

/// x := L^-1 x and x := L'^-1 x, where L is the product of the factors.
void solve_lower(std::span<const RankOneFactor> factors, MutableView x);
void solve_upper(std::span<const RankOneFactor> factors, MutableView x);

}  // namespace fdipa

// Steps 1(iii) to 3 of Algorithm 2.1 in Victorio Celis and Herskovits, "Linear programming with a feasible
// direction interior point technique for smooth optimization", for: minimise b'lambda, G lambda <= c.
#pragma once

#include "fdipa/options.hpp"
#include "model/sparse.hpp"

namespace fdipa::paper {

struct Point {
  Vector lambda;
  Vector slack;  ///< c - G lambda > 0. It is updated, not recomputed, so rounding cannot take it to zero.
  Vector x;      ///< The multipliers, > 0.
};

struct Direction {
  Vector d;
  Vector rate;  ///< G d.
  Vector x;     ///< The multipliers that come with d, of either sign.
};

/// The values are those of the paper's section 4.7.
struct Parameters {
  double xi = 0.7;
  double phi = 1;
  double mu = 1e-3;
  double gamma = 0.9995;
  double largest_multiplier = 1e15;
  bool perturbed = true;
  MultiplierFloor floor = MultiplierFloor::centred;
};

/// rho, by (22) and (23).
double deflection(const Parameters& parameters, View b, View d_alpha, View d_beta);

/// t-bar, by (26) and (27).
double longest_step(View slack, View rate);

/// t, by (28).
double step_length(const Parameters& parameters, View slack, const Direction& direction);

/// (30), with the chosen floor. `point.slack` is already the new one.
void update_multipliers(const Parameters& parameters, const Direction& alpha, Point& point);

struct Step {
  double length;
  double gain;  ///< The fall in b'lambda.
};

/// Moves `point` along d_alpha + rho d_beta, which overwrites `beta`.
/// The unperturbed method moves along d_alpha and leaves `beta` unread.
Step take_step(const Parameters& parameters, View b, const Direction& alpha, Direction& beta, Point& point);

/// x_i / s_i: the matrix of both systems is G' diag(weights) G.
void find_weights(const Point& point, MutableView weights);

/// The sum of |x_i| s_i: the duality gap if x >= 0.
double complementarity(View x, View slack);

}  // namespace fdipa::paper

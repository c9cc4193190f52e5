#include "interior/working_columns.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "interior/artificial_bounds.hpp"
#include "interior/leverage.hpp"
#include "model/passes.hpp"

namespace fdipa {
namespace {

/// Columns may rest where there are this many for each row, and at least the second number keep working.
constexpr double kWideColumnsPerRow = 10;
constexpr double kLeastWorkingPerRow = 4;
/// The columns that go to rest hold this share of all leverage. It halves whenever they get in the way.
constexpr double kRestingShare = 0.01;
/// A step goes this share of the way to a resting column's change of sign...
constexpr double kShareOfWay = 0.9;
/// ...and columns return once that leaves less than this share of the step.
constexpr double kBlockedStep = 0.8;
/// They are judged by their reduced costs after this multiple of the step that was wanted, and add at least
/// the second share to the working ones.
constexpr double kLookAhead = 2;
constexpr double kLeastGrowth = 0.3;
/// Past this share all return, which spares a copy of A.
constexpr double kMostWorkingShare = 0.6;

// What an iteration spends, in nanoseconds of a recent core. Only the ratios matter.
constexpr double kTimePerColumn = 50;
constexpr double kTimePerEntry = 8;
constexpr double kTimePerProduct = 0.4;
constexpr double kTimePerRestingColumn = 8;
constexpr double kTimePerRestingEntry = 1;
constexpr double kTimePerFlop = 0.02;
constexpr double kTimePerSolveFlop = 1;  // All its solves together.
/// A change costs a few iterations, so it must leave this share of the time, and save this much.
constexpr double kWorthwhileShare = 0.5;
constexpr double kLeastSavedTime = 3e6;

/// What an iteration saves when column j rests.
double saved_time(const SparseMatrix& a, Index j) {
  const double entries = column_length(a, j);
  return kTimePerColumn - kTimePerRestingColumn +
         entries * (kTimePerEntry - kTimePerRestingEntry + kTimePerProduct * entries / 2);
}

Vector thetas(const Point& point) {
  Vector theta(point.x.size());
  for (Index k = 0; k < length(theta); ++k)
    theta[k] = 1 / (point.s[k] / point.p[k] + point.w[k] / point.v[k]);
  return theta;
}

/// It is near a bound of its own, and its reduced cost points there. A slack stays, to keep its row in Q.
bool can_rest(const StandardForm& form, const Point& point, Index k) {
  if (column_length(form.a, k) == 1) return false;
  if (point.p[k] < point.v[k]) return point.s[k] > point.w[k] && point.lower[k] == form.lower[k];
  return point.w[k] > point.s[k] && point.upper[k] == form.upper[k];
}

/// Puts column k on the central path of its box, for the reduced cost z.
void centre_column(Point& point, Index k, double z, double mu) {
  centre_multipliers(point, k, z, mu);
  point.p[k] = mu / point.s[k];
  point.v[k] = mu / point.w[k];
  point.x[k] = point.p[k] < point.v[k] ? point.lower[k] + point.p[k] : point.upper[k] - point.v[k];
}

}  // namespace

WorkingColumns::WorkingColumns(const StandardForm& whole, ThreadPool& pool)
    : whole_(whole),
      pool_(pool),
      resting_share_(kRestingShare),
      may_rest_(whole.hessian.columns == 0 && whole.rows() > 0 &&
                whole.columns() >= kWideColumnsPerRow * whole.rows()) {}

/// As if Q were a multiple of the identity. `factor` turns theta_j |a_j|^2 into them.
Vector WorkingColumns::rough_leverages(View theta, double& factor) const {
  Vector leverage(theta.size());
  MagnitudeSums sums;
  for (Index k = 0; k < length(theta); ++k) sums.add(leverage[k] = theta[k] * squared_norm_[in_whole(k)], 0);
  factor = sums.factor_for(whole_.rows());
  for (double& value : leverage) value = value > 0 ? std::min(1.0, factor * value) : 0;
  return leverage;
}

bool WorkingColumns::are_too_many(const Point& point, NewtonSystem& system) {
  if (!may_rest_ || wait_-- > 0) return false;
  const SparseMatrix& a = form().a;
  const NewtonWork work = system.unit_work();
  const auto entries = static_cast<double>(whole_.a.nonzeros());
  double time = kTimePerFlop * work.factor +
                kTimePerSolveFlop * (work.solve - 4 * static_cast<double>(a.nonzeros())) +
                kTimePerRestingColumn * whole_.columns() + kTimePerRestingEntry * entries;
  double most_saved = 0;
  for (Index k = 0; k < a.columns; ++k) most_saved += saved_time(a, k);
  const double wanted = std::max(kLeastSavedTime, (1 - kWorthwhileShare) * (time + most_saved));
  if (most_saved < wanted) {
    wait_ = std::numeric_limits<int>::max();
    return false;
  }
  for (Index j = length(squared_norm_); j < whole_.columns(); ++j) {
    const View values = View(whole_.a.value).subspan(whole_.a.start[j], column_length(whole_.a, j));
    squared_norm_.push_back(dot(values, values));
  }

  const Vector theta = thetas(point);
  double factor = 0;
  Vector leverage = rough_leverages(theta, factor);
  const auto cut = [&] {
    MagnitudeSums sums;
    for (Index k = 0; k < a.columns; ++k) {
      if (can_rest(form(), point, k)) sums.add(leverage[k], saved_time(a, k));
    }
    return sums.cut(resting_share_ * a.rows, a.columns - kLeastWorkingPerRow * a.rows);
  };
  if (cut().cost < wanted) return false;
  // Near a degenerate optimum, columns of tiny theta alone hold up Q in some directions. Only a solve sees
  // it.
  const Vector probed = probe_leverages(system, theta, a.rows);
  for (Index k = 0; k < a.columns; ++k) leverage[k] = (leverage[k] + std::min(1.0, probed[k])) / 2;
  const MagnitudeSums::Cut rest = cut();
  if (rest.cost < wanted) {
    wait_ = patience_++;
    return false;
  }
  chosen_.clear();
  for (Index k = 0; k < a.columns; ++k) {
    if (!(leverage[k] < rest.threshold && can_rest(form(), point, k))) chosen_.push_back(in_whole(k));
  }
  return true;
}

bool WorkingColumns::are_in_the_way(const Point& point, double mu) {
  if (taken_step_ >= kBlockedStep * wanted_step_) return false;
  resting_share_ /= 2;
  double factor = 0;
  rough_leverages(thetas(point), factor);
  const double step_ahead = kLookAhead * wanted_step_ - taken_step_;
  Vector leverage(resting_.size());
  MagnitudeSums sums;
  for (Index k = 0; k < length(resting_); ++k) {
    const double z = reduced_cost_[k];
    const double kept = std::min(1.0, 1 - step_ahead * fall_[k] / z);
    leverage[k] =
        kept > 0 ? std::min(1.0, factor * squared_norm_[resting_[k]] * mu / std::pow(kept * z, 2)) : 1;
    sums.add(leverage[k], 0);
  }
  const double most_resting = length(resting_) - kLeastGrowth * length(working_);
  const double threshold = std::min(1.0, sums.cut(resting_share_ * whole_.rows(), most_resting).threshold);
  chosen_ = working_;
  for (Index k = 0; k < length(resting_); ++k) {
    if (!(leverage[k] < threshold)) chosen_.push_back(resting_[k]);
  }
  std::inplace_merge(chosen_.begin(), chosen_.begin() + length(working_), chosen_.end());
  if (length(chosen_) > kMostWorkingShare * whole_.columns()) choose_all();
  return true;
}

void WorkingColumns::give_up() {
  may_rest_ = false;
  choose_all();
}

void WorkingColumns::choose_all() {
  chosen_.resize(whole_.columns());
  std::iota(chosen_.begin(), chosen_.end(), 0);
}

Point WorkingColumns::change(const Point& point, double mu) {
  const Index n = whole_.columns();
  constexpr Index kResting = -1;
  std::vector<Index> old_place(n, kResting);
  Vector z(n);
  double radius = 0;
  for (Index k = 0; k < length(point.x); ++k) {
    old_place[in_whole(k)] = k;
    z[in_whole(k)] = point.s[k] - point.w[k];
    radius = std::max(radius, box_radius(form(), point, k));
  }
  for (Index k = 0; k < length(resting_); ++k) z[resting_[k]] = reduced_cost_[k];

  working_ = std::move(chosen_);
  resting_.clear();
  reduced_cost_.clear();
  Vector resting_value(n, 0);
  for (Index j = 0, k = 0; j < n; ++j) {
    if (k < length(working_) && working_[k] == j) {
      ++k;
      continue;
    }
    resting_.push_back(j);
    reduced_cost_.push_back(z[j]);
    resting_value[j] = z[j] > 0 ? whole_.lower[j] : whole_.upper[j];
  }
  fall_.resize(resting_.size());
  part_.reset();
  if (!resting_.empty()) part_.emplace(whole_, working_, resting_value);
  wanted_step_ = taken_step_ = 0;
  wait_ = patience_;

  Point next(whole_.rows(), length(working_), pool_);
  next.y = point.y;
  for (Index k = 0; k < length(working_); ++k) {
    const Index from = old_place[working_[k]];
    if (from == kResting) {
      set_box(form(), k, radius, next);
      centre_column(next, k, z[working_[k]], mu);
      continue;
    }
    for (const auto field :
         {&Point::x, &Point::p, &Point::v, &Point::s, &Point::w, &Point::lower, &Point::upper})
      (next.*field)[k] = (point.*field)[from];
  }
  return next;
}

double WorkingColumns::limit_dual_step(View dy, double step) {
  if (is_whole()) return step;
  const SumAndLargest fastest = merge_ranges(pool_, length(resting_), [&](IndexRange range) {
    SumAndLargest found;
    for (Index k = range.begin; k < range.end; ++k) {
      fall_[k] = column_dot(whole_.a, resting_[k], dy);
      found.largest = std::max(found.largest, fall_[k] / reduced_cost_[k]);
    }
    return found;
  });
  wanted_step_ = step;
  taken_step_ = std::min(step, kShareOfWay / fastest.largest);
  add_scaled(pool_, reduced_cost_, -taken_step_, fall_);
  return taken_step_;
}

}  // namespace fdipa

#include "interior/direction_kernels.hpp"

#include "runtime/simd.hpp"

namespace fdipa {
namespace {

/// Loops that follow one another take this many columns at a time, which stay in the first-level cache.
constexpr Index kBlock = 512;

template <class Loop>
auto merge_blocks(IndexRange range, const Loop& loop) {
  decltype(loop(range)) result;
  for (Index begin = range.begin; begin < range.end; begin += kBlock) {
    result.merge(loop({begin, begin + std::min(kBlock, range.end - begin)}));
  }
  return result;
}

struct PointArrays {
  explicit PointArrays(const Point& at) : p(at.p.data()), v(at.v.data()), s(at.s.data()), w(at.w.data()) {}
  const double *p, *v, *s, *w;
};

struct DirectionArrays {
  explicit DirectionArrays(const Direction& d) : dx(d.dx.data()), ds(d.ds.data()), dw(d.dw.data()) {}
  const double *dx, *ds, *dw;
};

DirectionSummary summarise_block(const PointArrays at, const DirectionArrays d, IndexRange block) {
  double primal = 0, dual = 0, products = 0, primal_slope = 0, dual_slope = 0, cross = 0;
#pragma omp simd reduction(max : primal, dual) reduction(+ : products, primal_slope, dual_slope, cross)
  for (Index j = block.begin; j < block.end; ++j) {
    const double p = at.p[j], v = at.v[j], s = at.s[j], w = at.w[j];
    const double dx = d.dx[j], ds = d.ds[j], dw = d.dw[j];
    primal = larger(primal, dx / (dx < 0 ? -p : v));
    dual = larger(dual, larger(-ds * w, -dw * s) / (s * w));
    products += p * s + v * w;
    primal_slope += dx * (s - w);
    dual_slope += p * ds + v * dw;
    cross += dx * (ds - dw);
  }
  return {{primal, dual}, block, block, products, primal_slope, dual_slope, cross};
}

CorrectorSummary weigh_block(const PointArrays at, const DirectionArrays d, const DirectionArrays e,
                             double most_weight, IndexRange block) {
  const double r0 = most_weight * kWeightShares[0], r1 = most_weight * kWeightShares[1];
  const double r2 = most_weight * kWeightShares[2], r3 = most_weight * kWeightShares[3];
  double p0 = 0, p1 = 0, p2 = 0, p3 = 0, d0 = 0, d1 = 0, d2 = 0, d3 = 0, dual_slope = 0;
#pragma omp simd reduction(max : p0, p1, p2, p3, d0, d1, d2, d3) reduction(+ : dual_slope)
  for (Index j = block.begin; j < block.end; ++j) {
    const double p = at.p[j], v = at.v[j], s = at.s[j], w = at.w[j];
    const double per_distance = 1 / (p * v), per_multiplier = -1 / (s * w);
    const double by_p = -v * per_distance, by_v = p * per_distance;
    const double by_s = w * per_multiplier, by_w = s * per_multiplier;
    const double dx = d.dx[j], ds = d.ds[j] * by_s, dw = d.dw[j] * by_w;
    const double ex = e.dx[j], es = e.ds[j] * by_s, ew = e.dw[j] * by_w;
    const auto primal = [=](double rho) { return larger((dx + rho * ex) * by_p, (dx + rho * ex) * by_v); };
    const auto dual = [=](double rho) { return larger(ds + rho * es, dw + rho * ew); };
    p0 = larger(p0, primal(r0)), d0 = larger(d0, dual(r0));
    p1 = larger(p1, primal(r1)), d1 = larger(d1, dual(r1));
    p2 = larger(p2, primal(r2)), d2 = larger(d2, dual(r2));
    p3 = larger(p3, primal(r3)), d3 = larger(d3, dual(r3));
    dual_slope += p * e.ds[j] + v * e.dw[j];
  }
  return {{{{p0, d0}, {p1, d1}, {p2, d2}, {p3, d3}}}, dual_slope};
}

}  // namespace

void DirectionSummary::merge(const DirectionSummary& other) {
  if (other.rates.primal > rates.primal) rates.primal = other.rates.primal, primal_block = other.primal_block;
  if (other.rates.dual > rates.dual) rates.dual = other.rates.dual, dual_block = other.dual_block;
  products += other.products;
  primal_slope += other.primal_slope;
  dual_slope += other.dual_slope;
  cross += other.cross;
}

void CorrectorSummary::merge(const CorrectorSummary& other) {
  for (std::size_t k = 0; k < rates.size(); ++k) {
    rates[k] = {larger(rates[k].primal, other.rates[k].primal), larger(rates[k].dual, other.rates[k].dual)};
  }
  dual_slope += other.dual_slope;
}

FDIPA_VECTORISED void barrier_diagonal(const Point& at, double proximal, MutableView diagonal,
                                       IndexRange range) {
#pragma omp simd
  for (Index j = range.begin; j < range.end; ++j)
    diagonal[j] = at.s[j] / at.p[j] + at.w[j] / at.v[j] + proximal;
}

FDIPA_VECTORISED DirectionSummary complete_predictor(const Point& at, Direction& d, IndexRange range) {
  return merge_blocks(range, [&](IndexRange block) {
#pragma omp simd
    for (Index j = block.begin; j < block.end; ++j) {
      const double share = d.dx[j] / (at.p[j] * at.v[j]);
      d.ds[j] = -at.s[j] * (1 + share * at.v[j]);
      d.dw[j] = -at.w[j] * (1 - share * at.p[j]);
    }
    return summarise_block(PointArrays(at), DirectionArrays(d), block);
  });
}

FDIPA_VECTORISED void set_targets(const Point& at, const Direction& d, const Targets& targets, Direction& e,
                                  MutableView h, IndexRange range) {
  const auto change = [t = targets](double product) {
    const double wanted = smaller(larger(product, t.low), t.high) - product;
    return smaller(larger(wanted, -t.most_fall), t.most_rise);
  };
  const double primal = targets.steps.primal, dual = targets.steps.dual;
#pragma omp simd
  for (Index j = range.begin; j < range.end; ++j) {
    const double p = at.p[j], v = at.v[j], per_distance = 1 / (p * v);
    const double lower = change((p + primal * d.dx[j]) * (at.s[j] + dual * d.ds[j])) * (v * per_distance);
    const double upper = change((v - primal * d.dx[j]) * (at.w[j] + dual * d.dw[j])) * (p * per_distance);
    e.ds[j] = lower;
    e.dw[j] = upper;
    h[j] = upper - lower;
  }
}

FDIPA_VECTORISED CorrectorSummary complete_corrector(const Point& at, const Direction& d, Direction& e,
                                                     IndexRange range) {
  return merge_blocks(range, [&](IndexRange block) {
#pragma omp simd
    for (Index j = block.begin; j < block.end; ++j) {
      const double share = e.dx[j] / (at.p[j] * at.v[j]);
      e.ds[j] -= at.s[j] * (share * at.v[j]);
      e.dw[j] += at.w[j] * (share * at.p[j]);
    }
    return weigh_block(PointArrays(at), DirectionArrays(d), DirectionArrays(e), 1, block);
  });
}

FDIPA_VECTORISED CorrectorSummary try_weights(const Point& at, const Direction& d, const Direction& e,
                                              double most_weight, IndexRange range) {
  return weigh_block(PointArrays(at), DirectionArrays(d), DirectionArrays(e), most_weight, range);
}

FDIPA_VECTORISED void start_refinement(const Point& at, const Direction& d, View z, double proximal,
                                       Direction& e, MutableView h, IndexRange range) {
#pragma omp simd
  for (Index j = range.begin; j < range.end; ++j) {
    h[j] = z[j] - (at.s[j] + d.ds[j]) + (at.w[j] + d.dw[j]) + proximal * d.dx[j];
    e.ds[j] = e.dw[j] = 0;
  }
}

FDIPA_VECTORISED void add_weighted(Direction& d, Steps weight, const Direction& e, IndexRange range) {
#pragma omp simd
  for (Index j = range.begin; j < range.end; ++j) {
    d.dx[j] += weight.primal * e.dx[j];
    d.ds[j] += weight.dual * e.ds[j];
    d.dw[j] += weight.dual * e.dw[j];
  }
}

FDIPA_VECTORISED DirectionSummary summarise(const Point& at, const Direction& d, IndexRange range) {
  return merge_blocks(
      range, [&](IndexRange block) { return summarise_block(PointArrays(at), DirectionArrays(d), block); });
}

}  // namespace fdipa

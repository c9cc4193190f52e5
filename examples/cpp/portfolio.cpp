// Markowitz's portfolio, a quadratic program: the least variance for each of several expected returns.
// The assets and their figures are made up.
#include <array>
#include <cstdio>
#include <vector>

#include "fdipa/builder.hpp"
#include "fdipa/solve.hpp"

namespace {

struct Asset {
  const char* name;
  double expected_return;
  double market_exposure;
  double own_volatility;
};

constexpr std::array<Asset, 5> kAssets = {{{"bonds", 0.03, 0.1, 0.04},
                                           {"utilities", 0.05, 0.5, 0.10},
                                           {"property", 0.06, 0.8, 0.12},
                                           {"industry", 0.08, 1.1, 0.14},
                                           {"software", 0.11, 1.4, 0.25}}};
constexpr double kMarketVolatility = 0.15;
constexpr double kLargestHolding = 0.5;

}  // namespace

int main() {
  // With a column for the exposure to the market, the covariance is diagonal and the model stays sparse.
  fdipa::ModelBuilder builder;
  const fdipa::Index market = builder.add_column(0, -fdipa::kInfinity, fdipa::kInfinity, "market");
  std::vector<fdipa::Triplet> hessian = {{market, market, 2 * kMarketVolatility * kMarketVolatility}};
  std::vector<fdipa::Term> exposure = {{market, -1}};
  std::vector<fdipa::Term> budget;
  std::vector<fdipa::Term> returns;
  for (const Asset& asset : kAssets) {
    const fdipa::Index holding = builder.add_column(0, 0, kLargestHolding, asset.name);
    hessian.push_back({holding, holding, 2 * asset.own_volatility * asset.own_volatility});
    exposure.push_back({holding, asset.market_exposure});
    budget.push_back({holding, 1});
    returns.push_back({holding, asset.expected_return});
  }
  builder.add_hessian_entries(hessian);  // The objective is x'Hx / 2: the variance.
  builder.add_row(0, exposure, 0, "exposure");
  builder.add_row(1, budget, 1, "budget");
  const fdipa::Index target = builder.add_row(0, returns, fdipa::kInfinity, "return");

  for (const double wanted : {0.05, 0.07, 0.09}) {
    builder.set_row_bounds(target, wanted, fdipa::kInfinity);
    const fdipa::Model& model = builder.model();
    const fdipa::Result result = fdipa::solve(model);
    if (result.status != fdipa::Status::optimal) return 1;

    std::printf("return %.2f: variance %.5f, rising by %.3f a unit of return\n", wanted, *result.objective,
                result.rows.dual[target]);
    for (const fdipa::Term& term : budget) {
      std::printf("  %-10s %5.1f%%\n", model.column_names[term.column].c_str(),
                  100 * result.columns.value[term.column]);
    }
  }
}

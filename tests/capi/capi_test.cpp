#include <array>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

#include "fdipa/fdipa.h"
#include "support/catch.hpp"

namespace {

using Values = std::vector<double>;

/// Maximise 50 x + 20 y over 4 x + y <= 140, 2 x + y <= 100 and y <= 80.
struct Workshop {
  Workshop() {
    const std::array<int32_t, 4> rows{0, 0, 1, 1};
    const std::array<int32_t, 4> columns{0, 1, 0, 1};
    const std::array<double, 4> values{4, 1, 2, 1};
    REQUIRE(fdipa_model_create(&model) == FDIPA_OK);
    REQUIRE(fdipa_options_create(&options) == FDIPA_OK);
    fdipa_model_set_sense(model, FDIPA_MAXIMIZE);
    fdipa_model_add_column(model, 50, 0, INFINITY, "tables");
    fdipa_model_add_column(model, 20, 0, 80, "chairs");
    fdipa_model_add_row(model, -INFINITY, 0, nullptr, nullptr, 140, nullptr);
    fdipa_model_add_row(model, -INFINITY, 0, nullptr, nullptr, 100, nullptr);
    REQUIRE(fdipa_model_add_entries(model, 4, rows.data(), columns.data(), values.data()) == FDIPA_OK);
  }
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;
  ~Workshop() {
    fdipa_result_destroy(result);
    fdipa_options_destroy(options);
    fdipa_model_destroy(model);
  }

  fdipa_status solve() {
    fdipa_result_destroy(result);
    REQUIRE(fdipa_solve(model, options, &result) == FDIPA_OK);
    return fdipa_result_status(result);
  }

  Values vector(int which) const {
    const double* data = nullptr;
    int32_t length = -1;
    REQUIRE(fdipa_result_vector(result, which, &data, &length) == FDIPA_OK);
    return {data, data + length};
  }

  fdipa_model* model = nullptr;
  fdipa_options* options = nullptr;
  fdipa_result* result = nullptr;
};

void check_near(const Values& actual, const Values& expected) {
  REQUIRE(actual.size() == expected.size());
  for (std::size_t k = 0; k < actual.size(); ++k) CHECK(actual[k] == Approx(expected[k]).margin(1e-4));
}

void check_refused(fdipa_error error, const std::string& cause) {
  CHECK(error == FDIPA_ERROR_INPUT);
  CHECK_THAT(fdipa_last_error(), ContainsSubstring(cause));
}

TEST_CASE_METHOD(Workshop, "an optimum comes with its multipliers, and on request a basis") {
  REQUIRE(solve() == FDIPA_OPTIMAL);
  CHECK(std::string(fdipa_result_status_name(result)) == "optimal");
  CHECK(fdipa_result_objective(result) == Approx(2200));
  CHECK(fdipa_result_bound(result) == Approx(2200));
  CHECK(fdipa_result_feasible(result) == 1);
  CHECK(fdipa_result_local(result) == 0);
  CHECK(fdipa_result_warning(result, 0) == nullptr);
  check_near(vector(FDIPA_COLUMN_VALUE), {20, 60});
  check_near(vector(FDIPA_COLUMN_REDUCED_COST), {0, 0});
  check_near(vector(FDIPA_ROW_ACTIVITY), {140, 100});
  check_near(vector(FDIPA_ROW_DUAL), {5, 15});
  CHECK(vector(FDIPA_ROW_RAY).empty());

  REQUIRE(fdipa_options_set(options, "crossover", "on") == FDIPA_OK);
  REQUIRE(solve() == FDIPA_OPTIMAL);
  REQUIRE(fdipa_result_column_basis(result) != nullptr);
  CHECK(fdipa_result_column_basis(result)[1] == FDIPA_BASIC);
  CHECK(fdipa_result_row_basis(result)[1] == FDIPA_AT_UPPER);
}

TEST_CASE_METHOD(Workshop, "a changed model is solved from the last result") {
  solve();
  REQUIRE(fdipa_options_set_start(options, 2, vector(FDIPA_COLUMN_VALUE).data(), 2,
                                  vector(FDIPA_ROW_DUAL).data()) == FDIPA_OK);
  const int32_t chairs = 1;
  const double one = 1;
  fdipa_model_add_row(model, -INFINITY, 1, &chairs, &one, 40, "shop");
  fdipa_model_set_entry(model, 0, 0, 5);
  fdipa_model_set_cost(model, 0, 60);
  fdipa_model_set_offset(model, -100);
  REQUIRE(solve() == FDIPA_OPTIMAL);
  check_near(vector(FDIPA_COLUMN_VALUE), {20, 40});
  CHECK(fdipa_result_objective(result) == Approx(1900));
}

TEST_CASE_METHOD(Workshop, "a quadratic objective") {
  const std::array<int32_t, 2> diagonal{0, 1};
  const std::array<double, 2> curvature{-10, -2};
  fdipa_model_add_hessian_entries(model, 2, diagonal.data(), diagonal.data(), curvature.data());
  REQUIRE(solve() == FDIPA_OPTIMAL);
  check_near(vector(FDIPA_COLUMN_VALUE), {5, 10});
}

TEST_CASE_METHOD(Workshop, "infeasible and unbounded models bring their rays") {
  fdipa_model_set_column_bounds(model, 0, 40, INFINITY);
  CHECK(solve() == FDIPA_INFEASIBLE);
  CHECK(std::isnan(fdipa_result_objective(result)));
  CHECK(vector(FDIPA_COLUMN_VALUE).empty());
  CHECK(vector(FDIPA_ROW_RAY).at(0) < 0);

  for (const int32_t row : {0, 1}) fdipa_model_set_row_bounds(model, row, 0, INFINITY);
  CHECK(solve() == FDIPA_UNBOUNDED);
  CHECK(vector(FDIPA_COLUMN_RAY).at(0) > 0);
}

TEST_CASE_METHOD(Workshop, "callbacks see the solve and can end it") {
  fdipa_options_set(options, "presolve", "off");
  std::string log;
  fdipa_options_on_log(
      options, [](const char* line, void* user) { *static_cast<std::string*>(user) += line; }, &log);
  fdipa_options_on_iterate(
      options, [](const fdipa_iterate* iterate, void*) { return int(iterate->iteration == 2); }, nullptr);
  CHECK(solve() == FDIPA_INTERRUPTED);
  CHECK(fdipa_result_iterations(result) == 2);
  CHECK_FALSE(log.empty());

  fdipa_options_on_iterate(options, nullptr, nullptr);
  fdipa_options_set_number(options, "iteration-limit", 1);
  CHECK(solve() == FDIPA_ITERATION_LIMIT);

  fdipa_options_should_stop(
      options, [](void*) { return 1; }, nullptr);
  CHECK(solve() == FDIPA_INTERRUPTED);
}

TEST_CASE_METHOD(Workshop, "no exception crosses the API") {
  fdipa_options_on_log(
      options, [](const char*, void*) { throw std::bad_alloc(); }, nullptr);
  CHECK(fdipa_solve(model, options, &result) == FDIPA_ERROR_MEMORY);
  fdipa_options_on_log(
      options, [](const char*, void*) { throw std::logic_error("thrown"); }, nullptr);
  CHECK(fdipa_solve(model, options, &result) == FDIPA_ERROR_INTERNAL);
  CHECK(std::string(fdipa_last_error()) == "thrown");
  CHECK(result == nullptr);
}

TEST_CASE_METHOD(Workshop, "a model survives a file") {
  const char* path = "capi_workshop.mps";
  REQUIRE(fdipa_model_write(model, path) == FDIPA_OK);
  fdipa_model_destroy(model);
  REQUIRE(fdipa_model_read(path, &model) == FDIPA_OK);
  std::remove(path);

  const char* name = nullptr;
  REQUIRE(fdipa_model_column_name(model, 1, &name) == FDIPA_OK);
  CHECK(std::string(name) == "chairs");
  solve();
  CHECK(fdipa_result_objective(result) == Approx(2200));
}

TEST_CASE_METHOD(Workshop, "bad input gets a code and its cause, and changes nothing") {
  const int32_t beyond = 2;
  const double one = 1;
  const char* name = nullptr;
  const double* data = nullptr;
  fdipa_model* unread = model;
  check_refused(fdipa_model_add_row(model, 0, 1, &beyond, &one, 1, nullptr), "column 2 is out of range");
  check_refused(fdipa_model_add_row(model, 0, 1, nullptr, &one, 1, nullptr), "'columns' is null");
  check_refused(fdipa_model_add_entries(model, -1, &beyond, &beyond, &one), "cannot have -1 entries");
  check_refused(fdipa_model_add_column(model, NAN, 0, 1, nullptr), "nan");
  check_refused(fdipa_model_set_cost(nullptr, 0, 1), "'model' is null");
  check_refused(fdipa_model_set_sense(model, -1), "FDIPA_MAXIMIZE");
  check_refused(fdipa_model_row_name(model, 2, &name), "row 2 is out of range");
  check_refused(fdipa_model_read("no-such-file.mps", &unread), "no-such-file.mps");
  check_refused(fdipa_options_set(options, "colour", "red"), "colour");
  check_refused(fdipa_options_set_number(options, "tolerance", -1), "tolerance");
  check_refused(fdipa_solve(model, options, nullptr), "'result' is null");
  CHECK(unread == nullptr);
  CHECK(fdipa_model_rows(model) == 2);
  CHECK(fdipa_model_columns(model) == 2);
  CHECK(std::isnan(fdipa_result_objective(nullptr)));

  CHECK(solve() == FDIPA_OPTIMAL);
  check_refused(fdipa_result_vector(result, 6, &data, nullptr), "6 names no vector");
}

}  // namespace

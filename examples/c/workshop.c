/* How many tables and chairs to make from the wood and the hours at hand. */
#include <fdipa/fdipa.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(fdipa_error error) {
  if (error == FDIPA_OK) return;
  fprintf(stderr, "%s\n", fdipa_last_error());
  exit(EXIT_FAILURE);
}

int main(void) {
  const int32_t products[] = {0, 1};
  const double wood[] = {4, 1};
  const double hours[] = {2, 1};
  fdipa_model* model;
  fdipa_result* result;
  const double* made;

  check(fdipa_model_create(&model));
  check(fdipa_model_set_sense(model, FDIPA_MAXIMIZE));
  check(fdipa_model_add_column(model, 50, 0, INFINITY, "tables"));
  check(fdipa_model_add_column(model, 20, 0, 80, "chairs"));
  check(fdipa_model_add_row(model, -INFINITY, 2, products, wood, 140, "wood"));
  check(fdipa_model_add_row(model, -INFINITY, 2, products, hours, 100, "hours"));

  check(fdipa_solve(model, NULL, &result));
  if (fdipa_result_status(result) != FDIPA_OPTIMAL) return EXIT_FAILURE;
  check(fdipa_result_vector(result, FDIPA_COLUMN_VALUE, &made, NULL));
  printf("%.0f tables and %.0f chairs earn %.0f\n", made[0], made[1], fdipa_result_objective(result));

  fdipa_result_destroy(result);
  fdipa_model_destroy(model);
  return EXIT_SUCCESS;
}

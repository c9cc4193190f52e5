/* The C API. docs/c.md has an example.
 *
 * A function that returns FDIPA_ERROR_INPUT has changed nothing. After any error
 * fdipa_last_error() gives the cause. Arrays passed in are copied. A missing bound is -INFINITY or
 * INFINITY. A model serves one thread at a time; options and results may be read by several at once.
 */
#ifndef FDIPA_FDIPA_H
#define FDIPA_FDIPA_H

#include <stdint.h>

#include "fdipa/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fdipa_model fdipa_model;
typedef struct fdipa_options fdipa_options;
typedef struct fdipa_result fdipa_result;

typedef enum fdipa_error {
  FDIPA_OK = 0,
  FDIPA_ERROR_INPUT = 1, /* A null pointer, or a bad index, number, option or file. */
  FDIPA_ERROR_MEMORY = 2,
  FDIPA_ERROR_INTERNAL = 3
} fdipa_error;

/* The cause of this thread's latest error, until its next. Never null. */
FDIPA_API const char* fdipa_last_error(void);
FDIPA_API const char* fdipa_version(void);

/* ---- Model: optimise offset + cost'x + x'Hx / 2 over bounds on Ax and on x. ---- */

enum { FDIPA_MINIMIZE = 0, FDIPA_MAXIMIZE = 1 };

/* These two set *model to null when they fail. */
FDIPA_API fdipa_error fdipa_model_create(fdipa_model** model);
FDIPA_API fdipa_error fdipa_model_read(const char* path, fdipa_model** model);
/* The extension chooses MPS or LP. */
FDIPA_API fdipa_error fdipa_model_write(fdipa_model* model, const char* path);
/* Like the other two destroy functions, it accepts null. */
FDIPA_API void fdipa_model_destroy(fdipa_model* model);

/* Columns and rows are numbered from 0 as they are added. `name` may be null. */
FDIPA_API fdipa_error fdipa_model_add_column(fdipa_model* model, double cost, double lower, double upper,
                                             const char* name);
FDIPA_API fdipa_error fdipa_model_add_row(fdipa_model* model, double lower, int32_t count,
                                          const int32_t* columns, const double* values, double upper,
                                          const char* name);
/* Adds triplets to A, in rows and columns that exist. Those of one position are summed. */
FDIPA_API fdipa_error fdipa_model_add_entries(fdipa_model* model, int64_t count, const int32_t* rows,
                                              const int32_t* columns, const double* values);
/* The same for H, which mirrors them: give each off-diagonal pair once. */
FDIPA_API fdipa_error fdipa_model_add_hessian_entries(fdipa_model* model, int64_t count, const int32_t* rows,
                                                      const int32_t* columns, const double* values);

FDIPA_API fdipa_error fdipa_model_set_sense(fdipa_model* model, int sense);
FDIPA_API fdipa_error fdipa_model_set_offset(fdipa_model* model, double offset);
FDIPA_API fdipa_error fdipa_model_set_cost(fdipa_model* model, int32_t column, double cost);
FDIPA_API fdipa_error fdipa_model_set_column_bounds(fdipa_model* model, int32_t column, double lower,
                                                    double upper);
FDIPA_API fdipa_error fdipa_model_set_row_bounds(fdipa_model* model, int32_t row, double lower, double upper);
FDIPA_API fdipa_error fdipa_model_set_entry(fdipa_model* model, int32_t row, int32_t column, double value);

/* 0 for a null model. */
FDIPA_API int32_t fdipa_model_columns(const fdipa_model* model);
FDIPA_API int32_t fdipa_model_rows(const fdipa_model* model);
/* Sets *name to null if the model has no names. The text lasts until the model changes. */
FDIPA_API fdipa_error fdipa_model_column_name(fdipa_model* model, int32_t column, const char** name);
FDIPA_API fdipa_error fdipa_model_row_name(fdipa_model* model, int32_t row, const char** name);

/* ---- Options ---- */

/* One iterate, on the caller's model and in its sense. It ends with the callback. */
typedef struct fdipa_iterate {
  int64_t iteration;
  double seconds;
  double objective;
  double bound; /* The best so far, or NaN. */
  int feasible;
  const double* value; /* One a column, or null while the method has no estimate. */
  const double* dual;  /* One a row, or null likewise. */
} fdipa_iterate;

/* Callbacks run on the thread that called fdipa_solve. A nonzero return ends it as FDIPA_INTERRUPTED. */
typedef void (*fdipa_log_callback)(const char* line, void* user);
typedef int (*fdipa_iterate_callback)(const fdipa_iterate* iterate, void* user);
/* Polled often, in every stage. To cancel from another thread, let it read an atomic flag. */
typedef int (*fdipa_stop_callback)(void* user);

FDIPA_API fdipa_error fdipa_options_create(fdipa_options** options);
FDIPA_API void fdipa_options_destroy(fdipa_options* options);

/* By the command's names and values: ("crossover", "on"), ("time-limit", 2.5). */
FDIPA_API fdipa_error fdipa_options_set(fdipa_options* options, const char* name, const char* value);
FDIPA_API fdipa_error fdipa_options_set_number(fdipa_options* options, const char* name, double value);

/* A point to start from, such as an earlier result's FDIPA_COLUMN_VALUE and FDIPA_ROW_DUAL. Entries that
 * are NaN or past the end are unknown, so the model may have grown since. Two counts of 0 remove it. */
FDIPA_API fdipa_error fdipa_options_set_start(fdipa_options* options, int32_t columns, const double* value,
                                              int32_t rows, const double* dual);

/* A null callback removes the earlier one. Nothing is printed unless the log callback does so. */
FDIPA_API fdipa_error fdipa_options_on_log(fdipa_options* options, fdipa_log_callback callback, void* user);
FDIPA_API fdipa_error fdipa_options_on_iterate(fdipa_options* options, fdipa_iterate_callback callback,
                                               void* user);
FDIPA_API fdipa_error fdipa_options_should_stop(fdipa_options* options, fdipa_stop_callback callback,
                                                void* user);

/* ---- Solving ---- */

/* `options` may be null. FDIPA_OK means that there is a result, whatever its status; otherwise *result
 * is null. The result stands alone: the model may be changed or destroyed. */
FDIPA_API fdipa_error fdipa_solve(fdipa_model* model, const fdipa_options* options, fdipa_result** result);
FDIPA_API void fdipa_result_destroy(fdipa_result* result);

/* The first three are proven on the caller's own model. The others say why the solver stopped. */
typedef enum fdipa_status {
  FDIPA_OPTIMAL = 0,
  FDIPA_INFEASIBLE = 1,
  FDIPA_UNBOUNDED = 2,
  FDIPA_TIME_LIMIT = 3,
  FDIPA_ITERATION_LIMIT = 4,
  FDIPA_INTERRUPTED = 5,
  FDIPA_NUMERICAL_TROUBLE = 6
} fdipa_status;

/* A null result reads as FDIPA_NUMERICAL_TROUBLE with no point. */
FDIPA_API fdipa_status fdipa_result_status(const fdipa_result* result);
FDIPA_API const char* fdipa_result_status_name(const fdipa_result* result);
FDIPA_API double fdipa_result_objective(const fdipa_result* result); /* Of the point; NaN without one. */
FDIPA_API double fdipa_result_bound(const fdipa_result* result);     /* On the optimum; NaN without one. */
FDIPA_API int fdipa_result_feasible(const fdipa_result* result);     /* The point satisfies the model. */
/* The objective is not known to be convex: FDIPA_OPTIMAL then means a first-order point. */
FDIPA_API int fdipa_result_local(const fdipa_result* result);
FDIPA_API int64_t fdipa_result_iterations(const fdipa_result* result);
FDIPA_API double fdipa_result_seconds(const fdipa_result* result);
/* What was asked for and not achieved, such as a basis. Null once `index` is past the last. */
FDIPA_API const char* fdipa_result_warning(const fdipa_result* result, int32_t index);

/* Status           | VALUE, ACTIVITY        | REDUCED_COST, DUAL | RAY
 * -----------------+------------------------+--------------------+-----------------------------------
 * FDIPA_OPTIMAL    | an optimum             | its multipliers    | none
 * FDIPA_INFEASIBLE | none                   | none               | rows: a Farkas proof
 * FDIPA_UNBOUNDED  | a feasible point       | none               | columns: improves without end
 * any other        | the best point, if any | the last estimate  | none
 *
 * Multipliers are derivatives of the objective by the active bound: cost + Hx = A'dual + reduced_cost. */
enum {
  FDIPA_COLUMN_VALUE = 0,
  FDIPA_COLUMN_REDUCED_COST = 1,
  FDIPA_COLUMN_RAY = 2,
  FDIPA_ROW_ACTIVITY = 3,
  FDIPA_ROW_DUAL = 4,
  FDIPA_ROW_RAY = 5
};

/* Points *data at one of the vectors above, which lasts as long as the result. One that the status does
 * not bring is null, with length 0. `length` may be null. */
FDIPA_API fdipa_error fdipa_result_vector(const fdipa_result* result, int vector, const double** data,
                                          int32_t* length);

enum { FDIPA_BASIC = 0, FDIPA_AT_LOWER = 1, FDIPA_AT_UPPER = 2, FDIPA_AT_ZERO = 3 };

/* One of the four above a column and one a row, or null where the result is no vertex. */
FDIPA_API const uint8_t* fdipa_result_column_basis(const fdipa_result* result);
FDIPA_API const uint8_t* fdipa_result_row_basis(const fdipa_result* result);

#ifdef __cplusplus
}
#endif

#endif

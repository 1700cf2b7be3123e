/* The parallel-for, with more threads than cores. */
#include "base/threads.h"

#include "support/check.h"

#include <stdatomic.h>

enum { THREADS = 5, SIDE = 7, ROUNDS = 200 };

struct visits {
    uint32_t counts[SIDE][SIDE][SIDE];
    bool is_busy[THREADS]; /* in an outer task: scratch space that no other outer task may share */
    atomic_uint clashes;
};

static void visit_cell(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    uint32_t *line = context;
    line[index]++;
}

static void visit_line(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    uint32_t(*plane)[SIDE] = context;
    parallel_for(SIDE, visit_cell, plane[index]);
}

static void visit_plane(void *context, size_t index, uint32_t thread)
{
    struct visits *visits = context;
    visits->clashes += visits->is_busy[thread];
    visits->is_busy[thread] = true;
    parallel_for(SIDE, visit_line, visits->counts[index]);
    visits->is_busy[thread] = false;
}

static void nested_jobs_run_each_task_once_on_threads_that_are_free(void)
{
    threads_set_count(THREADS);
    struct visits visits = {0};
    for (int round = 0; round < ROUNDS; round++)
        parallel_for(SIDE, visit_plane, &visits);
    CHECK(visits.clashes == 0);
    for (size_t cell = 0; cell < (size_t)SIDE * SIDE * SIDE; cell++)
        CHECK(visits.counts[cell / SIDE / SIDE][cell / SIDE % SIDE][cell % SIDE] == ROUNDS);
}

int main(void)
{
    RUN(nested_jobs_run_each_task_once_on_threads_that_are_free);
    return check_finish();
}

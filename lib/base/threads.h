/* The one parallel-for of the program. Threads start at its first use and serve until exit. */
#ifndef MTV_BASE_THREADS_H
#define MTV_BASE_THREADS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    THREADS_MOST = 1024,
    WORK_WORTH_THREADS = 20000, /* nanoseconds; a shorter job is over before another thread has joined it */
};

/* 0 means the usable cores. Call it before anything is sized by threads_count(). */
void threads_set_count(uint32_t count);
uint32_t threads_count(void);

/* `thread` is below threads_count() and picks the caller's scratch space. */
typedef void parallel_task(void *context, size_t index, uint32_t thread);

/* Runs task for each index below `count`, handing them out in rising order, and returns when all are done.
 * A task may call it too, and is then helped by threads that have nothing else to do. */
void parallel_for(size_t count, parallel_task *task, void *context);

/* The same, but on the caller's thread alone unless the job is large enough to be `worth_threads`. */
void parallel_for_if(bool worth_threads, size_t count, parallel_task *task, void *context);

#endif

#define _GNU_SOURCE /* NOLINT: sched_getaffinity tells which cores this process may use */
#include "base/threads.h"

#include "base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

/* Jobs follow each other within microseconds, and waking a sleeping thread takes longer than that. So an
 * idle thread polls this often, yielding its core each time, before it sleeps. */
enum { POLLS_BEFORE_SLEEP = 4000 };

struct job {
    parallel_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
};

static struct {
    uint32_t size;    /* threads allowed, the main one among them */
    uint32_t started; /* workers, the main thread not among them */
    atomic_uint numbered;
    _Atomic(struct job *) job; /* NULL between jobs */
    atomic_uint generation;    /* rises with each job */
    atomic_uint inside;        /* workers that may hold a pointer to the job */
    pthread_mutex_t lock;
    pthread_cond_t posted;
} pool = {.size = 1, .lock = PTHREAD_MUTEX_INITIALIZER, .posted = PTHREAD_COND_INITIALIZER};

static _Thread_local uint32_t own_number;
static _Thread_local bool in_task;

static uint32_t usable_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return (uint32_t)CPU_COUNT(&cores);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online < 1 ? 1 : (uint32_t)online;
}

void threads_set_count(uint32_t count)
{
    const uint32_t wanted = count == 0 ? usable_cores() : count;
    pool.size = MIN(wanted, THREADS_MOST);
}

uint32_t threads_count(void)
{
    return pool.size;
}

static void work_on(struct job *job)
{
    in_task = true;
    for (size_t i = atomic_fetch_add(&job->next, 1); i < job->count; i = atomic_fetch_add(&job->next, 1))
        job->task(job->context, i, own_number);
    in_task = false;
}

static unsigned await_generation_after(unsigned seen)
{
    for (int poll = 0; poll < POLLS_BEFORE_SLEEP && pool.generation == seen; poll++)
        sched_yield();
    if (pool.generation == seen) {
        pthread_mutex_lock(&pool.lock);
        while (pool.generation == seen)
            pthread_cond_wait(&pool.posted, &pool.lock);
        pthread_mutex_unlock(&pool.lock);
    }
    return pool.generation;
}

static void *serve(void *unused)
{
    own_number = atomic_fetch_add(&pool.numbered, 1) + 1;
    for (unsigned seen = 0;;) {
        seen = await_generation_after(seen);
        pool.inside++;
        struct job *job = pool.job;
        if (job != NULL)
            work_on(job);
        pool.inside--;
    }
    return unused;
}

/* If the system refuses a thread, the others do its share. */
static void start_workers(size_t wanted)
{
    pthread_t thread;
    while (pool.started < wanted && pthread_create(&thread, NULL, serve, NULL) == 0) {
        pthread_detach(thread);
        pool.started++;
    }
}

void parallel_for(size_t count, parallel_task *task, void *context)
{
    parallel_for_if(true, count, task, context);
}

void parallel_for_if(bool worth_threads, size_t count, parallel_task *task, void *context)
{
    if (!worth_threads || in_task || pool.size == 1 || count <= 1) {
        for (size_t i = 0; i < count; i++)
            task(context, i, own_number);
        return;
    }
    struct job job = {task, context, count, 0};
    pool.job = &job;
    pthread_mutex_lock(&pool.lock);
    pool.generation++;
    pthread_cond_broadcast(&pool.posted);
    pthread_mutex_unlock(&pool.lock);
    start_workers(MIN(count, pool.size) - 1);

    work_on(&job);
    pool.job = NULL;
    while (pool.inside != 0)
        sched_yield();
}

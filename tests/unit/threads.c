/* The parallel-for, with more threads than cores, and the count of cores. */
#include "base/threads.h"

#include "base/cores.h"
#include "base/memory.h"
#include "support/check.h"

#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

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

/* A file, or without a text a folder. */
struct entry {
    const char *path, *text;
};

/* Lays the entries out in a scratch folder. The first is the listing of control groups. */
static uint32_t quota_with(const struct entry *entries, size_t count)
{
    char root[256], path[512];
    (void)snprintf(root, sizeof root, "%s/mtv-cores-XXXXXX",
                   getenv("TMPDIR") != NULL ? getenv("TMPDIR") : "/tmp");
    if (!CHECK(mkdtemp(root) != NULL))
        return 0;
    for (size_t i = 0; i < count; i++) {
        (void)snprintf(path, sizeof path, "%s/%s", root, entries[i].path);
        FILE *file = entries[i].text != NULL ? fopen(path, "w") : NULL;
        CHECK(file != NULL ? (fputs(entries[i].text, file) >= 0) + (fclose(file) == 0) == 2
                           : mkdir(path, 0700) == 0);
    }
    (void)snprintf(path, sizeof path, "%s/%s", root, entries[0].path);
    const uint32_t cores = cores_by_quota(path, root);
    while (count-- > 0) {
        (void)snprintf(path, sizeof path, "%s/%s", root, entries[count].path);
        CHECK(remove(path) == 0);
    }
    CHECK(rmdir(root) == 0);
    return cores;
}

static void the_lowest_quota_on_the_way_to_the_root_counts(void)
{
    const struct entry entries[] = {{"listing", "0::/a/b\n"},
                                    {"a", NULL},
                                    {"a/b", NULL},
                                    {"a/b/cpu.max", "max 100000\n"},
                                    {"cpu.max", "800000 100000\n"},
                                    {"a/cpu.max", "250000 100000\n"}};
    CHECK(quota_with(entries, LENGTH(entries)) == 3);
    CHECK(quota_with(entries, LENGTH(entries) - 1) == 8);
    CHECK(quota_with(entries, LENGTH(entries) - 2) == UINT32_MAX);
}

static void a_container_of_version_1_has_its_quota_at_the_root(void)
{
    struct entry entries[] = {{"listing", "5:memory:/docker/x\n4:cpu,cpuacct:/docker/x\n"},
                              {"cpu,cpuacct", NULL},
                              {"cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
                              {"cpu,cpuacct/cpu.cfs_quota_us", "50000\n"}};
    CHECK(quota_with(entries, LENGTH(entries)) == 1);
    entries[0].text = "4:cpuacct,cpu:/docker/x\n";
    CHECK(quota_with(entries, LENGTH(entries)) == 1);
    entries[LENGTH(entries) - 1].text = "-1\n";
    CHECK(quota_with(entries, LENGTH(entries)) == UINT32_MAX);
}

int main(void)
{
    RUN(nested_jobs_run_each_task_once_on_threads_that_are_free);
    RUN(the_lowest_quota_on_the_way_to_the_root_counts);
    RUN(a_container_of_version_1_has_its_quota_at_the_root);
    return check_finish();
}

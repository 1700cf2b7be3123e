/* NOLINTBEGIN: POSIX has no way to count cores, and these make each system show its own */
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
/* NOLINTEND */
#include "base/cores.h"

#include "base/memory.h"

#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { LINE_SIZE = 4096 };

static uint32_t cores_allowed(void)
{
#ifdef CPU_COUNT
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return (uint32_t)CPU_COUNT(&cores);
#endif
#ifdef _SC_NPROCESSORS_ONLN
    return (uint32_t)MAX(sysconf(_SC_NPROCESSORS_ONLN), 1);
#else
    return 1;
#endif
}

/* The first or second number in a file; 0 if there is no such file, or a word such as "max". */
static long long number_in(const char *folder, const char *name, bool is_second)
{
    char text[2 * LINE_SIZE];
    FILE *file =
        snprintf(text, sizeof text, "%s/%s", folder, name) < (int)sizeof text ? fopen(text, "r") : NULL;
    if (file == NULL)
        return 0;
    const bool is_read = fgets(text, sizeof text, file) != NULL;
    (void)fclose(file);
    return is_read ? strtoll(text + (is_second ? strcspn(text, " ") : 0), NULL, 10) : 0;
}

static uint32_t quota_of(const char *folder, bool is_version_2)
{
    const long long quota = number_in(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", false);
    const long long period = number_in(folder, is_version_2 ? "cpu.max" : "cpu.cfs_period_us", is_version_2);
    return quota > 0 && period > 0 ? (uint32_t)MIN((quota - 1) / period + 1, UINT32_MAX) : UINT32_MAX;
}

/* The least quota of a group and of those above it. A container may see its own group as the mount's root,
 * and nothing at `path`. */
static uint32_t quota_along(const char *mount, const char *controllers, const char *path)
{
    uint32_t least = UINT32_MAX;
    for (size_t length = strlen(path) + 1; length-- > 0;) {
        char folder[2 * LINE_SIZE];
        if ((path[length] != '\0' && path[length] != '/') ||
            snprintf(folder, sizeof folder, "%s/%s%.*s", mount, controllers, (int)length, path) >=
                (int)sizeof folder)
            continue;
        const uint32_t quota = quota_of(folder, *controllers == '\0');
        least = MIN(least, quota);
    }
    return least;
}

/* A line is "NUMBER:CONTROLLERS:PATH", with no controllers in version 2. Version 1 may list them in one order
 * and mount them in the other. */
static uint32_t quota_of_line(char *line, const char *mount)
{
    line[strcspn(line, "\n")] = '\0';
    char *controllers = strchr(line, ':');
    char *path = controllers != NULL ? strchr(++controllers, ':') : NULL;
    if (path == NULL)
        return UINT32_MAX;
    *path++ = '\0';
    if (strcmp(controllers, "cpu,cpuacct") != 0 && strcmp(controllers, "cpuacct,cpu") != 0)
        return quota_along(mount, controllers, path);
    const uint32_t one = quota_along(mount, "cpu,cpuacct", path);
    const uint32_t other = quota_along(mount, "cpuacct,cpu", path);
    return MIN(one, other);
}

uint32_t cores_by_quota(const char *listing, const char *mount)
{
    uint32_t least = UINT32_MAX;
    FILE *file = fopen(listing, "r");
    if (file == NULL)
        return least;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, file) != NULL;) {
        const uint32_t quota = quota_of_line(line, mount);
        least = MIN(least, quota);
    }
    (void)fclose(file);
    return least;
}

uint32_t cores_usable(void)
{
    const uint32_t allowed = cores_allowed();
    const uint32_t paid = cores_by_quota("/proc/self/cgroup", "/sys/fs/cgroup");
    return MIN(allowed, paid);
}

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

/* A line is "NUMBER:CONTROLLERS:PATH", with no controllers in version 2. A container may see its own group
 * as the mount's root, and nothing at PATH. Version 1 may list in one order and mount in the other. */
static uint32_t quota_along(char *line, const char *mount)
{
    line[strcspn(line, "\n")] = '\0';
    char *controllers = strchr(line, ':');
    char *path = controllers != NULL ? strchr(++controllers, ':') : NULL;
    if (path == NULL)
        return UINT32_MAX;
    *path++ = '\0';
    const char *const names[] = {controllers, strcmp(controllers, "cpuacct,cpu") == 0   ? "cpu,cpuacct"
                                              : strcmp(controllers, "cpu,cpuacct") == 0 ? "cpuacct,cpu"
                                                                                        : controllers};
    uint32_t least = UINT32_MAX;
    for (char *end = path + strlen(path); end != NULL; end = strrchr(path, '/')) {
        *end = '\0';
        for (size_t i = 0; i < LENGTH(names); i++) {
            char folder[2 * LINE_SIZE];
            const bool fits =
                snprintf(folder, sizeof folder, "%s/%s%s", mount, names[i], path) < (int)sizeof folder;
            const uint32_t quota = fits ? quota_of(folder, *controllers == '\0') : UINT32_MAX;
            least = MIN(least, quota);
        }
    }
    return least;
}

uint32_t cores_by_quota(const char *listing, const char *mount)
{
    uint32_t least = UINT32_MAX;
    FILE *file = fopen(listing, "r");
    if (file == NULL)
        return least;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, file) != NULL;) {
        const uint32_t quota = quota_along(line, mount);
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

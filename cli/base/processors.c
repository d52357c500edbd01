#include "processors.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "run.h"

enum { LONGEST_LINE = 4096 };

static size_t count_allowed(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

/* Reads the first two numbers of a group's file. Those that are missing are left alone. */
static void read_numbers(const char *folder, const char *name, long long *first, long long *second)
{
    char line[64], *path = format_text("%s/%s", folder, name), *end;
    FILE *file = fopen(path, "r");
    if (file && fgets(line, sizeof line, file)) {
        *first = strtoll(line, &end, 10);
        if (second)
            *second = strtoll(end, NULL, 10);
    }
    if (file)
        fclose(file);
    release(path);
}

/* A group is held to the quota of each group above it too. No quota reads as "max" or -1. */
static size_t least_quota(const char *root, const char *mount, const char *group)
{
    size_t least = SIZE_MAX;
    char *folder = format_text("%s%s%s/", root, mount, group);
    for (char *slash; (slash = strrchr(folder + strlen(root), '/'));) {
        long long quota = 0, period = 0;
        *slash = '\0';
        read_numbers(folder, *mount ? "cpu.cfs_quota_us" : "cpu.max", &quota, &period);
        if (*mount)
            read_numbers(folder, "cpu.cfs_period_us", &period, NULL);
        if (quota > 0 && period > 0)
            least = MIN(least, (size_t)MAX(quota / period, 1));
    }
    release(folder);
    return least;
}

/* A line is ID:CONTROLLERS:GROUP. Version 2 names no controllers; version 1 mounts each apart. */
size_t count_processors(const char *membership, const char *root)
{
    char text[LONGEST_LINE] = "", *state;
    FILE *file = fopen(membership, "r");
    if (file) {
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        fclose(file);
    }
    size_t count = count_allowed();
    for (char *line = strtok_r(text, "\n", &state); line; line = strtok_r(NULL, "\n", &state)) {
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (*controllers && strcmp(controllers, "cpu") != 0 && !strstr(controllers, "cpu,") &&
            !strstr(controllers, "cpuacct,cpu"))
            continue;
        size_t quota = least_quota(root, *controllers ? "/cpu" : "", group);
        count = MIN(count, quota);
    }
    return count;
}

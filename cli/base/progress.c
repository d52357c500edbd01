#include "progress.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "human.h"

static const double first_delay = 1.0, interval = 0.2;
static const char erase_line[] = "\r\033[K";

static struct {
    bool enabled;
    atomic_bool visible;
    const char *activity;
    uint64_t done;
    double began, next_update;
} progress;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_enable(void)
{
    progress.enabled = isatty(STDERR_FILENO);
    progress.next_update = seconds_now() + first_delay;
}

void progress_show(const char *activity, uint64_t done, const char *things, double share)
{
    if (!progress.enabled)
        return;
    double now = seconds_now();
    if (activity != progress.activity || done < progress.done)
        progress.began = now;
    progress.activity = activity;
    progress.done = done;
    double elapsed = now - progress.began;
    if (now < progress.next_update || elapsed < interval)
        return;
    progress.next_update = now + interval;
    progress.visible = true;
    struct phrase rate = human_amount((double)done / elapsed, "");
    if (share > 0)
        fprintf(stderr, "%s%s: %.0f%%, %s %s/s, %s left", erase_line, activity, share * 100,
                rate.text, things, human_time(elapsed / share - elapsed, true).text);
    else
        fprintf(stderr, "%s%s: %s %s, %s %s/s", erase_line, activity,
                human_amount((double)done, "").text, things, rate.text, things);
}

void progress_clear(void)
{
    if (atomic_exchange(&progress.visible, false))
        (void)!write(STDERR_FILENO, erase_line, sizeof erase_line - 1);
}

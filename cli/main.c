/* What belongs to the process: its descriptors, signals, and GMP's memory. */
#include <gmp.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/progress.h"
#include "commands/commands.h"
#include "write/output.h"

static void stop(int number)
{
    output_remove_temporaries();
    progress_clear();
    raise(number);
}

static void handle_signals(void)
{
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < LENGTH(stopping); i++) {
        struct sigaction before, action = {.sa_handler = stop, .sa_flags = (int)SA_RESETHAND};
        if (sigaction(stopping[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(stopping[i], &action, NULL);
    }
    /* These two come back as errors from a write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* GMP cannot be unwound, so this leaves at once. */
static void *or_exit(void *memory)
{
    if (memory)
        return memory;
    output_remove_temporaries();
    progress_clear();
    fputs("makespan: out of memory; --summary needs less\n", stderr);
    _exit(SYSTEM_FAILURE);
}

static void *allocate_limbs(size_t size)
{
    return or_exit(malloc(size));
}

static void *reallocate_limbs(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return or_exit(realloc(memory, size));
}

int main(int count, char **words)
{
    reserve_standard_descriptors();
    handle_signals();
    mp_set_memory_functions(allocate_limbs, reallocate_limbs, NULL);
    return run_command(count, words);
}

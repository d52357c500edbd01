#include "statements.h"

#include "models/batch/batch.h"
#include "models/fleet/fleet.h"
#include "models/transfer/transfer.h"

#define ANY MAKESPAN_MAX

const struct statement statements[] =
    {
        [DOWNLOAD] =
            {
                .model = &transfer_model,
                .things = "files",
                .cases = {NULL, 0, ANY, 0, 10, false},
                .header = {{"the number of files T", 1, ANY, 1, 20000, false},
                           {"the files at a time n", 1, ANY, 1, 2000, false},
                           {"the bandwidth B", 1, ANY / MEGABYTE, 50, 1000, false}},
                .header_options = {OPTION_PARALLEL, OPTION_BANDWIDTH},
                .row = {{"the size S", 0, ANY / MEGABYTE, 0, 19999, true},
                        {"the percentage P", 0, 100, 0, 100, false}},
            },
        [SCHEDULER] =
            {
                .model = &fleet_model,
                .things = "servers",
                .cases = {"the number of cases T", 0, ANY, 1, 20, false},
                .header = {{"the number of servers N", 1, ANY, 1, 100000, false},
                           {"the most servers K", 1, ANY, 1, 99999, false},
                           {"the number of tasks M", 0, ANY, 1, 1000000000, false}},
                .header_options = {OPTION_MAX_MACHINES, OPTION_TASKS},
                .row = {{"the start-up time P", 0, ANY, 1, 100000, false},
                        {"the task time S", 1, ANY, 1, 100000, false}},
            },
        [GROUANTS] =
            {
                .model = &batch_model,
                .things = "ants",
                .cases = {NULL, 1, 1, 1, 1, false},
                .header = {{"the number of ants n", 0, ANY, 1, 1000000000000, false},
                           {"the load limit m", 1, ANY, 1, 100, false},
                           {"the length l", 1, ANY, 1, 100, false}},
                .header_options = {OPTION_CAPACITY, OPTION_LENGTH},
                .row = {{"the weight k", 0, ANY, 1, 100, false},
                        {"the speed v", 1, ANY, 1, 100, false}},
            },
};

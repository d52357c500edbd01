#include "row_filter.h"

struct mark_column {
    size_t index;
    enum folder_mark mark;
    bool has_file_types; /* and no others, in the first records */
};

void begin_filter(struct row_filter *filter, const struct reader *reader,
                  const struct record *header)
{
    *filter = (struct row_filter){.reader = reader, .job_column = NO_COLUMN};
    for (size_t index = 0; header && index < header->cells && reader->needs[ROLE_SIZE]; index++) {
        struct mark_column column = {index, folder_mark_of(cell_at(header, index)), true};
        if (column.mark)
            buffer_add(&filter->marks, &column, sizeof column);
    }
    if (header &&
        find_column(header, "elapsed|elapsedraw|cputime|cputimeraw|totalcpu") != NO_COLUMN)
        filter->job_column = find_column(header, "jobid|jobidraw");
    filter->is_needed = reader->needs[ROLE_SIZE] || filter->job_column != NO_COLUMN;
}

static bool is_folder(struct row_filter *filter, const struct columns *columns,
                      const struct record *record)
{
    bool peeking = filter->reader->lines->peeking, found = is_folder_object(columns, record);
    /* Without a mark, only a size of 0 shows that no files are missing. */
    if (filter->marks.length == 0)
        return found && find_word(cell_at(record, columns->of[ROLE_SIZE]), "0");
    struct mark_column *marks = (struct mark_column *)filter->marks.data;
    for (size_t i = 0; i < filter->marks.length / sizeof *marks; i++) {
        struct text cell = cell_at(record, marks[i].index);
        if (peeking && !is_empty(cell) && !is_file_type(cell))
            marks[i].has_file_types = false;
        found = found || marks_folder(marks[i].mark, cell, marks[i].has_file_types);
    }
    if (!peeking)
        note_path(&filter->folders, cell_at(record, columns->of[ROLE_NAME]), found,
                  record->place.line);
    return found;
}

/* sacct prints 71.batch and 71.0 after the job 71, whose time includes theirs. */
static bool is_step(struct row_filter *filter, const struct record *record)
{
    struct text id = cell_at(record, filter->job_column), step = id;
    if (filter->job.length > 0 && skip_prefix(&step, filter->job.data) && begins_with(step, '.')) {
        notice_once(filter->reader->lines, filter->told_of_steps, record->place,
                    "steps such as '%.*s' are left out, as their jobs' times include them",
                    QUOTED(id));
        return true;
    }
    filter->job.length = 0;
    buffer_add(&filter->job, id.start, text_length(id));
    return false;
}

bool is_filtered(struct row_filter *filter, const struct columns *columns,
                 const struct record *record)
{
    if (record->flaw || record->cells > columns->width)
        return false;
    return columns->needs[ROLE_SIZE] ? is_folder(filter, columns, record) : is_step(filter, record);
}

void end_filter(struct row_filter *filter)
{
    filter->job.length = 0;
    notice_empty_folders(&filter->folders, filter->reader->lines->place.file);
}

#include "document.h"

#include "base/progress.h"

#define LARGEST_DOCUMENT ((size_t)1 << 31)

static struct json_value *read_document(struct lines *lines, const char *expected, bool exact)
{
    struct json_reader *reader = json_open(lines, expected);
    struct buffer values = {0};
    size_t opened[DEEPEST_JSON] = {0}, depth = 0, events = 0;
    struct json_event event = json_next(reader);
    if (event.kind != JSON_OBJECT)
        refuse(lines->place, "this is not %s, which is a JSON object", expected);
    for (; depth > 0 || values.length == 0; event = json_next(reader)) {
        size_t start = values.length;
        *(unsigned char *)buffer_extend(&values, 1) = (unsigned char)event.kind;
        if (is_container(event.kind)) {
            opened[depth++] = start;
            buffer_extend(&values, sizeof(uint32_t));
        } else if (event.kind == JSON_CLOSE) {
            uint32_t size = (uint32_t)(values.length - opened[--depth]);
            memcpy(values.data + opened[depth] + 1, &size, sizeof size);
        } else {
            if (exact)
                json_require_exact(reader, event);
            buffer_add(&values, event.text.start, text_length(event.text) + 1);
        }
        if (values.length > LARGEST_DOCUMENT)
            refuse(lines->place, "the JSON is longer than the limit of %zu bytes",
                   LARGEST_DOCUMENT);
        if (++events % 65536 == 0)
            progress_show("reading", lines->place.line, "lines", source_share(lines->source));
    }
    if (event.kind != JSON_END)
        refuse(lines->place, "more text follows %s; give one at a time", expected);
    return (struct json_value *)values.data;
}

struct json_value *json_read_document(struct lines *lines, const char *expected)
{
    return read_document(lines, expected, true);
}

struct json_value *json_read_lossy_document(struct lines *lines, const char *expected)
{
    return read_document(lines, expected, false);
}

static const struct json_value *value_at(const char *at)
{
    return *at == JSON_CLOSE ? NULL : (const struct json_value *)at;
}

const struct json_value *json_first(const struct json_value *container)
{
    return container ? value_at(container->content + sizeof(uint32_t)) : NULL;
}

const struct json_value *json_after(const struct json_value *value)
{
    if (!is_container((enum json_kind)value->kind))
        return value_at(value->content + strlen(value->content) + 1);
    uint32_t size;
    memcpy(&size, value->content, sizeof size);
    return value_at((const char *)value + size);
}

const char *json_text(const struct json_value *value)
{
    return value && value->kind >= JSON_NUMBER && value->kind <= JSON_KEY ? value->content : NULL;
}

const struct json_value *json_member(const struct json_value *object, const char *key,
                                     struct place place)
{
    const struct json_value *found = NULL;
    for (const struct json_value *at = json_first(object), *value; at; at = json_after(value)) {
        value = json_after(at);
        if (strcmp(at->content, key) != 0)
            continue;
        if (found)
            refuse(place, "the key '%.60s' is in one object twice; remove one", key);
        found = value;
    }
    return found && found->kind != JSON_NULL ? found : NULL;
}

#include "aria2.h"

#include <ctype.h>

#include "read/text/cursor.h"

/* A line break begins another entry, a tab another address, and blanks at the ends are dropped. */
static void require_plain(const struct download *download, struct text text, const char *what)
{
    bool is_plain = !begins_with(text, ' ') && !ends_with(text, ' ');
    for (const char *next = text.start; next < text.end; next++)
        is_plain = is_plain && (unsigned char)*next >= ' ';
    if (!is_plain)
        refuse(download->place,
               "the %s '%.*s' has a control character or a blank at one end, which aria2c's input "
               "file cannot hold; remove it",
               what, QUOTED(text));
}

/* aria2c takes anything else for a torrent or a Metalink file on this disk, or drops it. */
static void add_url(struct buffer *entry, const struct download *download)
{
    struct text url = download->url, scheme = url;
    const char *colon = memchr(url.start, ':', text_length(url));
    scheme.end = colon ? colon : url.start;
    if (!is_url(url) || !find_word(scheme, "http|https|ftp|sftp"))
        refuse(download->place,
               "'%.*s' is no address for aria2c, as it does not begin with http://, https://, "
               "ftp:// or sftp://; write it in full, or name the column of addresses with --column "
               "url=HEADER",
               QUOTED(url));
    require_plain(download, url, "address");
    buffer_add(entry, url.start, text_length(url));
}

static bool is_path_within_folder(struct text name)
{
    const char *part = name.start;
    for (const char *next = name.start; next <= name.end; next++) {
        if (next < name.end && *next != '/' && *next != '\\')
            continue;
        struct text word = {part, next};
        if (find_word(word, "..") || (is_empty(word) && part == name.start) ||
            (next == name.end && (is_empty(word) || find_word(word, "."))))
            return false;
        part = next + 1;
    }
    return true;
}

static void add_name(struct buffer *entry, const struct download *download,
                     struct string_table *taken)
{
    struct text name = download->name;
    uint32_t count = taken->count;
    require_plain(download, name, "name");
    const char *fault = NULL;
    if (!is_path_within_folder(name))
        fault = "is not that of a file within the download folder";
    else if (memmem(name.start, text_length(name), "${HOME}", strlen("${HOME}")))
        fault = "holds ${HOME}, which aria2c would replace";
    else if (string_table_add(taken, name) < count)
        fault = "is that of an earlier row too";
    if (fault)
        refuse(download->place,
               "the name '%.*s' %s; change it, or let aria2c choose all names with --column name=",
               QUOTED(name), fault);
    buffer_print(entry, "\n  out=%.*s", (int)text_length(name), name.start);
}

/* A digest's length shows its kind. A label, as in apt's MD5Sum:0cc1..., must agree. */
static void add_checksum(struct buffer *entry, const struct download *download)
{
    static const struct {
        const char *type, *labels;
        size_t digits;
    } kinds[] = {
        {"md5", "md5|md5sum", 32},         {"sha-1", "sha1|sha-1", 40},
        {"sha-224", "sha224|sha-224", 56}, {"sha-256", "sha256|sha-256", 64},
        {"sha-384", "sha384|sha-384", 96}, {"sha-512", "sha512|sha-512", 128},
    };
    struct text all = download->checksum, digest = {all.end, all.end};
    while (digest.start > all.start && isxdigit((unsigned char)digest.start[-1]))
        digest.start--;
    struct text label = {all.start, digest.start};
    bool has_label = skip_suffix(&label, ":") || skip_suffix(&label, "=");
    for (size_t i = 0; i < LENGTH(kinds); i++) {
        if (text_length(digest) == kinds[i].digits &&
            (has_label ? find_word(label, kinds[i].labels) > 0 : is_empty(label))) {
            buffer_print(entry, "\n  checksum=%s=%.*s", kinds[i].type, (int)kinds[i].digits,
                         digest.start);
            return;
        }
    }
    refuse(download->place,
           "the checksum '%.*s' is not MD5, SHA-1 or SHA-2 in hexadecimal; choose another column "
           "with --column checksum=HEADER, or none with --column checksum=",
           QUOTED(all));
}

void add_aria2_entry(struct buffer *entry, const struct download *download,
                     struct string_table *taken)
{
    add_url(entry, download);
    if (!is_empty(download->name))
        add_name(entry, download, taken);
    if (!is_empty(download->checksum))
        add_checksum(entry, download);
}

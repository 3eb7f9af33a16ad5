#include "cad/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { END_OF_FILE_MARK = 26, MAX_DIGITS = 80 };

/* Which byte of each pair is the low one, or -1 if the text is not UTF-16. */
static int utf16_low_byte(const unsigned char *bytes, size_t size) {
    for (int low = 0; low < 2 && size >= 4; low++)
        if ((bytes[low] == 0xff && bytes[1 - low] == 0xfe) ||
            (bytes[low] && bytes[2 + low] && !bytes[1 - low] && !bytes[3 - low]))
            return low;
    return -1;
}

static rm_status_t narrow(pool_t *pool, const unsigned char *bytes, size_t size, int low, text_t *text) {
    char *narrowed;
    NEW(pool, narrowed, size / 2);
    *text = (text_t){narrowed, narrowed};
    for (const unsigned char *pair = bytes; pair + 1 < bytes + size; pair += 2) {
        const int code = pair[low] + 256 * pair[1 - low];
        if (code != 0xfeff)
            narrowed[text->end++ - narrowed] = (char)(code < 128 ? code : '?');
    }
    return RM_OK;
}

rm_status_t text_decode(pool_t *pool, const char *bytes, size_t size, text_t *text) {
    *text = (text_t){bytes, bytes + size};
    const int low = utf16_low_byte((const unsigned char *)bytes, size);
    if (low >= 0)
        TRY(narrow(pool, (const unsigned char *)bytes, size, low, text));
    while (text_length(*text) >= 3 && memcmp(text->start, "\xef\xbb\xbf", 3) == 0)
        text->start += 3;
    while (text->end > text->start && (text->end[-1] == '\0' || text->end[-1] == END_OF_FILE_MARK))
        text->end--;
    return RM_OK;
}

bool lines_next(lines_t *lines, text_t *line) {
    const char *at = lines->rest.start, *end = lines->rest.end;
    if (at == end)
        return false;
    while (at < end && *at != '\n' && *at != '\r')
        at++;
    *line = (text_t){lines->rest.start, at};
    if (at < end && *at == '\r')
        at++;
    if (at < end && *at == '\n')
        at++;
    lines->rest.start = at;
    lines->number++;
    return true;
}

text_t text_trim(text_t text) {
    while (text.start < text.end && is_blank(*text.start))
        text.start++;
    while (text.start < text.end && is_blank(text.end[-1]))
        text.end--;
    return text;
}

bool text_starts_with(text_t text, const char *word) {
    for (const char *at = text.start; *word; at++, word++)
        if (at == text.end || (*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at) != *word)
            return false;
    return true;
}

/* Returns whether it was a minus. */
static bool take_sign(text_t *text) {
    if (text->start == text->end || (*text->start != '-' && *text->start != '+'))
        return false;
    return *text->start++ == '-';
}

static bool read_exponent(text_t text, int *exponent) {
    *exponent = 0;
    if (text.start == text.end)
        return true;
    if (!text_starts_with(text, "E") && !text_starts_with(text, "D"))
        return false;
    text.start++;
    const bool negative = take_sign(&text);
    const char *at = text.start;
    for (; at < text.end && is_digit(*at); at++)
        if (*exponent < 10000)
            *exponent = 10 * *exponent + (*at - '0');
    *exponent *= negative ? -1 : 1;
    return at > text.start && at == text.end;
}

/* strtod gets the digits with no decimal point, the one thing in which locales differ. */
bool text_number(text_t text, double *value) {
    char digits[MAX_DIGITS + 16];
    int count = 0, point = -1, exponent;
    const bool negative = take_sign(&text);
    for (; text.start < text.end && count < MAX_DIGITS; text.start++)
        if (is_digit(*text.start))
            digits[count++] = *text.start;
        else if (*text.start == '.' && point < 0)
            point = count;
        else
            break;
    if (count == 0 || !read_exponent(text, &exponent))
        return false;
    (void)snprintf(digits + count, sizeof digits - (size_t)count, "e%d",
                   exponent - (point < 0 ? 0 : count - point));
    *value = (negative ? -1 : 1) * strtod(digits, NULL);
    return isfinite(*value);
}

quote_t text_quote(text_t text) {
    quote_t quote = {{0}};
    const long room = (long)sizeof quote.text - 4;
    for (long i = 0; i < text_length(text) && i < room; i++)
        quote.text[i] = (char)(text.start[i] >= ' ' && text.start[i] <= '~' ? text.start[i] : '?');
    if (text_length(text) > room)
        memset(quote.text + room, '.', 3);
    return quote;
}

bool is_whole(double value, int low, int high) {
    return value >= low && value <= high && value == floor(value);
}

/* Decoding a text file, and taking lines and numbers from it. */
#include "cad/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    END_OF_FILE_MARK = 26, /* Ctrl-Z, with which old systems pad a file */
    BYTE_ORDER_MARK = 0xfeff,
    MAX_DIGITS = 80,       /* of one number: a whole line of a file of fixed width */
    HUGE_EXPONENT = 10000, /* far past the range of a double, and far from that of an int */
};

/* Returns which byte of each pair is the low one, or -1 if the text is not UTF-16. */
static int utf16_low_byte(const unsigned char *bytes, size_t size) {
    if (size < 4)
        return -1;
    for (int low = 0; low < 2; low++) {
        const int high = 1 - low;
        const bool has_mark = bytes[low] + 256 * bytes[high] == BYTE_ORDER_MARK;
        const bool starts_in_ascii = bytes[low] && bytes[2 + low] && !bytes[high] && !bytes[2 + high];
        if (has_mark || starts_in_ascii)
            return low;
    }
    return -1;
}

static rm_status_t narrow(pool_t *pool, const unsigned char *bytes, size_t size, int low, text_t *text) {
    char *narrowed;
    NEW(pool, narrowed, size / 2);
    size_t length = 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        const unsigned char *pair = bytes + i;
        const int code = pair[low] + 256 * pair[1 - low];
        if (code != BYTE_ORDER_MARK)
            narrowed[length++] = (char)(code < 128 ? code : '?');
    }
    *text = (text_t){narrowed, narrowed + length};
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
    const char *at = lines->rest.start;
    const char *end = lines->rest.end;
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

static int upper_case(char c) {
    return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

bool text_starts_with(text_t text, const char *word) {
    for (long i = 0; word[i]; i++)
        if (i == text_length(text) || upper_case(text.start[i]) != word[i])
            return false;
    return true;
}

/* Skips a sign, and returns whether it was a minus. */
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
    for (const char *at = text.start; at < text.end; at++) {
        if (!is_digit(*at))
            return false;
        if (*exponent < HUGE_EXPONENT)
            *exponent = 10 * *exponent + (*at - '0');
    }
    if (negative)
        *exponent = -*exponent;
    return text_length(text) > 0;
}

/* strtod gets the digits with no decimal point, the one thing in which locales differ. */
bool text_number(text_t text, double *value) {
    char digits[MAX_DIGITS + sizeof "e-2147483648"];
    int count = 0;
    int decimals = 0;
    bool has_point = false;
    const bool negative = take_sign(&text);
    for (; text.start < text.end; text.start++) {
        if (count == MAX_DIGITS)
            break;
        if (is_digit(*text.start)) {
            digits[count++] = *text.start;
            if (has_point)
                decimals++;
        } else if (*text.start == '.' && !has_point) {
            has_point = true;
        } else {
            break;
        }
    }
    int exponent;
    if (count == 0 || !read_exponent(text, &exponent))
        return false;
    (void)snprintf(digits + count, sizeof digits - (size_t)count, "e%d", exponent - decimals);
    const double magnitude = strtod(digits, NULL);
    *value = negative ? -magnitude : magnitude;
    return isfinite(*value);
}

quote_t text_quote(text_t text) {
    quote_t quote = {{0}};
    const long room = (long)(sizeof quote.text - sizeof "...");
    const bool is_long = text_length(text) > room;
    const long shown = is_long ? room : text_length(text);
    for (long i = 0; i < shown; i++) {
        const bool printable = text.start[i] >= ' ' && text.start[i] <= '~';
        quote.text[i] = (char)(printable ? text.start[i] : '?');
    }
    if (is_long)
        memcpy(quote.text + room, "...", sizeof "...");
    return quote;
}

bool is_whole(double value, int low, int high) {
    return value >= low && value <= high && value == floor(value);
}

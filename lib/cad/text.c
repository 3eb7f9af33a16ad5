/* Decoding a text file, and taking lines and numbers from it. */
#include "cad/text.h"

#include <limits.h>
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

/* The codes of Unicode that are not plain characters. */
enum {
    FIRST_SURROGATE = 0xd800,
    FIRST_LOW_SURROGATE = 0xdc00,
    LAST_SURROGATE = 0xdfff,
    REPLACEMENT_CHARACTER = 0xfffd,
    FIRST_BEYOND_16_BITS = 0x10000,
    LAST_CODE = 0x10ffff,
};

/* The bytes of UTF-8 after the first hold six bits each. By the count of these: the least code that needs so many,
 * and the first byte's mark. */
enum { UTF8_BITS = 6, UTF8_MASK = (1 << UTF8_BITS) - 1, UTF8_CONTINUATION = 0x80, MOST_CONTINUATIONS = 3 };
static const long UTF8_LEAST_CODE[MOST_CONTINUATIONS + 1] = {0, 0x80, 0x800, FIRST_BEYOND_16_BITS};
static const int UTF8_MARK[MOST_CONTINUATIONS + 2] = {0, 0xc0, 0xe0, 0xf0, 0xf8};

/* The two codes after the replacement character are not allowed in XML. */
static bool is_character(long code) {
    return code < FIRST_SURROGATE || (code > LAST_SURROGATE && code <= REPLACEMENT_CHARACTER) ||
           (code >= FIRST_BEYOND_16_BITS && code <= LAST_CODE);
}

bool combine_surrogates(long *code, long next) {
    const long half = FIRST_LOW_SURROGATE - FIRST_SURROGATE;
    if (*code < FIRST_SURROGATE || *code >= FIRST_LOW_SURROGATE || next < FIRST_LOW_SURROGATE ||
        next > LAST_SURROGATE)
        return false;
    *code = FIRST_BEYOND_16_BITS + (*code - FIRST_SURROGATE) * half + next - FIRST_LOW_SURROGATE;
    return true;
}

char *put_utf8(char *out, long code) {
    if (!is_character(code))
        code = REPLACEMENT_CHARACTER;
    int more = MOST_CONTINUATIONS;
    while (code < UTF8_LEAST_CODE[more])
        more--;
    *out++ = (char)(UTF8_MARK[more] | code >> (UTF8_BITS * more));
    for (int k = more - 1; k >= 0; k--)
        *out++ = (char)(UTF8_CONTINUATION | (code >> (UTF8_BITS * k) & UTF8_MASK));
    return out;
}

bool take_utf8(text_t *text, long *code) {
    const unsigned char *bytes = (const unsigned char *)text->start;
    int more = 0;
    while (more <= MOST_CONTINUATIONS && bytes[0] >= UTF8_MARK[more + 1])
        more++;
    if (more > MOST_CONTINUATIONS || more >= text_length(*text) || (more == 0 && bytes[0] >= UTF8_CONTINUATION))
        return false;
    *code = bytes[0] - UTF8_MARK[more];
    for (int k = 1; k <= more; k++) {
        if ((bytes[k] & ~UTF8_MASK) != UTF8_CONTINUATION)
            return false;
        *code = *code << UTF8_BITS | (bytes[k] & UTF8_MASK);
    }
    if (*code < UTF8_LEAST_CODE[more])
        return false;
    text->start += more + 1;
    return true;
}

/* UTF-16 or UTF-32. */
typedef struct {
    size_t width; /* of a unit, in bytes */
    bool big_endian;
} wide_encoding_t;

static long wide_unit(const wide_encoding_t *encoding, const unsigned char *bytes) {
    long unit = 0;
    for (size_t i = 0; i < encoding->width; i++)
        unit = 256 * unit + bytes[encoding->big_endian ? i : encoding->width - 1 - i];
    return unit;
}

/* Returns the wide encoding in which the text starts with a byte-order mark or with two characters of one byte, or
 * NULL if there is none. */
static const wide_encoding_t *find_wide_encoding(const unsigned char *bytes, size_t size) {
    static const wide_encoding_t encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t k = 0; k < sizeof encodings / sizeof *encodings; k++) {
        const wide_encoding_t *encoding = &encodings[k];
        if (size < 2 * encoding->width)
            continue;
        const long first = wide_unit(encoding, bytes);
        const long second = wide_unit(encoding, bytes + encoding->width);
        if (first == BYTE_ORDER_MARK || (first > 0 && first <= UCHAR_MAX && second > 0 && second <= UCHAR_MAX))
            return encoding;
    }
    return NULL;
}

static rm_status_t narrow(pool_t *pool, const unsigned char *bytes, size_t size, const wide_encoding_t *encoding,
                          text_t *text) {
    const size_t width = encoding->width;
    char *narrowed;
    NEW(pool, narrowed, size / width * (width + 1));
    char *out = narrowed;
    for (size_t i = 0; i + width <= size; i += width) {
        long code = wide_unit(encoding, bytes + i);
        if (i + 2 * width <= size && combine_surrogates(&code, wide_unit(encoding, bytes + i + width)))
            i += width;
        if (code != BYTE_ORDER_MARK)
            out = put_utf8(out, code);
    }
    *text = (text_t){narrowed, out};
    return RM_OK;
}

rm_status_t text_decode(pool_t *pool, const char *bytes, size_t size, text_t *text) {
    *text = (text_t){bytes, bytes + size};
    const wide_encoding_t *encoding = find_wide_encoding((const unsigned char *)bytes, size);
    if (encoding)
        TRY(narrow(pool, (const unsigned char *)bytes, size, encoding, text));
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

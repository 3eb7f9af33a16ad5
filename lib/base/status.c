/* Each thread's last error message. */
#include "base/status.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[MESSAGE_SIZE];

void format_text(char *text, size_t size, const char *format, va_list arguments) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t host = plain ? uselocale(plain) : (locale_t)0;
    (void)vsnprintf(text, size, format, arguments);
    if (plain) {
        uselocale(host);
        freelocale(plain);
    }
}

void set_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_text(message, sizeof message, format, arguments);
    va_end(arguments);
}

void prefix_error(const char *format, ...) {
    char cause[MESSAGE_SIZE];
    memcpy(cause, message, sizeof cause);
    va_list arguments;
    va_start(arguments, format);
    format_text(message, sizeof message, format, arguments);
    va_end(arguments);
    const size_t used = strlen(message);
    const size_t kept = strnlen(cause, sizeof message - used - 1);
    memcpy(message + used, cause, kept);
    message[used + kept] = '\0';
}

const char *current_error(void) {
    return message;
}

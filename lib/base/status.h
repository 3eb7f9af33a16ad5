/* Failing with a message, and passing a failure on. */
#ifndef BASE_STATUS_H
#define BASE_STATUS_H

#include "rmshell.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

/* The bytes that hold a thread's error message. */
enum { MESSAGE_SIZE = 1024 };

/* Formats as vsnprintf does, but in the C locale: a host's decimal comma would make "(0,5, 1, 0)" unreadable. */
void format_text(char *text, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
/* Replaces the thread's error message. */
void set_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Puts context, such as "patch 3: ", before the current message. */
void prefix_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Returns the thread's error message. */
const char *current_error(void);

/* Sets the error message, and has the value of the status. */
#define FAIL(status, ...) (set_error(__VA_ARGS__), (status))

/* Returns the status from the calling function, with a message, unless the condition holds. */
#define CHECK(condition, status, ...)         \
    do {                                      \
        if (!(condition))                     \
            return FAIL(status, __VA_ARGS__); \
    } while (0)

/* Returns a call's status from the calling function, unless it is RM_OK. */
#define TRY(call)                              \
    do {                                       \
        const rm_status_t try_status = (call); \
        if (try_status != RM_OK)               \
            return try_status;                 \
    } while (0)

/* Formats a position in a message: CHECK(..., "it folds at " PLACE, XYZ(x)). Adding 0.0 turns -0 into 0. */
#define PLACE "(%.6g, %.6g, %.6g)"
#define XYZ(v) (v)[0] + 0.0, (v)[1] + 0.0, (v)[2] + 0.0

#endif

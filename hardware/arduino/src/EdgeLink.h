// Joins a filter to the edge-estimator tool over any serial port. It prints the lines that monitor and replay read, and
// answers hil. It works with every header that the tool writes, in C and in C++.
#ifndef EDGE_LINK_H
#define EDGE_LINK_H

#include <float.h>
#include <stdbool.h>
#include <string.h>

#include "EdgeLine.h"

// The most readings and inputs that a sample may have.
#ifndef EDGE_LINK_VALUES
#define EDGE_LINK_VALUES 8
#endif

// What the link knows of one kind of filter. EDGE_LINK_FOR fills it in.
typedef struct EdgeKind {
    const char *names;
    uint32_t fingerprint;
    uint8_t channels;
    uint8_t inputs;
    uint8_t states;
    bool is_in_floats;
    void (*restart)(void *filter);
    int (*update)(void *filter, const double *values);
    int (*flags)(void *filter);
    // Each state is followed by its deviation.
    double (*result)(void *filter, int index);
} EdgeKind;

typedef struct EdgeLink {
    // True from the moment that hil greets the board. The sketch must then leave the filter alone.
    bool is_testing;
    bool has_stepped;
    uint8_t status;
    const EdgeKind *kind;
    void *filter;
    EdgeWriter writer;
    EdgeReader reader;
    double values[EDGE_LINK_VALUES];
    uint32_t sequence;
    uint32_t last_microseconds;
    uint32_t seconds;
    uint32_t microseconds;
} EdgeLink;

enum { EDGE_LINK_VERSION = 1, EDGE_STALE = 0x10, EDGE_FAULT = 0x20 };

// Write this once, outside any function, with a header's name. It defines Name_link(&link, &filter, put), where put is
// your function that sends one character.
#define EDGE_LINK_FOR(Name)                                                                                            \
    typedef char Name##_needs_a_larger_EDGE_LINK_VALUES[Name##_CHANNELS + Name##_INPUTS <= EDGE_LINK_VALUES ? 1 : -1]; \
    static void Name##_link_restart(void *filter) { Name##_init((struct Name *)filter); }                              \
    static int Name##_link_update(void *filter, const double *values)                                                  \
    {                                                                                                                  \
        Name##_real own[Name##_CHANNELS + Name##_INPUTS];                                                              \
        for (int at = 0; at < Name##_CHANNELS + Name##_INPUTS; at++) {                                                 \
            own[at] = (Name##_real)values[at];                                                                         \
        }                                                                                                              \
        return Name##_update_all((struct Name *)filter, own, own + Name##_CHANNELS);                                   \
    }                                                                                                                  \
    static int Name##_link_flags(void *filter)                                                                         \
    {                                                                                                                  \
        return Name##_is_stale((struct Name *)filter) * EDGE_STALE +                                                   \
               Name##_has_fault((struct Name *)filter) * EDGE_FAULT;                                                   \
    }                                                                                                                  \
    static double Name##_link_result(void *filter, int index)                                                          \
    {                                                                                                                  \
        return (double)(index % 2 ? Name##_deviation((struct Name *)filter, index / 2)                                 \
                                  : Name##_state((struct Name *)filter, index / 2));                                   \
    }                                                                                                                  \
    static void Name##_link(EdgeLink *link, struct Name *filter, void (*put)(char))                                    \
    {                                                                                                                  \
        static const EdgeKind kind = {Name##_NAMES,        Name##_FINGERPRINT, Name##_CHANNELS,                        \
                                      Name##_INPUTS,       Name##_STATES,      sizeof(Name##_real) == sizeof(float),   \
                                      Name##_link_restart, Name##_link_update, Name##_link_flags,                      \
                                      Name##_link_result};                                                             \
        memset(link, 0, sizeof *link);                                                                                 \
        link->kind = &kind;                                                                                            \
        link->filter = filter;                                                                                         \
        link->writer.put = put;                                                                                        \
    }

static inline void edge_link_print_time(EdgeLink *link, uint32_t microseconds)
{
    uint32_t elapsed = link->has_stepped ? microseconds - link->last_microseconds : 0;
    link->has_stepped = true;
    link->last_microseconds = microseconds;
    link->microseconds += elapsed % 1000000;
    link->seconds += elapsed / 1000000 + link->microseconds / 1000000;
    link->microseconds %= 1000000;
    edge_put_text(&link->writer, " time=");
    edge_put_whole(&link->writer, link->seconds, 1);
    edge_put(&link->writer, '.');
    edge_put_whole(&link->writer, link->microseconds, 6);
}

// A latitude and a longitude need seven decimals.
static inline int edge_link_digits(const EdgeLink *link, int index)
{
    return index < 2 && strncmp(link->kind->names, "latitude ", 9) == 0 ? 10 : 6;
}

static inline void edge_link_print_states(EdgeLink *link)
{
    const char *name = link->kind->names;
    for (int index = 0; index < 2 * link->kind->states; index++) {
        const char *letter = name;
        edge_put(&link->writer, ' ');
        while (*letter != ' ' && *letter != '\0') {
            edge_put(&link->writer, *letter++);
        }
        edge_put_text(&link->writer, index % 2 ? "_sd=" : "=");
        edge_put_number(&link->writer, link->kind->result(link->filter, index),
                        index % 2 ? 3 : edge_link_digits(link, index / 2));
        name = index % 2 ? letter + 1 : name;
    }
}

// Prints one line, after an update. The time is the sample's, as from micros(), and may wrap. The readings are floats
// or doubles. The cause is printed for a missing sample, and is one of the protocol's words, such as "timeout".
#define edge_link_print(link, microseconds, readings, status, cause)                                                   \
    edge_link_print_sized(link, microseconds, readings, sizeof *(readings), status, cause)

static inline void edge_link_print_sized(EdgeLink *link, uint32_t microseconds, const void *readings, size_t size,
                                         int status, const char *cause)
{
    static const char *const statuses[] = {"ok", "missing", "rejected", "reset"};
    EdgeWriter *writer = &link->writer;
    if (link->is_testing) {
        return;
    }
    edge_put_text(writer, "seq=");
    edge_put_whole(writer, link->sequence++, 1);
    edge_link_print_time(link, microseconds);
    for (uint8_t channel = 0; channel < link->kind->channels; channel++) {
        edge_put_text(writer, " reading");
        if (link->kind->channels > 1) {
            edge_put_whole(writer, channel + 1U, 1);
        }
        edge_put(writer, '=');
        if (size == sizeof(float)) {
            edge_put_number(writer, (double)((const float *)readings)[channel], edge_link_digits(link, channel));
        } else {
            edge_put_number(writer, ((const double *)readings)[channel], edge_link_digits(link, channel));
        }
    }
    edge_link_print_states(link);
    edge_put_text(writer, " status=");
    edge_put_text(writer, statuses[status & 3]);
    if (status == 1) {
        edge_put_text(writer, " cause=");
        edge_put_text(writer, cause != NULL ? cause : "invalid");
    }
    edge_put_text(writer, link->kind->flags(link->filter) & EDGE_STALE ? " stale=1" : "");
    edge_put_text(writer, link->kind->flags(link->filter) & EDGE_FAULT ? " fault=1" : "");
    edge_end_line(writer);
}

static inline void edge_link_greet(EdgeLink *link, uint32_t number)
{
    const EdgeKind *kind = link->kind;
    kind->restart(link->filter);
    link->is_testing = true;
    link->has_stepped = false;
    link->sequence = number;
    edge_begin_answer(&link->writer, 'M', number);
    edge_put_word(&link->writer, 0, EDGE_LINK_VERSION);
    edge_put_word(&link->writer, 0, kind->fingerprint);
    edge_put_word(&link->writer, 0, kind->channels);
    edge_put_word(&link->writer, 0, kind->inputs);
    edge_put_word(&link->writer, 0, kind->states);
    if (kind->is_in_floats) {
        edge_put_word(&link->writer, 0, FLT_MANT_DIG);
    }
    edge_end_line(&link->writer);
}

static inline void edge_link_answer(EdgeLink *link, uint32_t number)
{
    const EdgeKind *kind = link->kind;
    if (link->is_testing && number == link->sequence) {
        link->status = (uint8_t)kind->update(link->filter, link->values);
        link->has_stepped = true;
        link->sequence++;
    }

    // The last sample comes again when its answer was lost. It is answered again, and not fused again.
    bool is_last = link->is_testing && link->has_stepped && number + 1 == link->sequence;
    edge_begin_answer(&link->writer, is_last ? 'E' : 'R', number);
    if (is_last) {
        edge_put_word(&link->writer, 0, link->status | (uint32_t)kind->flags(link->filter));
        for (int index = 0; index < 2 * kind->states; index++) {
            edge_put_bits(&link->writer, kind->result(link->filter, index));
        }
    }
    edge_end_line(&link->writer);
}

// Give this every character that arrives. It answers hil, and passes over anything else.
static inline void edge_link_take(EdgeLink *link, char character)
{
    EdgeRequest request = edge_read(&link->reader, character, link->values, EDGE_LINK_VALUES);
    if (request.letter == 'H') {
        edge_link_greet(link, request.number);
    } else if (request.letter == 'S' && request.words == link->kind->channels + link->kind->inputs) {
        edge_link_answer(link, request.number);
    }
}

#endif

// Writes and reads the protocol's lines one character at a time, with no buffer, no printf and no 64-bit integer.
#ifndef EDGE_LINE_H
#define EDGE_LINE_H

#include <math.h>
#include <stdint.h>
#include <string.h>

// The two sums of Fletcher-16.
typedef struct EdgeChecksum {
    uint8_t low;
    uint8_t high;
} EdgeChecksum;

typedef struct EdgeWriter {
    void (*put)(char);
    EdgeChecksum sum;
} EdgeWriter;

// A sound line from hil. Its letter is 0 if there is none.
typedef struct EdgeRequest {
    char letter;
    uint8_t words;
    uint32_t number;
} EdgeRequest;

typedef struct EdgeReader {
    EdgeRequest request;
    EdgeChecksum sum;
    // The character that began the present run of hexadecimal digits, or 0 before the line's letter.
    char field;
    uint8_t digits;
    uint8_t is_spoilt;
    uint32_t upper;
    uint32_t lower;
} EdgeReader;

static inline void edge_add(EdgeChecksum *sum, char character)
{
    unsigned low = (unsigned)sum->low + (uint8_t)character;
    sum->low = (uint8_t)(low < 255 ? low : low - 255);
    unsigned high = (unsigned)sum->high + sum->low;
    sum->high = (uint8_t)(high < 255 ? high : high - 255);
}

static inline uint32_t edge_value_of(EdgeChecksum sum) { return (uint32_t)sum.high << 8 | sum.low; }

static inline void edge_put(EdgeWriter *writer, char character)
{
    edge_add(&writer->sum, character);
    writer->put(character);
}

static inline void edge_put_text(EdgeWriter *writer, const char *text)
{
    while (*text != '\0') {
        edge_put(writer, *text++);
    }
}

static inline void edge_put_whole(EdgeWriter *writer, uint32_t value, int least_digits)
{
    char digits[10];
    int count = 0;
    for (; value != 0 || count < least_digits; value /= 10) {
        digits[count++] = (char)('0' + value % 10);
    }
    while (count > 0) {
        edge_put(writer, digits[--count]);
    }
}

static inline void edge_put_hex(EdgeWriter *writer, uint32_t value, int digits)
{
    while (digits-- > 0) {
        int digit = (int)(value >> (4 * digits) & 15);
        edge_put(writer, (char)(digit + (digit < 10 ? '0' : 'A' - 10)));
    }
}

// With at least so many digits, and with at least so many less three after the point.
static inline void edge_put_number(EdgeWriter *writer, double value, int digits)
{
    if (value - value != 0 || value == 0) {
        edge_put_text(writer, value == 0 ? "0" : "nan");
        return;
    }
    double size = fabs(value);
    int exponent = 0;
    if (size >= 1e9 || size < 1e-3) {
        for (; size >= 10; exponent++) {
            size /= 10;
        }
        for (; size < 1; exponent--) {
            size *= 10;
        }
    }
    uint32_t least = digits > 3 ? 100000 : 100;
    uint32_t scale = 1;
    int decimals = 0;
    for (; decimals < digits - 3 || size * (double)scale < (double)least; decimals++) {
        scale *= 10;
    }
    uint32_t whole = (uint32_t)size;
    uint32_t part = (uint32_t)lround((size - (double)whole) * (double)scale);
    edge_put_text(writer, value < 0 ? "-" : "");
    edge_put_whole(writer, part < scale ? whole : whole + 1, 1);
    edge_put_text(writer, decimals > 0 ? "." : "");
    edge_put_whole(writer, part < scale ? part : 0, decimals);
    if (exponent != 0) {
        edge_put_text(writer, exponent < 0 ? "e-" : "e");
        edge_put_whole(writer, (uint32_t)(exponent < 0 ? -exponent : exponent), 1);
    }
}

static inline void edge_end_line(EdgeWriter *writer)
{
    uint32_t sum = edge_value_of(writer->sum);
    writer->put('*');
    edge_put_hex(writer, sum, 4);
    writer->put('\n');
    writer->sum.low = writer->sum.high = 0;
}

static inline void edge_begin_answer(EdgeWriter *writer, char letter, uint32_t number)
{
    edge_put(writer, letter);
    edge_put_hex(writer, number, 8);
}

static inline void edge_put_word(EdgeWriter *writer, uint32_t upper, uint32_t lower)
{
    edge_put(writer, ' ');
    edge_put_hex(writer, upper, 8);
    edge_put_hex(writer, lower, 8);
}

// As the 64 bits of an IEEE 754 double, which an AVR's own double does not have.
static inline void edge_put_bits(EdgeWriter *writer, double value)
{
    uint32_t sign = value < 0 ? 0x80000000UL : 0;
    if (value - value != 0 || value == 0) {
        edge_put_word(writer, value == 0 ? 0 : sign | (value != value ? 0x7FF80000UL : 0x7FF00000UL), 0);
        return;
    }
    int power = 0;
    (void)frexp(value, &power);
    power = power < -1021 ? -1021 : power;

    // The leading bit, which a subnormal value lacks, carries into the exponent.
    double fraction = ldexp(fabs(value), 21 - power);
    uint32_t upper = (uint32_t)fraction;
    edge_put_word(writer, sign | (upper + ((uint32_t)(power + 1021) << 20)),
                  (uint32_t)ldexp(fraction - (double)upper, 32));
}

static inline double edge_from_bits(uint32_t upper, uint32_t lower)
{
    int power = (int)(upper >> 20 & 0x7FF);
    double fraction = (double)(upper & 0xFFFFF) + ldexp((double)lower, -32);
    double size = power == 0 ? ldexp(fraction, -1042) : ldexp(fraction + 0x100000, power - 1043);
    if (power == 0x7FF) {
        size = fraction != 0 ? (double)NAN : (double)INFINITY;
    }
    return upper >> 31 ? -size : size;
}

// Ends a run of digits: the line's number after its letter, or a word after a space.
static inline void edge_end_field(EdgeReader *reader, double *values, uint8_t room)
{
    if (reader->field == ' ' && reader->digits == 16 && reader->request.words < room) {
        values[reader->request.words++] = edge_from_bits(reader->upper, reader->lower);
    } else if (reader->field == reader->request.letter && reader->digits == 8) {
        reader->request.number = reader->lower;
    } else {
        reader->is_spoilt = 1;
    }
}

// Takes a character, and gives the request if that has ended a sound line. Its words are then among the values.
static inline EdgeRequest edge_read(EdgeReader *reader, char character, double *values, uint8_t room)
{
    EdgeRequest request = {0, 0, 0};
    if (character == '\n') {
        if (!reader->is_spoilt && reader->field == '*' && reader->digits == 4 &&
            reader->lower == edge_value_of(reader->sum)) {
            request = reader->request;
        }
        memset(reader, 0, sizeof *reader);
    }
    if (character == '\n' || character == '\r') {
        return request;
    }
    if (reader->field == 0) {
        reader->field = reader->request.letter = character;
        reader->is_spoilt |= character < 'A' || character > 'Z';
    } else if (character == ' ' || character == '*') {
        edge_end_field(reader, values, room);
        reader->field = character;
        reader->digits = 0;
        reader->lower = 0;
    } else if (reader->digits < 16 &&
               ((character >= '0' && character <= '9') || (character >= 'A' && character <= 'F'))) {
        reader->upper = reader->upper << 4 | reader->lower >> 28;
        reader->lower = reader->lower << 4 | (uint32_t)(character - (character <= '9' ? '0' : 'A' - 10));
        reader->digits++;
    } else {
        reader->is_spoilt = 1;
    }
    if (reader->field != '*') {
        edge_add(&reader->sum, character);
    }
    return request;
}

#endif

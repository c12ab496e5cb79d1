// What the test programs need of a machine: bytes in and out, and a count of the work done.
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

#if defined(__AVR__)
// The simulator in uno.c answers for three spare registers.
#include <avr/interrupt.h>
#include <avr/sleep.h>

static inline void board_begin(void) {}
static inline uint8_t board_read(void) { return GPIOR1; }
static inline void board_write(uint8_t byte) { GPIOR1 = byte; }
static inline void board_start_counting(void) { GPIOR0 = 1; }

static inline uint32_t board_count(void)
{
    GPIOR0 = 0;
    uint32_t cycles = 0;
    for (int at = 0; at < 4; at++) {
        cycles = (cycles << 8) | GPIOR2;
    }
    return cycles;
}

static inline void board_end(void)
{
    cli();
    sleep_mode();
}

#elif defined(__arm__) && !defined(__linux__)
// The first serial port and timer of qemu's mps2-an386.
#define UART ((volatile uint32_t *)0x40004000)
#define TIMER ((volatile uint32_t *)0x40000000)
#define SYSTEM_CONTROL ((volatile uint32_t *)0xE000ED00)
enum { UART_DATA, UART_STATE, UART_CONTROL, UART_DIVIDER = 4, TX_FULL = 1, RX_FULL = 2 };
enum { TIMER_CONTROL, TIMER_VALUE, RESET_CONTROL = 3, COPROCESSOR_ACCESS = 34 };

// qemu loads the program straight into RAM, so the C library's start is all that it needs.
void _start(void);
static void start(void)
{
    SYSTEM_CONTROL[COPROCESSOR_ACCESS] = 0xF << 20;
    _start();
}
__attribute__((used, section(".vectors"))) static void (*const vectors[])(void) = {(void (*)(void))0x20100000, start};

static inline void board_begin(void)
{
    UART[UART_DIVIDER] = 16;
    UART[UART_CONTROL] = 3;
    TIMER[TIMER_CONTROL] = 1;
    // Only a read makes qemu look for input again.
    (void)UART[UART_DATA];
}

static inline uint8_t board_read(void)
{
    while (!(UART[UART_STATE] & RX_FULL)) {
    }
    return (uint8_t)UART[UART_DATA];
}

static inline void board_write(uint8_t byte)
{
    while (UART[UART_STATE] & TX_FULL) {
    }
    UART[UART_DATA] = byte;
}

static inline void board_start_counting(void) { TIMER[TIMER_VALUE] = UINT32_MAX; }

// With -icount shift=10 an instruction takes 1024 ns, and the timer ticks every 40.
static inline uint32_t board_count(void) { return ((UINT32_MAX - TIMER[TIMER_VALUE]) * 5 + 64) / 128; }

static inline void board_end(void) { SYSTEM_CONTROL[RESET_CONTROL] = 0x05FA0004; }

#else
#include <stdio.h>

static inline void board_begin(void) { (void)setvbuf(stdout, NULL, _IOLBF, 1 << 16); }
static inline uint8_t board_read(void) { return (uint8_t)getchar(); }
static inline void board_write(uint8_t byte) { (void)putchar(byte); }
static inline void board_start_counting(void) {}
static inline uint32_t board_count(void) { return 0; }
static inline void board_end(void) {}
#endif

static inline void board_read_bytes(void *target, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        ((uint8_t *)target)[at] = board_read();
    }
}

static inline void board_write_bytes(const void *source, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        board_write(((const uint8_t *)source)[at]);
    }
}

#endif

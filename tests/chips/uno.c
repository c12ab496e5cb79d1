// An Arduino Uno under simavr, with an HC-SR04 and an MPU-6050. Its serial port is this program's input and output.
// Usage: uno PROGRAM.elf [--spare], where --spare takes those through the registers of board.h instead.
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

#include "uno_sensors.h"

enum { GPIOR0 = 0x3E, GPIOR1 = 0x4A, GPIOR2 = 0x4B, CYCLES_BETWEEN_POLLS = 1000 };

typedef struct Meter {
    avr_cycle_count_t began;
    uint32_t cycles;
    int is_counting;
    int stack_before;
    int deepest;
} Meter;

static int stack_pointer(const avr_t *avr) { return avr->data[R_SPL] | avr->data[R_SPH] << 8; }

static void mark(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    Meter *meter = context;
    (void)address;
    meter->cycles = (uint32_t)(avr->cycle - meter->began);
    meter->began = avr->cycle;
    meter->is_counting = value;
    meter->stack_before = stack_pointer(avr);
}

static uint8_t read_meter(avr_t *avr, avr_io_addr_t address, void *context)
{
    Meter *meter = context;
    (void)avr;
    (void)address;
    meter->cycles = meter->cycles << 8 | meter->cycles >> 24;
    return (uint8_t)meter->cycles;
}

static uint8_t read_spare(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr;
    (void)address;
    (void)context;
    return (uint8_t)getchar();
}

static void write_spare(avr_t *avr, avr_io_addr_t address, uint8_t value, void *output)
{
    (void)avr;
    (void)address;
    (void)fputc(value, output);
}

static void transmit(avr_irq_t *irq, uint32_t value, void *output)
{
    (void)irq;
    (void)fputc((int)value, output);
    if (value == '\n') {
        (void)fflush(output);
    }
}

static void note_room(avr_irq_t *irq, uint32_t value, void *has_room)
{
    (void)value;
    *(int *)has_room = irq->irq == UART_IRQ_OUT_XON;
}

// False once the input has ended.
static int receive(avr_irq_t *uart)
{
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    uint8_t byte = 0;
    if (poll(&input, 1, 0) <= 0) {
        return 1;
    }
    if (read(STDIN_FILENO, &byte, 1) != 1) {
        return 0;
    }
    avr_raise_irq(uart + UART_IRQ_INPUT, byte);
    return 1;
}

int main(int count, char **arguments)
{
    // simavr prints remarks of its own, which must not mix with the board's.
    FILE *output = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    static elf_firmware_t firmware;
    if (count < 2 || elf_read_firmware(arguments[1], &firmware) != 0) {
        return 2;
    }

    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    firmware.frequency = 16000000;
    avr_load_firmware(avr, &firmware);

    Meter meter = {0};
    int uses_spare = count > 2 && strcmp(arguments[2], "--spare") == 0;
    avr_register_io_write(avr, GPIOR0, mark, &meter);
    avr_register_io_read(avr, GPIOR2, read_meter, &meter);
    avr_register_io_read(avr, GPIOR1, read_spare, NULL);
    avr_register_io_write(avr, GPIOR1, write_spare, output);

    int has_room = 0;
    uint32_t no_flags = 0;
    avr_irq_t *uart = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_irq_register_notify(uart + UART_IRQ_OUTPUT, transmit, output);
    avr_irq_register_notify(uart + UART_IRQ_OUT_XON, note_room, &has_room);
    avr_irq_register_notify(uart + UART_IRQ_OUT_XOFF, note_room, &has_room);

    static Sensors sensors;
    attach_sensors(&sensors, avr);

    int state = cpu_Running;
    for (avr_cycle_count_t next_poll = 0; state != cpu_Done && state != cpu_Crashed; state = avr_run(avr)) {
        // A new stack pointer is written in two halves, so it is looked at only for a push or a return.
        int is_pushing = (avr->flash[avr->pc + 1] & 0xFE) == 0x92 && (avr->flash[avr->pc] & 0x0F) == 0x0F;
        int is_returning = avr->flash[avr->pc + 1] == 0x95 && avr->flash[avr->pc] == 0x08;
        int depth = meter.stack_before - stack_pointer(avr) + is_pushing;
        if (meter.is_counting && (is_pushing || is_returning) && depth > meter.deepest) {
            meter.deepest = depth;
        }
        if (!uses_spare && has_room && avr->cycle >= next_poll) {
            next_poll = avr->cycle + CYCLES_BETWEEN_POLLS;
            if (!receive(uart)) {
                break;
            }
        }
    }
    (void)fprintf(stderr, "stack %d\n", meter.deepest);
    return fclose(output) != 0 || state == cpu_Crashed;
}

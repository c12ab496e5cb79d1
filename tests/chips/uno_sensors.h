// The sensors of the Arduino examples, at the level of their pins and registers.
#ifndef UNO_SENSORS_H
#define UNO_SENSORS_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#include <simavr/avr_ioport.h>
#include <simavr/avr_twi.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_time.h>

// The examples' pins 9 and 10 are these of port B.
enum { TRIGGER_PIN = 1, ECHO_PIN = 2, BURST_MICROSECONDS = 450, LEAST_TRIGGER_MICROSECONDS = 10 };
enum { MPU_ADDRESS = 0x68, GYRO_CONFIG = 0x1B, ACCEL_CONFIG = 0x1C, ACCEL_XOUT_H = 0x3B, PWR_MGMT_1 = 0x6B };
enum { ASLEEP = 0x40, REGISTERS = 128 };

typedef struct Sensors {
    avr_t *avr;
    uint32_t noise;
    avr_irq_t *echo;
    avr_cycle_count_t triggered_at;
    unsigned pings;
    avr_irq_t *bus;
    uint8_t registers[REGISTERS];
    unsigned pointer;
    int is_selected;
    int awaits_pointer;
} Sensors;

static double seconds_of(const Sensors *sensors) { return (double)sensors->avr->cycle / sensors->avr->frequency; }

// From -1 to 1.
static double noise_of(Sensors *sensors)
{
    sensors->noise = sensors->noise * 1664525U + 1013904223U;
    return sensors->noise / 2147483648.0 - 1;
}

// The target moves off from 500 mm at 50 mm a second. One ping in 10 finds nothing, and one in 17 a far wall.
static avr_cycle_count_t toggle_echo(avr_t *avr, avr_cycle_count_t when, void *context)
{
    Sensors *sensors = context;
    uint32_t rises = !sensors->echo->value;
    double millimetres = 500 + 50 * seconds_of(sensors) + 3 * noise_of(sensors);
    if (sensors->pings % 17 == 0) {
        millimetres = 3000;
    }
    avr_raise_irq(sensors->echo, rises);
    return rises ? when + avr_usec_to_cycles(avr, sensors->pings % 10 ? (uint32_t)(millimetres / 0.1715) : 38000) : 0;
}

static void trigger(avr_irq_t *irq, uint32_t level, void *context)
{
    Sensors *sensors = context;
    avr_t *avr = sensors->avr;
    if (level) {
        sensors->triggered_at = avr->cycle;
    } else if (irq->value &&
               avr->cycle - sensors->triggered_at >= avr_usec_to_cycles(avr, LEAST_TRIGGER_MICROSECONDS)) {
        sensors->pings++;
        avr_cycle_timer_register_usec(avr, BURST_MICROSECONDS, toggle_echo, sensors);
    }
}

// The board rolls by 30 degrees times the sine of the time. From 4 s on it is unplugged for 0.3 s, and so falls asleep.
static int is_unplugged(const Sensors *sensors) { return fabs(seconds_of(sensors) - 4.15) < 0.15; }

static void measure(Sensors *sensors)
{
    double roll = M_PI / 6 * sin(seconds_of(sensors));
    double per_g = 16384 >> (sensors->registers[ACCEL_CONFIG] >> 3 & 3);
    double per_degree = 131.0 / (1 << (sensors->registers[GYRO_CONFIG] >> 3 & 3));
    double counts[] = {0, per_g * sin(roll), per_g * cos(roll), 0, per_degree * 30 * cos(seconds_of(sensors)), 0, 0};
    for (int word = 0; word < 7; word++) {
        long count = sensors->registers[PWR_MGMT_1] & ASLEEP ? 0 : lround(counts[word] + 3 * noise_of(sensors));
        sensors->registers[ACCEL_XOUT_H + 2 * word] = (uint8_t)((unsigned long)count >> 8);
        sensors->registers[ACCEL_XOUT_H + 2 * word + 1] = (uint8_t)count;
    }
}

static void transfer(avr_irq_t *irq, uint32_t value, void *context)
{
    Sensors *sensors = context;
    avr_twi_msg_irq_t message = {.u.v = value};
    uint8_t kind = message.u.twi.msg;
    (void)irq;
    if (is_unplugged(sensors)) {
        memset(sensors->registers, 0, sizeof sensors->registers);
        sensors->registers[PWR_MGMT_1] = ASLEEP;
    }
    if (kind & TWI_COND_START) {
        sensors->is_selected = message.u.twi.addr >> 1 == MPU_ADDRESS && !is_unplugged(sensors);
        sensors->awaits_pointer = 1;
        measure(sensors);
    }
    if (!sensors->is_selected || kind & TWI_COND_STOP) {
        return;
    }
    if (kind & TWI_COND_READ) {
        uint8_t data = sensors->registers[sensors->pointer++ % REGISTERS];
        avr_raise_irq(sensors->bus, avr_twi_irq_msg(TWI_COND_READ, message.u.twi.addr, data));
        return;
    }
    if (kind & TWI_COND_WRITE && sensors->awaits_pointer) {
        sensors->pointer = message.u.twi.data;
        sensors->awaits_pointer = 0;
    } else if (kind & TWI_COND_WRITE) {
        sensors->registers[sensors->pointer++ % REGISTERS] = message.u.twi.data;
    }
    avr_raise_irq(sensors->bus, avr_twi_irq_msg(TWI_COND_ACK, message.u.twi.addr, 1));
}

static void attach_sensors(Sensors *sensors, avr_t *avr)
{
    sensors->avr = avr;
    sensors->echo = avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), ECHO_PIN);
    sensors->bus = avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT);
    sensors->registers[PWR_MGMT_1] = ASLEEP;
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), TRIGGER_PIN), trigger, sensors);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT), transfer, sensors);
}

#endif

// Roll and pitch from an MPU-6050 on the I2C pins, which are A4 (SDA) and A5 (SCL) on an Uno.
// Watch it in the Serial Monitor at 115200 baud, or with:
//   edge-estimator monitor PORT
//   edge-estimator hil PORT --model imu
#include <EdgeEstimator.h>
#include <Wire.h>

const uint8_t chip_address = 0x68;
enum Register : uint8_t { FilterSetting = 0x1A, GyroRange, AccelerometerRange, FirstReading = 0x3B, Power = 0x6B };

// For ranges of 8 g and 2000 degrees a second. The filter takes m/s^2 and degrees a second.
const float acceleration_per_step = 9.80665 / 4096;
const float rate_per_step = 2000.0 / 32768;

// A line takes 18 ms to send, so a shorter period needs a higher baud rate, or fewer lines.
const uint32_t period_us = 25000;

EdgeEstimator::TiltFilter filter(period_us / 1e6);
EDGE_LINK_FOR(TiltFilter)
EdgeLink tool;
uint32_t last_us;
uint32_t started_ms;
bool is_started;

void put(char character) { Serial.write(character); }

bool set(Register which, uint8_t value)
{
    Wire.beginTransmission(chip_address);
    Wire.write(which);
    Wire.write(value);
    return Wire.endTransmission() == 0;
}

// Wakes the chip on its gyro's clock, and filters its readings to 20 Hz.
bool start()
{
    return set(Power, 1) && set(FilterSetting, 4) && set(GyroRange, 3 << 3) && set(AccelerometerRange, 2 << 3);
}

// False if the chip is away, or gives only zeros, as it does when it has lost power and fallen asleep.
bool measure(float *readings)
{
    Wire.beginTransmission(chip_address);
    Wire.write(FirstReading);
    if (Wire.endTransmission(false) != 0 || Wire.requestFrom(chip_address, (uint8_t)14) != 14) {
        return false;
    }

    // The temperature lies between the accelerometer's three and the gyro's three.
    bool is_awake = false;
    for (int at = 0; at < 7; at++) {
        uint16_t upper = Wire.read();
        int16_t steps = (int16_t)(upper << 8 | Wire.read());
        is_awake |= steps != 0;
        if (at != 3) {
            readings[at < 3 ? at : at - 1] = steps * (at < 3 ? acceleration_per_step : rate_per_step);
        }
    }
    return is_awake;
}

void setup()
{
    Serial.begin(115200);
    Wire.begin();
    Wire.setClock(400000);
#ifdef ARDUINO_ARCH_AVR
    // Without this, a loose wire can hold the bus, and the sketch, for ever.
    Wire.setWireTimeout(3000, true);
#endif
    TiltFilter_link(&tool, &filter.core, put);
    last_us = micros();
}

void loop()
{
    while (Serial.available() > 0) {
        edge_link_take(&tool, (char)Serial.read());
    }
    uint32_t now_us = micros();
    if (tool.is_testing || now_us - last_us < period_us) {
        return;
    }

    if (!is_started) {
        is_started = start();
        started_ms = millis();
    }

    // The gyro needs 30 ms to settle.
    float r[6];
    bool is_settled = is_started && millis() - started_ms >= 50;
    if (!is_settled || !(is_started = measure(r))) {
        r[0] = r[1] = r[2] = r[3] = r[4] = r[5] = NAN;
    }

    EdgeStatus status = filter.update_after((float)(now_us - last_us) / 1e6f, r[0], r[1], r[2], r[3], r[4], r[5]);
    last_us = now_us;

    // Here filter.roll() and filter.pitch() are the angles in degrees.
    edge_link_print(&tool, now_us, r, status, is_started ? "not-ready" : "bus-error");
}

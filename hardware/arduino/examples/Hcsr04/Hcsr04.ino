// A steady distance and speed from an HC-SR04, with TRIG on pin 9 and ECHO on pin 10.
// On a board of 3.3 V, ECHO needs a divider. Watch it in the Serial Monitor at 115200 baud, or with:
//   edge-estimator monitor PORT
//   edge-estimator hil PORT --model untuned
#include <EdgeEstimator.h>

const int trigger_pin = 9;
const int echo_pin = 10;

// Pings must be 60 ms apart, or the last one's echo is heard.
const uint32_t period_us = 65000;

// Sound goes there and back at 343 m/s, so 25 ms is beyond the sensor's 4 m.
const float millimetres_per_us = 0.1715;
const uint32_t longest_echo_us = 25000;

EdgeEstimator::AdaptiveFilter filter(period_us / 1e6);
EDGE_LINK_FOR(AdaptiveFilter)
EdgeLink tool;
uint32_t due_us;

void put(char character) { Serial.write(character); }

// In millimetres, or NAN if no echo came.
float ping()
{
    digitalWrite(trigger_pin, HIGH);
    delayMicroseconds(12);
    digitalWrite(trigger_pin, LOW);
    uint32_t echo_us = pulseIn(echo_pin, HIGH, longest_echo_us);
    return echo_us == 0 ? (float)NAN : (float)echo_us * millimetres_per_us;
}

void setup()
{
    Serial.begin(115200);
    pinMode(trigger_pin, OUTPUT);
    pinMode(echo_pin, INPUT);
    AdaptiveFilter_link(&tool, &filter.core, put);
    due_us = micros();
}

void loop()
{
    while (Serial.available() > 0) {
        edge_link_take(&tool, (char)Serial.read());
    }
    if (tool.is_testing || (int32_t)(micros() - due_us) < 0) {
        return;
    }

    float distance = ping();
    EdgeStatus status = filter.update(distance);

    // Here filter.position() is the distance, filter.velocity() the speed, and filter.position_sd() how sure it is.
    edge_link_print(&tool, due_us, &distance, status, "no-target");
    due_us += period_us;
}

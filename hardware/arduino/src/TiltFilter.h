// The tilt estimator in floats, for any period.
// Written by EdgeEstimator, which will overwrite any change made here.

#ifndef EDGE_HEADER_TiltFilter
#define EDGE_HEADER_TiltFilter

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "A missing reading is NAN, which -ffast-math cannot tell from a number. Leave that flag out."
#endif

#ifndef EDGE_ESTIMATOR_COMMON
#define EDGE_ESTIMATOR_COMMON

// What became of a sample: it was used, had no usable reading, was judged false, or restarted the estimate.
typedef enum EdgeStatus { EDGE_OK, EDGE_MISSING, EDGE_REJECTED, EDGE_RESET } EdgeStatus;

#ifdef __GNUC__
#define EDGE_FUNCTION static inline __attribute__((unused))
#else
#define EDGE_FUNCTION static inline
#endif

#ifdef __AVR__
#include <avr/pgmspace.h>
#define EDGE_IN_FLASH PROGMEM
#define EDGE_READ(kind, place) pgm_read_##kind(&(place))
// avr-gcc takes a store of a float for one instruction, and would copy such functions into each caller.
#define EDGE_SHARED_FUNCTION static __attribute__((unused, noinline, noclone))
#else
#define EDGE_IN_FLASH
#define EDGE_READ(kind, place) (place)
#define EDGE_SHARED_FUNCTION EDGE_FUNCTION
#endif

#endif

typedef float TiltFilter_real;

#define TiltFilter_STATES 2
#define TiltFilter_CHANNELS 6
#define TiltFilter_INPUTS 0
#define TiltFilter_NAMES "roll pitch"
#define TiltFilter_PERIOD_US 20000
#define TiltFilter_FINGERPRINT 0x99A27641UL

struct TiltFilter;

// Call this first.
EDGE_FUNCTION void TiltFilter_init(struct TiltFilter *filter);
// Or this, with the time between two samples. It must be from a microsecond to an hour, or it is passed over.
EDGE_FUNCTION void TiltFilter_init_period(struct TiltFilter *filter, float seconds);
// Advances one period and takes in a sample. A reading is NAN if there is none.
EDGE_FUNCTION EdgeStatus TiltFilter_update(struct TiltFilter *filter, float ax, float ay, float az, float gx, float gy,
    float gz);
// The same from an array of readings, with the known inputs that act until the next sample. NULL keeps the last.
EDGE_FUNCTION EdgeStatus TiltFilter_update_all(struct TiltFilter *filter, const float *readings, const float *inputs);
// Advances by the seconds since the last sample, which need not be the period, and takes in a sample.
EDGE_FUNCTION EdgeStatus TiltFilter_update_after(struct TiltFilter *filter, float seconds, float ax, float ay, float az,
    float gx, float gy, float gz);
// The estimate of a state. NaN if there is no such state, or no estimate, as after divergence.
EDGE_FUNCTION float TiltFilter_state(struct TiltFilter *filter, int index);
// The standard deviation of that estimate's error. NaN where none exists.
EDGE_FUNCTION float TiltFilter_deviation(struct TiltFilter *filter, int index);
// True before the first fused reading, and after coasting beyond the model's limit.
EDGE_FUNCTION bool TiltFilter_is_stale(struct TiltFilter *filter);
// True while the estimator's own test says that plant and model disagree: a fault, or divergence.
EDGE_FUNCTION bool TiltFilter_has_fault(struct TiltFilter *filter);
// Forgets every sample, as if newly constructed.
EDGE_FUNCTION void TiltFilter_reset(struct TiltFilter *filter);
// A part of the vector of length 1 that points up, along the board's axis 0, 1 or 2.
EDGE_FUNCTION float TiltFilter_up(struct TiltFilter *filter, int index);
// The gyro's bias about the accelerometer's axis 0, 1 or 2, in degrees a second.
EDGE_FUNCTION float TiltFilter_bias(struct TiltFilter *filter, int index);
// The last rate about that axis without its bias, in degrees a second.
EDGE_FUNCTION float TiltFilter_rate(struct TiltFilter *filter, int index);
// State 0, which is roll.
EDGE_FUNCTION float TiltFilter_roll(struct TiltFilter *filter);
// The standard deviation of its error.
EDGE_FUNCTION float TiltFilter_roll_sd(struct TiltFilter *filter);
// State 1, which is pitch.
EDGE_FUNCTION float TiltFilter_pitch(struct TiltFilter *filter);
// The standard deviation of its error.
EDGE_FUNCTION float TiltFilter_pitch_sd(struct TiltFilter *filter);

// The rest is EdgeEstimator's core, translated from C# with this model's numbers in place.

typedef struct TiltFilter_Vector {
    float X;
    float Y;
    float Z;
} TiltFilter_Vector;

typedef struct TiltFilter_Gyro {
    // The variance that has been added to the attitude since it was last corrected.
    float Doubt;
    float _period;
    // The mean square by which a reading differs from the one before.
    float _roughness;
    // The seconds since a reading was believed, and the square of the angle that may have been missed since.
    float _unseen;
    float _missed;
} TiltFilter_Gyro;

typedef struct TiltFilter_Attitude {
    float _w;
} TiltFilter_Attitude;

typedef struct TiltFilter_Leveller {
    // Since the last correction: the level velocity summed over time, the seconds, and those with a push.
    float _travelX;
    float _travelY;
    float _elapsed;
    float _felt;
    float _speeds;
    float _upward;
    float _age;
} TiltFilter_Leveller;

typedef struct TiltFilter_Rest {
    float _seconds;
} TiltFilter_Rest;

typedef struct TiltFilter_RepeatCount {
    float _usualAtRest;
    int _repeats;
    bool _hasChanged;
} TiltFilter_RepeatCount;

// What one call needs and the next does not. It lies on the stack.
typedef struct TiltFilter_Scratch {
    TiltFilter_Vector turn;
    TiltFilter_Vector seen;
    TiltFilter_Vector bias;
    TiltFilter_Vector push;
    TiltFilter_Vector rate2;
    TiltFilter_Vector change;
    TiltFilter_Vector miss;
    TiltFilter_Vector work;
    TiltFilter_Vector attitudeWork;
    float filterErrors[7];
    float filterColumn[7];
    float levellerDoubts[3];
} TiltFilter_Scratch;

// All that a filter remembers. It holds no pointer, so it may be copied.
typedef struct TiltFilter {
    float _period;
    float _jolts;
    float _unbelieved;
    bool _hasBegun;
    TiltFilter_Vector lastPush;
    TiltFilter_Vector rate;
    TiltFilter_Vector leap;
    TiltFilter_Vector axis;
    TiltFilter_Vector restTurn;
    TiltFilter_Vector before;
    TiltFilter_Vector restPush;
    TiltFilter_Vector restRate;
    TiltFilter_Vector gyroBias;
    TiltFilter_Gyro gyro;
    TiltFilter_Vector velocity;
    float filterCovariance[28];
    TiltFilter_Attitude attitude;
    TiltFilter_Leveller leveller;
    TiltFilter_Rest rest;
    TiltFilter_RepeatCount repeats;
} TiltFilter;

static const uint8_t TiltFilter_Places[] EDGE_IN_FLASH = {
    0, 1, 3, 6, 10, 15, 21, 1,
    2, 4, 7, 11, 16, 22, 3, 4,
    5, 8, 12, 17, 23, 6, 7, 8,
    9, 13, 18, 24, 10, 11, 12, 13,
    14, 19, 25, 15, 16, 17, 18, 19,
    20, 26, 21, 22, 23, 24, 25, 26,
    27,
};

// Becomes a multiple of another.
EDGE_SHARED_FUNCTION void TiltFilter_Vector_Set(TiltFilter_Vector *self, TiltFilter_Vector *other, float factor)
{
    self->X = other->X * factor;
    self->Y = other->Y * factor;
    self->Z = other->Z * factor;
}

EDGE_SHARED_FUNCTION void TiltFilter_Vector_SetDifference(TiltFilter_Vector *self, TiltFilter_Vector *value,
    TiltFilter_Vector *from)
{
    self->X = value->X - from->X;
    self->Y = value->Y - from->Y;
    self->Z = value->Z - from->Z;
}

// The last rate without its bias. It overwrites Turn.
EDGE_FUNCTION void TiltFilter_Gyro_Unbiased(TiltFilter *filter, TiltFilter_Scratch *scratch)
{
    TiltFilter_Vector_SetDifference(&scratch->turn, &filter->rate, &filter->gyroBias);
}

EDGE_SHARED_FUNCTION float TiltFilter_Vector_Dot(TiltFilter_Vector *self, TiltFilter_Vector *other)
{
    return self->X * other->X + self->Y * other->Y + self->Z * other->Z;
}

EDGE_FUNCTION float TiltFilter_Vector_Square(TiltFilter_Vector *self)
{
    return TiltFilter_Vector_Dot(self, self);
}

EDGE_FUNCTION void TiltFilter_Gyro_Miss(TiltFilter_Gyro *self, float variance)
{
    self->Doubt += variance;
    self->_missed += variance;
}

// Goes on without a reading.
EDGE_SHARED_FUNCTION void TiltFilter_Gyro_Coast(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Gyro *self,
    float seconds)
{
    float left = 0.1f /* LongestHold */ + self->_period - self->_unseen;
    TiltFilter_Vector_Set(&scratch->turn, (TiltFilter_Gyro_Unbiased(filter, scratch), &scratch->turn), seconds < left
        ? seconds : left < 0.0f ? 0.0f : left);
    self->_unseen += self->_unseen < 1000.0f ? seconds : 0.0f;

    // After the hold the whole rate is unaccounted for, and before it only its change.
    float agility = 9.0f /* LeastAgility */ + self->_roughness / (self->_period * self->_period);
    float after = self->_unseen < 0.1f /* LongestHold */ ? 0.0f : self->_unseen - 0.1f /* LongestHold */;
    float squared = self->_unseen * self->_unseen;
    float missed = agility * squared * squared * 0.083333336f
        + after * after * (2.0f /* LeastSpin */ + TiltFilter_Vector_Square(&filter->rate));
    TiltFilter_Gyro_Miss(self, missed < self->_missed ? 0.0f : missed - self->_missed);
}

EDGE_SHARED_FUNCTION void TiltFilter_Vector_Clear(TiltFilter_Vector *self)
{
    self->X = (self->Y = (self->Z = 0.0f, 0.0f), 0.0f);
}

EDGE_FUNCTION void TiltFilter_ErrorFilter_Widen(TiltFilter *filter, int state, float variance)
{
    filter->filterCovariance[EDGE_READ(byte, TiltFilter_Places[state * 8])] += variance;
}

EDGE_FUNCTION void TiltFilter_Leveller_DoubtVelocity(TiltFilter *filter, float variance)
{
    TiltFilter_ErrorFilter_Widen(filter, 2 /* Velocity */, variance);
    TiltFilter_ErrorFilter_Widen(filter, 3, variance);
}

EDGE_FUNCTION void TiltFilter_TiltEstimator_MissPush(TiltFilter *filter, TiltFilter_Scratch *scratch, float seconds)
{
    TiltFilter_Vector_Clear(&scratch->push);
    TiltFilter_Leveller_DoubtVelocity(filter, filter->_jolts * seconds * seconds);
}

// Adds a multiple of another.
EDGE_SHARED_FUNCTION void TiltFilter_Vector_Add(TiltFilter_Vector *self, TiltFilter_Vector *other, float factor)
{
    self->X += other->X * factor;
    self->Y += other->Y * factor;
    self->Z += other->Z * factor;
}

// By the quaternion (1, half × turn): from the right, or from the left if the last number is negative.
EDGE_SHARED_FUNCTION void TiltFilter_Attitude_Multiply(TiltFilter *filter, TiltFilter_Attitude *self,
    TiltFilter_Vector *turn, float half, float signedHalf)
{
    float w = self->_w;
    float x = filter->axis.X;
    float y = filter->axis.Y;
    float z = filter->axis.Z;
    self->_w -= half * (x * turn->X + y * turn->Y + z * turn->Z);
    w *= half;
    filter->axis.X += w * turn->X + signedHalf * (y * turn->Z - z * turn->Y);
    filter->axis.Y += w * turn->Y + signedHalf * (z * turn->X - x * turn->Z);
    filter->axis.Z += w * turn->Z + signedHalf * (x * turn->Y - y * turn->X);
}

// Adds a multiple of the cross product of two others, either of which may be this one.
EDGE_SHARED_FUNCTION void TiltFilter_Vector_AddCross(TiltFilter_Vector *self, TiltFilter_Vector *left,
    TiltFilter_Vector *right, float factor)
{
    float x = left->Y * right->Z - left->Z * right->Y;
    float y = left->Z * right->X - left->X * right->Z;
    self->Z += (left->X * right->Y - left->Y * right->X) * factor;
    self->X += x * factor;
    self->Y += y * factor;
}

// From the board's axes to the frame's, or back if w is reversed. It gives its length squared.
EDGE_SHARED_FUNCTION float TiltFilter_Attitude_Rotate(TiltFilter *filter, TiltFilter_Vector *vector, float w)
{
    // Dividing by the square of the length spares a root.
    float x = filter->axis.X;
    float y = filter->axis.Y;
    float z = filter->axis.Z;
    float square = w * w + x * x + y * y + z * z;
    float twice = 2.0f / square;
    float crossX = twice * (y * vector->Z - z * vector->Y);
    float crossY = twice * (z * vector->X - x * vector->Z);
    float crossZ = twice * (x * vector->Y - y * vector->X);
    vector->X += w * crossX + y * crossZ - z * crossY;
    vector->Y += w * crossY + z * crossX - x * crossZ;
    vector->Z += w * crossZ + x * crossY - y * crossX;
    return square;
}

// Turns the board by a rotation vector in radians, and takes a push that it felt meanwhile into the frame.
EDGE_FUNCTION void TiltFilter_Attitude_Step(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Attitude *self)
{
    // The tangent of half the angle, to the fifth power.
    float squared = TiltFilter_Vector_Dot(&scratch->turn, &scratch->turn);
    float half = 0.5f + squared * (0.041666668f + squared * 0.004166667f);
    TiltFilter_Attitude_Multiply(filter, self, &scratch->turn, half, half);

    // A reading stands for its whole period, so it is half a turn old.
    TiltFilter_Vector_AddCross(&scratch->push, &scratch->push, &scratch->turn, half);
    squared = TiltFilter_Attitude_Rotate(filter, &scratch->push, self->_w);
    if (2.0f < squared) {
        float inverse = 1.0f / (float)sqrtf(squared);
        self->_w *= inverse;
        TiltFilter_Vector_Set(&filter->axis, &filter->axis, inverse);
    }
}

// The variance of the tilt about each level axis.
EDGE_FUNCTION float TiltFilter_ErrorFilter_TiltVariance(TiltFilter *filter)
{
    return 0.5f * (filter->filterCovariance[0] + filter->filterCovariance[2]);
}

EDGE_FUNCTION void TiltFilter_Matrices_Fill(float *target)
{
    for (int i = 0; i < 7; i++) {
        target[i] = 0.0f;
    }
}

// Lets one error grow by multiples of three others, of which the first is given.
EDGE_FUNCTION void TiltFilter_ErrorFilter_Couple(TiltFilter *filter, int state, int cause, float first, float second,
    float third)
{
    // It begins and ends with its own variance, which takes the causes as they were and as they are by then.
    for (int other = state; other <= state + 7 /* Count */; other++) {
        int row = (other < 7 /* Count */ ? other : other - 7 /* Count */) * 7 /* Count */;
        int place = EDGE_READ(byte, TiltFilter_Places[row + state]);
        row += cause;
        filter->filterCovariance[place] = filter->filterCovariance[place]
            + first * filter->filterCovariance[EDGE_READ(byte, TiltFilter_Places[row])]
            + second * filter->filterCovariance[EDGE_READ(byte, TiltFilter_Places[row + 1])]
            + third * filter->filterCovariance[EDGE_READ(byte, TiltFilter_Places[row + 2])];
    }
}

EDGE_FUNCTION float TiltFilter_ErrorFilter_Variance(TiltFilter *filter, int state)
{
    return filter->filterCovariance[EDGE_READ(byte, TiltFilter_Places[state * 8])];
}

// The same for the frame's axis 0, 1 or 2.
EDGE_SHARED_FUNCTION void TiltFilter_Attitude_Seen(TiltFilter *filter, TiltFilter_Scratch *scratch,
    TiltFilter_Attitude *self, int axis)
{
    scratch->seen.X = (float)(axis == 0 ? 1 : 0);
    scratch->seen.Y = (float)(axis == 1 ? 1 : 0);
    scratch->seen.Z = (float)(axis == 2 ? 1 : 0);
    TiltFilter_Attitude_Rotate(filter, &scratch->seen, -self->_w);
}

EDGE_FUNCTION void TiltFilter_Leveller_Predict(TiltFilter *filter, TiltFilter_Scratch *scratch,
    TiltFilter_Leveller *self)
{
    for (int axis = 0; axis < 2; axis++) {
        TiltFilter_ErrorFilter_Widen(filter, axis,
            filter->gyro.Doubt + (1e-07f /* GyroNoise */ + 0.0001f /* TiltBlame */ * self->_speeds) * self->_elapsed);

        // In free fall nothing is felt, so a tilt error leaks nothing and cannot be seen.
        TiltFilter_ErrorFilter_Couple(filter, 2 /* Velocity */ + axis, axis, filter->velocity.Z, 0.0f, 0.0f);

        // The mean velocity that is measured holds only a part of that leak, so the whole of it is in doubt.
        TiltFilter_ErrorFilter_Widen(filter, 2 /* Velocity */ + axis,
            filter->velocity.Z * filter->velocity.Z * TiltFilter_ErrorFilter_Variance(filter, axis));

        // A bias about the frame's y tilts along its x, and one about its x against its y. Those axes are taken
        // as they lay half way through the stretch.
        TiltFilter_Attitude_Seen(filter, scratch, &filter->attitude, 1 - axis);
        TiltFilter_Vector_AddCross(&scratch->seen, &filter->restTurn, &scratch->seen, 0.5f);
        TiltFilter_Vector_Set(&scratch->seen, &scratch->seen, axis == 0 ? self->_elapsed : -self->_elapsed);
        TiltFilter_ErrorFilter_Couple(filter, axis, 4 /* Bias */, scratch->seen.X, scratch->seen.Y, scratch->seen.Z);
    }

    for (int axis = 0; axis < 3; axis++) {
        TiltFilter_ErrorFilter_Widen(filter, 4 /* Bias */ + axis,
            (1e-08f /* BiasWander */ + 1e-06f /* BiasBlame */ * self->_speeds) * self->_elapsed);
    }
}

EDGE_FUNCTION float TiltFilter_Leveller_Square(float x, float y)
{
    return x * x + y * y;
}

// Takes in a measurement of one error.
EDGE_FUNCTION void TiltFilter_ErrorFilter_Fuse(TiltFilter *filter, TiltFilter_Scratch *scratch, int state,
    float measured, float noise)
{
    float inverse = 1.0f / (TiltFilter_ErrorFilter_Variance(filter, state) + noise);
    float miss = measured - scratch->filterErrors[state];
    for (int row = 0; row < 7 /* Count */; row++) {
        scratch->filterColumn[row] = filter->filterCovariance[EDGE_READ(byte,
            TiltFilter_Places[state * 7 /* Count */ + row])];
    }

    {
        int row = 0;
        for (int at = 0; row < 7 /* Count */; row++) {
            float gain = scratch->filterColumn[row] * inverse;
            scratch->filterErrors[row] += gain * miss;
            for (int other = 0; other <= row; other++) {
                filter->filterCovariance[at++] -= gain * scratch->filterColumn[other];
            }
        }
    }
}

EDGE_FUNCTION void TiltFilter_Rest_Interrupt(TiltFilter *filter, TiltFilter_Rest *self)
{
    TiltFilter_Vector_Clear(&filter->restPush);
    TiltFilter_Vector_Clear(&filter->before);
    self->_seconds = 0.0f;
}

// Takes the sums, which have grown by so many seconds, and says whether a window is full.
EDGE_FUNCTION bool TiltFilter_Rest_Weigh(TiltFilter *filter, TiltFilter_Rest *self, float seconds)
{
    float inverse = 1.0f / seconds;
    TiltFilter_Vector_Set(&filter->restTurn, &filter->restTurn, inverse);
    TiltFilter_Vector_SetDifference(&filter->restTurn, &filter->restTurn, &filter->restRate);

    // A mean of only a few readings is noisier.
    bool isSteady = TiltFilter_Vector_Square(&filter->restTurn) <= 0.0004f /* SteadyRate */ * (1.0f + 0.1f * inverse);
    self->_seconds += seconds;
    TiltFilter_Vector_Add(&filter->restRate, &filter->restTurn, isSteady
        ? seconds / (self->_seconds + (TiltFilter_Vector_Square(&filter->before) == 0.0f ? 0.0f
        : 0.95f /* WindowSeconds */)) : 1.0f);
    TiltFilter_Vector_Clear(&filter->restTurn);
    if (!isSteady) {
        TiltFilter_Rest_Interrupt(filter, self);
    }

    return 0.95f /* WindowSeconds */ < self->_seconds;
}

// Closes a full window, and gives the bias's variance, which is NaN if none was measured. Gravity's turn may have
// been a gentle push, so that is in doubt as a whole.
EDGE_FUNCTION float TiltFilter_Rest_Measure(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Rest *self)
{
    float inverse = 1.0f / self->_seconds;
    TiltFilter_Vector_Clear(&scratch->bias);
    TiltFilter_Vector_AddCross(&scratch->bias, &filter->restPush, &filter->before, inverse);
    float moved = TiltFilter_Vector_Square(&scratch->bias);
    float weight = TiltFilter_Vector_Dot(&filter->restPush, &filter->before) * inverse;
    TiltFilter_Vector_Set(&scratch->bias, &scratch->bias, inverse);
    TiltFilter_Vector_SetDifference(&scratch->bias, &filter->restRate, &scratch->bias);
    TiltFilter_Vector_Set(&filter->before, &filter->restPush, inverse);
    TiltFilter_Vector_Clear(&filter->restPush);
    self->_seconds = 0.0f;

    // In free fall, or under a push, what is felt is not gravity.
    return moved < 0.0004f /* SteadyPush */ && 0.5f < weight && weight < 2.0f ? 3e-07f /* Noise */ + moved : (float)NAN;
}

// The frame's z, as the board sees it. The next question overwrites it.
EDGE_FUNCTION void TiltFilter_Attitude_Up(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Attitude *self)
{
    TiltFilter_Attitude_Seen(filter, scratch, self, 2);
}

// The part along axis 0, 1 or 2, or else NaN.
EDGE_SHARED_FUNCTION float TiltFilter_Vector_Along(TiltFilter_Vector *self, int axis)
{
    return axis == 0 ? self->X : axis == 1 ? self->Y : axis == 2 ? self->Z : (float)NAN;
}

// Forgets all that is known of an error.
EDGE_FUNCTION void TiltFilter_ErrorFilter_Restart(TiltFilter *filter, TiltFilter_Scratch *scratch, int state,
    float variance)
{
    for (int other = 0; other < 7 /* Count */; other++) {
        filter->filterCovariance[EDGE_READ(byte, TiltFilter_Places[state * 7 /* Count */ + other])] = other == state
            ? variance : 0.0f;
    }

    scratch->filterErrors[state] = 0.0f;
}

EDGE_FUNCTION void TiltFilter_Leveller_LearnAtRest(TiltFilter *filter, TiltFilter_Scratch *scratch,
    TiltFilter_Leveller *self, float noise, float pushes)
{
    TiltFilter_Attitude_Up(filter, scratch, &filter->attitude);
    TiltFilter_Vector_SetDifference(&scratch->miss, &scratch->bias, &filter->gyroBias);
    float miss = TiltFilter_Vector_Square(&scratch->miss);
    float whole = TiltFilter_Vector_Square(&scratch->bias);
    float aboutUp = TiltFilter_Vector_Dot(&scratch->miss, &scratch->seen);
    bool fits = true;
    for (int axis = 0; axis < 3; axis++) {
        float part = TiltFilter_Vector_Along(&scratch->miss, axis);
        fits &= part * part < 16.0f * (TiltFilter_ErrorFilter_Variance(filter, 4 /* Bias */ + axis) + noise);
    }

    // A steady rate about the vertical may be a turn. It is not at the start, or if it is much nearer to zero.
    bool wasWrong = 0.0007f /* Adrift */ < miss
        && (self->_age < 2.9f /* YoungSeconds */
        || (!fits && (2.0f * aboutUp * aboutUp < miss || 4.0f * whole < miss)));
    if (0.45f /* LargestBias */ < whole || !(fits || wasWrong)) {
        return;
    }

    if (wasWrong) {
        // What has passed for a velocity so far was that bias's doing.
        for (int state = 0; state < 7 /* Count */; state++) {
            TiltFilter_ErrorFilter_Restart(filter, scratch, state, state < 2 /* Velocity */ || state >= 4 /* Bias */
                ? pushes + miss : 1.0f /* Lost */);
        }

        self->_speeds = 0.0f;
        self->_age = 6.0f /* SwaySeconds */;
    }

    // The part about the vertical may be a turn after all, so the rest leaves it open to what motion will show.
    TiltFilter_Vector_Set(&scratch->seen, &scratch->seen, TiltFilter_Vector_Dot(&scratch->bias, &scratch->seen));
    for (int axis = 0; axis < 3; axis++) {
        float known = TiltFilter_ErrorFilter_Variance(filter, 4 /* Bias */ + axis);
        float doubt = TiltFilter_Vector_Along(&scratch->seen, axis);
        doubt *= 0.16f /* MayBeATurn */ * doubt;
        scratch->levellerDoubts[axis] = known < doubt ? known : doubt;
    }

    for (int axis = 0; axis < 3; axis++) {
        TiltFilter_ErrorFilter_Fuse(filter, scratch, 4 /* Bias */ + axis, TiltFilter_Vector_Along(&scratch->miss, axis),
            noise);
    }

    for (int axis = 0; axis < 3; axis++) {
        TiltFilter_ErrorFilter_Widen(filter, 4 /* Bias */ + axis, scratch->levellerDoubts[axis]);
    }
}

// It takes the mean velocity since the last correction, so that no vibration can fall in step.
EDGE_FUNCTION void TiltFilter_Leveller_Measure(TiltFilter *filter, TiltFilter_Scratch *scratch,
    TiltFilter_Leveller *self)
{
    float inverse = 1.0f / self->_felt;
    float x = self->_travelX / self->_elapsed;
    float y = self->_travelY / self->_elapsed;
    float pushes = 4.0f * inverse * inverse
        * TiltFilter_Leveller_Square(filter->velocity.X - x, filter->velocity.Y - y);
    self->_age = self->_age + self->_felt < 6.0f /* SwaySeconds */ ? self->_age + self->_felt : 6.0f /* SwaySeconds */;
    self->_speeds += (TiltFilter_Leveller_Square(x, y) - self->_speeds)
        * (self->_felt < self->_age ? self->_felt / self->_age : 1.0f);
    self->_upward += (filter->velocity.Z - self->_felt * self->_upward) / (1.0f + self->_felt);
    float youth = 1.0f - self->_age * 0.16666667f;
    float noise = (4e-05f /* LeastSway */ + 0.15f /* Sway */ * self->_speeds
        + 0.01f /* FirstSway */ * pushes * youth * youth) * inverse;
    TiltFilter_ErrorFilter_Fuse(filter, scratch, 2 /* Velocity */, x, noise);
    TiltFilter_ErrorFilter_Fuse(filter, scratch, 3, y, noise);
    if (TiltFilter_Rest_Weigh(filter, &filter->rest, self->_felt)
        && (noise = TiltFilter_Rest_Measure(filter, scratch, &filter->rest)) < 1.0f /* Lost */) {
        TiltFilter_Leveller_LearnAtRest(filter, scratch, self, noise, pushes);
    }
}

// Turns the frame so that its direction (x, y, 1) becomes up.
EDGE_FUNCTION void TiltFilter_Attitude_Level(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Attitude *self,
    float x, float y)
{
    scratch->attitudeWork.X = y;
    scratch->attitudeWork.Y = -x;
    scratch->attitudeWork.Z = 0.0f;
    TiltFilter_Attitude_Multiply(filter, self, &scratch->attitudeWork, 0.5f, -0.5f);
}

EDGE_SHARED_FUNCTION void TiltFilter_Leveller_Clear(TiltFilter *filter, TiltFilter_Leveller *self)
{
    self->_travelX = (self->_travelY = (filter->velocity.Z = (self->_elapsed = (self->_felt = (filter->gyro.Doubt = 0.0f, 0.0f), 0.0f), 0.0f), 0.0f), 0.0f);
}

EDGE_FUNCTION void TiltFilter_Leveller_Correct(TiltFilter *filter, TiltFilter_Scratch *scratch,
    TiltFilter_Leveller *self)
{
    TiltFilter_Matrices_Fill(scratch->filterErrors);
    TiltFilter_Leveller_Predict(filter, scratch, self);
    if (1e-07f < self->_felt) {
        TiltFilter_Leveller_Measure(filter, scratch, self);
    }

    TiltFilter_Attitude_Level(filter, scratch, &filter->attitude, scratch->filterErrors[0 /* Tilt */],
        scratch->filterErrors[1]);

    // The mean velocity is half a stretch old, and the tilt's error has leaked into it since.
    float leak = 0.5f * filter->velocity.Z;
    filter->velocity.X -= scratch->filterErrors[2 /* Velocity */] + leak * scratch->filterErrors[0 /* Tilt */];
    filter->velocity.Y -= scratch->filterErrors[3] + leak * scratch->filterErrors[1];
    filter->gyroBias.X += scratch->filterErrors[4 /* Bias */];
    filter->gyroBias.Y += scratch->filterErrors[5];
    filter->gyroBias.Z += scratch->filterErrors[6];
    TiltFilter_Leveller_Clear(filter, self);
}

// Turns the attitude as the gyro says, and takes in the push, which is zero if none was felt.
EDGE_SHARED_FUNCTION void TiltFilter_Leveller_Step(TiltFilter *filter, TiltFilter_Scratch *scratch,
    TiltFilter_Leveller *self, float seconds, float spin, bool feels)
{
    float held0;
    float held1;
    if (feels) {
        self->_felt += seconds;
        TiltFilter_Vector_Add(&filter->restTurn, &filter->rate, seconds);
        TiltFilter_Vector_Add(&filter->restPush, &scratch->push, seconds);
    }

    TiltFilter_Attitude_Step(filter, scratch, &filter->attitude);
    float half = 0.5f * seconds;
    self->_travelX += half * (held0 = filter->velocity.X, held0 + (filter->velocity.X += scratch->push.X * seconds));
    self->_travelY += half * (held1 = filter->velocity.Y, held1 + (filter->velocity.Y += scratch->push.Y * seconds));
    filter->velocity.Z += scratch->push.Z * seconds;
    float doubt = (filter->gyro.Doubt += 8e-06f /* GyroScaleNoise */ * spin * seconds);
    if ((0.19f /* Stretch */ < (self->_elapsed += seconds) || 8e-06f < doubt * self->_elapsed
        || 0.04f /* Unsure */ < TiltFilter_ErrorFilter_TiltVariance(filter) + doubt) && feels) {
        TiltFilter_Leveller_Correct(filter, scratch, self);
    }
}

// The square of the distance.
EDGE_SHARED_FUNCTION float TiltFilter_Vector_Apart(TiltFilter_Vector *self, TiltFilter_Vector *other)
{
    float x = self->X - other->X;
    float y = self->Y - other->Y;
    float z = self->Z - other->Z;
    return x * x + y * y + z * z;
}

// Notes one that does not, and says whether the chip is frozen.
EDGE_FUNCTION bool TiltFilter_RepeatCount_NoteRepeat(TiltFilter_RepeatCount *self, bool rests)
{
    self->_repeats += self->_repeats < 1000 /* Endless */ ? 1 : 0;
    return self->_hasChanged && (rests ? self->_usualAtRest < 4.0f /* Coarse */
        && 8.0f * (1.0f + self->_usualAtRest) <= (float)self->_repeats : 8 /* Frozen */ <= self->_repeats);
}

// Notes a sample that differs from the last.
EDGE_FUNCTION void TiltFilter_RepeatCount_NoteChange(TiltFilter_RepeatCount *self, bool rests)
{
    self->_usualAtRest += rests ? (((float)self->_repeats < 32.0f ? (float)self->_repeats : 32.0f)
        - self->_usualAtRest) * 0.03125f /* Forgetting */ : 0.0f;
    self->_repeats = 0;
    self->_hasChanged = true;
}

EDGE_FUNCTION bool TiltFilter_TiltEstimator_IsFrozen(TiltFilter *filter, TiltFilter_Scratch *scratch, bool pushRepeats)
{
    bool rests = TiltFilter_Vector_Apart(&scratch->rate2, &filter->gyroBias) < 0.003f /* Quiet */;
    if (pushRepeats && TiltFilter_Vector_Apart(&scratch->rate2, &filter->rate) == 0.0f) {
        return TiltFilter_RepeatCount_NoteRepeat(&filter->repeats, rests);
    }

    TiltFilter_RepeatCount_NoteChange(&filter->repeats, rests);
    return false;
}

// Whether it must start again: gravity has lately pointed down, or the gyro has been away for too long.
EDGE_FUNCTION bool TiltFilter_Leveller_IsLost(TiltFilter *filter, TiltFilter_Leveller *self)
{
    return self->_upward < 0.0f || 1.0f /* Lost */ < filter->gyro.Doubt;
}

// Takes a direction of the board, of any length but zero, to be up.
EDGE_FUNCTION void TiltFilter_Attitude_Place(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Attitude *self)
{
    float w = (float)sqrtf(TiltFilter_Vector_Square(&scratch->push)) + scratch->push.Z;
    bool isUpsideDown = w < -1e-05f * scratch->push.Z;
    self->_w = isUpsideDown ? 0.0f : w;
    filter->axis.X = isUpsideDown ? 1.0f : scratch->push.Y;
    filter->axis.Y = isUpsideDown ? 0.0f : -scratch->push.X;
    filter->axis.Z = 0.0f;
}

EDGE_FUNCTION void TiltFilter_Gyro_Start(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Gyro *self)
{
    TiltFilter_Vector_Set(&filter->rate, &scratch->rate2, 1.0f);
    TiltFilter_Vector_Clear(&filter->leap);
    self->_roughness = (self->_unseen = (self->_missed = 0.0f, 0.0f), 0.0f);
}

EDGE_FUNCTION void TiltFilter_Rest_Reset(TiltFilter *filter, TiltFilter_Rest *self)
{
    TiltFilter_Vector_Clear(&filter->restTurn);
    TiltFilter_Vector_Clear(&filter->restRate);
    TiltFilter_Rest_Interrupt(filter, self);
}

// Starts from an attitude that is only a guess, and forgets the bias too if it is asked to.
EDGE_FUNCTION void TiltFilter_Leveller_Start(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Leveller *self,
    bool forgetsBias)
{
    for (int state = 0; state < (forgetsBias ? 7 /* Count */ : 4 /* Bias */); state++) {
        TiltFilter_ErrorFilter_Restart(filter, scratch, state, state < 2 /* Velocity */ ? 1.0f /* Lost */
            : state < 4 /* Bias */ ? 0.1f /* FirstVelocity */ : 0.02f /* FirstBias */);
    }

    self->_upward = 1.0f;
    self->_age = (self->_speeds = 0.0f, 0.0f);
    TiltFilter_Vector_Clear(&filter->velocity);
    TiltFilter_Rest_Reset(filter, &filter->rest);
    TiltFilter_Leveller_Clear(filter, self);
}

EDGE_SHARED_FUNCTION EdgeStatus TiltFilter_TiltEstimator_Begin(TiltFilter *filter, TiltFilter_Scratch *scratch,
    bool turns)
{
    EdgeStatus status = filter->_hasBegun ? EDGE_RESET : EDGE_OK;
    if (!turns) {
        TiltFilter_Vector_Clear(&scratch->rate2);
    }

    TiltFilter_Vector_Set(&filter->lastPush, &scratch->push, 1.0f);
    TiltFilter_Attitude_Place(filter, scratch, &filter->attitude);
    TiltFilter_Gyro_Start(filter, scratch, &filter->gyro);
    TiltFilter_Leveller_Start(filter, scratch, &filter->leveller, !filter->_hasBegun);
    filter->_hasBegun = true;
    filter->_unbelieved = 0.0f;
    return status;
}

EDGE_FUNCTION bool TiltFilter_Gyro_IsFast(float rate)
{
    return 17.5f /* Fast */ < rate * rate;
}

// Makes up for a held rate: by the leap if this reading bears it out, and else by a straight line.
EDGE_FUNCTION void TiltFilter_Gyro_Bridge(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Gyro *self,
    float square)
{
    float leap = TiltFilter_Vector_Square(&filter->leap);
    bool isBorneOut = leap != 0.0f && leap < 100.0f * square;
    TiltFilter_Vector_Add(&scratch->turn, isBorneOut ? &filter->leap : &scratch->change, isBorneOut ? 1.0f
        : 0.5f * (self->_unseen < 0.1f /* LongestHold */ ? self->_unseen : 0.1f /* LongestHold */));
    self->_unseen = 0.0f;
    TiltFilter_Vector_Clear(&filter->leap);
}

// Takes a reading, which stands for the seconds since the last step. False if it is held back.
EDGE_FUNCTION bool TiltFilter_Gyro_Take(TiltFilter *filter, TiltFilter_Scratch *scratch, TiltFilter_Gyro *self,
    float seconds)
{
    TiltFilter_Vector_SetDifference(&scratch->change, &scratch->rate2, &filter->rate);
    float square = TiltFilter_Vector_Dot(&scratch->change, &scratch->change);
    if (self->_unseen != 0.0f) {
        float periods = 1.0f + self->_unseen / self->_period;
        square /= periods * periods;
    }

    if (1.0f /* LeastLeap */ + 50.0f /* Wild */ * self->_roughness < square
        && TiltFilter_Vector_Square(&filter->leap) == 0.0f) {
        TiltFilter_Vector_Set(&filter->leap, &scratch->change, seconds);
        TiltFilter_Gyro_Coast(filter, scratch, self, seconds);
        return false;
    }

    if ((scratch->change.X == 0.0f && TiltFilter_Gyro_IsFast(scratch->rate2.X))
        || (scratch->change.Y == 0.0f && TiltFilter_Gyro_IsFast(scratch->rate2.Y))
        || (scratch->change.Z == 0.0f && TiltFilter_Gyro_IsFast(scratch->rate2.Z))) {
        // The error has one sign for as long as the clipping lasts, so the angles add and not their squares.
        float step = 0.25f * TiltFilter_Vector_Square(&scratch->rate2) * seconds * seconds;
        TiltFilter_Gyro_Miss(self, step + 2.0f * (float)sqrtf(step * self->_missed));
    } else {
        self->_missed = 0.0f;
    }

    scratch->turn.X = ((filter->rate.X = scratch->rate2.X) - filter->gyroBias.X) * seconds;
    scratch->turn.Y = ((filter->rate.Y = scratch->rate2.Y) - filter->gyroBias.Y) * seconds;
    scratch->turn.Z = ((filter->rate.Z = scratch->rate2.Z) - filter->gyroBias.Z) * seconds;

    // An axis that itself turns within the step adds a twelfth of the cross product of two steps.
    TiltFilter_Vector_AddCross(&scratch->turn, &scratch->turn, &scratch->change, seconds * 0.083333336f);
    if (self->_unseen != 0.0f) {
        TiltFilter_Gyro_Bridge(filter, scratch, self, square * self->_unseen * self->_unseen);
    }

    self->_roughness += (square - self->_roughness) * 0.0625f /* Forgetting */;
    return true;
}

// Advances by some seconds, which need not be the period, and takes in a sample.
EDGE_FUNCTION EdgeStatus TiltFilter_TiltEstimator_Update(TiltFilter *filter, TiltFilter_Scratch *scratch, float seconds,
    const float *readings)
{
    seconds = !(-seconds <= 0.0f) ? 0.0f : seconds < 1000.0f ? seconds : 1000.0f;
    if (filter->_hasBegun && 2.5f * filter->_period < seconds) {
        TiltFilter_Gyro_Coast(filter, scratch, &filter->gyro, (seconds -= filter->_period));
        TiltFilter_TiltEstimator_MissPush(filter, scratch, seconds);
        TiltFilter_Leveller_Step(filter, scratch, &filter->leveller, seconds, 0.0f, false);
        filter->_unbelieved += seconds;
        seconds = filter->_period;
    }

    scratch->push.X = readings[0] * 0.10197162f;
    scratch->push.Y = readings[1] * 0.10197162f;
    scratch->push.Z = readings[2] * 0.10197162f;
    scratch->rate2.X = readings[3] * 0.017453292f;
    scratch->rate2.Y = readings[4] * 0.017453292f;
    scratch->rate2.Z = readings[5] * 0.017453292f;
    float weight = TiltFilter_Vector_Dot(&scratch->push, &scratch->push);
    float spin = TiltFilter_Vector_Dot(&scratch->rate2, &scratch->rate2);
    float jolt = TiltFilter_Vector_Apart(&scratch->push, &filter->lastPush);
    bool feels = weight < 10000.0f /* Absurd */;
    bool turns = spin < 10000.0f /* Absurd */;
    EdgeStatus status = feels || turns ? EDGE_OK : EDGE_MISSING;
    if (filter->_hasBegun && feels && turns && TiltFilter_TiltEstimator_IsFrozen(filter, scratch, jolt == 0.0f)) {
        feels = (turns = false, false);
        status = EDGE_REJECTED;
    }

    if (!filter->_hasBegun || TiltFilter_Leveller_IsLost(filter, &filter->leveller)) {
        if (feels && 0.1f /* Falling */ < weight && (turns || !filter->_hasBegun)) {
            return TiltFilter_TiltEstimator_Begin(filter, scratch, turns);
        }

        if (!filter->_hasBegun) {
            return status == EDGE_OK ? EDGE_REJECTED : status;
        }
    }

    if (!turns) {
        TiltFilter_Gyro_Coast(filter, scratch, &filter->gyro, seconds);
    } else if (!TiltFilter_Gyro_Take(filter, scratch, &filter->gyro, seconds)) {
        status = EDGE_REJECTED;
    }

    if (feels) {
        if (20.0f /* Knock */ * filter->_jolts + 0.25f /* LeastKnock */ < jolt) {
            TiltFilter_Leveller_DoubtVelocity(filter, jolt * seconds * seconds);
        }

        filter->_jolts += (jolt - filter->_jolts) * 0.0625f /* Forgetting */;
        filter->lastPush.X = scratch->push.X;
        filter->lastPush.Y = scratch->push.Y;
        filter->lastPush.Z = scratch->push.Z;
    } else {
        TiltFilter_TiltEstimator_MissPush(filter, scratch, seconds);
    }

    TiltFilter_Leveller_Step(filter, scratch, &filter->leveller, seconds, turns ? spin : 0.0f, feels);
    filter->_unbelieved = status == EDGE_OK ? 0.0f : filter->_unbelieved + seconds;
    return status;
}

// Advances one period and takes in a sample.
EDGE_FUNCTION EdgeStatus TiltFilter_TiltEstimator_Update2(TiltFilter *filter, TiltFilter_Scratch *scratch,
    const float *readings)
{
    return TiltFilter_TiltEstimator_Update(filter, scratch, filter->_period, readings);
}

// The square of the cosine of the pitch.
EDGE_SHARED_FUNCTION float TiltFilter_TiltEstimator_Across(TiltFilter_Scratch *scratch)
{
    return scratch->seen.Y * scratch->seen.Y + scratch->seen.Z * scratch->seen.Z;
}

// The estimate of a state. NaN if there is no such state, or no estimate, as after divergence.
EDGE_FUNCTION float TiltFilter_TiltEstimator_State(TiltFilter *filter, TiltFilter_Scratch *scratch, int index)
{
    TiltFilter_Attitude_Up(filter, scratch, &filter->attitude);
    return index != 0 && index != 1 ? (float)NAN
        : 57.29578f /* Degrees */ * (float)atan2f(index == 0 ? scratch->seen.Y
        : -scratch->seen.X, index == 0 ? scratch->seen.Z : (float)sqrtf(TiltFilter_TiltEstimator_Across(scratch)));
}

// The tilt's variance about each level axis.
EDGE_FUNCTION float TiltFilter_Leveller_Variance(TiltFilter *filter)
{
    return TiltFilter_ErrorFilter_TiltVariance(filter) + filter->gyro.Doubt;
}

// The standard deviation of that estimate's error. NaN where none exists.
EDGE_FUNCTION float TiltFilter_TiltEstimator_Deviation(TiltFilter *filter, TiltFilter_Scratch *scratch, int index)
{
    TiltFilter_Attitude_Up(filter, scratch, &filter->attitude);
    TiltFilter_Vector_Clear(&scratch->work);
    TiltFilter_Vector_AddCross(&scratch->work, (TiltFilter_Gyro_Unbiased(filter, scratch), &scratch->turn),
        &scratch->seen, filter->_period);
    float variance = TiltFilter_Leveller_Variance(filter) + 1.2184697e-05f
        + 0.0625f /* Timing */ * TiltFilter_Vector_Square(&scratch->work);
    float across = index == 0 ? TiltFilter_TiltEstimator_Across(scratch) : 1.0f;
    return index != 0 && index != 1 ? (float)NAN
        : 57.29578f /* Degrees */ * (float)sqrtf(variance < 3.29f /* Anywhere */ * across ? variance / across
        : 3.29f /* Anywhere */);
}

// True before the first fused reading, and after coasting beyond the model's limit.
EDGE_FUNCTION bool TiltFilter_TiltEstimator_IsStale(TiltFilter *filter)
{
    return !filter->_hasBegun || 50.5f * filter->_period < filter->_unbelieved;
}

// True while the estimator's own test says that plant and model disagree: a fault, or divergence.
EDGE_FUNCTION bool TiltFilter_Estimator_HasFault(void)
{
    return false;
}

EDGE_FUNCTION void TiltFilter_RepeatCount_Reset(TiltFilter_RepeatCount *self)
{
    self->_usualAtRest = 16.0f;
    self->_repeats = 0;
    self->_hasChanged = false;
}

// Forgets every sample, as if newly constructed.
EDGE_FUNCTION void TiltFilter_TiltEstimator_Reset(TiltFilter *filter, TiltFilter_Scratch *scratch)
{
    TiltFilter_RepeatCount_Reset(&filter->repeats);
    TiltFilter_Vector_Clear(&filter->gyroBias);
    filter->_jolts = 0.0f;

    // Until a reading comes, the board is taken to lie flat.
    TiltFilter_Vector_Clear(&scratch->push);
    scratch->push.Z = 1.0f;
    filter->_hasBegun = false;
    TiltFilter_TiltEstimator_Begin(filter, scratch, false);
    filter->_hasBegun = false;
}

// A part of the vector of length 1 that points up, along the board's axis 0, 1 or 2.
EDGE_FUNCTION float TiltFilter_TiltEstimator_Up(TiltFilter *filter, TiltFilter_Scratch *scratch, int axis)
{
    return TiltFilter_Vector_Along((TiltFilter_Attitude_Up(filter, scratch, &filter->attitude), &scratch->seen), axis);
}

// The gyro's bias about the accelerometer's axis 0, 1 or 2, in degrees a second.
EDGE_FUNCTION float TiltFilter_TiltEstimator_Bias(TiltFilter *filter, int axis)
{
    return 57.29578f /* Degrees */ * TiltFilter_Vector_Along(&filter->gyroBias, axis);
}

// The last rate about that axis without its bias, in degrees a second.
EDGE_FUNCTION float TiltFilter_TiltEstimator_Rate(TiltFilter *filter, TiltFilter_Scratch *scratch, int axis)
{
    return 57.29578f /* Degrees */ * TiltFilter_Vector_Along((TiltFilter_Gyro_Unbiased(filter, scratch),
        &scratch->turn), axis);
}

EDGE_FUNCTION void TiltFilter_init(TiltFilter *filter)
{
    memset(filter, 0, sizeof *filter);
    filter->_period = 0.02f;
    filter->lastPush.Z = 1.0f;
    filter->axis.Y = -0.0f;
    filter->gyro._period = 0.02f;
    filter->filterCovariance[0] = 1.0f;
    filter->filterCovariance[2] = 1.0f;
    filter->filterCovariance[5] = 0.1f;
    filter->filterCovariance[9] = 0.1f;
    filter->filterCovariance[14] = 0.02f;
    filter->filterCovariance[20] = 0.02f;
    filter->filterCovariance[27] = 0.02f;
    filter->attitude._w = 2.0f;
    filter->leveller._upward = 1.0f;
    filter->repeats._usualAtRest = 16.0f;
}

EDGE_FUNCTION void TiltFilter_init_period(TiltFilter *filter, float seconds)
{
    TiltFilter_init(filter);
    if (!(seconds >= 1e-06f && seconds <= 3600.0f)) return;
    filter->_period = seconds;
    filter->gyro._period = seconds;
}

EDGE_FUNCTION EdgeStatus TiltFilter_update(TiltFilter *filter, float ax, float ay, float az, float gx, float gy,
    float gz)
{
    const float readings[] = {ax, ay, az, gx, gy, gz};
    return TiltFilter_update_all(filter, readings, NULL);
}

EDGE_FUNCTION EdgeStatus TiltFilter_update_all(TiltFilter *filter, const float *readings, const float *inputs)
{
    TiltFilter_Scratch scratch[1];
    (void)inputs;
    return TiltFilter_TiltEstimator_Update2(filter, scratch, readings);
}

EDGE_FUNCTION EdgeStatus TiltFilter_update_after(TiltFilter *filter, float seconds, float ax, float ay, float az,
    float gx, float gy, float gz)
{
    const float readings[] = {ax, ay, az, gx, gy, gz};
    seconds = seconds > 10000.0f ? 10000.0f : seconds > 0 ? seconds : 0;
    TiltFilter_Scratch scratch[1];
    return TiltFilter_TiltEstimator_Update(filter, scratch, seconds, readings);
}

EDGE_FUNCTION float TiltFilter_state(TiltFilter *filter, int index)
{
    if (index < 0 || index >= 2) return (float)NAN;
    TiltFilter_Scratch scratch[1];
    return TiltFilter_TiltEstimator_State(filter, scratch, index);
}

EDGE_FUNCTION float TiltFilter_deviation(TiltFilter *filter, int index)
{
    if (index < 0 || index >= 2) return (float)NAN;
    TiltFilter_Scratch scratch[1];
    return TiltFilter_TiltEstimator_Deviation(filter, scratch, index);
}

EDGE_FUNCTION bool TiltFilter_is_stale(TiltFilter *filter)
{
    return TiltFilter_TiltEstimator_IsStale(filter);
}

EDGE_FUNCTION bool TiltFilter_has_fault(TiltFilter *filter)
{
    (void)filter;
    return TiltFilter_Estimator_HasFault();
}

EDGE_FUNCTION void TiltFilter_reset(TiltFilter *filter)
{
    TiltFilter_Scratch scratch[1];
    TiltFilter_TiltEstimator_Reset(filter, scratch);
}

EDGE_FUNCTION float TiltFilter_up(TiltFilter *filter, int index)
{
    if (index < 0 || index >= 3) return (float)NAN;
    TiltFilter_Scratch scratch[1];
    return TiltFilter_TiltEstimator_Up(filter, scratch, index);
}

EDGE_FUNCTION float TiltFilter_bias(TiltFilter *filter, int index)
{
    if (index < 0 || index >= 3) return (float)NAN;
    return TiltFilter_TiltEstimator_Bias(filter, index);
}

EDGE_FUNCTION float TiltFilter_rate(TiltFilter *filter, int index)
{
    if (index < 0 || index >= 3) return (float)NAN;
    TiltFilter_Scratch scratch[1];
    return TiltFilter_TiltEstimator_Rate(filter, scratch, index);
}

EDGE_FUNCTION float TiltFilter_roll(TiltFilter *filter)
{
    return TiltFilter_state(filter, 0);
}

EDGE_FUNCTION float TiltFilter_roll_sd(TiltFilter *filter)
{
    return TiltFilter_deviation(filter, 0);
}

EDGE_FUNCTION float TiltFilter_pitch(TiltFilter *filter)
{
    return TiltFilter_state(filter, 1);
}

EDGE_FUNCTION float TiltFilter_pitch_sd(TiltFilter *filter)
{
    return TiltFilter_deviation(filter, 1);
}

#ifdef __cplusplus
namespace EdgeEstimator {
// The same functions as members.
struct TiltFilter {
    ::TiltFilter core;

    TiltFilter() { TiltFilter_init(&core); }
    explicit TiltFilter(float seconds) { TiltFilter_init_period(&core, seconds); }
    EdgeStatus update(float ax, float ay, float az, float gx, float gy, float gz) { return TiltFilter_update(&core, ax,
        ay, az, gx, gy, gz); }
    EdgeStatus update_all(const float *readings, const float *inputs) { return TiltFilter_update_all(&core, readings,
        inputs); }
    EdgeStatus update_after(float seconds, float ax, float ay, float az, float gx, float gy,
        float gz) { return TiltFilter_update_after(&core, seconds, ax, ay, az, gx, gy, gz); }
    float state(int index) { return TiltFilter_state(&core, index); }
    float deviation(int index) { return TiltFilter_deviation(&core, index); }
    bool is_stale() { return TiltFilter_is_stale(&core); }
    bool has_fault() { return TiltFilter_has_fault(&core); }
    void reset() { return TiltFilter_reset(&core); }
    float up(int index) { return TiltFilter_up(&core, index); }
    float bias(int index) { return TiltFilter_bias(&core, index); }
    float rate(int index) { return TiltFilter_rate(&core, index); }
    float roll() { return TiltFilter_roll(&core); }
    float roll_sd() { return TiltFilter_roll_sd(&core); }
    float pitch() { return TiltFilter_pitch(&core); }
    float pitch_sd() { return TiltFilter_pitch_sd(&core); }
};

} // namespace EdgeEstimator
#endif

#endif

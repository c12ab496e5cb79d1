// The adaptive estimator in floats, for any period.
// Written by EdgeEstimator, which will overwrite any change made here.

#ifndef EDGE_HEADER_AdaptiveFilter
#define EDGE_HEADER_AdaptiveFilter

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

typedef float AdaptiveFilter_real;

#define AdaptiveFilter_STATES 2
#define AdaptiveFilter_CHANNELS 1
#define AdaptiveFilter_INPUTS 0
#define AdaptiveFilter_NAMES "position velocity"
#define AdaptiveFilter_PERIOD_US 20000
#define AdaptiveFilter_FINGERPRINT 0xA98C0206UL

struct AdaptiveFilter;

// Call this first.
EDGE_FUNCTION void AdaptiveFilter_init(struct AdaptiveFilter *filter);
// Or this, with the time between two samples. It must be from a microsecond to an hour, or it is passed over.
EDGE_FUNCTION void AdaptiveFilter_init_period(struct AdaptiveFilter *filter, float seconds);
// Advances one period and takes in a sample. A reading is NAN if there is none.
EDGE_FUNCTION EdgeStatus AdaptiveFilter_update(struct AdaptiveFilter *filter, float reading);
// The same from an array of readings, with the known inputs that act until the next sample. NULL keeps the last.
EDGE_FUNCTION EdgeStatus AdaptiveFilter_update_all(struct AdaptiveFilter *filter, const float *readings,
    const float *inputs);
// Advances by the seconds since the last sample, which need not be the period, and takes in a sample.
EDGE_FUNCTION EdgeStatus AdaptiveFilter_update_after(struct AdaptiveFilter *filter, float seconds, float reading);
// The estimate of a state. NaN if there is no such state, or no estimate, as after divergence.
EDGE_FUNCTION float AdaptiveFilter_state(struct AdaptiveFilter *filter, int index);
// The standard deviation of that estimate's error. NaN where none exists.
EDGE_FUNCTION float AdaptiveFilter_deviation(struct AdaptiveFilter *filter, int index);
// True before the first fused reading, and after coasting beyond the model's limit.
EDGE_FUNCTION bool AdaptiveFilter_is_stale(struct AdaptiveFilter *filter);
// True while the estimator's own test says that plant and model disagree: a fault, or divergence.
EDGE_FUNCTION bool AdaptiveFilter_has_fault(struct AdaptiveFilter *filter);
// Forgets every sample, as if newly constructed.
EDGE_FUNCTION void AdaptiveFilter_reset(struct AdaptiveFilter *filter);
// State 0, which is position.
EDGE_FUNCTION float AdaptiveFilter_position(struct AdaptiveFilter *filter);
// The standard deviation of its error.
EDGE_FUNCTION float AdaptiveFilter_position_sd(struct AdaptiveFilter *filter);
// State 1, which is velocity.
EDGE_FUNCTION float AdaptiveFilter_velocity(struct AdaptiveFilter *filter);
// The standard deviation of its error.
EDGE_FUNCTION float AdaptiveFilter_velocity_sd(struct AdaptiveFilter *filter);

// The rest is EdgeEstimator's core, translated from C# with this model's numbers in place.

typedef struct AdaptiveFilter_Mixture {
    size_t Rest;
    size_t Steady;
    size_t Sudden;
    size_t _nextRest;
    size_t _nextSteady;
    size_t _nextSudden;
    // The chances that each motion lasts through a step, and the length of the step that they are for.
    float _restLasts;
    float _steadyLasts;
    float _suddenLasts;
    float _restEnds;
    float _steadyEnds;
    float _suddenEnds;
    float _time;
    bool _isCombined;
} AdaptiveFilter_Mixture;

typedef struct AdaptiveFilter_Hypothesis {
    bool moves;
    float Weight;
    float Position;
    float Velocity;
    // The covariance, named by the initials of the two states.
    float Ppp;
    float Ppv;
    float Pvv;
    // Of the reading that was last assessed: its variance, and the square of its miss over that.
    float Variance;
    float Surprise;
    // The weight times the likelihood of that reading.
    float Evidence;
    float _miss;
    float _inverse;
} AdaptiveFilter_Hypothesis;

typedef struct AdaptiveFilter_NoiseLevels {
    // The sensor's white noise, its drift, and the further drift of a burst.
    float Noise;
    // What is added to a resting position, and to a steady and a suddenly changing velocity.
    float Creep;
    float Steady;
    float Sudden;
    float _boost;
} AdaptiveFilter_NoiseLevels;

typedef struct AdaptiveFilter_TrackJudge {
    float _watchedNoise;
    float _lastVariance;
    float _zeroBandSquared;
    int _passed;
    int _strays;
    int _likeJumps;
    bool _fusedLast;
    bool _jumpedLast;
    // By how much and where the track last left its course, and the readings that have vouched for it since. A rival
    // that leads back wins as soon as it has more. A new track has no course, and gives way to any rival.
    float _swerve;
    float _leftAt;
    int _support;
} AdaptiveFilter_TrackJudge;

typedef struct AdaptiveFilter_NoiseLearner {
    // The variance of the white noise that would be this rough, and the part of it that is put down to motion.
    float Roughness;
    // The variance that the sensor's steps leave; 0 until it has changed.
    float Rounding;
    // The square of the smallest change so far. No larger one says anything new of the steps.
    float LeastChangeSquared;
    // The square of the acceleration that the last three parabolas clearly agree on, or else 0.
    float Acceleration;
    // Since the levels last followed: how many readings were learnt from, and whether it has started afresh.
    int Unfollowed;
    bool HasNews;
    float _last;
    float _slope;
    float _bend;
    float _bendBefore;
    float _gap;
    float _gapBefore;
    float _quietestLoud;
    float _loudestHushed;
    float _roundingOfChanges;
    int _chain;
    int _learned;
    int _loudRun;
    int _hush;
    bool _hasRepeated;
} AdaptiveFilter_NoiseLearner;

typedef struct AdaptiveFilter_RepeatWatch {
    // How many times in a row the last reading has come again.
    int32_t Repeats;
    float _last;
    float _change;
    float _changeBefore;
    float _usualRepeats;
    bool _hasReading;
} AdaptiveFilter_RepeatWatch;

typedef struct AdaptiveFilter_Rival {
    // How many readings agree with each other.
    int Count;
    // The change in a period between the last two, and by how much that changed in a period.
    float Slope;
    float Bend;
    bool BeganWithLeap;
    float _last;
    float _lastInnovation;
    float _lastGap;
    float _waited;
    float _age;
    bool _hasSlope;
    bool _forgaveOne;
    int _drawingAway;
} AdaptiveFilter_Rival;

typedef struct AdaptiveFilter_ZeroWatch {
    float _noiseVariance;
    float _lastSignal;
    int _credit;
    int _rest;
    int _alert;
    bool _inSilence;
    // Negative if zero is a place like any other.
    float BandSquared;
} AdaptiveFilter_ZeroWatch;

typedef struct AdaptiveFilter_FreezeWatch {
    float _noise;
    float _resolution;
    float _roughness;
    float _runChance;
    int _learned;
    int32_t _changes;
    int32_t _repeats;
    int32_t _run;
    int _alert;
} AdaptiveFilter_FreezeWatch;

typedef struct AdaptiveFilter_Opening {
    float _lastBelieved;
    float _lastDoubted;
    int _count;
    int _support;
    int _doubts;
    // The mean change in a period.
    float Velocity;
    // The variance of one change: about the mean if there are enough to give one, else about zero.
    float Scatter;
} AdaptiveFilter_Opening;

typedef struct AdaptiveFilter_VelocityCheck {
    float _mean;
    float _swing;
    float _swingBefore;
    float _lasted;
    float _squares;
} AdaptiveFilter_VelocityCheck;

// All that a filter remembers. It holds no pointer, so it may be copied.
typedef struct AdaptiveFilter {
    float _period;
    // Periods since a usable reading came, and before that since one was believed and since one was learnt from.
    float _sinceReading;
    float _unbelieved;
    float _unlearnt;
    int _routineLeft;
    bool _hasBegun;
    bool _isTracking;
    bool _wasHeld;
    AdaptiveFilter_Mixture mixture;
    AdaptiveFilter_Hypothesis nextRest;
    AdaptiveFilter_Hypothesis nextSteady;
    AdaptiveFilter_Hypothesis nextSudden;
    AdaptiveFilter_Hypothesis combined;
    AdaptiveFilter_Hypothesis rest;
    AdaptiveFilter_Hypothesis steady;
    AdaptiveFilter_Hypothesis sudden;
    AdaptiveFilter_NoiseLevels levels;
    AdaptiveFilter_TrackJudge judge;
    AdaptiveFilter_NoiseLearner learner;
    AdaptiveFilter_RepeatWatch repeats;
    AdaptiveFilter_Rival rival;
    AdaptiveFilter_ZeroWatch zeros;
    AdaptiveFilter_FreezeWatch freezes;
    AdaptiveFilter_Opening opening;
    float openingReadings[6];
    float openingLoneliness[6];
    float openingGaps[6];
    AdaptiveFilter_VelocityCheck velocity;
} AdaptiveFilter;

// A field refers to another part of the filter by its offset.
EDGE_FUNCTION void *AdaptiveFilter_At(void *filter, size_t offset) { return (char *)filter + offset; }

EDGE_FUNCTION size_t AdaptiveFilter_Offset(const void *filter, const void *part)
{
    return (size_t)((const char *)part - (const char *)filter);
}

// A rest or steady motion gives way to either of the others alike. Sudden motion turns steady two times in three.
EDGE_FUNCTION void AdaptiveFilter_Mixture_WorkOutChances(AdaptiveFilter_Mixture *self, float time)
{
    float changes = time * 0.006f + 1e-12f /* LeastWeight */;
    self->_time = time;
    self->_restLasts = 1.0f / (1.0f + changes);
    self->_steadyLasts = 1.0f / (1.0f + 3.3333333f /* SteadyEnds */ * changes);
    self->_suddenLasts = 1.0f / (1.0f + 10.0f /* SuddenEnds */ * changes);
    self->_restEnds = 0.5f * changes * self->_restLasts;
    self->_steadyEnds = 1.6666666f * changes * self->_steadyLasts;
    self->_suddenEnds = 3.3333333f * changes * self->_suddenLasts;
}

// Becomes the one Gaussian with the mean and covariance of three others together, which have the given weights.
// Then it moves on, while a period adds a variance to its velocity, or at rest to its position.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Hypothesis_Predict(AdaptiveFilter_Hypothesis *self,
    AdaptiveFilter_Hypothesis *rest, AdaptiveFilter_Hypothesis *steady, AdaptiveFilter_Hypothesis *sudden, float a,
    float b, float c, float time, float agility)
{
    float scale = 1.0f / (self->Weight = a + b + c);
    a *= scale;
    b *= scale;
    c *= scale;

    // A spread is the mean of the distance from any one point times that from the mean. From the steady one, that
    // one's own term is zero.
    float restP = rest->Position - steady->Position;
    float suddenP = sudden->Position - steady->Position;
    float byRest = a * restP;
    float bySudden = c * suddenP;
    float p = byRest + bySudden;
    float ppp = a * rest->Ppp + b * steady->Ppp + c * sudden->Ppp + byRest * (restP - p) + bySudden * (suddenP - p);
    p += steady->Position;
    agility *= time;
    if (!self->moves) {
        self->Position = p;
        self->Ppp = ppp + agility;
        return;
    }

    float v = steady->Velocity;
    float suddenV = sudden->Velocity - v;
    float lost = a * v;
    float gained = c * suddenV;
    float change = gained - lost;
    self->Velocity = v += change;
    suddenV -= change;
    float ppv = b * steady->Ppv + c * sudden->Ppv - byRest * v + bySudden * suddenV;
    float pvv = b * steady->Pvv + c * sudden->Pvv + lost * v + gained * suddenV;
    self->Pvv = pvv + agility;
    pvv += 0.5f * agility;
    agility *= 0.16666667f;
    if (time == 1.0f) {
        self->Position = p + v;
        self->Ppp = ppp + (ppv + (self->Ppv = ppv + pvv) - agility);
        return;
    }

    self->Position = p + v * time;
    self->Ppp = ppp + time * (ppv + (self->Ppv = ppv + time * pvv) - time * agility);
}

EDGE_SHARED_FUNCTION void AdaptiveFilter_Mixture_Predict(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self,
    float time)
{
    if (time != self->_time) {
        AdaptiveFilter_Mixture_WorkOutChances(self, time);
    }

    AdaptiveFilter_Hypothesis *rest = (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest);
    AdaptiveFilter_Hypothesis *steady = (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady);
    AdaptiveFilter_Hypothesis *sudden = (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden);
    float fromRest = self->_restEnds * rest->Weight;
    float fromSteady = self->_steadyEnds * steady->Weight;
    float fromSudden = self->_suddenEnds * sudden->Weight;
    AdaptiveFilter_Hypothesis_Predict((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->_nextRest), rest,
        steady, sudden, self->_restLasts * rest->Weight, fromSteady, fromSudden, time, filter->levels.Creep);
    AdaptiveFilter_Hypothesis_Predict((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->_nextSteady), rest,
        steady, sudden, fromRest, self->_steadyLasts * steady->Weight, 2.0f * fromSudden, time, filter->levels.Steady);
    AdaptiveFilter_Hypothesis_Predict((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->_nextSudden), rest,
        steady, sudden, fromRest, fromSteady, self->_suddenLasts * sudden->Weight, time, filter->levels.Sudden);
    self->Rest = self->_nextRest;
    self->Steady = self->_nextSteady;
    self->Sudden = self->_nextSudden;
    self->_nextRest = AdaptiveFilter_Offset(filter, rest);
    self->_nextSteady = AdaptiveFilter_Offset(filter, steady);
    self->_nextSudden = AdaptiveFilter_Offset(filter, sudden);
}

// Whether an estimator may use the reading.
EDGE_FUNCTION bool AdaptiveFilter_ReadingScreen_Accepts(float reading)
{
    return reading <= 1e+10f && -reading <= 1e+10f && true;
}

// Notes a sample without a reading.
EDGE_FUNCTION void AdaptiveFilter_TrackJudge_Skip(AdaptiveFilter_TrackJudge *self)
{
    self->_fusedLast = false;
}

// Holds a reading against the prediction, and gives its miss times the weight.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Hypothesis_Assess(AdaptiveFilter_Hypothesis *self, float reading, float noise)
{
    float held0;
    float variance = self->Ppp;
    self->Variance = variance = variance < 0.0f ? noise : variance + noise;
    float inverse = (self->_inverse = 1.0f / variance);
    float tail = 5.0f /* Freedom */ + (self->Surprise = (held0 = self->_miss = reading -= self->Position,
        held0 * reading) * inverse);
    float root = (float)sqrtf(variance);
    self->Evidence = self->Weight / (tail * tail * tail * root);
}

// Holds a reading against each hypothesis, and gives its distance from what they expected.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Mixture_Assess(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self,
    float reading)
{
    float noise = filter->levels.Noise;
    AdaptiveFilter_Hypothesis_Assess((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest), reading,
        noise);
    AdaptiveFilter_Hypothesis_Assess((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady), reading,
        noise);
    AdaptiveFilter_Hypothesis_Assess((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden), reading,
        noise);
}

// Notes by how much two readings differ, which is at least one of the sensor's steps if they do.
EDGE_SHARED_FUNCTION void AdaptiveFilter_NoiseLearner_NoteChange(AdaptiveFilter_NoiseLearner *self, float change)
{
    float variance = 0.083333336f /* StepShare */ * change * change;
    if (variance != 0.0f && (variance < self->_roundingOfChanges || self->_roundingOfChanges == 0.0f)) {
        self->_roundingOfChanges = variance;
        self->LeastChangeSquared = change * change;
        self->Rounding = variance < self->Rounding || self->Rounding == 0.0f ? variance : self->Rounding;
    }
}

// A target that never slows down shows no single step, but two of its changes differ by whole steps too.
EDGE_SHARED_FUNCTION void AdaptiveFilter_NoiseLearner_NoteChanges(AdaptiveFilter_NoiseLearner *self, float change,
    float before)
{
    AdaptiveFilter_NoiseLearner_NoteChange(self, change);
    float variance = 0.083333336f /* StepShare */ * (change - before) * (change - before);
    if (!self->_hasRepeated && variance < self->Rounding
        && 1e-06f /* Negligible */ * self->_roundingOfChanges < variance) {
        self->Rounding = variance;
    }
}

// The quick form of Note, after a reading that was new too. False, with nothing noted, for a repeat.
EDGE_FUNCTION bool AdaptiveFilter_RepeatWatch_NoteNew(AdaptiveFilter *filter, AdaptiveFilter_RepeatWatch *self,
    float reading)
{
    float change = reading - self->_last;
    float bend = change - self->_change;
    if (change == 0.0f) {
        return false;
    }

    if (change * change < filter->learner.LeastChangeSquared || bend * bend < filter->learner.LeastChangeSquared) {
        AdaptiveFilter_NoiseLearner_NoteChanges(&filter->learner, change, self->_change);
    }

    self->_usualRepeats *= 0.9375f;
    self->_change = change;
    self->_last = reading;
    return true;
}

// The quick part of judging, while all is calm. True means that the reading is noted and is to be fused.
EDGE_FUNCTION bool AdaptiveFilter_TrackJudge_PassesAtOnce(AdaptiveFilter *filter, AdaptiveFilter_TrackJudge *self,
    float reading)
{
    AdaptiveFilter_Hypothesis *widest = (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, filter->mixture.Sudden);
    if (widest->Surprise < 25.0f && self->_zeroBandSquared < reading * reading
        && AdaptiveFilter_RepeatWatch_NoteNew(filter, &filter->repeats, reading)) {
        self->_lastVariance = widest->Variance;
        self->_passed++;
        return true;
    }

    return false;
}

// The variance that white noise of variance 1 gives to a change of bend: the squares of the four
// readings' weights in it.
EDGE_FUNCTION float AdaptiveFilter_NoiseLearner_Spread(AdaptiveFilter_NoiseLearner *self, float gap)
{
    float later = gap + self->_gap;
    float earlier = self->_gap + self->_gapBefore;
    float whole = later + self->_gapBefore;
    float a = 1.0f / (gap * later);
    float b = whole / (gap * self->_gap * earlier);
    float c = whole / (later * self->_gap * self->_gapBefore);
    float d = 1.0f / (earlier * self->_gapBefore);
    return a * a + b * b + c * c + d * d;
}

// Starts again from a guess that is worth two readings.
EDGE_SHARED_FUNCTION void AdaptiveFilter_NoiseLearner_Guess(AdaptiveFilter_NoiseLearner *self, float roughness)
{
    self->Roughness = roughness;
    self->HasNews = true;
    self->_learned = 2;
    self->_loudRun = (self->_hush = 0, 0);
}

EDGE_FUNCTION void AdaptiveFilter_NoiseLearner_Weigh(AdaptiveFilter_NoiseLearner *self, float square)
{
    float usual = self->Roughness < self->Rounding ? self->Rounding : self->Roughness;
    if (9.0f /* Loud */ * usual < square) {
        self->_quietestLoud = self->_loudRun > 0 && self->_quietestLoud < square ? self->_quietestLoud : square;
        if (++self->_loudRun == 6 /* LoudRun */) {
            AdaptiveFilter_NoiseLearner_Guess(self, self->_quietestLoud);
            return;
        }

        square = 9.0f /* Loud */ * usual;
    } else {
        self->_loudRun = 0;
    }

    if (square < 0.002f /* Hushed */ * usual && self->Rounding < 0.002f /* Hushed */ * usual) {
        self->_loudestHushed = self->_hush == 0 || self->_loudestHushed < square ? square : self->_loudestHushed;
        if ((self->_hush += 7 /* HushCredit */) > 48 /* HushLimit */) {
            AdaptiveFilter_NoiseLearner_Guess(self, 2.0f * self->_loudestHushed);
            return;
        }
    } else if (self->_hush > 0) {
        self->_hush--;
    }

    float share = self->_learned < 64 /* Memory */ ? 1.0f / (float)++self->_learned : 0.015625f;
    self->Roughness += (square - self->Roughness) * share;
}

EDGE_FUNCTION float AdaptiveFilter_NoiseLearner_Least(float a, float b, float c)
{
    return a < b && a < c ? a : b < c ? b : c;
}

EDGE_SHARED_FUNCTION void AdaptiveFilter_NoiseLearner_Learn(AdaptiveFilter_NoiseLearner *self, float reading, float gap,
    float noise)
{
    // Newton's divided differences, which allow for uneven gaps.
    bool isEven = gap == 1.0f && self->_gap == 1.0f;
    float slope = reading - self->_last;
    float bend = isEven ? 0.5f * (slope - self->_slope) : ((slope /= gap) - self->_slope) / (gap + self->_gap);
    self->Unfollowed++;
    self->Acceleration = 0.0f;
    if (self->_chain < 3) {
        bend = ++self->_chain < 3 ? 0.0f : bend;
    } else {
        float miss = bend - self->_bend;
        float share = isEven && self->_gapBefore == 1.0f ? 0.2f : 1.0f / AdaptiveFilter_NoiseLearner_Spread(self, gap);
        AdaptiveFilter_NoiseLearner_Weigh(self, miss * miss * share);

        // Both at once are rare, and so spare the processor a wrong guess.
        noise *= 0.5f;
        if ((noise < bend * self->_bend) & (noise < bend * self->_bendBefore)) {
            float least = AdaptiveFilter_NoiseLearner_Least(bend * bend, self->_bend * self->_bend,
                self->_bendBefore * self->_bendBefore);
            self->Acceleration = noise < least ? 4.0f * least : 0.0f;
        }
    }

    self->_last = reading;
    self->_slope = slope;
    self->_bendBefore = self->_bend;
    self->_bend = bend;
    self->_gapBefore = self->_gap;
    self->_gap = gap;
}

// Fuses the reading that was assessed, and takes its evidence, on the given scale, as its weight.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Hypothesis_Fuse(AdaptiveFilter_Hypothesis *self, float noise, float scale)
{
    self->Weight = self->Evidence * scale;
    float inverse = self->_inverse;
    if (9.0f /* OddSurprise */ < self->Surprise) {
        float extra = noise * (self->Surprise * 0.11111111f - 1.0f);
        inverse = 1.0f / (self->Variance + extra);
        noise += extra;
    }

    // What is left of a variance is 1 - K, here without the subtraction that would cancel after a long outage.
    float gain = self->Ppp * inverse;
    float v = self->Ppv;
    self->Position += gain * self->_miss;
    self->Ppp = noise * gain;
    if (self->moves) {
        self->Velocity += (gain = v * inverse) * self->_miss;
        self->Ppv = noise * gain;
        v = self->Pvv - gain * v;
        self->Pvv = v < 1e-06f /* Precision */ * self->Pvv ? 1e-06f /* Precision */ * self->Pvv : v;
    }
}

// Fuses the reading that was assessed, and weighs the hypotheses by how well each foresaw it.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Mixture_Fuse(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self)
{
    float noise = filter->levels.Noise;
    float scale = 1.0f / (((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest))->Evidence
        + ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady))->Evidence
        + ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden))->Evidence);
    AdaptiveFilter_Hypothesis_Fuse((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest), noise, scale);
    AdaptiveFilter_Hypothesis_Fuse((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady), noise, scale);
    AdaptiveFilter_Hypothesis_Fuse((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden), noise, scale);
}

// From the next Follow on, and for a while, sudden motion is at least this agile.
EDGE_SHARED_FUNCTION void AdaptiveFilter_NoiseLevels_Boost(AdaptiveFilter_NoiseLevels *self, float agility)
{
    self->_boost = self->_boost < agility ? agility : self->_boost;
}

// Takes up what the learner knows by now.
EDGE_SHARED_FUNCTION void AdaptiveFilter_NoiseLevels_Follow(AdaptiveFilter *filter, AdaptiveFilter_NoiseLevels *self)
{
    // A boost fades with each reading, whether or not it was followed.
    for (; filter->learner.Unfollowed > 1 && self->_boost != 0.0f; filter->learner.Unfollowed--) {
        self->_boost *= 0.99f /* BoostKept */;
    }

    filter->learner.Unfollowed = 0;
    filter->learner.HasNews = false;
    float noise = 0.0f;
    noise = filter->learner.Roughness < filter->learner.Rounding ? filter->learner.Rounding : filter->learner.Roughness;
    noise = noise < 1e-17f /* LeastVariance */ ? 1e-17f /* LeastVariance */ : noise;
    self->Noise = noise;
    self->Creep = 1e-05f /* UsualCreep */ * noise;
    self->Steady = 0.002f /* UsualSteady */ * noise;
    float sudden = noise < 25.0f /* SuddenOverSteady */ * self->Steady ? 25.0f /* SuddenOverSteady */ * self->Steady
        : noise;
    self->Sudden = sudden < self->_boost ? self->_boost : sudden;
    self->_boost = self->_boost < 1e-17f /* LeastVariance */ ? 0.0f : self->_boost * 0.99f /* BoostKept */;
}

EDGE_FUNCTION void AdaptiveFilter_NoiseLevels_DropBoost(AdaptiveFilter_NoiseLevels *self)
{
    self->_boost = 0.0f;
}

// Takes the position from one reading alone.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Hypothesis_Place(AdaptiveFilter_Hypothesis *self, float reading, float noise)
{
    self->Position = reading;
    self->Ppv = 0.0f;
    self->Ppp = noise;
}

// Takes the position from one reading, and keeps what is known of the motion.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Mixture_Place(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self,
    float reading)
{
    AdaptiveFilter_Hypothesis_Place((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest), reading,
        filter->levels.Noise);
    AdaptiveFilter_Hypothesis_Place((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady), reading,
        filter->levels.Noise);
    AdaptiveFilter_Hypothesis_Place((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden), reading,
        filter->levels.Noise);
}

// Follows Place.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Mixture_SetVelocity(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self,
    float velocity, float variance)
{
    ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Steady))->Velocity = ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Sudden))->Velocity = velocity;
    ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Steady))->Pvv = ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden))->Pvv = variance;
    if (9.0f /* OddSurprise */ * variance < velocity * velocity) {
        ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest))->Weight = 1e-12f /* LeastWeight */;
        ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
            self->Steady))->Weight = (((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
            self->Sudden))->Weight = 0.5f, 0.5f);
    }
}

// Starts afresh from one reading, with no hypothesis preferred.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Mixture_Start(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self,
    float reading, float velocity, float velocityVariance)
{
    ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Rest))->Weight = (((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Steady))->Weight = (((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Sudden))->Weight = 0.33333334f, 0.33333334f), 0.33333334f);
    ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Rest))->Variance = (((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Steady))->Variance = (((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
        self->Sudden))->Variance = 0.0f, 0.0f), 0.0f);
    AdaptiveFilter_Mixture_Place(filter, self, reading);
    AdaptiveFilter_Mixture_SetVelocity(filter, self, velocity, velocityVariance);
}

// The change in a period between the last two readings.
EDGE_FUNCTION float AdaptiveFilter_NoiseLearner_Slope(AdaptiveFilter_NoiseLearner *self)
{
    return self->_slope;
}

// Notes that the track has taken a reading.
EDGE_FUNCTION void AdaptiveFilter_Rival_Clear(AdaptiveFilter_Rival *self)
{
    self->_age = (self->Count = 0, 0.0f);
}

EDGE_FUNCTION void AdaptiveFilter_ZeroWatch_Reset(AdaptiveFilter_ZeroWatch *self)
{
    self->_lastSignal = 0.0f;
    self->_credit = (self->_rest = (self->_alert = 0, 0), 0);
    self->_inSilence = false;
}

// Starts on a track that this many readings vouch for.
EDGE_SHARED_FUNCTION void AdaptiveFilter_TrackJudge_Reset(AdaptiveFilter *filter, AdaptiveFilter_TrackJudge *self,
    int support)
{
    AdaptiveFilter_Rival_Clear(&filter->rival);
    AdaptiveFilter_ZeroWatch_Reset(&filter->zeros);
    self->_watchedNoise = (self->_lastVariance = (self->_swerve = (self->_leftAt = (self->_strays = (self->_likeJumps = (self->_passed = 0, 0), 0), 0.0f), 0.0f), 0.0f), 0.0f);
    self->_fusedLast = true;
    self->_jumpedLast = false;
    self->_support = support;
}

// Takes up what the learner knows after a reading.
EDGE_SHARED_FUNCTION void AdaptiveFilter_AdaptiveEstimator_Follow(AdaptiveFilter *filter, float reading)
{
    float noise = filter->levels.Noise;
    filter->_routineLeft = filter->learner.HasNews ? 0 : filter->_routineLeft;
    if (filter->learner.Acceleration != 0.0f) {
        AdaptiveFilter_NoiseLevels_Boost(&filter->levels, filter->learner.Acceleration);
    }

    AdaptiveFilter_NoiseLevels_Follow(filter, &filter->levels);
    if (100.0f /* Collapse */ * filter->levels.Noise < noise) {
        // What was fused under so wrong a noise may have been false, while the last few
        // readings are known to agree.
        AdaptiveFilter_NoiseLevels_DropBoost(&filter->levels);
        AdaptiveFilter_NoiseLevels_Follow(filter, &filter->levels);
        AdaptiveFilter_Mixture_Start(filter, &filter->mixture, reading, 0.0f,
            2.0f * filter->levels.Noise + AdaptiveFilter_NoiseLearner_Slope(&filter->learner)
            * AdaptiveFilter_NoiseLearner_Slope(&filter->learner));
        AdaptiveFilter_TrackJudge_Reset(filter, &filter->judge, 3);
    }
}

// The usual step: a new value that fits, one period after another that did.
EDGE_FUNCTION bool AdaptiveFilter_AdaptiveEstimator_TakesAtOnce(AdaptiveFilter *filter, float reading)
{
    float unwrapped = reading;
    AdaptiveFilter_Mixture_Assess(filter, &filter->mixture, unwrapped);
    if (!AdaptiveFilter_TrackJudge_PassesAtOnce(filter, &filter->judge, reading)) {
        return false;
    }

    filter->_sinceReading = 0.0f;
    AdaptiveFilter_Mixture_Fuse(filter, &filter->mixture);
    AdaptiveFilter_NoiseLearner_Learn(&filter->learner, unwrapped, 1.0f, filter->levels.Noise);

    // The noise is averaged over dozens of readings, so it can wait for every fourth unless there is news.
    if ((filter->_routineLeft & 3) == 0 || filter->learner.HasNews || filter->learner.Acceleration != 0.0f) {
        AdaptiveFilter_AdaptiveEstimator_Follow(filter, unwrapped);
    }

    return true;
}

// Notes readings that each differed from the one before.
EDGE_SHARED_FUNCTION void AdaptiveFilter_FreezeWatch_CountChanges(AdaptiveFilter_FreezeWatch *self, int count)
{
    if (self->_run > 0) {
        // A freeze says nothing about the healthy sensor, and one that went unnoticed must not count for much.
        self->_repeats += self->_runChance < 1e-07f /* FreezeChance */ ? 0 : self->_run <= self->_repeats ? self->_run
            : self->_repeats + 1;
        self->_run = 0;
        self->_runChance = 1.0f;
    }

    self->_alert = self->_alert < count ? 0 : self->_alert - count;
    self->_changes += count;
    if (self->_changes + self->_repeats > 1024 /* Memory */ && self->_changes > 16 /* ChangesToLearn */) {
        self->_changes >>= 1;
        self->_repeats >>= 1;
    }
}

// Notes fused readings away from zero, the last of which is given.
EDGE_SHARED_FUNCTION void AdaptiveFilter_ZeroWatch_NoteSignal(AdaptiveFilter_ZeroWatch *self, float reading, int count)
{
    self->_lastSignal = reading;
    self->_rest = 0;
    if (self->_inSilence) {
        // The signal is back where it was, so those zeros were a failure.
        self->_inSilence = false;
        self->_credit = -64;
        self->_alert = 200 /* AlertLength */;
        return;
    }

    int credit = self->_credit - count * 3 /* SignalCost */;
    self->_credit = credit < -64 ? -64 : credit;
    self->_alert = self->_alert < count ? 0 : self->_alert - count;
}

// The last reading.
EDGE_FUNCTION float AdaptiveFilter_RepeatWatch_Last(AdaptiveFilter_RepeatWatch *self)
{
    return self->_last;
}

// Tells the watches of the readings that passed at once. It comes before a close look.
EDGE_FUNCTION void AdaptiveFilter_TrackJudge_CatchUp(AdaptiveFilter *filter, AdaptiveFilter_TrackJudge *self)
{
    if (self->_passed > 0) {
        self->_support = self->_support + self->_passed < 6 ? self->_support + self->_passed : 6;
        self->_strays = self->_strays < self->_passed ? 0 : self->_strays - self->_passed;
        AdaptiveFilter_FreezeWatch_CountChanges(&filter->freezes, self->_passed);
        AdaptiveFilter_ZeroWatch_NoteSignal(&filter->zeros, AdaptiveFilter_RepeatWatch_Last(&filter->repeats),
            self->_passed);
        self->_passed = 0;
    }
}

// One value less another, the short way round if the turn is not 0.
EDGE_FUNCTION float AdaptiveFilter_Circle_Difference(float value, float from)
{
    return value - from;
}

// Whether the sensor has changed yet, and so shown its step.
EDGE_FUNCTION bool AdaptiveFilter_NoiseLearner_KnowsStep(AdaptiveFilter_NoiseLearner *self)
{
    return self->Rounding != 0.0f;
}

EDGE_FUNCTION float AdaptiveFilter_NoiseLearner_StepSquared(AdaptiveFilter_NoiseLearner *self)
{
    return self->Rounding * 12.0f;
}

// Whether a reading leaps away from those that agree, and has not yet outlasted them. It must then be kept from
// everything that learns, or it would be taken for the sensor's step.
EDGE_FUNCTION bool AdaptiveFilter_Opening_Doubts(AdaptiveFilter *filter, AdaptiveFilter_Opening *self, float reading,
    float gap)
{
    float distance = AdaptiveFilter_Circle_Difference(reading, self->_lastBelieved);
    float squared = distance * distance;
    float usual = AdaptiveFilter_NoiseLearner_KnowsStep(&filter->learner)
        ? self->Scatter + self->Velocity * self->Velocity + AdaptiveFilter_NoiseLearner_StepSquared(&filter->learner)
        : 6.25e-06f /* UnseenStep */ * self->_lastBelieved * self->_lastBelieved;

    // Two readings are a level if they are the same, but a level of zero gives nothing to measure a leap by.
    bool hasLevel = AdaptiveFilter_NoiseLearner_KnowsStep(&filter->learner) ? self->_support >= 3 /* Level */
        : self->_support >= 2 && self->_lastBelieved != 0.0f;
    if (!hasLevel || squared <= 0.0f || squared <= 625.0f /* Lonely */ * usual * (gap < 1.0f ? 1.0f : gap)) {
        self->_doubts = 0;
        return false;
    }

    // Readings that keep changing may be a quick start, so they are waited for half as long.
    bool isZero = 625.0f /* Lonely */ * reading * reading < squared;
    self->_doubts += isZero || self->_doubts == 0 || reading == self->_lastDoubted ? 1 : 2;
    self->_lastDoubted = reading;
    return self->_doubts < (isZero ? 3 * self->_support : self->_support < 6 ? self->_support : 6);
}

EDGE_FUNCTION void AdaptiveFilter_Rival_Wait(AdaptiveFilter_Rival *self, float time)
{
    self->_waited += time;
    self->_age += time;
}

// A sensor that repeats itself does show single steps. Those are the surer measure, as printing may
// round them unevenly.
EDGE_FUNCTION void AdaptiveFilter_NoiseLearner_NoteRepeat(AdaptiveFilter_NoiseLearner *self)
{
    self->_hasRepeated = true;
    self->Rounding = self->_roundingOfChanges;
}

EDGE_FUNCTION void AdaptiveFilter_RepeatWatch_Note(AdaptiveFilter *filter, AdaptiveFilter_RepeatWatch *self,
    float reading)
{
    if (self->_hasReading && reading == self->_last) {
        self->Repeats += self->Repeats < 1073741824 /* Forever */ ? 1 : 0;
        AdaptiveFilter_NoiseLearner_NoteRepeat(&filter->learner);
        return;
    }

    // One long rest must not pass for the sensor's habit.
    float most = 2.0f * self->_usualRepeats + 1.0f;
    self->_usualRepeats += (((float)self->Repeats < most ? (float)self->Repeats : most) - self->_usualRepeats)
        * 0.0625f /* Forgetting */;
    self->Repeats = 0;
    self->_changeBefore = self->_change;
    self->_change = self->_hasReading ? reading - self->_last : 0.0f;
    if (self->_hasReading) {
        AdaptiveFilter_NoiseLearner_NoteChanges(&filter->learner, self->_change, self->_changeBefore);
    }

    self->_last = reading;
    self->_hasReading = true;
}

// The reading that the three expect together.
EDGE_FUNCTION float AdaptiveFilter_Mixture_Expected(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self)
{
    return ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest))->Weight
        * ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest))->Position
        + ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady))->Weight
        * ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady))->Position
        + ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden))->Weight
        * ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden))->Position;
}

// Whether the roughness is still little more than a guess.
EDGE_FUNCTION bool AdaptiveFilter_NoiseLearner_IsYoung(AdaptiveFilter_NoiseLearner *self)
{
    return self->_learned < 16;
}

EDGE_FUNCTION void AdaptiveFilter_ZeroWatch_SetNoise(AdaptiveFilter_ZeroWatch *self, float variance)
{
    self->_noiseVariance = variance;
    self->BandSquared = 20.25f * variance;
}

EDGE_FUNCTION void AdaptiveFilter_FreezeWatch_SetNoise(AdaptiveFilter_FreezeWatch *self, float variance)
{
    self->_noise = (float)sqrtf(variance);
}

EDGE_FUNCTION void AdaptiveFilter_TrackJudge_WatchNoise(AdaptiveFilter *filter, AdaptiveFilter_TrackJudge *self)
{
    float noise = filter->levels.Noise;
    if (1.4f /* Noticeable */ * noise < self->_watchedNoise || 1.4f /* Noticeable */ * self->_watchedNoise < noise) {
        self->_watchedNoise = noise;
        AdaptiveFilter_ZeroWatch_SetNoise(&filter->zeros, noise);
        self->_zeroBandSquared = filter->zeros.BandSquared;
        AdaptiveFilter_FreezeWatch_SetNoise(&filter->freezes, filter->levels.Noise);
    }
}

// Whether that reading lies within some standard deviations, squared, of what any of them expected.
EDGE_SHARED_FUNCTION bool AdaptiveFilter_Mixture_Explains(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self,
    float gateSquared)
{
    return ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden))->Surprise < gateSquared
        || ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady))->Surprise < gateSquared
        || ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest))->Surprise < gateSquared;
}

EDGE_FUNCTION float AdaptiveFilter_Rival_Tolerance(AdaptiveFilter *filter)
{
    return 24.5f * filter->levels.Noise;
}

// Whether the reading stays where the last was, or keeps pace with the track.
EDGE_FUNCTION bool AdaptiveFilter_Rival_Stays(AdaptiveFilter *filter, AdaptiveFilter_Rival *self, float step,
    float innovation)
{
    float besideTrack = step - filter->combined.Velocity * self->_waited;
    float tolerance = AdaptiveFilter_Rival_Tolerance(filter) + 0.0004f /* Trifle */ * innovation * innovation;
    return step * step < tolerance || besideTrack * besideTrack < tolerance;
}

// Whether a reading continues the run, although coasting may have opened the gate to it.
EDGE_FUNCTION bool AdaptiveFilter_Rival_Claims(AdaptiveFilter *filter, AdaptiveFilter_Rival *self, float reading,
    float innovation)
{
    float step = AdaptiveFilter_Circle_Difference(reading, self->_last);
    return 16.0f /* NearerSquared */ * step * step < innovation * innovation
        && AdaptiveFilter_Rival_Stays(filter, self, step, innovation);
}

// Whether the track itself is at zero, was last seen there, or has run through it.
EDGE_FUNCTION bool AdaptiveFilter_ZeroWatch_TrackHasArrived(AdaptiveFilter_ZeroWatch *self, float prediction)
{
    return self->_rest > 0 || prediction * prediction <= self->BandSquared || prediction * self->_lastSignal < 0.0f;
}

EDGE_FUNCTION bool AdaptiveFilter_FreezeWatch_IsLearning(AdaptiveFilter_FreezeWatch *self)
{
    return self->_learned < 16 /* ChangesToLearn */;
}

// Notes a new value, and learns from it if it fits the track.
EDGE_FUNCTION void AdaptiveFilter_FreezeWatch_NoteChange(AdaptiveFilter_FreezeWatch *self, float step,
    float previousStep, bool fits)
{
    AdaptiveFilter_FreezeWatch_CountChanges(self, 1);
    if (!fits) {
        return;
    }

    float size = step < 0.0f ? -step : step;
    float bend = step < previousStep ? previousStep - step : step - previousStep;

    // Finer changes say nothing about resolution: a coarse sensor makes them too when its values
    // are printed rounded.
    self->_resolution = 0.25f * self->_noise < size && size < self->_resolution ? size : self->_resolution;
    self->_resolution = 0.25f * self->_noise < bend && bend < self->_resolution ? bend : self->_resolution;

    // Clipped, so that spikes and manoeuvres do not pass for noise.
    self->_roughness += ((bend < 6.0f * self->_noise ? bend : 6.0f * self->_noise) - self->_roughness) * 0.0625f;
    if (AdaptiveFilter_FreezeWatch_IsLearning(self)) {
        self->_learned++;
    }
}

// Readings jitter by several steps, and about as much as the model says.
EDGE_SHARED_FUNCTION bool AdaptiveFilter_FreezeWatch_IsNoisy(AdaptiveFilter_FreezeWatch *self)
{
    return !AdaptiveFilter_FreezeWatch_IsLearning(self) && 2.0f * self->_resolution < self->_roughness
        && 0.5f * self->_noise < self->_roughness;
}

// Notes the same value again, and says whether the sensor is frozen.
EDGE_FUNCTION bool AdaptiveFilter_FreezeWatch_NoteRepeat(AdaptiveFilter_FreezeWatch *self)
{
    if (self->_runChance < 1e-07f /* FreezeChance */) {
        self->_alert = 500 /* AlertLength */;
        return true;
    }

    if (self->_run < 1048576) {
        self->_run++;
    }

    if (!AdaptiveFilter_FreezeWatch_IsNoisy(self)) {
        return false;
    }

    self->_runChance *= ((float)self->_repeats + 0.25f /* UnseenRepeats */) / (float)(self->_repeats + self->_changes);
    return self->_runChance < (self->_alert > 0 || self->_repeats <= 1 ? 0.005f /* SuspectChance */
        : 1e-07f /* FreezeChance */);
}

// Says whether the sensor is frozen, and learns from the last reading if it fits the track.
EDGE_FUNCTION bool AdaptiveFilter_RepeatWatch_IsFrozen(AdaptiveFilter *filter, AdaptiveFilter_RepeatWatch *self,
    bool fits)
{
    if (self->Repeats == 0) {
        AdaptiveFilter_FreezeWatch_NoteChange(&filter->freezes, self->_change, self->_changeBefore, fits);
    }

    return self->Repeats > 0 && AdaptiveFilter_FreezeWatch_NoteRepeat(&filter->freezes);
}

// For a reading near zero that the gate would pass, perhaps only because coasting has widened it. A vague
// prediction is no evidence against a zero, so only a sensor that has lately failed to zero is doubted.
EDGE_FUNCTION bool AdaptiveFilter_ZeroWatch_SilenceIsLikelier(AdaptiveFilter_ZeroWatch *self, float reading,
    float innovation, float variance)
{
    return self->_inSilence || (self->_alert > 0
        && (100.0f /* VaguePrediction */ * self->_noiseVariance < variance
        || reading * reading * variance < innovation * innovation * self->_noiseVariance));
}

EDGE_SHARED_FUNCTION void AdaptiveFilter_TrackJudge_Swerve(AdaptiveFilter_TrackJudge *self, float reading,
    float innovation, int support)
{
    self->_swerve = innovation;
    self->_leftAt = reading - innovation;
    self->_support = support;
}

// Whether the track has been at zero for long enough to be more than a sensor that started out dead.
EDGE_FUNCTION bool AdaptiveFilter_ZeroWatch_HasRested(AdaptiveFilter_ZeroWatch *self)
{
    return self->_rest >= 25 /* RestLength */;
}

EDGE_FUNCTION void AdaptiveFilter_ZeroWatch_NoteSignalAtZero(AdaptiveFilter_ZeroWatch *self, float reading)
{
    self->_lastSignal = reading;
    self->_inSilence = false;
    if (self->_rest < 25 /* RestLength */) {
        self->_rest++;
    } else {
        self->_credit = 3000 /* RestCredit */;
    }
}

EDGE_SHARED_FUNCTION EdgeStatus AdaptiveFilter_TrackJudge_Believe(AdaptiveFilter *filter,
    AdaptiveFilter_TrackJudge *self, float reading, bool nearZero, EdgeStatus status)
{
    self->_strays = status == EDGE_OK && self->_strays > 0 ? self->_strays - 1 : 0;
    self->_fusedLast = true;
    self->_jumpedLast = status == EDGE_RESET;
    if (nearZero) {
        AdaptiveFilter_ZeroWatch_NoteSignalAtZero(&filter->zeros, reading);
    } else {
        AdaptiveFilter_ZeroWatch_NoteSignal(&filter->zeros, reading, 1);
    }

    return status;
}

// Notes a rejected reading near zero, and says whether it may count as evidence of a jump.
EDGE_FUNCTION bool AdaptiveFilter_ZeroWatch_AdmitsJumpToZero(AdaptiveFilter_ZeroWatch *self)
{
    self->_inSilence = true;
    if (self->_credit < 0) {
        self->_credit++;
    }

    return self->_credit >= 0;
}

EDGE_FUNCTION bool AdaptiveFilter_FreezeWatch_RepeatsAreRare(AdaptiveFilter_FreezeWatch *self)
{
    return AdaptiveFilter_FreezeWatch_IsNoisy(self) && self->_repeats < self->_changes;
}

EDGE_FUNCTION float AdaptiveFilter_Rival_Pace(AdaptiveFilter *filter, AdaptiveFilter_Rival *self)
{
    return self->Slope - filter->combined.Velocity;
}

EDGE_FUNCTION bool AdaptiveFilter_Rival_ExtendsLine(AdaptiveFilter *filter, AdaptiveFilter_Rival *self, float step,
    float gap)
{
    // A line through two noisy points misses a third by this multiple of one point's variance.
    float reach = gap / self->_lastGap;
    float spread = 2.0f * (1.0f + reach + reach * reach);
    float curve = self->_drawingAway > 0 ? 0.027777778f /* CurveSquared */ * AdaptiveFilter_Rival_Pace(filter, self)
        * AdaptiveFilter_Rival_Pace(filter, self) : 0.0f;
    float miss = step - self->Slope * gap;
    return miss * miss < 12.25f /* ToleranceSquared */ * spread * filter->levels.Noise
        + gap * gap * (curve + filter->levels.Sudden * gap);
}

// Whether the run, traced back at its pace, meets the track about where it began.
EDGE_FUNCTION bool AdaptiveFilter_Rival_DrawsAway(AdaptiveFilter *filter, AdaptiveFilter_Rival *self, float innovation,
    float pace)
{
    float before = AdaptiveFilter_Rival_Pace(filter, self) * AdaptiveFilter_Rival_Pace(filter, self);
    float ratio = pace * AdaptiveFilter_Rival_Pace(filter, self);
    bool meetsTrack = -self->_lastInnovation * pace < 0.0f
        && innovation * pace < pace * pace * (self->_age
        + (self->BeganWithLeap ? 0.5f /* LeapingHeadStart */ : 2.0f /* GentleHeadStart */));
    return meetsTrack && (self->_drawingAway == 0
        || (0.6f /* MostSlackening */ * before < ratio && ratio < 6.0f /* MostQuickening */ * before));
}

// False if the reading is passed over.
EDGE_FUNCTION bool AdaptiveFilter_Rival_Extend(AdaptiveFilter *filter, AdaptiveFilter_Rival *self, float step,
    float gap, float innovation, bool isLeap)
{
    if (AdaptiveFilter_Rival_Stays(filter, self, step, innovation)) {
        self->Count++;
    } else if (self->_hasSlope && AdaptiveFilter_Rival_ExtendsLine(filter, self, step, gap)) {
        self->Count = self->Count == 1 ? 3 : self->Count + 1;
    } else if (self->Count > 2 && !self->_forgaveOne) {
        // A spike in the middle of a jump should not start the count again.
        self->_forgaveOne = true;
        return false;
    } else {
        self->Count = 1;
        self->BeganWithLeap = isLeap;
    }

    float slope = step / gap;
    self->_drawingAway = AdaptiveFilter_Rival_DrawsAway(filter, self, innovation, slope - filter->combined.Velocity)
        ? self->_drawingAway + 1 : 0;
    self->Bend = (slope - self->Slope) / gap;
    self->Slope = slope;
    self->_hasSlope = true;
    return true;
}

// Adds a rejected reading.
EDGE_FUNCTION void AdaptiveFilter_Rival_Add(AdaptiveFilter *filter, AdaptiveFilter_Rival *self, float reading,
    float innovation, bool isLeap)
{
    // Rows that share a time stamp must not give an endless slope.
    float gap = self->_waited < 0.5f ? 0.5f : self->_waited;
    if (self->Count == 0) {
        self->Count = 1;
        self->BeganWithLeap = isLeap;
        self->Slope = filter->combined.Velocity;
        self->Bend = (self->_drawingAway = 0, 0.0f);
        self->_hasSlope = false;
    } else if (!AdaptiveFilter_Rival_Extend(filter, self, AdaptiveFilter_Circle_Difference(reading, self->_last), gap,
        innovation, isLeap)) {
        return;
    }

    self->_last = reading;
    self->_lastInnovation = innovation;
    self->_lastGap = gap;
    self->_waited = 0.0f;
    self->_forgaveOne = false;
}

// False readings leap away and then stay, while a target that is too quick for the track draws away from it. Three
// readings on a line show that, or four on a curve. Spikes line up by chance, so a startling pace takes one more.
EDGE_SHARED_FUNCTION bool AdaptiveFilter_Rival_HasOutrunTheTrack(AdaptiveFilter *filter, AdaptiveFilter_Rival *self)
{
    return self->_drawingAway >= (self->Count >= 3 ? 2 : 3)
        + (400.0f /* Startling */ * (filter->levels.Noise + filter->levels.Sudden)
        < AdaptiveFilter_Rival_Pace(filter, self) * AdaptiveFilter_Rival_Pace(filter, self) ? 1 : 0);
}

EDGE_FUNCTION bool AdaptiveFilter_TrackJudge_RivalWins(AdaptiveFilter *filter, AdaptiveFilter_TrackJudge *self,
    float reading, float innovation)
{
    float back = -innovation * self->_swerve;
    float fromCourse = AdaptiveFilter_Circle_Difference(reading, self->_leftAt);
    float squared = self->_swerve * self->_swerve;
    bool leadsBack = self->_swerve == 0.0f || (-back < 0.0f
        && (back < 4.0f /* WayBack */ * squared || 4.0f /* WayBack */ * fromCourse * fromCourse < squared));
    int wanted = leadsBack && self->_support < 6 ? self->_support + 1 : 6;
    if (!filter->rival.BeganWithLeap && wanted > 6 /* ReadingsToDepart */) {
        wanted = 6 /* ReadingsToDepart */;
    }

    return (filter->rival.Count >= wanted && filter->rival.Count > 1)
        || AdaptiveFilter_Rival_HasOutrunTheTrack(filter, &filter->rival);
}

EDGE_FUNCTION EdgeStatus AdaptiveFilter_TrackJudge_Judge(AdaptiveFilter *filter, AdaptiveFilter_TrackJudge *self,
    float reading, float innovation, bool noiseIsAGuess)
{
    AdaptiveFilter_TrackJudge_WatchNoise(filter, self);
    bool isInGate = AdaptiveFilter_Mixture_Explains(filter, &filter->mixture, 25.0f);
    bool needsWideGate = !self->_fusedLast && 25.0f * self->_lastVariance < innovation * innovation;
    bool isSuspect = isInGate && needsWideGate && self->_strays >= 5 /* Babbling */;
    bool fits = isInGate && !isSuspect && !(filter->rival.Count > 0
        && AdaptiveFilter_Rival_Claims(filter, &filter->rival, reading, innovation));
    bool nearZero = reading * reading <= self->_zeroBandSquared;
    bool doubtfulZero = nearZero && !AdaptiveFilter_ZeroWatch_TrackHasArrived(&filter->zeros, reading - innovation);

    // A sensor that clips at zero repeats itself when the target rests there.
    bool mayRepeat = reading == 0.0f && !doubtfulZero;
    bool frozen = AdaptiveFilter_RepeatWatch_IsFrozen(filter, &filter->repeats, fits) && !mayRepeat;
    if (fits && !frozen && !(doubtfulZero && AdaptiveFilter_ZeroWatch_SilenceIsLikelier(&filter->zeros, reading,
        innovation, ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, filter->mixture.Sudden))->Variance))) {
        // A reading that passed only because coasting had widened the gate may have been false, and
        // has moved the track.
        if (needsWideGate) {
            AdaptiveFilter_TrackJudge_Swerve(self, reading, innovation, 0);
        }

        self->_lastVariance = ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter,
            filter->mixture.Sudden))->Variance;

        // A track that began on a dead sensor's zeros must not be held there by more of them.
        if (!nearZero || AdaptiveFilter_ZeroWatch_HasRested(&filter->zeros) || filter->rival.Count == 0) {
            self->_support += self->_support < 6 ? 1 : 0;
            AdaptiveFilter_Rival_Clear(&filter->rival);
        }

        return AdaptiveFilter_TrackJudge_Believe(filter, self, reading, nearZero, EDGE_OK);
    }

    // Neither a dead sensor's zeros nor a noisy one's repeats are evidence of a jump.
    self->_fusedLast = false;
    if (frozen || (doubtfulZero && !AdaptiveFilter_ZeroWatch_AdmitsJumpToZero(&filter->zeros))
        || (filter->repeats.Repeats > 0 && AdaptiveFilter_FreezeWatch_RepeatsAreRare(&filter->freezes) && !mayRepeat)) {
        // Under a noise that was guessed too small, a target at zero looks like a dead sensor.
        self->_strays += noiseIsAGuess && nearZero
            && innovation * innovation < 400.0f /* WrongGuess */ * filter->levels.Noise ? 1 : 0;
        return EDGE_REJECTED;
    }

    AdaptiveFilter_Rival_Add(filter, &filter->rival, reading, innovation,
        !AdaptiveFilter_Mixture_Explains(filter, &filter->mixture, 100.0f));
    self->_strays += filter->rival.Count < 3 ? 1 : 0;
    if (!AdaptiveFilter_TrackJudge_RivalWins(filter, self, reading, innovation)
        && !(isSuspect && filter->rival.Count >= 3 /* ReadingsToEndBabble */)) {
        return EDGE_REJECTED;
    }

    bool isLikeLast = self->_jumpedLast && filter->rival.Count == 1
        && 16.0f * (innovation - self->_swerve) * (innovation - self->_swerve) < self->_swerve * self->_swerve;
    self->_likeJumps = isLikeLast ? self->_likeJumps + 1 : 0;
    AdaptiveFilter_TrackJudge_Swerve(self, reading, innovation, filter->rival.Count);
    return AdaptiveFilter_TrackJudge_Believe(filter, self, reading, nearZero, EDGE_RESET);
}

// Whether the repeats so far are about as many as this sensor usually gives between two changes.
EDGE_FUNCTION bool AdaptiveFilter_RepeatWatch_IsUsualRun(AdaptiveFilter_RepeatWatch *self)
{
    return (float)self->Repeats <= 4.0f /* LongestHold */ * self->_usualRepeats;
}

EDGE_FUNCTION void AdaptiveFilter_AdaptiveEstimator_Fuse(AdaptiveFilter *filter, float reading)
{
    // A sensor whose noise spans several steps seldom repeats itself by chance, so its repeat is
    // the old sample again.
    bool isHeld = filter->repeats.Repeats > 0
        && AdaptiveFilter_NoiseLearner_StepSquared(&filter->learner) < filter->levels.Noise;
    filter->_wasHeld = isHeld && AdaptiveFilter_RepeatWatch_IsUsualRun(&filter->repeats);
    if (filter->_wasHeld) {
        return;
    }

    AdaptiveFilter_Mixture_Fuse(filter, &filter->mixture);
    if (!isHeld && 0.1f /* ShortestGap */ < filter->_unlearnt) {
        AdaptiveFilter_NoiseLearner_Learn(&filter->learner, reading, filter->_unlearnt, filter->levels.Noise);
        filter->_unlearnt = 0.0f;
        AdaptiveFilter_AdaptiveEstimator_Follow(filter, reading);
    }
}

// Whether the slope differs from the track's by more than noise explains.
EDGE_FUNCTION bool AdaptiveFilter_Rival_HasOwnPace(AdaptiveFilter *filter, AdaptiveFilter_Rival *self)
{
    return self->_hasSlope && (self->Count > 1 || AdaptiveFilter_Rival_HasOutrunTheTrack(filter, self))
        && AdaptiveFilter_Rival_Tolerance(filter)
        < AdaptiveFilter_Rival_Pace(filter, self) * AdaptiveFilter_Rival_Pace(filter, self);
}

// Whether the last three readings were each taken for the same jump, as a speed is where one reading is enough.
EDGE_FUNCTION bool AdaptiveFilter_TrackJudge_JumpsKeepPace(AdaptiveFilter_TrackJudge *self)
{
    return self->_likeJumps >= 2;
}

// Forgets the readings before a jump.
EDGE_FUNCTION void AdaptiveFilter_NoiseLearner_Break(AdaptiveFilter_NoiseLearner *self)
{
    self->_chain = 0;
    self->Acceleration = 0.0f;
}

EDGE_FUNCTION void AdaptiveFilter_AdaptiveEstimator_Restart(AdaptiveFilter *filter, float reading, float innovation)
{
    if (AdaptiveFilter_Rival_HasOutrunTheTrack(filter, &filter->rival) || !filter->rival.BeganWithLeap) {
        // The target did not jump: it was the track that was too sluggish.
        AdaptiveFilter_NoiseLevels_Boost(&filter->levels,
            (AdaptiveFilter_Rival_HasOutrunTheTrack(filter, &filter->rival) ? filter->rival.Bend * filter->rival.Bend
            : 0.0f) + filter->levels.Noise);
        AdaptiveFilter_NoiseLevels_Follow(filter, &filter->levels);
    }

    AdaptiveFilter_Mixture_Place(filter, &filter->mixture, reading);
    if (AdaptiveFilter_Rival_HasOwnPace(filter, &filter->rival)) {
        AdaptiveFilter_Mixture_SetVelocity(filter, &filter->mixture, filter->rival.Slope,
            2.0f * filter->levels.Noise + filter->levels.Sudden);
    } else if (AdaptiveFilter_TrackJudge_JumpsKeepPace(&filter->judge)) {
        AdaptiveFilter_Mixture_SetVelocity(filter, &filter->mixture,
            filter->combined.Velocity + innovation / (filter->_sinceReading < 1.0f ? 1.0f : filter->_sinceReading),
            2.0f * filter->levels.Noise + filter->levels.Sudden);
    }

    AdaptiveFilter_Rival_Clear(&filter->rival);
    AdaptiveFilter_NoiseLearner_Break(&filter->learner);
}

// Whether the noise must be larger than is thought. If so, the question is open again for two readings.
EDGE_FUNCTION bool AdaptiveFilter_TrackJudge_IsLost(AdaptiveFilter_TrackJudge *self, bool noiseIsAGuess)
{
    bool isLost = self->_strays > (noiseIsAGuess ? 5 /* ReadingsToDoubtAGuess */ : 32 /* ReadingsToBeLost */);
    self->_strays = isLost ? 4 : self->_strays;
    return isLost;
}

EDGE_FUNCTION EdgeStatus AdaptiveFilter_AdaptiveEstimator_Track(AdaptiveFilter *filter, float reading)
{
    float expected = AdaptiveFilter_Mixture_Expected(filter, &filter->mixture);
    float innovation = AdaptiveFilter_Circle_Difference(reading, expected);
    float unwrapped = reading;
    bool noiseIsAGuess = AdaptiveFilter_NoiseLearner_IsYoung(&filter->learner) && true;
    AdaptiveFilter_Mixture_Assess(filter, &filter->mixture, unwrapped);
    EdgeStatus status = AdaptiveFilter_TrackJudge_Judge(filter, &filter->judge, reading, innovation, noiseIsAGuess);
    if (status == EDGE_OK) {
        AdaptiveFilter_AdaptiveEstimator_Fuse(filter, unwrapped);
    } else if (status == EDGE_RESET) {
        AdaptiveFilter_AdaptiveEstimator_Restart(filter, unwrapped, innovation);
    } else if (AdaptiveFilter_TrackJudge_IsLost(&filter->judge, noiseIsAGuess) && filter->levels.Noise < 1e+20f) {
        AdaptiveFilter_NoiseLearner_Guess(&filter->learner, 4.0f * filter->levels.Noise);
        AdaptiveFilter_NoiseLevels_Follow(filter, &filter->levels);
    }

    return status;
}

EDGE_FUNCTION bool AdaptiveFilter_Opening_IsFull(AdaptiveFilter_Opening *self)
{
    return self->_count == 6 /* Length */;
}

EDGE_SHARED_FUNCTION void AdaptiveFilter_NoiseLearner_Reset(AdaptiveFilter_NoiseLearner *self)
{
    self->_hasRepeated = false;
    self->Unfollowed = 0;
    self->Rounding = (self->_roundingOfChanges = (self->LeastChangeSquared = (self->_last = (self->_slope = (self->_bend = (self->_bendBefore = 0.0f, 0.0f), 0.0f), 0.0f), 0.0f), 0.0f), 0.0f);
    self->_gap = (self->_gapBefore = 1.0f, 1.0f);
    AdaptiveFilter_NoiseLearner_Guess(self, 0.0f);
    AdaptiveFilter_NoiseLearner_Break(self);
}

// Keeps only a level, since every change so far was a leap from it and so shows no step.
EDGE_FUNCTION void AdaptiveFilter_Opening_BeginAt(AdaptiveFilter *filter, AdaptiveFilter_Opening *self, float level,
    int readings)
{
    AdaptiveFilter_NoiseLearner_Reset(&filter->learner);
    self->_count = 0;
    for (; self->_count < readings; self->_count++) {
        filter->openingReadings[self->_count] = level;
        filter->openingLoneliness[self->_count] = 0.0f;
    }
}

EDGE_FUNCTION float AdaptiveFilter_Opening_MiddlingLoneliness(AdaptiveFilter *filter, AdaptiveFilter_Opening *self)
{
    float middle = FLT_MAX;
    for (int i = 0; i < self->_count; i++) {
        int notLonelier = 0;
        for (int j = 0; j < self->_count; j++) {
            notLonelier += filter->openingLoneliness[j] <= filter->openingLoneliness[i] ? 1 : 0;
        }

        middle = 2 * notLonelier >= (AdaptiveFilter_Opening_IsFull(self) ? self->_count : self->_count + 1)
            && filter->openingLoneliness[i] < middle ? filter->openingLoneliness[i] : middle;
    }

    return self->_count == 1 ? 0.0f : middle;
}

EDGE_FUNCTION bool AdaptiveFilter_Opening_Summarise(AdaptiveFilter *filter, AdaptiveFilter_Opening *self, float limit)
{
    float sum = 0.0f;
    float squares = 0.0f;
    float waited = 0.0f;
    float last = 0.0f;
    int changes = -1;
    bool believed = false;
    for (int i = 0; i < self->_count; i++) {
        // Of two that disagree, the first stands until a third decides.
        believed = filter->openingLoneliness[i] <= limit || (i == 0 && self->_count <= 2);
        waited += filter->openingGaps[i];
        if (believed) {
            float change = ++changes == 0 ? 0.0f : (filter->openingReadings[i] - last) / (waited < 1.0f ? 1.0f
                : waited);
            sum += change;
            squares += change * change;
            last = filter->openingReadings[i];
            waited = 0.0f;
        }
    }

    self->Velocity = changes < 2 ? 0.0f : sum / (float)changes;
    self->Scatter = changes < 2 ? squares : (squares - sum * self->Velocity) / (float)(changes - 1);
    return believed;
}

// Adds a reading, and says whether it is believed.
EDGE_FUNCTION bool AdaptiveFilter_Opening_Add(AdaptiveFilter *filter, AdaptiveFilter_Opening *self, float reading,
    float gap)
{
    // A sensor that has not changed yet keeps the opening open. The last reading then makes way.
    self->_count = AdaptiveFilter_Opening_IsFull(self) ? 5 : self->_count;

    // Angles are unwound, or a quick spin would come round to its first readings and make the others look lonely.
    filter->openingReadings[self->_count] = reading;
    filter->openingGaps[self->_count] = gap;
    filter->openingLoneliness[self->_count] = FLT_MAX;
    int same = 1;
    for (int i = 0; i < self->_count; i++) {
        float distance = filter->openingReadings[self->_count] - filter->openingReadings[i];
        AdaptiveFilter_NoiseLearner_NoteChange(&filter->learner, distance);
        distance *= distance;
        same += distance == 0.0f ? 1 : 0;
        filter->openingLoneliness[i] = distance < filter->openingLoneliness[i] ? distance
            : filter->openingLoneliness[i];
        filter->openingLoneliness[self->_count] = distance < filter->openingLoneliness[self->_count] ? distance
            : filter->openingLoneliness[self->_count];
    }

    self->_count++;
    if (same >= 3 /* Level */ && reading != 0.0f
        && 0.00390625f * reading * reading < AdaptiveFilter_NoiseLearner_StepSquared(&filter->learner)) {
        AdaptiveFilter_Opening_BeginAt(filter, self, reading, same);
    }

    float usual = AdaptiveFilter_Opening_MiddlingLoneliness(filter, self);
    float step = AdaptiveFilter_NoiseLearner_StepSquared(&filter->learner);
    float limit = 625.0f /* Lonely */ * (usual < step ? step : usual);
    bool believed = AdaptiveFilter_Opening_Summarise(filter, self, limit);
    if (limit < self->Scatter) {
        // The readings lie in two groups, as when some are a dead sensor's zeros. The way between those is
        // neither noise nor motion.
        self->Scatter = limit * 0.04f;
        self->Velocity = 0.0f;
    }

    if (believed) {
        self->_support = self->_doubts > 0 ? 1 : 3 * self->_support < 64 /* MostZeros */ ? self->_support + 1
            : self->_support;
        self->_lastBelieved = reading;
    }

    return believed;
}

// Whether there are enough readings to start a track, and something to measure the noise by.
EDGE_FUNCTION bool AdaptiveFilter_Opening_IsOver(AdaptiveFilter *filter, AdaptiveFilter_Opening *self)
{
    return AdaptiveFilter_Opening_IsFull(self) && AdaptiveFilter_NoiseLearner_KnowsStep(&filter->learner);
}

EDGE_FUNCTION int AdaptiveFilter_Opening_Count(AdaptiveFilter_Opening *self)
{
    return self->_count;
}

EDGE_SHARED_FUNCTION void AdaptiveFilter_VelocityCheck_Reset(AdaptiveFilter_VelocityCheck *self, float velocity)
{
    self->_mean = velocity;
    self->_swing = (self->_swingBefore = (self->_lasted = (self->_squares = 0.0f, 0.0f), 0.0f), 0.0f);
}

EDGE_FUNCTION EdgeStatus AdaptiveFilter_AdaptiveEstimator_Open(AdaptiveFilter *filter, float reading)
{
    bool believed = AdaptiveFilter_Opening_Add(filter, &filter->opening, reading, filter->_sinceReading);
    filter->_hasBegun = true;
    filter->_isTracking = AdaptiveFilter_Opening_IsOver(filter, &filter->opening);
    if (!believed) {
        return EDGE_REJECTED;
    }

    // Until readings differ, all that is known of their error is their size, and that they repeat.
    float size = (reading == 0.0f ? 1.0f : reading) / ((float)filter->repeats.Repeats + 1.0f);
    AdaptiveFilter_NoiseLearner_Guess(&filter->learner, AdaptiveFilter_NoiseLearner_KnowsStep(&filter->learner)
        ? 0.5f * filter->opening.Scatter : size * size);
    AdaptiveFilter_NoiseLevels_Follow(filter, &filter->levels);
    AdaptiveFilter_Mixture_Start(filter, &filter->mixture, reading, filter->opening.Velocity,
        (filter->opening.Scatter + filter->levels.Noise) / (float)AdaptiveFilter_Opening_Count(&filter->opening));
    AdaptiveFilter_TrackJudge_Reset(filter, &filter->judge, AdaptiveFilter_Opening_Count(&filter->opening) / 2);
    AdaptiveFilter_VelocityCheck_Reset(&filter->velocity, filter->opening.Velocity);
    return EDGE_OK;
}

// Whether nothing is under way that needs a close look at the next reading.
EDGE_FUNCTION bool AdaptiveFilter_TrackJudge_IsCalm(AdaptiveFilter *filter)
{
    return filter->rival.Count == 0 && filter->repeats.Repeats == 0
        && !AdaptiveFilter_FreezeWatch_IsLearning(&filter->freezes);
}

EDGE_FUNCTION EdgeStatus AdaptiveFilter_AdaptiveEstimator_Examine(AdaptiveFilter *filter, float reading)
{
    filter->_routineLeft = 0;
    AdaptiveFilter_TrackJudge_CatchUp(filter, &filter->judge);
    if (1.5f < filter->_sinceReading) {
        AdaptiveFilter_TrackJudge_Skip(&filter->judge);
    }

    if (!filter->_isTracking && AdaptiveFilter_Opening_Doubts(filter, &filter->opening, reading,
        filter->_sinceReading)) {
        return EDGE_REJECTED;
    }

    AdaptiveFilter_Rival_Wait(&filter->rival, filter->_sinceReading);
    filter->_unlearnt += filter->_sinceReading;
    AdaptiveFilter_RepeatWatch_Note(filter, &filter->repeats, reading);
    EdgeStatus status = filter->_isTracking ? AdaptiveFilter_AdaptiveEstimator_Track(filter, reading)
        : AdaptiveFilter_AdaptiveEstimator_Open(filter, reading);
    filter->_unbelieved = status == EDGE_REJECTED ? filter->_unbelieved + filter->_sinceReading : 0.0f;
    filter->_sinceReading = 0.0f;
    if (status == EDGE_OK && filter->_isTracking && filter->_unlearnt == 0.0f
        && !AdaptiveFilter_NoiseLearner_IsYoung(&filter->learner) && AdaptiveFilter_TrackJudge_IsCalm(filter)) {
        filter->_routineLeft = 16 /* RoutineLength */;
    }

    return status;
}

EDGE_SHARED_FUNCTION void AdaptiveFilter_Mixture_Average(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self)
{
    AdaptiveFilter_Hypothesis *steady = (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady);
    AdaptiveFilter_Hypothesis *sudden = (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden);
    float position = ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest))->Position;
    filter->combined.Position = position + steady->Weight * (steady->Position - position)
        + sudden->Weight * (sudden->Position - position);
    filter->combined.Velocity = steady->Weight * steady->Velocity + sudden->Weight * sudden->Velocity;
    self->_isCombined = false;
}

EDGE_FUNCTION void AdaptiveFilter_VelocityCheck_Note(AdaptiveFilter_VelocityCheck *self, float velocity)
{
    float before = self->_swingBefore;
    self->_swingBefore = self->_swing;
    self->_lasted = self->_lasted * 0.99609375f /* Kept */
        + (self->_swing = (velocity - self->_mean) * 0.96875f) * before;
    self->_squares = self->_squares * 0.99609375f /* Kept */ + before * before;
    self->_mean = velocity - self->_swing;
}

// The second half: takes in a reading, or NaN.
EDGE_SHARED_FUNCTION EdgeStatus AdaptiveFilter_AdaptiveEstimator_Take(AdaptiveFilter *filter, float reading)
{
    EdgeStatus status = EDGE_OK;
    if (!AdaptiveFilter_ReadingScreen_Accepts(reading)) {
        AdaptiveFilter_TrackJudge_Skip(&filter->judge);
        filter->_routineLeft = 0;
        status = EDGE_MISSING;
    } else if (!(--filter->_routineLeft >= 0 && filter->_sinceReading == 1.0f
        && AdaptiveFilter_AdaptiveEstimator_TakesAtOnce(filter, reading))) {
        status = AdaptiveFilter_AdaptiveEstimator_Examine(filter, reading);
    }

    AdaptiveFilter_Mixture_Average(filter, &filter->mixture);
    AdaptiveFilter_VelocityCheck_Note(&filter->velocity, filter->combined.Velocity);
    return status;
}

// Advances one period and takes in a reading of the first channel; NaN if there is none.
EDGE_FUNCTION EdgeStatus AdaptiveFilter_AdaptiveEstimator_Update(AdaptiveFilter *filter, float reading)
{
    if (filter->_hasBegun) {
        AdaptiveFilter_Mixture_Predict(filter, &filter->mixture, 1.0f);
        filter->_sinceReading += 1.0f;
    }

    return AdaptiveFilter_AdaptiveEstimator_Take(filter, reading);
}

// Advances one period and takes in a sample.
EDGE_FUNCTION EdgeStatus AdaptiveFilter_AdaptiveEstimator_Update2(AdaptiveFilter *filter, const float *readings)
{
    return AdaptiveFilter_AdaptiveEstimator_Update(filter, readings[0]);
}

// The first half of a step: moves on by some periods, which need not be whole.
EDGE_FUNCTION void AdaptiveFilter_AdaptiveEstimator_Advance(AdaptiveFilter *filter, float time)
{
    if (filter->_hasBegun) {
        AdaptiveFilter_Mixture_Predict(filter, &filter->mixture, time);
        filter->_sinceReading += time;
    }
}

// Advances by some seconds, which need not be the period, and takes in a sample.
EDGE_FUNCTION EdgeStatus AdaptiveFilter_AdaptiveEstimator_Update3(AdaptiveFilter *filter, float seconds,
    const float *readings)
{
    AdaptiveFilter_AdaptiveEstimator_Advance(filter, seconds / filter->_period);
    return AdaptiveFilter_AdaptiveEstimator_Take(filter, readings[0]);
}

// The part of the last velocity that is put down to the noise, whose variance is given.
EDGE_FUNCTION float AdaptiveFilter_VelocityCheck_Excess(AdaptiveFilter_VelocityCheck *self, float noise)
{
    if (self->_squares <= 1e-17f /* LeastVariance */ || 0.7f /* Lasting */ * self->_squares <= self->_lasted) {
        return 0.0f;
    }

    float lasts = self->_lasted < 0.0f ? 0.0f : self->_lasted / (0.7f /* Lasting */ * self->_squares);
    float brief = 1.0f - lasts * lasts;
    float faint = 1024.0f * noise / self->_squares;
    return self->_swing * (faint < brief ? faint : brief);
}

// The estimate of a state. NaN if there is no such state, or no estimate, as after divergence.
EDGE_FUNCTION float AdaptiveFilter_AdaptiveEstimator_State(AdaptiveFilter *filter, int index)
{
    return index == 0 ? filter->combined.Position
        : index == 1 ? (filter->combined.Velocity
        - AdaptiveFilter_VelocityCheck_Excess(&filter->velocity, filter->levels.Noise)) / filter->_period : (float)NAN;
}

EDGE_FUNCTION float AdaptiveFilter_AdaptiveEstimator_Root(float variance)
{
    return variance < 0.0f ? 0.0f : (float)sqrtf(variance);
}

// Works out the covariance of the average, which a step that publishes nothing does not need.
EDGE_SHARED_FUNCTION void AdaptiveFilter_Mixture_Combine(AdaptiveFilter *filter, AdaptiveFilter_Mixture *self)
{
    if (!self->_isCombined) {
        float position = filter->combined.Position;
        float velocity = filter->combined.Velocity;
        AdaptiveFilter_Hypothesis_Predict(&filter->combined,
            (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest),
            (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady),
            (AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden),
            ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Rest))->Weight,
            ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Steady))->Weight,
            ((AdaptiveFilter_Hypothesis *)AdaptiveFilter_At(filter, self->Sudden))->Weight, 0.0f, 0.0f);
        filter->combined.Position = position;
        filter->combined.Velocity = velocity;
        self->_isCombined = true;
    }
}

// The standard deviation of that estimate's error. NaN where none exists.
EDGE_FUNCTION float AdaptiveFilter_AdaptiveEstimator_Deviation(AdaptiveFilter *filter, int index)
{
    return index == 0 ? AdaptiveFilter_AdaptiveEstimator_Root((AdaptiveFilter_Mixture_Combine(filter, &filter->mixture),
        &filter->combined)->Ppp) : index == 1 ? AdaptiveFilter_AdaptiveEstimator_Root((AdaptiveFilter_Mixture_Combine(filter, &filter->mixture), &filter->combined)->Pvv) / filter->_period : (float)NAN;
}

// True before the first fused reading, and after coasting beyond the model's limit.
EDGE_FUNCTION bool AdaptiveFilter_AdaptiveEstimator_IsStale(AdaptiveFilter *filter)
{
    return 50.0f < filter->_unbelieved + filter->_sinceReading;
}

// True while the estimator's own test says that plant and model disagree: a fault, or divergence.
EDGE_FUNCTION bool AdaptiveFilter_Estimator_HasFault(void)
{
    return false;
}

EDGE_FUNCTION void AdaptiveFilter_FreezeWatch_Reset(AdaptiveFilter_FreezeWatch *self)
{
    self->_resolution = 1e+10f /* Limit */;
    self->_roughness = 0.0f;
    self->_runChance = 1.0f;
    self->_learned = (self->_changes = (self->_repeats = (self->_run = (self->_alert = 0, 0), 0), 0), 0);
}

EDGE_FUNCTION void AdaptiveFilter_RepeatWatch_Reset(AdaptiveFilter *filter, AdaptiveFilter_RepeatWatch *self)
{
    AdaptiveFilter_FreezeWatch_Reset(&filter->freezes);
    self->_hasReading = false;
    self->_last = (self->_change = (self->_changeBefore = (self->_usualRepeats = (self->Repeats = 0, 0.0f), 0.0f),
        0.0f), 0.0f);
}

EDGE_FUNCTION void AdaptiveFilter_Opening_Reset(AdaptiveFilter_Opening *self)
{
    self->_count = (self->_support = (self->_doubts = 0, 0), 0);
}

// Forgets every reading, and takes the next to be this noisy.
EDGE_FUNCTION void AdaptiveFilter_NoiseLevels_Reset(AdaptiveFilter_NoiseLevels *self)
{
    self->Noise = 1e+18f;
    self->_boost = 0.0f;
}

// Forgets every sample, as if newly constructed.
EDGE_FUNCTION void AdaptiveFilter_AdaptiveEstimator_Reset(AdaptiveFilter *filter)
{
    AdaptiveFilter_NoiseLearner_Reset(&filter->learner);
    AdaptiveFilter_RepeatWatch_Reset(filter, &filter->repeats);
    AdaptiveFilter_Opening_Reset(&filter->opening);
    AdaptiveFilter_VelocityCheck_Reset(&filter->velocity, 0.0f);
    AdaptiveFilter_TrackJudge_Reset(filter, &filter->judge, 0);
    filter->_hasBegun = (filter->_isTracking = (filter->_wasHeld = false, false), false);
    filter->_sinceReading = (filter->_unlearnt = (filter->_routineLeft = 0, 0.0f), 0.0f);
    filter->_unbelieved = FLT_MAX;
    AdaptiveFilter_NoiseLevels_Reset(&filter->levels);
    AdaptiveFilter_Mixture_Start(filter, &filter->mixture, 0.0f, 0.0f, 1e+18f /* Unknown */);
    AdaptiveFilter_Mixture_Average(filter, &filter->mixture);
}

EDGE_FUNCTION void AdaptiveFilter_init(AdaptiveFilter *filter)
{
    memset(filter, 0, sizeof *filter);
    filter->_period = 0.02f;
    filter->_unbelieved = FLT_MAX;
    filter->mixture.Rest = AdaptiveFilter_Offset(filter, &filter->rest);
    filter->mixture.Steady = AdaptiveFilter_Offset(filter, &filter->steady);
    filter->mixture.Sudden = AdaptiveFilter_Offset(filter, &filter->sudden);
    filter->mixture._nextRest = AdaptiveFilter_Offset(filter, &filter->nextRest);
    filter->mixture._nextSteady = AdaptiveFilter_Offset(filter, &filter->nextSteady);
    filter->mixture._nextSudden = AdaptiveFilter_Offset(filter, &filter->nextSudden);
    filter->mixture._time = -1.0f;
    filter->nextSteady.moves = true;
    filter->nextSudden.moves = true;
    filter->combined.moves = true;
    filter->rest.Weight = 0.33333334f;
    filter->rest.Ppp = 1e+18f;
    filter->steady.moves = true;
    filter->steady.Weight = 0.33333334f;
    filter->steady.Ppp = 1e+18f;
    filter->steady.Pvv = 1e+18f;
    filter->sudden.moves = true;
    filter->sudden.Weight = 0.33333334f;
    filter->sudden.Ppp = 1e+18f;
    filter->sudden.Pvv = 1e+18f;
    filter->levels.Noise = 1e+18f;
    filter->judge._fusedLast = true;
    filter->learner.HasNews = true;
    filter->learner._gap = 1.0f;
    filter->learner._gapBefore = 1.0f;
    filter->learner._learned = 2;
    filter->zeros._noiseVariance = 1.0f;
    filter->zeros.BandSquared = 20.25f;
    filter->freezes._noise = 1.0f;
    filter->freezes._resolution = 1e+10f;
    filter->freezes._runChance = 1.0f;
}

EDGE_FUNCTION void AdaptiveFilter_init_period(AdaptiveFilter *filter, float seconds)
{
    AdaptiveFilter_init(filter);
    if (!(seconds >= 1e-06f && seconds <= 3600.0f)) return;
    filter->_period = seconds;
}

EDGE_FUNCTION EdgeStatus AdaptiveFilter_update(AdaptiveFilter *filter, float reading)
{
    const float readings[] = {reading};
    return AdaptiveFilter_update_all(filter, readings, NULL);
}

EDGE_FUNCTION EdgeStatus AdaptiveFilter_update_all(AdaptiveFilter *filter, const float *readings, const float *inputs)
{
    (void)inputs;
    return AdaptiveFilter_AdaptiveEstimator_Update2(filter, readings);
}

EDGE_FUNCTION EdgeStatus AdaptiveFilter_update_after(AdaptiveFilter *filter, float seconds, float reading)
{
    const float readings[] = {reading};
    seconds = seconds > 10000.0f ? 10000.0f : seconds > 0 ? seconds : 0;
    return AdaptiveFilter_AdaptiveEstimator_Update3(filter, seconds, readings);
}

EDGE_FUNCTION float AdaptiveFilter_state(AdaptiveFilter *filter, int index)
{
    if (index < 0 || index >= 2) return (float)NAN;
    return AdaptiveFilter_AdaptiveEstimator_State(filter, index);
}

EDGE_FUNCTION float AdaptiveFilter_deviation(AdaptiveFilter *filter, int index)
{
    if (index < 0 || index >= 2) return (float)NAN;
    return AdaptiveFilter_AdaptiveEstimator_Deviation(filter, index);
}

EDGE_FUNCTION bool AdaptiveFilter_is_stale(AdaptiveFilter *filter)
{
    return AdaptiveFilter_AdaptiveEstimator_IsStale(filter);
}

EDGE_FUNCTION bool AdaptiveFilter_has_fault(AdaptiveFilter *filter)
{
    (void)filter;
    return AdaptiveFilter_Estimator_HasFault();
}

EDGE_FUNCTION void AdaptiveFilter_reset(AdaptiveFilter *filter)
{
    AdaptiveFilter_AdaptiveEstimator_Reset(filter);
}

EDGE_FUNCTION float AdaptiveFilter_position(AdaptiveFilter *filter)
{
    return AdaptiveFilter_state(filter, 0);
}

EDGE_FUNCTION float AdaptiveFilter_position_sd(AdaptiveFilter *filter)
{
    return AdaptiveFilter_deviation(filter, 0);
}

EDGE_FUNCTION float AdaptiveFilter_velocity(AdaptiveFilter *filter)
{
    return AdaptiveFilter_state(filter, 1);
}

EDGE_FUNCTION float AdaptiveFilter_velocity_sd(AdaptiveFilter *filter)
{
    return AdaptiveFilter_deviation(filter, 1);
}

#ifdef __cplusplus
namespace EdgeEstimator {
// The same functions as members.
struct AdaptiveFilter {
    ::AdaptiveFilter core;

    AdaptiveFilter() { AdaptiveFilter_init(&core); }
    explicit AdaptiveFilter(float seconds) { AdaptiveFilter_init_period(&core, seconds); }
    EdgeStatus update(float reading) { return AdaptiveFilter_update(&core, reading); }
    EdgeStatus update_all(const float *readings, const float *inputs) { return AdaptiveFilter_update_all(&core,
        readings, inputs); }
    EdgeStatus update_after(float seconds, float reading) { return AdaptiveFilter_update_after(&core, seconds,
        reading); }
    float state(int index) { return AdaptiveFilter_state(&core, index); }
    float deviation(int index) { return AdaptiveFilter_deviation(&core, index); }
    bool is_stale() { return AdaptiveFilter_is_stale(&core); }
    bool has_fault() { return AdaptiveFilter_has_fault(&core); }
    void reset() { return AdaptiveFilter_reset(&core); }
    float position() { return AdaptiveFilter_position(&core); }
    float position_sd() { return AdaptiveFilter_position_sd(&core); }
    float velocity() { return AdaptiveFilter_velocity(&core); }
    float velocity_sd() { return AdaptiveFilter_velocity_sd(&core); }
};

} // namespace EdgeEstimator
#endif

#endif

// Runs Subject.h on the samples that come in. It reads their count, and then each one's readings and inputs. For each
// it writes the work that the update took, the outcome as hil has it, and every state and deviation.
// WITHOUT_FILTER leaves only this frame, whose size is then taken off. ELAPSED reads the seconds before each sample.
#include "Subject.h"
#include "board.h"

#ifdef WITHOUT_FILTER
#define USING_FILTER(call) 0
#else
#define USING_FILTER(call) (call)
static Subject filter;
#endif

__attribute__((noinline)) static EdgeStatus update(const Subject_real *values)
{
    (void)values;
#ifdef ELAPSED
    return ELAPSED;
#else
    return (EdgeStatus)USING_FILTER(Subject_update_all(&filter, values, values + Subject_CHANNELS));
#endif
}

int main(void)
{
    uint32_t samples = 0;
    board_begin();
#ifdef PERIOD
    Subject_init_period(&filter, PERIOD);
#else
    (void)USING_FILTER(Subject_init(&filter));
#endif
    for (board_read_bytes(&samples, sizeof samples); samples > 0; samples--) {
#ifdef ELAPSED
        Subject_real values[1 + Subject_CHANNELS];
#else
        Subject_real values[Subject_CHANNELS + Subject_INPUTS];
#endif
        board_read_bytes(values, sizeof values);
        board_start_counting();
        EdgeStatus status = update(values);
        uint32_t work = board_count();
        board_write_bytes(&work, sizeof work);
        board_write((uint8_t)(status | USING_FILTER(Subject_is_stale(&filter) << 4 | Subject_has_fault(&filter) << 5)));
        for (int state = 0; state < Subject_STATES; state++) {
            Subject_real results[2];
            results[0] = USING_FILTER(Subject_state(&filter, state));
            results[1] = USING_FILTER(Subject_deviation(&filter, state));
            board_write_bytes(results, sizeof results);
        }
    }
    board_end();
    return 0;
}

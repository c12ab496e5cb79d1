// Answers hil for Subject.h, through the Arduino library's link. With PRINTING it prints a line for each float instead.
#include "EdgeLink.h"
#include "Subject.h"
#include "board.h"

EDGE_LINK_FOR(Subject)

static void put(char character) { board_write((uint8_t)character); }

int main(void)
{
    static Subject filter;
    static EdgeLink link;
    board_begin();
    Subject_init(&filter);
    Subject_link(&link, &filter, put);
#ifdef PRINTING
    for (uint32_t sample = 0; sample < PRINTING; sample++) {
        float reading = 0;
        board_read_bytes(&reading, sizeof reading);
        Subject_real taken = (Subject_real)reading;
        edge_link_print(&link, UINT32_MAX + sample * 1500001, &taken, Subject_update(&filter, taken), "timeout");
    }
#else
    for (uint8_t byte = board_read(); byte != UINT8_MAX; byte = board_read()) {
        edge_link_take(&link, (char)byte);
    }
#endif
    board_end();
    return 0;
}

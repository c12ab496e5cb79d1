// All of the library. Only what a sketch uses takes room on the board.
#ifndef EDGE_ESTIMATOR_H
#define EDGE_ESTIMATOR_H

#include "AdaptiveFilter.h"
#include "EdgeLink.h"
#include "TiltFilter.h"

#endif

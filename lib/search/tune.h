#pragma once
#include <math.h>
#include <stdlib.h>
#define TUNE(name, value)                                                                                    \
    (__extension__({                                                                                         \
        static double v_ = NAN;                                                                              \
        if (isnan(v_)) {                                                                                     \
            const char *e_ = getenv("T_" #name);                                                             \
            v_ = e_ ? atof(e_) : (value);                                                                    \
        }                                                                                                    \
        v_;                                                                                                  \
    }))
#include "/tmp/tm.h"

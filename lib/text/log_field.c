#include "text/log_field.h"

#include "text/fields.h"

#include <math.h>

#define LARGEST_PLAIN_LOG 700.0 /* exp keeps all its digits up to here */
#define LAST_DIGIT 1e-9         /* of ten */

void write_log_field(struct output *output, double logarithm)
{
    if (!isfinite(logarithm) || fabs(logarithm) <= LARGEST_PLAIN_LOG) {
        write_real_field(output, exp(logarithm));
        return;
    }
    double exponent = floor(logarithm / M_LN10);
    double mantissa = pow(10, logarithm / M_LN10 - exponent);
    if (mantissa >= 10 - LAST_DIGIT / 2) {
        mantissa = 1;
        exponent++;
    }
    output_format(output, "\t%.10ge%+.0f", mantissa, exponent);
}

/* Numbers rounded for reading. */
#ifndef MTV_REPORT_FIGURES_H
#define MTV_REPORT_FIGURES_H

/* ASCII, "-" if the number is unknown. Returned by value, so `figure_whole(x).text` can be an argument. */
struct figure {
    char text[40];
};

struct figure figure_whole(double number);  /* 12,346 */
struct figure figure_amount(double number); /* 12,346 or 12.3 */
struct figure figure_percent(double share); /* 12% or 1.2% or 0.012% */
struct figure figure_ratio(double ratio);   /* 3.0x more, or 3.0x less for a third */

/* 73%, with a decimal near the ends; only all is 100%, and only none 0%. */
struct figure figure_share(double share);

#endif

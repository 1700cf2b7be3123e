/* Which tools answer the user's question, in which order, and with which files. */
#ifndef MTV_MTV_PLAN_H
#define MTV_MTV_PLAN_H

#include "mtv/options.h"

/* Gives the shell all steps of the job. */
void plan_steps(struct job the_job, const struct shell *the_shell);

#endif

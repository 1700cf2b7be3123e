/* Putting parts into a distribution, so that each group stays a rooted tree and the weights add up. */
#ifndef MTV_MODEL_GROUP_H
#define MTV_MODEL_GROUP_H

#include "model/distribution.h"

/* Takes over an updated part, in place of those that it `replaces`. */
void groups_install(struct distribution *distribution, struct part *part, struct parts replaces);

/* Takes note of installed parts whose weights have changed, and whose chains are updated. */
void groups_publish(struct distribution *distribution, struct parts parts);

/* Sets the weights of the whole, for these variables, from those of their parts. */
void groups_store(struct distribution *distribution, struct indices variables);

/* Replaces the parts `old` by those that the constraints `members` make of the `listed` variables, in that
 * order. The weights of the whole stay as they are. False if a part would not fit in memory. */
bool groups_assemble(struct distribution *distribution, struct parts old, struct indices listed,
                     struct indices members);

#endif

/* Telling whether two paths name one file, which need not exist yet. */
#ifndef MTV_SPLIT_SAME_FILE_H
#define MTV_SPLIT_SAME_FILE_H

#include <stdbool.h>
#include <sys/types.h>

struct file_identity {
    bool is_known; /* false for a device such as /dev/null, which any number of outputs may share */
    dev_t device;
    ino_t inode;
    const char *new_name; /* of a file to be made, in the folder that the above identify; otherwise "" */
};

/* NULL and "-" mean the file open as `descriptor`. `path` must outlive the identity. */
struct file_identity identify_file(const char *path, int descriptor);
bool is_same_file(struct file_identity a, struct file_identity b);

#endif

/* A step is one run of a tool. Steps are taken one after the other, by running them or by printing them. */
#ifndef MTV_MTV_STEP_H
#define MTV_MTV_STEP_H

#include <stdbool.h>
#include <stddef.h>

struct step {
    const char **words; /* the tool and its arguments, then NULL; the step owns the array only */
    size_t count;
    const char *output; /* a work file for its standard output, or NULL */
    bool is_search;     /* it answers an interrupt with what it has so far */
    bool may_fail;      /* the later steps are taken all the same, and the failure is reported at the end */
};

/* Adds the words up to the first NULL. */
#define ADD(step, ...) step_add(step, (const char *const[]){__VA_ARGS__, NULL})
void step_add(struct step *step, const char *const *words);

/* Adds nothing if `value` is NULL. */
void step_add_option(struct step *step, const char *option, const char *value);

/* Whether one of the first `lines` lines of the file starts with `start`. */
bool file_has_line(const char *path, const char *start, size_t lines);

/* The two texts as one, which lasts until the program ends. */
const char *joined(const char *first, const char *second);

/* The folder that holds `program`, links followed, if the tools are there too; or NULL. */
const char *find_tool_folder(const char *program);

struct choice {
    const char *answer; /* a word; NULL in the last choice, which stands for any other */
    void (*go_on)(void);
};

/* One way to take steps. */
struct shell {
    void (*start)(const char *tool_folder);     /* NULL to find the tools by PATH */
    const char *(*work_file)(const char *name); /* its path in a folder that is removed at the end */
    void (*take)(struct step step);             /* frees the step; a failure ends the program */
    /* Takes the question, and goes on with the first of `choices` whose answer it prints. */
    void (*branch)(struct step question, const struct choice *choices);
    int (*finish)(void); /* the exit status */
};

extern const struct shell running_shell, printing_shell;

#endif

/* Runs the steps. Signals are blocked, and taken while a tool runs: so none can leave a tool or a file
 * behind. */
#include "base/memory.h"
#include "cli/tool.h"
#include "mtv/step.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_NOT_RUN = 127, EXIT_SIGNALLED = 128 };

static const char *tools;
static char *work;
static sigset_t awaited, inherited_mask;
static int late_status;
static bool was_interrupted;

static void remove_work(void)
{
    DIR *folder = opendir(work);
    for (const struct dirent *entry; folder != NULL && (entry = readdir(folder)) != NULL;)
        (void)unlinkat(dirfd(folder), entry->d_name, 0);
    if (folder != NULL)
        (void)closedir(folder);
    (void)rmdir(work);
}

/* POSIX lets a system drop a blocked SIGCHLD that has no handler. */
static void do_nothing(int signal_number)
{
    (void)signal_number;
}

static void start(const char *tool_folder)
{
    static const int signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                  SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGCHLD};
    (void)sigaction(SIGCHLD, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    (void)sigemptyset(&awaited);
    for (size_t i = 0; i < LENGTH(signals); i++) {
        struct sigaction action;
        if (sigaction(signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            (void)sigaddset(&awaited, signals[i]);
    }
    (void)sigprocmask(SIG_BLOCK, &awaited, &inherited_mask);

    tools = tool_folder != NULL ? joined(tool_folder, "/") : NULL;
    const char *setting = getenv("TMPDIR");
    const char *parent = setting != NULL && *setting != '\0' ? setting : "/tmp";
    const char *pattern = joined(parent, "/mtv.XXXXXX");
    work = duplicate_text(pattern, strlen(pattern));
    if (mkdtemp(work) == NULL)
        die_input("%s: cannot make a folder there: %s; name another place in TMPDIR", parent,
                  strerror(errno));
    (void)atexit(remove_work);
}

static const char *work_file(const char *name)
{
    return joined(work, joined("/", name));
}

static _Noreturn void become_tool(struct step step)
{
    char **words = duplicate(step.words, step.count + 1, sizeof *words); /* exec takes no const */
    (void)sigprocmask(SIG_SETMASK, &inherited_mask, NULL);
    const int output = step.output != NULL ? open(step.output, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600)
                                           : STDOUT_FILENO;
    if (output >= 0 && dup2(output, STDOUT_FILENO) >= 0) {
        if (tools != NULL)
            execv(joined(tools, words[0]), words);
        execvp(words[0], words);
    }
    tool_set_quiet(false);
    notice("cannot run %s: %s; install it beside mtv, or on the PATH", words[0], strerror(errno));
    _exit(EXIT_NOT_RUN);
}

/* Returns the tool's exit status. A search is passed the signals that it answers; any other ends both. */
static int wait_for(pid_t tool, bool is_search)
{
    int end = 0;
    for (int received = 0; waitpid(tool, &end, WNOHANG) == 0;) {
        if (sigwait(&awaited, &received) != 0 || received == SIGCHLD)
            continue;
        const bool is_answered =
            is_search && (received == SIGINT || received == SIGUSR1 || received == SIGXCPU);
        (void)kill(tool, is_answered ? received : SIGTERM);
        if (!is_answered) {
            (void)waitpid(tool, &end, 0);
            exit(EXIT_SIGNALLED + received);
        }
        was_interrupted = true;
    }
    return WIFEXITED(end) ? WEXITSTATUS(end) : EXIT_SIGNALLED + WTERMSIG(end);
}

static void take(struct step step)
{
    if (step.is_search && was_interrupted) /* one interrupt ends all searches */
        ADD(&step, "--time-limit", "0");
    const pid_t tool = fork();
    if (tool < 0)
        die_input("cannot start %s: %s", step.words[0], strerror(errno));
    if (tool == 0)
        become_tool(step);
    free(step.words);
    const int status = wait_for(tool, step.is_search);
    if (status != EXIT_DONE && !step.may_fail)
        exit(status);
    late_status = status != EXIT_DONE ? status : late_status;
}

static void branch(struct step question, const struct choice *choices)
{
    question.output = work_file("answer.txt");
    take(question);
    while (choices->answer != NULL && !file_has_line(question.output, choices->answer, 1))
        choices++;
    choices->go_on();
}

static int finish(void)
{
    return late_status;
}

const struct shell running_shell = {start, work_file, take, branch, finish};

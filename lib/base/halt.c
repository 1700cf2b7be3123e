#include "base/halt.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/time.h>
#include <time.h>

/* One request may arrive twice, as when timeout(1) signals a process and then its group. */
enum { ECHO_MILLISECONDS = 500 };

#define LONGEST_LIMIT 1e9 /* seconds; any timer can hold it */

static atomic_int request;
static atomic_llong interrupted_at; /* in milliseconds; 0 before the first interrupt */
static struct sigaction earlier_action;

static void on_interrupt(int signal_number)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    const long long milliseconds = now.tv_sec * 1000LL + now.tv_nsec / 1000000 + 1;
    if (interrupted_at == 0) {
        interrupted_at = milliseconds;
        request = HALT_INTERRUPT;
    } else if (milliseconds - interrupted_at > ECHO_MILLISECONDS) {
        (void)sigaction(signal_number, &earlier_action, NULL);
        (void)raise(signal_number);
    }
}

static void on_alarm(int signal_number)
{
    (void)signal_number;
    request = HALT_TIME_LIMIT;
}

void halt_on_interrupt(void)
{
    const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    (void)sigaction(SIGINT, &action, &earlier_action);
}

void halt_after(double seconds)
{
    const long long microseconds = llround(fmin(seconds, LONGEST_LIMIT) * 1e6);
    if (microseconds <= 0) {
        request = HALT_TIME_LIMIT;
        return;
    }
    const struct sigaction action = {.sa_handler = on_alarm, .sa_flags = SA_RESTART};
    (void)sigaction(SIGALRM, &action, NULL);
    const struct itimerval timer = {
        .it_value = {(time_t)(microseconds / 1000000), (suseconds_t)(microseconds % 1000000)}};
    (void)setitimer(ITIMER_REAL, &timer, NULL);
}

enum halt halt_requested(void)
{
    return (enum halt)atomic_load_explicit(&request, memory_order_relaxed);
}

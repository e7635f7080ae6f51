// A signal handler may do very little, so it only wakes a thread that cleans up.
#include "options/process.h"

#include "options/arguments.h"
#include "taut/array.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { OUT_OF_MEMORY = 0 }; // Sent like a signal's number.
enum { PATIENCE_SECONDS = 5, CLEANER_STACK = 1 << 18 };

static int wake_up[2];
static _Atomic(const char *) new_folder;
static atomic_bool is_finished;

static void say(const char *line) {
    const ssize_t written = write(STDERR_FILENO, line, strlen(line));
    (void)written;
}

static void *clean_up(void *unused) {
    (void)unused;
    uint8_t number = SIGTERM;
    while (read(wake_up[0], &number, 1) < 0)
        if (errno != EINTR)
            return NULL;
    taut_file_abandon_writes();
    const char *const folder = new_folder;
    if (folder)
        rmdir(folder);
    if (isatty(STDERR_FILENO))
        say("\r\033[K"); // Over any progress bar.
    if (number == OUT_OF_MEMORY) {
        say("taut: out of memory; close other programs or use a smaller map\n");
        _exit(EXIT_TROUBLE);
    }
    const bool is_crash = number == SIGABRT || number == SIGSEGV || number == SIGBUS;
    say(is_crash ? "taut: crashed, perhaps on a damaged file; no output is left half written\n"
                 : "taut: stopped by a signal; no output is left half written\n");
    signal(number, SIG_DFL);
    raise(number);
    _exit(128 + number); // The first process of a container outlives its own signals.
}

static void on_stop(int number) {
    const int usual = errno;
    const ssize_t written = write(wake_up[1], &(uint8_t){(uint8_t)number}, 1);
    (void)written;
    errno = usual;
}

// The thread may hold a lock that cleaning up needs, so the alarm makes sure of an end.
static void wait_for_end(int number) {
    alarm(PATIENCE_SECONDS);
    on_stop(number);
    for (;;)
        pause();
}

// GDAL and the libraries under it abort or crash when an allocation fails.
static void on_crash(int number) {
    wait_for_end(errno == ENOMEM ? OUT_OF_MEMORY : number);
}

// OpenMP's library exits with 1, which would mean faults, if it has no memory for a thread.
static void on_exit_call(void) {
    if (!is_finished && errno == ENOMEM)
        wait_for_end(OUT_OF_MEMORY);
}

static void on_failed_write(int number) {
    (void)number;
}

// A signal that is ignored, as under nohup, or that a debugging tool handles, stays so.
static void handle(int number, void (*handler)(int)) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) != 0 || action.sa_handler != SIG_DFL)
        return;
    action = (struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static bool start_cleaner(void) {
    pthread_attr_t attributes;
    pthread_t cleaner;
    if (pipe(wake_up) != 0 || pthread_attr_init(&attributes) != 0)
        return false;
    for (size_t i = 0; i < TAUT_COUNT_OF(wake_up);
         i++) { // Never in place of a closed stdin or stdout.
        const int first = wake_up[i];
        wake_up[i] = fcntl(first, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(first);
    }
    pthread_attr_setstacksize(&attributes, CLEANER_STACK);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    const bool is_started = wake_up[0] >= 0 && wake_up[1] >= 0 &&
                            pthread_create(&cleaner, &attributes, clean_up, NULL) == 0;
    pthread_attr_destroy(&attributes);
    return is_started;
}

// taut_forbid_network keeps GDAL off the network, but netCDF has a client of its own. libcurl
// refuses a proxy with no host before it looks anything up.
static void spoil_proxies(void) {
    static const char *const names[] = {"http_proxy", "https_proxy", "ftp_proxy", "all_proxy"};
    for (size_t i = 0; i < TAUT_COUNT_OF(names); i++)
        setenv(names[i], "offline://", true);
    unsetenv("no_proxy");
    unsetenv("NO_PROXY");
}

// Each output of a set holds a file open until all are complete.
static void allow_many_files(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

void process_prepare(void) {
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP, SIGXCPU},
                     crashes[] = {SIGABRT, SIGSEGV, SIGBUS};
    static bool is_prepared;
    if (is_prepared)
        return;
    is_prepared = true;
    taut_forbid_network();
    spoil_proxies();
    allow_many_files();
    handle(SIGXFSZ, on_failed_write);
    handle(SIGPIPE, on_failed_write);
    if (!start_cleaner())
        return;
    for (size_t i = 0; i < TAUT_COUNT_OF(stops); i++)
        handle(stops[i], on_stop);
    for (size_t i = 0; i < TAUT_COUNT_OF(crashes); i++)
        handle(crashes[i], on_crash);
    atexit(on_exit_call);
}

void process_remove_if_stopped(const char *folder) {
    new_folder = folder;
}

void process_finish(void) {
    is_finished = true;
}

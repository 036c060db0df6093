#include "frontend/host_signals.hpp"

#include <sys/signalfd.h>
#include <unistd.h>

namespace dosix::frontend {
namespace {

sigset_t write_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    return signals;
}

std::optional<int> take_pending(const sigset_t& signals) {
    const timespec no_wait{};
    const int signal = sigtimedwait(&signals, nullptr, &no_wait);
    return signal > 0 ? std::optional(signal) : std::nullopt;
}

}  // namespace

HostSignals::HostSignals() {
    const sigset_t signals = write_signals();
    pthread_sigmask(SIG_BLOCK, &signals, &previous_mask_);
    sigemptyset(&reported_);
    sigemptyset(&notices_);
}

HostSignals::~HostSignals() {
    while (take_pending(write_signals())) continue;
    if (descriptor_ >= 0) close(descriptor_);
    pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
}

void HostSignals::hold(int signal) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN) return;  // as under nohup, or in a script's background job
    sigaddset(&reported_, signal);
    pthread_sigmask(SIG_BLOCK, &reported_, nullptr);
    if (descriptor_ >= 0) signalfd(descriptor_, &reported_, 0);
}

void HostSignals::hold_for_terminal() {
    if (sigismember(&reported_, SIGWINCH) != 0) return;
    for (const int signal : {SIGHUP, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGXCPU, SIGIO,
                             SIGPWR, SIGTSTP, SIGCONT, SIGWINCH}) {
        hold(signal);
    }
    for (int signal = SIGRTMIN; signal <= SIGRTMAX; ++signal) hold(signal);
}

int HostSignals::descriptor() {
    if (descriptor_ < 0) descriptor_ = signalfd(-1, &reported_, SFD_CLOEXEC);
    return descriptor_;
}

std::optional<int> HostSignals::take() {
    while (const auto signal = take_pending(reported_)) {
        if (*signal != SIGTSTP && *signal != SIGCONT && *signal != SIGWINCH) return signal;
        sigaddset(&notices_, *signal);
    }
    return std::nullopt;
}

bool HostSignals::take_notice(int signal) {
    const bool has_come = sigismember(&notices_, signal) != 0;
    sigdelset(&notices_, signal);
    return has_come;
}

void HostSignals::suspend() {
    sigset_t others = reported_;
    sigdelset(&others, SIGTSTP);
    sigset_t mask;
    pthread_sigmask(SIG_SETMASK, &others, &mask);
    raise(SIGTSTP);
    pthread_sigmask(SIG_SETMASK, &mask, nullptr);
}

}  // namespace dosix::frontend

#pragma once

#include <csignal>
#include <optional>

namespace dosix::frontend {

/// Holds signals back, so that they arrive through a descriptor at moments when a run can end in good order.
/// From the start, a write that would raise a signal fails instead. All this is for one thread.
class HostSignals {
public:
    HostSignals();
    ~HostSignals();
    HostSignals(const HostSignals&) = delete;
    HostSignals& operator=(const HostSignals&) = delete;

    void hold(int signal);
    /// Holds the other signals that end or stop a process, for when there is a terminal to restore, and those
    /// that tell of a change to it.
    void hold_for_terminal();

    /// Readable when a signal has come.
    int descriptor();
    /// The next that ends the run. SIGTSTP, SIGCONT and SIGWINCH are kept as notices.
    std::optional<int> take();
    bool take_notice(int signal);

    /// Does what SIGTSTP would have done.
    void suspend();

private:
    sigset_t previous_mask_{};
    sigset_t reported_{};
    sigset_t notices_{};
    int descriptor_ = -1;
};

}  // namespace dosix::frontend

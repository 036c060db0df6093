#include <algorithm>
#include <dosix/dosix.hpp>

int main(int count, char** words) {
    return dosix::Command::from_command_line({words + std::min(count, 1), words + count})
        .take_over_process()
        .run()
        .status();
}

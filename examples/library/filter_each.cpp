// filter_each FOLDER PROGRAM TEXT...: gives each text to a DOS filter, all at once, and prints the results.

#include <dosix/dosix.hpp>
#include <future>
#include <iostream>

int main(int count, char** words) {
    if (count < 4) {
        std::cerr << "usage: filter_each FOLDER PROGRAM TEXT...\n";
        return 2;
    }
    dosix::Command filter(words[2]);
    filter.drive('C', words[1], dosix::Access::read_only)
        .options({"--text"})
        .time_limit(std::chrono::seconds(10))
        .output_limit(100'000);

    std::vector<std::future<dosix::Report>> runs;
    for (int i = 3; i < count; ++i)
        runs.push_back(std::async(std::launch::async, &dosix::Command::run, filter.input(words[i])));

    bool has_failed = false;
    for (auto& run : runs) {
        const dosix::Report report = run.get();
        std::cout << report.output();
        std::cerr << report.errors();
        has_failed |= report.status() != 0;
    }
    return has_failed ? 1 : 0;
}

#include <unistd.h>

#include "library/description.hpp"
#include "library/launch.hpp"

namespace dosix {
namespace {

void see_only_granted_drives(app::Run& run) {
    run.drives.clear();
    run.converts_arguments = false;
    run.finds_host_programs = false;
}

std::optional<int>& descriptor_of(Command::Description& description, machine::Stream stream) {
    return description.descriptors[static_cast<u8>(stream)];
}

}  // namespace

Command::Command() : description_(std::make_unique<Description>()) {}

Command::Command(std::string program, std::vector<std::string> arguments) : Command() {
    see_only_granted_drives(description_->run);
    description_->run.program = std::move(program);
    description_->run.arguments = std::move(arguments);
}

Command Command::shell(std::string line) {
    Command command;
    see_only_granted_drives(command.description_->run);
    command.description_->run.line = std::move(line);
    return command;
}

Command Command::from_command_line(std::vector<std::string> words) {
    Command command;
    command.description_->command_line = std::move(words);
    return command;
}

Command::Command(const Command& other) : description_(std::make_unique<Description>(*other.description_)) {}

Command& Command::operator=(const Command& other) {
    if (this != &other) *description_ = *other.description_;
    return *this;
}

Command::~Command() = default;

Command& Command::drive(char letter, std::string path, Access access) {
    const bool is_lower = letter >= 'a' && letter <= 'z';
    description_->run.grant({is_lower ? static_cast<char>(letter - 'a' + 'A') : letter, std::move(path),
                             access == Access::read_only});
    return *this;
}

Command& Command::variable(std::string name, std::string value) {
    description_->run.environment.push_back({std::move(name), std::move(value)});
    return *this;
}

Command& Command::options(const std::vector<std::string>& words) {
    description_->options.insert(description_->options.end(), words.begin(), words.end());
    return *this;
}

Command& Command::input(std::string bytes) {
    description_->input = std::move(bytes);
    descriptor_of(*description_, machine::Stream::input).reset();
    return *this;
}

Command& Command::input_from(int descriptor) {
    descriptor_of(*description_, machine::Stream::input) = descriptor;
    return *this;
}

Command& Command::output_to(int descriptor) {
    descriptor_of(*description_, machine::Stream::output) = descriptor;
    return *this;
}

Command& Command::errors_to(int descriptor) {
    descriptor_of(*description_, machine::Stream::error) = descriptor;
    return *this;
}

Command& Command::keys(std::string script) {
    description_->keys = std::move(script);
    return *this;
}

Command& Command::keep_screen() {
    description_->keeps_screen = true;
    return *this;
}

/// A budget that is spent already is the shortest limit, not the lack of one.
Command& Command::time_limit(std::chrono::duration<double> limit) {
    constexpr double longest = 1e9;
    const double seconds = limit.count() > 0 ? std::min(limit.count(), longest) : 0;
    description_->run.machine.timeout = std::max<i64>(1, static_cast<i64>(seconds * machine::second));
    return *this;
}

Command& Command::output_limit(std::uint64_t bytes) {
    description_->run.most_output = bytes;
    return *this;
}

Command& Command::stop_on(std::stop_token token) {
    description_->stop = std::move(token);
    return *this;
}

Command& Command::take_over_process() {
    description_->owns_process = true;
    return input_from(STDIN_FILENO).output_to(STDOUT_FILENO).errors_to(STDERR_FILENO);
}

Report Command::run() const {
    return Report(std::make_shared<Report::Contents>(library::launch(*description_)));
}

}  // namespace dosix

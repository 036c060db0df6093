#include "app/job.hpp"

#include "app/arguments.hpp"
#include "app/program_search.hpp"

namespace dosix::app {
namespace {

using machine::Outcome;

Result<std::string, Outcome> command_tail(const Run& run, const std::vector<std::string>& arguments,
                                          Drives& drives) {
    std::string tail;
    for (const std::string& argument : arguments) {
        tail += ' ' + TRY(run.converts_arguments ? guest_argument(argument, drives)
                                                 : guest_text(argument, drives.code_page()));
    }
    if (tail.size() > dos::Kernel::longest_tail) {
        return refuse(exit_status::failed,
                      "the command tail has {} characters and DOS allows {}; put the arguments in a response "
                      "file (often @FILE)",
                      tail.size(), dos::Kernel::longest_tail);
    }
    return tail;
}

int status_for(dos::StartError::Kind kind) {
    return kind == dos::StartError::Kind::not_found ? exit_status::not_found : exit_status::cannot_run;
}

bool names_the_shell(std::string_view name, std::string_view comspec) {
    const std::string upper = upper_case(name);
    return upper == "COMMAND" || upper == "COMMAND.COM" || upper == comspec;
}

}  // namespace

Result<void, Outcome> Job::prepare() {
    environment_ = Environment(shell_.comspec());
    if (run_.dos.dialect == dos::Dialect::dos_plus) {
        environment_.set("OS", "DOSPLUS");
        environment_.set("PROMPT", "$U$P$G");
    }
    for (const Variable& variable : run_.environment) {
        environment_.set(TRY(guest_text(variable.name, drives_.code_page())),
                         TRY(guest_text(variable.value, drives_.code_page())));
    }
    if (run_.devices.empty()) return plan();

    // The plan has to wait for the drivers' drives, but the choice of a DOS cannot.
    drives_.spare_first_letters();
    static_cast<void>(enter_directory());
    if (run_.program) {
        const auto found = find(*run_.program);
        has_cpm_program_ = found && found->text().ends_with(".CMD");
    }
    return {};
}

Result<void, Outcome> Job::enter_directory() {
    if (drives_.change_directory(TRY(guest_text(run_.directory.value_or("C:\\"), drives_.code_page()))))
        return {};
    return refuse(exit_status::failed, "--cwd {}: there is no such folder on the DOS drives",
                  run_.directory.value_or(""));
}

Result<DosPath, Outcome> Job::find(const std::string& name) {
    return find_program(run_, name, environment_.get("PATH"), drives_);
}

Result<void, Outcome> Job::plan() {
    TRY(enter_directory());
    if (run_.line) line_ = TRY(guest_text(*run_.line, drives_.code_page()));
    if (run_.program) program_ = TRY(plan_step(*run_.program, run_.arguments));
    has_cpm_program_ = program_ && program_->program.path.ends_with(".CMD");
    for (const std::vector<std::string>& words : run_.residents) {
        residents_.push_back(TRY(plan_step(words.front(), {words.begin() + 1, words.end()})));
        residents_.back().label.insert(0, "--load ");
    }
    if (!kernel_.set_environment(environment_.strings()))
        return refuse(exit_status::failed, "the environment is too large: DOS allows 32768 bytes");
    return {};
}

Result<Job::Step, Outcome> Job::plan_step(const std::string& name,
                                          const std::vector<std::string>& arguments) {
    const auto found = find(name);
    if (!found && !names_the_shell(name, shell_.comspec())) return fail(found.error());
    if (found) environment_.add_to_path(found->parent().text());
    const std::string path = found ? found->text() : shell_.comspec();
    // Another COMMAND.COM reloads half of itself from COMSPEC after each program.
    if (path.ends_with("\\COMMAND.COM") && environment_.get("COMSPEC") == shell_.comspec()) {
        environment_.set("COMSPEC", path);
    }
    // A batch file may use %0 to call itself, so that has to be a name that DOS understands.
    const bool is_dos_name = name.find('/') == std::string::npos && drives_.resolve(name);
    const std::string tail = TRY(command_tail(run_, arguments, drives_));
    return Step{name, is_dos_name ? name : path, {path, tail}};
}

Result<void, Outcome> Job::load_driver(const std::vector<std::string>& words) {
    const std::string& name = words.front();
    auto found = find(name + ".SYS");
    if (!found) found = find(name);
    if (!found && found.error().status == exit_status::not_found)
        return refuse(exit_status::not_found, "--device {}: driver not found", name);
    if (!found) return refuse(found.error().status, "--device {}", found.error().message);

    const std::string tail = TRY(command_tail(run_, {words.begin() + 1, words.end()}, drives_));
    const auto has_stayed = kernel_.load_driver({found->text(), tail});
    if (!has_stayed)
        return refuse(status_for(has_stayed.error().kind), "--device {}: {}", name, has_stayed.error().cause);
    if (!*has_stayed) machine_.warn(fmt::format("--device {}: the driver did not stay", name));
    return {};
}

Result<void, Outcome> Job::load_drivers() {
    if (run_.devices.empty()) return {};
    for (const std::vector<std::string>& words : run_.devices) TRY(load_driver(words));
    return plan();
}

Result<int, Outcome> Job::carry_out() {
    for (const Step& step : residents_) {
        const dos::Ending ending = TRY(run_step(step));
        if (ending.kind != dos::Ending::Kind::resident && ending.exit_status() != 0) {
            return refuse(exit_status::cannot_run, "{}: it ended with status {} and did not stay resident",
                          step.label, ending.exit_status());
        }
    }
    if (program_) return TRY(run_step(*program_)).exit_status();
    return line_ ? shell_.run_line(*line_) : shell_.run_prompt();
}

Result<dos::Ending, Outcome> Job::run_step(const Step& step) {
    if (shell_.is_batch_file(step.program.path))
        return dos::Ending{.host_status = shell_.run_batch(step.program.path, step.name, step.program.tail)};
    const auto ending = kernel_.run(step.program);
    if (!ending) return refuse(status_for(ending.error().kind), "{}: {}", step.label, ending.error().cause);
    return *ending;
}

}  // namespace dosix::app

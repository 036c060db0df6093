#include "library/report.hpp"

#include "frontend/png.hpp"

namespace dosix {

Report::Report(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}

int Report::status() const {
    return contents_->outcome.status;
}

const std::string& Report::failure() const {
    return contents_->outcome.message;
}

const std::string& Report::output() const {
    return contents_->output;
}

const std::string& Report::errors() const {
    return contents_->errors;
}

const std::string& Report::screen() const {
    return contents_->screen;
}

std::string Report::picture() const {
    return contents_->picture ? frontend::png_of(*contents_->picture) : "";
}

}  // namespace dosix

#pragma once

#include "app/depfile.hpp"
#include "app/disks.hpp"
#include "bios/bios.hpp"
#include "frontend/gdb/stub.hpp"
#include "machine/lines/port_card.hpp"

namespace dosix::app {

/// What every run has beneath its operating system: the machine, its ports, its disk drives and its BIOS.
class Computer {
public:
    Computer(const Run& run, const Host& host);
    Computer(const Computer&) = delete;
    Computer& operator=(const Computer&) = delete;
    ~Computer();

    /// Once the disks are open: hands them to the BIOS, and checks the script's swaps against them.
    Result<void, machine::Outcome> connect_disks();
    /// The BIOS's number for a drive, which it gets now if it has none.
    std::optional<u8> unit_of(const std::shared_ptr<fs::DiskDrive>& drive);

    /// Says what there is to say, delivers the output, and returns the exit status.
    int finish(const machine::Outcome& outcome, bool has_started);

    machine::Machine machine;
    machine::PortCard ports;
    Disks disks;
    bios::Bios bios;
    Depfile depfile;

private:
    Result<void, std::string> save_files();
    void conclude(const machine::Outcome& outcome, bool with_statistics);

    const Run& run_;
    const Host& host_;
    std::optional<frontend::gdb::Stub> stub_;
    std::vector<std::pair<std::shared_ptr<fs::DiskDrive>, u8>> units_;
};

}  // namespace dosix::app

#pragma once

#include <sys/stat.h>

#include "fs/host/descriptor.hpp"
#include "fs/host/lease.hpp"
#include "fs/host/outlook.hpp"
#include "fs/host/read_cache.hpp"
#include "fs/volume.hpp"

namespace dosix::fs::host {

/// Short only at the end of the file.
Outcome<u32> read_at(int file, u32 position, std::span<u8> to);

class HostFile : public File {
public:
    HostFile(Descriptor descriptor, u8 attributes, u8 default_attributes, bool read_only_volume)
        : descriptor_(std::move(descriptor)),
          attributes_(attributes),
          default_attributes_(default_attributes),
          read_only_volume_(read_only_volume) {}

    void set_outlook(std::shared_ptr<Outlook> outlook, Outlook::Key key) {
        outlook_ = std::move(outlook);
        key_ = key;
    }
    void use_leases() { uses_leases_ = true; }
    /// It is called once, before the first.
    void on_change(std::function<void()> notify) { on_change_ = std::move(notify); }

    Outcome<u32> read(u32 position, std::span<u8> to) override;
    Outcome<u32> write(u32 position, std::span<const u8> from) override;
    Outcome<u32> size() override;
    Outcome<> resize(u32 size) override;
    Outcome<> set_modified(Timestamp time) override { return set_time(TimeOf::modification, {time}); }
    Outcome<Details> details() override;
    Outcome<> set_time(TimeOf event, FineTime time) override;
    Outcome<> commit() override;
    Outcome<> lock(Region region) override;
    Outcome<> unlock(Region region) override;
    bool is_locked_by_another(Region region) override;

protected:
    int descriptor() const { return descriptor_.get(); }
    Outcome<struct stat> status();
    /// Counts a transfer, and says whether the file is surely open nowhere else.
    bool is_alone();

private:
    void prepare_change();
    void mark_for_archiving();

    Descriptor descriptor_;
    u8 attributes_;
    u8 default_attributes_;
    bool read_only_volume_;
    std::shared_ptr<Outlook> outlook_;
    Outlook::Key key_{};
    std::function<void()> on_change_;

    bool uses_leases_ = false;
    Lease lease_;
    // These two are right only while the lease holds.
    std::unique_ptr<ReadCache> cache_;
    std::optional<struct stat> status_;
};

}  // namespace dosix::fs::host

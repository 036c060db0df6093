#include "fs/host/host_file.hpp"

#include <limits>

#include "fs/host/locks.hpp"
#include "fs/host/metadata.hpp"

namespace dosix::fs::host {
namespace {

/// How much of a transfer lies below 4 GB.
std::size_t reachable(u32 position, std::size_t size) {
    return std::min<std::size_t>(size, std::numeric_limits<u32>::max() - position);
}

}  // namespace

Outcome<u32> read_at(int file, u32 position, std::span<u8> to) {
    ssize_t count = 0;
    do {
        count = ::pread(file, to.data(), reachable(position, to.size()), position);
    } while (count < 0 && errno == EINTR);
    TRY(checked(count));
    return count;
}

bool HostFile::is_alone() {
    if (lease_.holds()) return true;
    if (!uses_leases_ || !lease_.apply(descriptor_.get())) return false;
    if (cache_) cache_->clear();
    status_.reset();
    return true;
}

Outcome<u32> HostFile::read(u32 position, std::span<u8> to) {
    if (!is_alone() || to.size() > ReadCache::block_size / 2) return read_at(descriptor_.get(), position, to);
    if (!cache_) cache_ = std::make_unique<ReadCache>();
    return cache_->read(descriptor_.get(), position, to.first(reachable(position, to.size())));
}

Outcome<u32> HostFile::write(u32 position, std::span<const u8> from) {
    prepare_change();
    const bool is_cached = is_alone() && cache_;
    const std::size_t size = reachable(position, from.size());
    u32 done = 0;
    while (done < size) {
        const ssize_t count = ::pwrite(descriptor_.get(), from.data() + done, size - done, position + done);
        if (count < 0 && errno == EINTR) continue;
        if (count == 0 || (count < 0 && error_from(errno) == Error::full)) break;
        TRY(checked(count));
        if (is_cached) cache_->note_write(position + done, from.subspan(done, count));
        done += count;
    }
    return done;
}

Outcome<struct stat> HostFile::status() {
    if (status_ && lease_.holds()) return *status_;
    struct stat status {};
    TRY(checked(::fstat(descriptor_.get(), &status)));
    status_ = status;
    return status;
}

Outcome<u32> HostFile::size() {
    return size_of(TRY(status()));
}

Outcome<> HostFile::resize(u32 size) {
    prepare_change();
    if (cache_) cache_->clear();
    return checked(::ftruncate(descriptor_.get(), size));
}

Outcome<Details> HostFile::details() {
    return read_details(descriptor_.get(), outlook_.get());
}

Outcome<> HostFile::set_time(TimeOf event, FineTime time) {
    if (read_only_volume_) return fail(Error::read_only_volume);
    return write_time(descriptor_.get(), event, time, outlook_.get());
}

Outcome<> HostFile::lock(Region region) {
    return host::lock(descriptor_.get(), region);
}

Outcome<> HostFile::unlock(Region region) {
    return host::unlock(descriptor_.get(), region);
}

bool HostFile::is_locked_by_another(Region region) {
    return !lease_.holds() && is_locked(descriptor_.get(), region);
}

Outcome<> HostFile::commit() {
    return checked(::fsync(descriptor_.get()));
}

void HostFile::prepare_change() {
    if (outlook_) outlook_->note_change(key_);
    if (on_change_) std::exchange(on_change_, nullptr)();
    status_.reset();
    mark_for_archiving();
}

/// A failure here must not fail the write that caused it.
void HostFile::mark_for_archiving() {
    if ((attributes_ & attribute::archive) != 0) return;
    attributes_ |= attribute::archive;
    struct stat status {};
    if (::fstat(descriptor_.get(), &status) != 0) return;
    const u8 current = read_attributes(descriptor_.get(), status, default_attributes_);
    static_cast<void>(
        write_attributes(descriptor_.get(), status, default_attributes_, current | attribute::archive));
}

}  // namespace dosix::fs::host

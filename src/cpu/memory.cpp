#include "cpu/memory.hpp"

#include <algorithm>
#include <utility>

namespace dosix::cpu {
namespace {

constexpr u32 gated_size = Memory::high_memory_size;

// Keeps a byte and its marks out of the same cache set, and leaves room for a wide access at the very end.
constexpr u32 marks_gap = gated_size;

constexpr std::size_t all_addresses = std::size_t{1} << 32;

// Only translated code reads beyond the end, and address space is dear on some hosts and under qemu-user.
#ifdef __x86_64__
constexpr bool wants_all_addresses = true;
#else
constexpr bool wants_all_addresses = false;
#endif

u32 rounded(u32 size) {
    return (std::clamp(size, Memory::real_mode_size, Memory::largest_size) + gated_size - 1) / gated_size *
           gated_size;
}

}  // namespace

Memory::Memory(u32 size, u32 adapter_size)
    : ram_size_(rounded(size)),
      adapter_start_(adapter_size == 0 ? ram_size_ : (ram_size_ + adapter_size - 1) & -adapter_size),
      size_(adapter_start_ + adapter_size),
      space_(size_ + (wants_all_addresses ? all_addresses : size_) + 2 * std::size_t{marks_gap},
             2 * (std::size_t{size_} + marks_gap)),
      gated_(4 * gated_size),
      bytes_(space_.data() + size_ + marks_gap),
      marks_(space_.data()) {
    gated_.show_at(bytes_, 0, gated_size);
    gated_.show_at(marks_, gated_size, gated_size);
    map_high_memory();
}

bool Memory::spans_all_addresses() const {
    return space_.size() > size_ + all_addresses;
}

void Memory::map_high_memory() {
    const u32 pages = a20_ ? 2 * gated_size : 0;
    gated_.show_at(bytes_ + megabyte, pages, gated_size);
    gated_.show_at(marks_ + megabyte, pages + gated_size, gated_size);
    std::fill(shifts_.begin() + megabyte / bank_size, shifts_.end(), a20_ ? 0 : -i32{megabyte});
}

void Memory::mirror(u32 bank, u32 original) {
    announce_replacement(bank, bank_size);
    const auto [entry, is_new] = mirrors_.try_emplace(original, 2 * bank_size);
    for (const auto& [area, offset] : {std::pair{bytes_, 0U}, {marks_, bank_size}}) {
        entry->second.show_at(area + bank, offset, bank_size);
        if (!is_new) continue;
        std::memcpy(area + bank, area + original, bank_size);
        entry->second.show_at(area + original, offset, bank_size);
    }
    shifts_[bank / bank_size] = static_cast<i32>(original - bank);
    lowest_mirror_ = std::min(lowest_mirror_, bank);
}

void Memory::separate(u32 bank) {
    const u32 original = canonical(bank);
    if (original == bank) return;
    announce_replacement(bank, bank_size);
    make_private(bank, original);
    shifts_[bank / bank_size] = 0;
    for (u32 other = 0; other < megabyte; other += bank_size) {
        if (other != original && canonical(other) == original) return;
    }
    make_private(original, bank);  // or a guest could run the host out of mappings
    mirrors_.erase(original);
    if (mirrors_.empty()) lowest_mirror_ = largest_size;
}

/// Gives a bank pages of its own, with a copy of another's bytes and no marks.
void Memory::make_private(u32 bank, u32 twin) {
    space_.renew(bytes_ + bank, bank_size);
    space_.renew(marks_ + bank, bank_size);
    std::memcpy(bytes_ + bank, bytes_ + twin, bank_size);
}

u32 Memory::contiguous(u32 address, u32 size) const {
    for (u32 bank = address / bank_size + 1; bank <= shifts_.size() && bank * bank_size - address < size;
         ++bank) {
        if (canonical(bank * bank_size) - bank * bank_size != canonical(address) - address)
            return bank * bank_size - address;
    }
    return size;
}

void Memory::set_a20(bool on) {
    if (on == a20_) return;
    announce_replacement(megabyte, high_memory_size);
    a20_ = on;
    map_high_memory();
}

u32 Memory::clip(u32 address, u32 size) const {
    return address < size_ ? std::min(size, size_ - address) : 0;
}

u8 Memory::marks_in(u32 address, u32 size) const {
    const u8* marks = marks_ + address;
    u64 all = 0;
    for (; size >= sizeof all; size -= sizeof all, marks += sizeof all) all |= load<u64>(marks);
    for (; size > 0; --size) all |= *marks++;
    if (all == 0) return 0;
    for (unsigned half = 32; half >= 8; half /= 2) all |= all >> half;
    return static_cast<u8>(all);
}

void Memory::announce_replacement(u32 address, u32 size) {
    const u8 marks = watcher_ != nullptr ? marks_in(address, size) : 0;
    if ((marks & descriptor) != 0) watcher_->descriptor_changed();
    for (u32 done = 0, part = 0; (marks & code) != 0 && done < size; done += part) {
        part = contiguous(address + done, size - done);
        watcher_->code_replaced(canonical(address + done), part);
    }
}

void Memory::write_marked(u32 address, u64 value, u32 size) {
    if (is_device(address) && is_device(address + size - 1))
        return device_->write(address, {reinterpret_cast<const u8*>(&value), size});
    for (const u32 end = address + clip(address, size); address < end; ++address, value >>= 8) {
        if (is_device(address)) device_->fill(address, 1, static_cast<u8>(value));
        if (is_marked(address, rom) || is_device(address)) continue;
        if (is_marked(address, code) && watcher_ != nullptr) watcher_->code_patched(canonical(address));
        if (is_marked(address, descriptor) && watcher_ != nullptr) watcher_->descriptor_changed();
        bytes_[address] = static_cast<u8>(value);
    }
}

std::span<const u8> Memory::view(u32 address, u32 size) const {
    size = clip(address, size);
    return {size > 0 ? bytes_ + address : bytes_, size};
}

std::span<u8> Memory::view_for_writing(u32 address, u32 size) {
    size = clip(address, size);
    if (size == 0) return {};
    if (const u8 marks = marks_in(address, size); marks != 0) {
        if ((marks & (rom | device)) != 0) {
            size = 0;
            while ((marks_[address + size] & (rom | device)) == 0) ++size;
        }
        announce_replacement(address, size);
    }
    return {bytes_ + address, size};
}

void Memory::read_bytes(u32 address, std::span<u8> to) const {
    if (is_device(address) && to.size() <= device_start_ + device_size_ - address)
        return device_->read(address, to);
    const auto present = view(address, to.size());
    std::fill(std::copy(present.begin(), present.end(), to.begin()), to.end(), 0);
    if (!has_device_in(address, to.size())) return;
    const u32 first = std::max(address, device_start_);
    to = to.subspan(first - address);
    device_->read(first, to.first(std::min<std::size_t>(to.size(), device_start_ + device_size_ - first)));
}

std::span<const u8> Memory::fetch(u32 address, u32 size, std::vector<u8>& spare) const {
    if (!has_device_in(address, size)) return view(address, size);
    spare.resize(clip(address, size));
    read_bytes(address, spare);
    return spare;
}

/// Each of the two gets how far it has come, and the memory or the count of its part. ROM is passed over.
template <class Plain, class Device>
void Memory::store_in_parts(u32 address, u32 size, Plain plain, Device to_device) {
    for (u32 done = 0; done < size;) {
        if (is_device(address + done)) {
            const u32 count = std::min(size - done, device_start_ + device_size_ - (address + done));
            to_device(done, count);
            done += count;
            continue;
        }
        const auto to = view_for_writing(address + done, size - done);
        plain(done, to);
        for (done += to.size(); done < size && is_marked(address + done, rom);) ++done;
    }
}

void Memory::write_bytes(u32 address, std::span<const u8> from) {
    if (is_device(address) && from.size() <= device_start_ + device_size_ - address)
        return device_->write(address, from);
    const u32 size = clip(address, from.size());
    if (size > 0 && marks_in(address, size) == 0) {
        std::memmove(bytes_ + address, from.data(), size);
        return;
    }
    store_in_parts(
        address, size,
        [&](u32 done, std::span<u8> to) { std::memmove(to.data(), from.data() + done, to.size()); },
        [&](u32 done, u32 count) { device_->write(address + done, from.subspan(done, count)); });
}

void Memory::fill(u32 address, u32 size, u8 value) {
    store_in_parts(
        address, clip(address, size),
        [&](u32, std::span<u8> to) { std::memset(to.data(), value, to.size()); },
        [&](u32 done, u32 count) { device_->fill(address + done, count, value); });
}

void Memory::attach(u32 address, u32 size, MemoryDevice& attached) {
    detach();
    if (device_ == nullptr && watcher_ != nullptr) watcher_->first_device_attached();
    device_ = &attached;
    device_start_ = address;
    device_size_ = clip(address, size);
    mark(device_start_, device_size_, device);
}

void Memory::detach() {
    unmark(device_start_, std::exchange(device_size_, 0), device);
}

void Memory::burn(u32 address, std::span<const u8> from) {
    const u32 size = clip(address, from.size());
    if (size == 0) return;
    announce_replacement(address, size);
    std::memcpy(bytes_ + address, from.data(), size);
}

void Memory::mark(u32 address, u32 size, Mark mark) {
    size = clip(address, size);
    if (size == 0) return;
    if (mark == trap) announce_replacement(address, size);  // a cached block would run through it
    for (u8& marks : std::span(marks_ + address, size)) marks |= mark;
}

void Memory::unmark(u32 address, u32 size, Mark mark) {
    size = clip(address, size);
    if (size == 0) return;
    for (u8& marks : std::span(marks_ + address, size)) marks &= ~mark;
}

}  // namespace dosix::cpu

#include "dos/files/disk_tables.hpp"

#include <algorithm>
#include <bit>

#include "fs/fat/boot_sector.hpp"

namespace dosix::dos {

fs::fat::Layout pretended_layout(u64 bytes, u32 least_cluster_size) {
    constexpr u32 most_clusters = 65'524;
    constexpr u32 largest_cluster = 32 << 10;
    constexpr u16 sector_size = 512;
    constexpr u16 sectors_per_fat = 256;
    constexpr u16 root_sectors = 32;
    const u32 cluster_size =
        std::clamp<u64>(std::bit_ceil(bytes / most_clusters + 1), least_cluster_size, largest_cluster);

    fs::fat::Layout layout{.bpb{.sector_size = sector_size,
                                .sectors_per_cluster = static_cast<u8>(cluster_size / sector_size),
                                .reserved_sectors = 1,
                                .fat_count = 2,
                                .root_entries = 512,
                                .media = fs::fat::fixed_disk_media,
                                .small_sectors_per_fat = sectors_per_fat,
                                .sectors_per_track = 63,
                                .heads = 128},
                           .entry_bits = 16};
    layout.first_root_sector = layout.bpb.reserved_sectors + layout.bpb.fat_count * sectors_per_fat;
    layout.first_data_sector = layout.first_root_sector + root_sectors;
    layout.cluster_count = std::min<u64>(bytes / cluster_size, most_clusters);
    layout.bpb.large_sector_count =
        layout.first_data_sector + layout.cluster_count * layout.bpb.sectors_per_cluster;
    return layout;
}

void describe_layout(const Dpb& dpb, const fs::fat::Layout& layout) {
    const fs::fat::Bpb& bpb = layout.bpb;
    dpb.sector_size() = u16{bpb.sector_size};
    dpb.last_sector_in_cluster() = bpb.sectors_per_cluster - 1;
    dpb.cluster_shift() = std::countr_zero(bpb.sectors_per_cluster);
    dpb.reserved_sectors() = u16{bpb.reserved_sectors};
    dpb.fat_count() = bpb.fat_count;
    dpb.set_sectors_per_fat(bpb.small_sectors_per_fat);
    dpb.root_entries() = u16{bpb.root_entries};
    dpb.first_root_sector() = low_word(layout.first_root_sector);
    dpb.first_data_sector() = low_word(layout.first_data_sector);
    dpb.last_cluster() = std::min<u32>(layout.last_cluster(), UINT16_MAX);
    dpb.media() = bpb.media;
}

}  // namespace dosix::dos

#include "fs/fat/tree.hpp"

namespace dosix::fs::fat {
namespace {

constexpr u32 parent_slot = 1;

}  // namespace

Outcome<Folder> Tree::folder(PathView path) {
    Folder folder(store_, 0);
    for (const ShortName& name : path) {
        const auto found = folder.find(name);
        if (!found && found.error() != Error::not_found) return fail(found.error());
        if (!found || !found->record.is_folder()) return fail(Error::folder_not_found);
        const u32 first = store_.first_cluster(found->record);
        folder = Folder(store_, first);
        if (first == 0 || folder.chain().fault != Chain::Fault::none)
            TRY(store_.survey());  // it names the cause
        if (first == 0) return fail(Error::damaged);
    }
    return folder;
}

Outcome<Folder> Tree::parent(PathView path) {
    if (path.empty()) return fail(Error::denied);
    return folder(path.first(path.size() - 1));
}

Outcome<Place> Tree::locate(PathView path) {
    Folder in = TRY(parent(path));
    const auto [slot, record] = TRY(in.find(path.back()));
    return Place{std::move(in), slot, record};
}

/// A name that is missing is said to be so on a write-protected disk too.
Outcome<Place> Tree::locate_for_change(PathView path) {
    TRY(locate(path));
    TRY(store_.prepare_to_write());
    Place place = TRY(locate(path));
    TRY(store_.check_sound(place.folder.chain()));
    return place;
}

std::shared_ptr<Node> Tree::open_node(const Place& place) {
    std::erase_if(nodes_, [](const auto& node) { return node.expired(); });
    for (const auto& entry : nodes_) {
        auto node = entry.lock();
        if (node->is_at(place.offset()) && node->refresh()) return node;
    }
    return nullptr;
}

Outcome<std::shared_ptr<Node>> Tree::node(const Place& place) {
    if (auto known = open_node(place)) return known;
    auto made = std::make_shared<Node>(store_, place.offset());
    TRY(made->refresh());
    nodes_.push_back(made);
    return made;
}

Outcome<ShortName> Tree::name_for(PathView path, std::string_view long_name) {
    const CodePage& code_page = store_.code_page();
    const Folder in = TRY(folder(path));
    std::set<ShortName> taken;
    const auto found = in.find_if(0, [&](u32 slot, const Record& record) {
        taken.insert(record.name());
        return !record.is_label() && is_same_name(in.long_name(slot).value_or(""), long_name, code_page);
    });
    if (found) return found->record.name();
    if (found.error() != Error::not_found) return fail(found.error());

    const auto text = code_page.from_utf8(long_name);
    const auto plain = text ? ShortName::parse(*text, code_page) : std::nullopt;
    const bool is_plain = plain && !plain->has_wildcards() && plain->text() == code_page.upper(*text);
    if (is_plain && (text->find(' ') == std::string::npos || taken.contains(*plain))) return *plain;
    u32 number = 1;
    while (taken.contains(numbered_alias(long_name, number, code_page))) ++number;
    return numbered_alias(long_name, number, code_page);
}

Outcome<std::vector<Record>> Tree::slots_for(std::string_view long_name, const Record& record) const {
    if (long_name == spelled_name(record, store_.code_page())) return std::vector<Record>{};
    auto slots = long_name_slots(long_name, record.stored_name);
    if (!slots) return fail(Error::denied);
    return std::move(*slots);
}

Outcome<Folder> Tree::parent_for_new(PathView path) {
    Folder in = TRY(parent(path));
    const auto found = in.find(path.back());
    if (found) return fail(Error::exists);
    if (found.error() != Error::not_found) return fail(found.error());
    if (path.back().bytes[0] == ' ' || path.back().has_wildcards()) return fail(Error::denied);
    TRY(store_.prepare_to_write());
    return in;
}

Outcome<u32> Tree::start_folder(const Record& record, u32 parent) {
    const std::vector<u32> clusters = store_.table().find_free(1);
    if (clusters.empty()) return fail(Error::full);
    std::array<Record, 2> dots{record, record};
    for (std::size_t i = 0; i < dots.size(); ++i) {
        dots[i].set_name(ShortName::dots(i + 1));
        store_.set_first_cluster(dots[i], i == parent_slot ? parent : clusters.front());
    }
    if (store_.layout().cluster_size() < sizeof dots) return fail(Error::denied);
    const u64 offset = store_.layout().offset_of_cluster(clusters.front());
    TRY(store_.sectors().clear(offset, store_.layout().cluster_size()));
    TRY(store_.sectors().store(offset, dots));
    TRY(store_.table().attach(0, clusters));
    return clusters.front();
}

Outcome<Place> Tree::create(PathView path, u8 attributes, std::string_view long_name) {
    Folder in = TRY(parent_for_new(path));
    Record record{.attributes = attributes, .modified = store_.now()};
    record.set_name(path.back());
    // Before DOS 7 these bytes stay zero; DR DOS takes them for a password.
    if (!long_name.empty()) {
        record.created = record.modified;
        record.accessed_date = record.modified.date;
    }
    const std::vector<Record> slots = TRY(slots_for(long_name, record));
    if (record.is_folder()) store_.set_first_cluster(record, TRY(start_folder(record, in.first_cluster())));
    const auto slot = in.add(record, slots);
    if (!slot) TRY(store_.table().release(0, store_.table().follow(store_.first_cluster(record)).clusters));
    const u32 added = TRY(slot);
    return Place{in, added, record};
}

Outcome<> Tree::change(Place& place, const Record& record) {
    const auto open = open_node(place);
    TRY(place.folder.put(place.slot, record));
    place.record = record;
    if (open) open->move(place.offset(), record);
    return {};
}

Outcome<> Tree::remove(Place place) {
    const Chain chain = store_.table().follow(store_.first_cluster(place.record));
    TRY(store_.check_sound(chain));
    if (const auto open = open_node(place)) TRY(open->detach());
    TRY(place.folder.erase(place.slot));
    return store_.table().release(0, chain.clusters);
}

/// No single write can take a record from one sector to another. The file has two for a moment, rather than
/// none, and a mark on the new one lets the next writer settle it.
Outcome<> Tree::move(Place& old, Place& moved, std::span<const Record> long_name) {
    const auto open = open_node(old);
    Record marked = moved.record;
    marked.flags |= Record::being_moved;
    moved.slot = TRY(moved.folder.add(marked, long_name));
    TRY(old.folder.erase(old.slot));
    TRY(moved.folder.put(moved.slot, moved.record));
    if (open) open->move(moved.offset(), moved.record);
    return {};
}

Outcome<> Tree::rename(PathView from, PathView to, std::string_view long_name) {
    Place old = TRY(locate_for_change(from));
    const bool respells = !long_name.empty() && std::ranges::equal(from, to);
    Place moved{respells ? old.folder : TRY(parent_for_new(to)), 0, old.record};
    if (to.size() > from.size() && std::ranges::equal(from, to.first(from.size())))
        return fail(Error::denied);
    moved.record.set_name(to.back());
    const std::vector<Record> slots = TRY(slots_for(long_name, moved.record));

    const bool stays = moved.folder.first_cluster() == old.folder.first_cluster();
    if (stays && slots.empty()) {
        TRY(old.folder.erase_long_name(old.slot));
        return change(old, moved.record);
    }
    TRY(move(old, moved, slots));
    if (stays || !old.record.is_folder() || store_.first_cluster(old.record) == 0) return {};
    Folder inside(store_, store_.first_cluster(old.record));
    auto [slot, dots] =
        TRY(inside.find_if(parent_slot, [](u32, const Record& record) { return record.is_dots(); }));
    store_.set_first_cluster(dots, moved.folder.first_cluster());
    return inside.put(slot, dots);
}

}  // namespace dosix::fs::fat

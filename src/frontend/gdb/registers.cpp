#include "frontend/gdb/registers.hpp"

#include <fmt/core.h>

#include "cpu/x87/saved_state.hpp"

namespace dosix::frontend::gdb {
namespace {

using cpu::Seg;

enum class Kind : u8 { general, linear_ip, flags, selector, saved_by_fpu, base, offset_ip };

struct Register {
    std::string_view name;
    Kind kind;
    u8 index = 0;  ///< of a general register or a segment; the offset in what FSAVE stores
    std::string_view type = "int32";
    u8 size = 4;
};

constexpr Register selector(std::string_view name, Seg segment) {
    return {name, Kind::selector, static_cast<u8>(segment)};
}

constexpr Register base(std::string_view name, Seg segment) {
    return {name, Kind::base, static_cast<u8>(segment), "data_ptr"};
}

constexpr Register stacked(std::string_view name, u8 number) {
    return {name, Kind::saved_by_fpu, static_cast<u8>(28 + 10 * number), "i387_ext", 10};
}

// clang-format off
constexpr Register registers[] = {
    {"eax", Kind::general, 0}, {"ecx", Kind::general, 1}, {"edx", Kind::general, 2}, {"ebx", Kind::general, 3},
    {"esp", Kind::general, 4, "data_ptr"}, {"ebp", Kind::general, 5, "data_ptr"},
    {"esi", Kind::general, 6}, {"edi", Kind::general, 7},
    {"eip", Kind::linear_ip, 0, "code_ptr"}, {"eflags", Kind::flags, 0, "i386_eflags"},
    selector("cs", Seg::cs), selector("ss", Seg::ss), selector("ds", Seg::ds),
    selector("es", Seg::es), selector("fs", Seg::fs), selector("gs", Seg::gs),
    stacked("st0", 0), stacked("st1", 1), stacked("st2", 2), stacked("st3", 3),
    stacked("st4", 4), stacked("st5", 5), stacked("st6", 6), stacked("st7", 7),
    {"fctrl", Kind::saved_by_fpu, 0}, {"fstat", Kind::saved_by_fpu, 4}, {"ftag", Kind::saved_by_fpu, 8},
    {"fiseg", Kind::saved_by_fpu, 16}, {"fioff", Kind::saved_by_fpu, 12}, {"foseg", Kind::saved_by_fpu, 24},
    {"fooff", Kind::saved_by_fpu, 20}, {"fop", Kind::saved_by_fpu, 16},
    // Our own, in a feature of their own.
    {"offset", Kind::offset_ip},
    base("csbase", Seg::cs), base("ssbase", Seg::ss), base("dsbase", Seg::ds),
    base("esbase", Seg::es), base("fsbase", Seg::fs), base("gsbase", Seg::gs),
};
// clang-format on

cpu::x87::SavedState image_of(cpu::x87::Unit unit) {
    cpu::x87::SavedState image{};
    unit.execute({.opcode = cpu::x87::fsave, .operand32 = true, .has_selectors = true}, image);
    return image;
}

u32 value_of(const cpu::Registers& r, const Register& which) {
    switch (which.kind) {
    case Kind::general: return r.general[which.index];
    case Kind::linear_ip: return linear_ip(r);
    case Kind::flags: return r.flags.value();
    case Kind::selector: return r.segments[which.index].selector;
    case Kind::base: return r.segments[which.index].base;
    default: return r.eip;
    }
}

}  // namespace

std::string describe_target(const cpu::Cpu& cpu) {
    constexpr std::pair<std::string_view, int> flags[] = {{"CF", 0},  {"PF", 2}, {"AF", 4}, {"ZF", 6},
                                                          {"SF", 7},  {"TF", 8}, {"IF", 9}, {"DF", 10},
                                                          {"OF", 11}, {"VM", 17}};
    std::string xml = fmt::format(
        R"(<target><architecture>{}</architecture><osabi>none</osabi><feature name="org.gnu.gdb.i386.core"><flags id="i386_eflags" size="4">)",
        cpu.registers().segment(Seg::cs).attributes.is_big() ? "i386" : "i8086");
    for (const auto& [name, bit] : flags)
        xml += fmt::format(R"(<field name="{0}" start="{1}" end="{1}"/>)", name, bit);
    xml += "</flags>";
    for (const Register& each : registers) {
        if (each.kind == Kind::offset_ip) xml += R"(</feature><feature name="dosix.segments">)";
        xml += fmt::format(R"(<reg name="{}" bitsize="{}" type="{}"{}/>)", each.name, 8 * each.size,
                           each.type, each.kind == Kind::saved_by_fpu ? R"( group="float")" : "");
    }
    return xml + "</feature></target>";
}

std::string read_register(cpu::Cpu& cpu, unsigned number) {
    if (number >= std::size(registers)) return {};
    const Register& which = registers[number];
    std::string bytes(which.size, '\0');
    if (which.kind != Kind::saved_by_fpu) {
        store(bytes.data(), value_of(cpu.registers(), which));
        return bytes;
    }
    const cpu::x87::SavedState image = image_of(cpu.fpu());
    const bool is_word = which.size == sizeof(u32) && !which.name.ends_with("off");
    std::memcpy(bytes.data(), &image[which.index + (which.name == "fop" ? 2 : 0)], is_word ? 2 : which.size);
    return bytes;
}

bool write_register(cpu::Cpu& cpu, unsigned number, std::string_view bytes) {
    if (number >= std::size(registers) || bytes.size() != registers[number].size) return false;
    if (bytes == read_register(cpu, number)) return true;
    const Register& which = registers[number];
    cpu::Registers& r = cpu.registers();
    const auto value = load<u32>(bytes.data());
    switch (which.kind) {
    case Kind::general: r.general[which.index] = value; return true;
    case Kind::linear_ip:
    case Kind::offset_ip: {
        const u32 offset = which.kind == Kind::linear_ip ? value - r.segment(Seg::cs).base : value;
        if (offset > r.segment(Seg::cs).limit) return false;
        r.eip = offset;
        return true;
    }
    case Kind::flags:
        r.flags.set_value((value & ~cpu::flag::virtual_8086) | (r.flags.value() & cpu::flag::virtual_8086));
        return true;
    case Kind::selector:
        if (cpu.system().is_protected()) return false;
        r.load_segment(static_cast<Seg>(which.index), low_word(value));
        return true;
    case Kind::saved_by_fpu: {
        cpu::x87::SavedState image = image_of(cpu.fpu());
        std::memcpy(&image[which.index], bytes.data(), bytes.size());
        cpu.fpu().execute({.opcode = cpu::x87::frstor, .operand32 = true, .has_selectors = true}, image);
        return true;
    }
    default: return false;
    }
}

}  // namespace dosix::frontend::gdb

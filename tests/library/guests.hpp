#pragma once

#include <dosix/dosix.hpp>

#include "support/sandbox.hpp"

namespace dosix::test {

constexpr const char* echo_tail = R"(
    movzx cx, byte [0x80]
    mov dx, 0x81
    mov bx, 1
    dos 0x4000
    exit 7)";

constexpr const char* copy_input = R"(
again:
    mov bx, 0
    mov cx, 512
    mov dx, 0x8000
    dos 0x3F00
    mov cx, ax
    jcxz done
    mov bx, 1
    dos 0x4000
    jmp again
done:)";

constexpr const char* print_for_ever = "again: print 'yes', 10 \n jmp again";

/// Makes the command hot and its file busy, which is when the `dosix` command sets signal handlers.
/// It leaves in SUM.DAT, and prints, the sum of 1 to 200 times the digit that is its argument.
constexpr const char* busy_sum = R"(
    movzx ax, byte [0x82]
    sub al, '0'
    mov [factor], ax
    mov dx, name
    xor cx, cx
    dos 0x3C00
    mov bx, ax
    mov si, 200
turn:
    fldz
    mov cx, 200
add_one:
    mov [sum], cx
    fild word [sum]
    fimul word [factor]
    faddp
    loop add_one
    fistp dword [sum]
    xor dx, dx
    dos 0x4200
    mov cx, 4
    mov dx, sum
    dos 0x4000
    dec si
    jnz turn
    print_hex [sum + 2]
    print_hex [sum]
    exit 0
name: db 'SUM.DAT', 0
factor: dw 0
sum: dd 0)";

/// TEST.COM, on a drive C: that is the sandbox.
inline Command command_for(const Sandbox& box, const std::string& source,
                           const Sandbox::Words& arguments = {}) {
    box.assemble("test.com", source);
    return Command("test", arguments).drive('C', box.path()).time_limit(std::chrono::minutes(2));
}

inline Finished finished(const Report& report) {
    return {report.status(), report.output(), report.errors()};
}

}  // namespace dosix::test

"""Programs: .EXE and .CMD files, and bare code."""

import random
import struct
import subprocess
import tempfile
from pathlib import Path


def assemble(source: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_text(source)
        subprocess.run(["nasm", "-w-all", "-o", "out", "in"], cwd=folder, check=True)
        return Path(folder, "out").read_bytes()


def assemble_file(name: str) -> bytes:
    return assemble(Path(__file__).with_name(name + ".asm").read_text())


def exes() -> list[bytes]:
    code = assemble("mov ax, 0 \n mov ds, ax \n mov ax, 0x4C00 \n int 0x21").ljust(32, b"\0")

    def exe(least: int, most: int, mark: bytes = b"MZ", more: bytes = b"") -> bytes:
        size = 32 + len(code)
        header = struct.pack("<13H", size, 1, 1, 2, least, most, 2, 0x100, 0, 0, 0, 28, 0)
        return mark + header + struct.pack("<2H", 1, 0) + code + more

    # With no memory asked for, a program is loaded high.
    return [exe(16, 0xFFFF), exe(16, 16, b"ZM", b"an overlay"), exe(0, 0), code]


CODE, DATA, EXTRA, STACK, SHARED_CODE = 1, 2, 3, 4, 9
HAS_FIXUPS, IS_RSX = 0x80, 0x10
RECORD = 128


def whole_records(data: bytes) -> bytes:
    return data + bytes(-len(data) % RECORD)


def cmd(groups: dict[int, bytes], flags: int = 0, base: int = 0, fixups: int = 0, rsx_index: int = 0) -> bytes:
    """The last two are numbers of records."""
    bodies = {kind: whole_records(body) for kind, body in groups.items()}
    header = b"".join(struct.pack("<B4H", kind, len(body) // 16, base and base + 0x100 * kind, 0x20, 0x40)
                      for kind, body in bodies.items())
    return header.ljust(123, b"\0") + struct.pack("<2HB", rsx_index, fixups, flags) + b"".join(bodies.values())


def rsx() -> bytes:
    return cmd({CODE: assemble_file("rsx"), DATA: b""}, IS_RSX)


def cmds() -> list[bytes]:
    code = assemble("mov cl, 2 \n mov dl, '!' \n int 0xE0 \n retf")
    detaching = assemble("mov cl, 0x93 \n int 0xE0 \n mov cl, 0x8D \n mov dx, 1 \n int 0xE0") + code
    small = {CODE: code, DATA: b""}
    index = struct.pack("<H8s6x", 3, b"ATTACHED") + struct.pack("<H8s6x", 0, b"OTHER   ") + b"\xFF\xFF"
    return [
        cmd(small),
        cmd({CODE: bytes(0x100) + code}),
        cmd({SHARED_CODE: code, DATA: b"", EXTRA: b"extra", STACK: b"", 5: b"", 8: b""}),
        cmd(small, base=0x4000),
        cmd({CODE: detaching, DATA: b""}),
        cmd(small, HAS_FIXUPS, fixups=2) + struct.pack("<BHB", CODE << 4 | DATA, 1, 2) + bytes(4),
        cmd(small, rsx_index=2) + whole_records(index) + rsx(),
        rsx(),
    ]


# Each line is a seed, with `;` between its instructions.
INSTRUCTIONS = """
mov cx, 9; again: add ax, [bx+si]; adc [di+2], eax; sbb dl, 7; xor ebx, ecx; inc si; neg byte [bx]; loop again
shl ax, cl; rcr dword [si], 3; sar bl, 1; shld eax, ebx, 5; bt [di], ax; btc ebx, 3; bsf ax, dx; setc al; bswap edx
mul bx; imul eax, ecx, 77; xor dx, dx; div word [si]; cdq; idiv ecx; aam; daa; aas; cbw; movsx eax, bl; xlatb
mov cx, 40; rep movsb; mov cl, 9; std; rep stosw; mov cl, 9; repne scasb; cld; mov cl, 5; repe cmpsd; lodsb; insb
call near_one; push cs; call far_one; jmp $+20; near_one: enter 4, 2; pusha; popa; leave; ret; far_one: retf
pushf; popf; push ds; pop es; lds si, [bx]; lss sp, [di]; mov fs, ax; push dword [fs:bx]; pop word [bp]; lahf; sahf
int 0x21; into; int3; sti; out 0x20, al; in ax, dx; cli; bound ax, [si]; pushf; push cs; push ax; iret
again: inc byte [cs:0x100+patched+1]; patched: mov al, 0; mov [gs:0x100+again], ah; dec cl; jnz again
fninit; fld1; fldpi; fadd st0, st1; fmul dword [si]; fxch; fsqrt; fist word [di]; fcompp; fnstsw ax; sahf; jb $
fldcw [bx]; fild dword [si]; fld qword [di]; fdivp; fsin; fprem; fstp tword [bx]; fwait; fnsave [si]; frstor [si]
lgdt [si]; smsw ax; mov eax, cr0; xor al, 1; mov cr0, eax; jmp 8:0x100; lar ax, bx; verw cx; arpl ax, bx; ltr ax
cmpxchg [si], bx; xadd [di], eax; cpuid; rdtsc; cmpxchg8b [bx]; lock xchg [ebx+esi*4], ax; lea eax, [eax+eax*8+1]
"""


def code() -> list[bytes]:
    """With jit.cpp's choices in front: mode, model, exact, lenient, three for the JIT, and a seed."""
    generator = random.Random(1)
    seeds = []
    for mode, bits in enumerate((16, 16, 32, 16)):
        lines = INSTRUCTIONS.strip().splitlines()
        bodies = [assemble(f"bits {bits}\n" + line.replace(";", "\n")) for line in lines]
        for body in bodies + [generator.randbytes(200), generator.randbytes(200), b"", b""]:
            seeds.append(bytes([mode, 1, generator.randrange(2), 0, 0, 0, 0]) + generator.randbytes(2) + body)
    return seeds

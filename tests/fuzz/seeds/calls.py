"""Records for caller.asm: one for each service of docs/services.md, and sequences that build up state."""

import re
import struct
from pathlib import Path

XMS, ENTER_DPMI, XIOS, DRIVER, CALL_5, PORT, WORD_PORT, POKE = range(0xF8, 0x100)

# An operand is a number, or the name of something that caller.asm knows.
REGISTERS = ["ax", "cx", "dx", "bx", "bp", "si", "di", "es", "ds"]
SOURCES = ["", *REGISTERS, "data", "cs", "retf", "iret"]


def call(vector: int, data: bytes = b"", at: int = 0, **registers: int | str) -> bytes:
    operands = [({"es": "data", "ds": "data"} | registers).get(name, 0) for name in REGISTERS]
    packed = [struct.pack("<BI", *((SOURCES.index(each), 0) if isinstance(each, str) else (0, each)))
              for each in operands]
    return bytes([vector]) + b"".join(packed) + struct.pack("<HB31s", at, len(data), data)


def dos(ax: int, data: bytes = b"", **registers: int | str) -> bytes:
    return call(0x21, data, 0, ax=ax, **registers)


def bdos(function: int, data: bytes = b"", dx: int = 0) -> bytes:
    return call(0xE0, data, dx, cx=function, dx=dx)


def fcb(drive: int, name: bytes = b"ONE     TXT") -> bytes:
    return (bytes([drive]) + name).ljust(31, b"\0")


def listed() -> dict[str, list[list[int]]]:
    """The numbers in each id, by the id's first part."""
    page = Path(__file__).parents[3] / "docs/services.md"
    services: dict[str, list[list[int]]] = {}
    for entry, numbers in re.findall(r"^\| (\w+)((?:/\w\w)+) \|", page.read_text(), re.MULTILINE):
        services.setdefault(entry, []).append([int(number, 16) for number in numbers.split("/")[1:]])
    return services


def in_groups(before: bytes, records: list[bytes]) -> list[bytes]:
    size = 3
    return [before + b"".join(records[at:at + size]) for at in range(0, len(records), size)]


def each_service(entry: str, functions: list[list[int]]) -> list[bytes]:
    """After a call that gives the rest something to work on."""
    before = {"21": dos(0x3D02, b"ONE.TXT\0"), "31": call(ENTER_DPMI) + call(0x31, cx=1),
              "67": call(0x67, ax=0x4300, bx=4), "XMS": call(XMS, ax=0x0900, dx=16)}.get(entry, b"")
    registers: dict[str, dict[str, int | str]] = {
        "13": {"cx": 1}, "21": {"bx": 5, "cx": 1}, "2F": {"cx": 3}, "31": {"bx": "ax"}, "67": {"dx": 1},
        "XMS": {"dx": "dx"}}
    vector = XMS if entry == "XMS" else int(entry, 16)
    values = [numbers[0] if entry == "33" else numbers[0] << 8 | sum(numbers[1:]) for numbers in functions]
    return in_groups(before, [call(vector, b"ONE.TXT\0" if entry == "21" else b"", 0, ax=ax, **registers.get(entry, {}))
                              for ax in values])


def pc_sequences() -> list[bytes]:
    sequences = [each for entry, functions in listed().items() if entry not in ("E0", "XIOS")
                 for each in each_service(entry, functions)]
    for drive, letter in enumerate((b"A:", b"B:", b"C:", b"D:"), 1):
        sequences += [
            dos(0x3C00, letter + b"NEW\0") + dos(0x4000, bx=5, cx=3000) + dos(0x4200, bx=5, dx=9)
            + dos(0x5C00, bx=5, di=9) + dos(0x3F00, bx=5, cx=99) + dos(0x3E00, bx=5)
            + dos(0x5600, letter + b"NEW\0" + letter + b"OLD\0", di=6),
            dos(0x1A00, dx=0x100) + dos(0x4E00, letter + b"*.*\0", cx=0x16) + dos(0x4F00)
            + dos(0x714E, letter + b"*\0", cx=0x16, di=0x200) + dos(0x714F, bx="ax", di=0x200)
            + dos(0x3B00, letter + b"SUB\0"),
            dos(0x1A00, dx=0x100) + dos(0x0F00, fcb(drive)) + dos(0x1400) + dos(0x2800, cx=2) + dos(0x1000)
            + dos(0x1100, fcb(drive, b"?" * 11)) + dos(0x1200) + dos(0x1300),
            call(0x25, ax=drive - 1, cx=1) + call(0x26, ax=drive - 1, cx=1) + dos(0x440D, bx=drive, cx=0x0860)
            + dos(0x440D, bx=drive, cx=0x0840) + dos(0x3200, dx=drive)]
    sequences += [call(DRIVER, bytes([26, 0, command]), cx=place) for place, command in enumerate([4, 8, 3, 1, 2] * 3)]
    sequences += [call(0x10, ax=mode) + call(0x10, ax=0x0E41, bx=7) + call(0x10, ax=0x0C01, cx=9, dx=9)
                  + call(WORD_PORT, ax=0x0105, dx=0x3CE) + call(POKE, ax=0x55AA, es=0xA000)
                  for mode in (0x01, 0x04, 0x07, 0x0D, 0x12, 0x13)]
    sequences += [call(PORT, b"\3\0\0", cx=3, dx=port) + call(WORD_PORT, dx=port + 1)
                  for port in (0x00, 0x20, 0x40, 0x43, 0x60, 0x64, 0x70, 0x378, 0x3C0, 0x3C4, 0x3D4, 0x3F5, 0x3F8)]
    sequences += [call(ENTER_DPMI, ax=bits) + dos(0x3D00, b"ONE.TXT\0") + dos(0x3F00, bx="ax", cx=9) + dos(0x0900, b"$")
                  + call(0x31, ax=0x0501, cx=0x1000) + call(0x31, ax=0x0503, cx=0x3000, si="si", di="di")
                  + call(0x31, ax=0x0300, bx=0x11, di=0x100) + call(0x33, ax=0x0C, cx=1) for bits in (0, 1)]
    return sequences + [
        dos(0x4B00, b"SUBJECT.EXE\0", bx=0x100) + dos(0x4B00, b"SUBJECT.CMD\0", bx=0x100) + call(CALL_5, cx=2),
        dos(0x4800, bx=16) + dos(0x4A00, bx=32, es="ax") + dos(0x4900, es="es") + dos(0x5200) + call(POKE, es="es"),
        dos(0x0900, b"\33[2J\33[1;31m\33[5;5H\33[6n\33[0;59;65p$") + dos(0x0A00, b"\x20") + call(0x2E, b"\3DIR\r"),
        call(0x10, ax=0x4F02, bx=0x101) + call(0x10, ax=0x4F05, dx=1) + call(0x10, ax=0x0E41),
        call(0x67, ax=0x4300, bx=4) + call(0x67, ax=0x4400, dx=1) + call(0x67, ax=0x4700, dx=1)
        + call(0x67, struct.pack("<IBHHHBHHH", 99, 1, 1, 0, 0, 1, 1, 0, 1), ax=0x5700),
        call(XMS, ax=0x0900, dx=16) + call(XMS, struct.pack("<IHIHI", 16, 0, 0, 1, 0), ax=0x0B00)]


def bdos_sequences() -> list[bytes]:
    set_buffer = bdos(0x1A, dx=0x100)
    services = listed()
    sequences = in_groups(set_buffer + bdos(0x0F, fcb(0)), [bdos(function) for function, in services["E0"]])
    sequences += in_groups(b"", [bdos(0x32, bytes([function])) for function, in services["XIOS"]])
    sequences.append(call(XIOS, ax=0x09) + call(XIOS, ax=0x0A) + call(XIOS, ax=0x0B))
    for drive in range(4):
        sequences += [
            set_buffer + bdos(0x0E, dx=drive) + bdos(0x16, fcb(0, b"NEW     DAT"))
            + b"".join(bdos(function) for function in (0x15, 0x22, 0x23, 0x63, 0x10, 0x1E, 0x67, 0x13)),
            set_buffer + bdos(0x0E, dx=drive) + bdos(0x11, fcb(0, b"?" * 11))
            + b"".join(bdos(function) for function in (0x12, 0x1B, 0x1F, 0x64))]
    return sequences + [bdos(0x0F, fcb(0, b"SUBJECT CMD")) + bdos(0x3B) + bdos(0x93) + bdos(0x8E)]


def for_debugging() -> bytes:
    return dos(0x3000) + call(ENTER_DPMI, ax=1) + call(0x31, cx=1) + dos(0x0200, dx=0x21) * 4

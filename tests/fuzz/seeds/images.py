"""Small disk images from mtools, cpmtools and xorriso, packed as Scratch::write_image takes them."""

import os
import struct
import subprocess
import tempfile
from pathlib import Path

LINE = 32
TIME = 1_000_000_000

# The files' contents are the filling, so that they take no room in a seed.
FILES = """
mkdir -p tree/sub/deeper
echo one >tree/one.txt
head -c 3000 /dev/zero >'tree/A long name.text'
head -c 600 /dev/zero >tree/sub/two.c
head -c 17000 /dev/zero | tr '\\0' '\\345' >big.dat
printf '\\264\\2\\260\\1\\261\\2\\266\\0\\273\\0\\200\\315\\23\\372\\364' >boot
truncate -s 510 boot; printf '\\125\\252' >>boot
find . -exec touch -d @$SOURCE_DATE_EPOCH {} +
"""


def made_by(script: str) -> bytes:
    """The script makes `disk`."""
    environment = {"PATH": os.environ["PATH"] + ":/usr/sbin", "SOURCE_DATE_EPOCH": str(TIME), "TZ": "UTC"}
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(["sh", "-ec", FILES + script], cwd=folder, env=environment, capture_output=True)
        if done.returncode != 0:
            raise SystemExit(f"{script}\n{done.stderr.decode()}")
        return Path(folder, "disk").read_bytes()


def packed(image: bytes, filling: bytes = b"\0") -> bytes:
    blank = filling * LINE
    lines = [(at // LINE).to_bytes(3, "little") + image[at:at + LINE]
             for at in range(0, len(image), LINE) if not image.startswith(blank, at)]
    return struct.pack("<I", len(image)) + b"".join(lines)


def fat() -> list[bytes]:
    def volume(options: str) -> bytes:
        return made_by(f"""
            mformat -C -i disk -N 1 -v VOLUME {options} ::
            mmd -i disk ::sub ::sub/deeper
            mcopy -m -i disk tree/one.txt tree/A* ::
            mcopy -m -i disk tree/sub/two.c ::sub""")

    def partition_table(*entries: tuple[int, int, int]) -> bytes:
        table = b"".join(struct.pack("<4xB3x2I", *entry) for entry in entries)
        return bytes(446) + table.ljust(64, b"\0") + b"\x55\xAA"

    small = volume("-T 64 -h 1 -s 8 -c 1 -r 1")
    floppy = volume("-f 160")
    fat_12, extended = 1, 5
    hard_disk = partition_table((fat_12, 1, 64), (extended, 65, 65)) + small + partition_table((fat_12, 1, 64)) + small
    master_512 = b"\xFD\xFF\xFF".ljust(800 * 1024, b"\0")
    adfs = (bytes(0x201) + b"Hugo").ljust(0x2000, b"\0") + b"\xFF\xFF\xFF".ljust(640 * 1024 - 0x2000, b"\0")
    without_bpb = bytes(512) + floppy[512:]
    fat_16, fat_32 = volume("-T 4400 -h 2 -s 8 -c 1 -r 2"), volume("-T 67200 -h 4 -s 32 -c 1 -F")
    return [packed(image) for image in (floppy, small, without_bpb, master_512, adfs, fat_16, fat_32, hard_disk)]


def cpm() -> list[bytes]:
    def slot(kind: int, name: bytes, rest: bytes = b"") -> bytes:
        return (bytes([kind]) + name + rest).ljust(LINE, b"\0")

    def disk(name: str, size: int = 0) -> bytes:
        image = made_by(f"""
            head -c 1474560 /dev/zero | tr '\\0' '\\345' >disk
            cpmcp -f {name} disk tree/one.txt big.dat 0:
            cpmcp -f {name} disk tree/one.txt 3:three.cmd""")
        return image[:size]

    images = [disk("ibmpc-514ss", 163_840), disk("ibmpc-514ss", 32_768), disk("ibmpc-514ds", 327_680),
              disk("cpm86-720", 737_280), disk("cpm86-144feat", 1_474_560), disk("ibm-3740", 256_256)]
    # cpmtools would stamp these with the time of day.
    notes = slot(0x20, b"LABEL      ", b"\xF1") + slot(0x10, b"ONE     TXT", b"\x80") + b"\xE5" * LINE + slot(0x21, b"")
    second_record = 0x1000 + 128
    images.append(images[0][:second_record] + notes + images[0][second_record + len(notes):])
    images += [image[:511] + identity + image[512:] for image, identity in ((images[2], b"\1"), (images[4], b"\x90"))]
    return [packed(image, b"\xE5") for image in images]


def iso() -> list[bytes]:
    """The last three can boot."""
    def disc(options: str, before: str = "") -> bytes:
        return made_by(f"""{before}
            xorriso -as mkisofs -no-pad -V DISC -o disk --set_all_file_dates ={TIME} {options} tree""")

    def high_sierra(image: bytes) -> bytes:
        """Only its descriptor: there the mark comes later, and so does the root's record."""
        at = 0x8000
        old = image[at:at + 2048]
        new = (bytes(8) + b"\1CDROM\1" + old[7:140]).ljust(180, b"\0") + old[156:181].replace(b"\0\2", b"\2\0")
        return image[:at] + new.ljust(2048, b"\0") + image[at + 2048:]

    plain = disc("--norock")
    hard_disk = r"printf '\200\1\1\0\1\1\1\0\1\0\0\0\7' | dd of=boot bs=1 seek=446 conv=notrunc; truncate -s 4096 boot"
    return [packed(image) for image in (
        plain, disc("--norock -J"), disc("-r", "ln -s one.txt tree/link; touch tree/$(printf %0200d 1)"),
        high_sierra(plain),
        disc("--norock -b boot -no-emul-boot", "cp boot tree"),
        disc("--norock -b boot", "truncate -s 1474560 boot; cp boot tree"),
        disc("--norock -b boot -hard-disk-boot", hard_disk + "; cp boot tree"))]

"""Mutations for CI. libFuzzer's own follow the coverage, which varies a little with the host's inodes and time."""

import random


def mutants_of(seeds: list[bytes], words: list[bytes], count: int) -> list[bytes]:
    generator = random.Random(1)

    def mutant() -> bytes:
        data = bytearray(generator.choice(seeds))
        for _ in range(generator.randint(1, 6)):
            at = generator.randrange(len(data))
            if generator.randrange(4) != 0:
                data[at] = generator.choice([0, 1, 0x7F, 0x80, 0xFF, generator.randrange(256), data[at] ^ 1])
            else:
                other = generator.choice(seeds)
                start = generator.randrange(len(other))
                piece = generator.choice([other[start:start + 16], generator.choice(words or [b"\xFF" * 4])])
                data[at:at + generator.choice([0, len(piece)])] = piece
        return bytes(data)

    return [mutant() for _ in range(count)]

"""The package beside the same table in python-paillier with gmpy2, both pinned to one core."""

import os
import random
import time

from phe import paillier, util

import cipherpress

LENGTH, NONZERO = 2**13, 256


def plain_table(plan: cipherpress.Plan, numbers: list[paillier.EncryptedNumber]) -> None:
    """The plan's rows and tag width. Cells and tags come from `random`, which favours this side."""
    zero = paillier.EncryptedNumber(numbers[0].public_key, 1)
    rows = [[[zero, zero] for _ in range(width)] for width in plan.rows]
    tag_bits = plan.tag_bits
    for number in numbers:
        tagged = number * random.getrandbits(tag_bits)
        for row in rows:
            cell = random.choice(row)
            cell[0] += number
            cell[1] += tagged


def main() -> None:
    assert util.HAVE_GMP, "install gmpy2"
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    public, private = paillier.generate_paillier_keypair(n_length=2048)
    entries = {at: at + 1 for at in range(0, LENGTH, LENGTH // NONZERO)}
    numbers, zero = [], public.encrypt(0)
    for at in range(LENGTH):
        zero += zero
        numbers.append(zero + entries.get(at, 0))
    plan = cipherpress.plan(public, LENGTH, NONZERO)
    start = time.perf_counter()
    digest = cipherpress.compress(plan, numbers, rerandomize=False, threads=1)
    ours = time.perf_counter() - start
    plain_table(plan, numbers)
    theirs = time.perf_counter() - start - ours
    assert cipherpress.decompress(digest, private) == entries
    print(f"{len(plan.rows)} rows: {theirs:.2f} s against {ours:.2f} s, {theirs / ours:.1f} times")


if __name__ == "__main__":
    main()

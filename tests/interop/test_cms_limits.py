# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Limits, memory, and output that cannot be written."""

import os
import resource
import signal

import pytest

from cms_support import (Node, body, cms, header, oid, person, report, sample,
                         sequence, shown, trust, write)
from support import kgost, peak_megabytes


def refused(*argv, **options):
    """Asserts a refusal for a limit, in under a second and 256 MB."""
    before = os.times()
    result, peak = peak_megabytes(*argv, status=2, **options)
    assert sum(os.times()[2:4]) - sum(before[2:4]) < 1
    assert "limit" in result.err and peak < 256


def signed():
    return body(cms("sign", *person().signs, sample(1)).stdout)


def countersigned(signer, depth):
    if not depth:
        return sequence(*signer.value[:6])
    return sequence(*signer.value[:6], Node(0xA1, [sequence(
        oid("1.2.840.113549.1.9.6"),
        Node(0x31, [countersigned(signer, depth - 1)]))]))


def repeat(path):
    def change(data, count):
        data[path].value = data[path].value[:1] * count
    return change


def nest(data, depth):
    data[-1].value = [countersigned(data[-1, 0], depth)]


def attributes(data, count):
    data[-1, 0].value[6:] = [
        Node(0xA1, [sequence(oid("1.2.3"), Node(0x31, []))] * count)]


def pieces(data, depth):
    data[2, 1].value = [Node(4, b"")]
    for _ in range(depth - 5):
        data[2, 1].value = [Node(0x24, data[2, 1].value)]


@pytest.mark.parametrize("change, limit", [
    (repeat(-1), 256), (repeat(1), 256), (repeat(3), 1024), (nest, 8),
    (attributes, 256), (pieces, 32)])
def test_signed_limits(change, limit):
    tree, data = signed()
    change(data, limit)
    assert shown(tree.encode())["signers"]
    change(data, limit + 1)
    refused("cms", "verify", "--no-chain", stdin=tree.encode())


def test_most_signers():
    tree, data = signed()
    repeat(-1)(data, 256)
    assert len(report(*trust(), stdin=tree.encode())["signers"]) == 256
    for verb in "cosign", "countersign":
        refused("cms", verb, *person().signs, stdin=tree.encode())


@pytest.mark.parametrize("change, limit, verb", [
    (attributes, 256, "countersign"), (repeat(1), 256, "cosign"),
    (repeat(3), 1024, "cosign")])
def test_adding_a_signer_stops_at_what_can_be_read(change, limit, verb):
    tree, data = signed()
    argv = ("cms", verb, *person("Bob", "tc26-512-a").signs)
    change(data, limit - 1)
    assert shown(kgost(*argv, stdin=tree.encode()).stdout)["signers"]
    tree, data = signed()
    change(data, limit)
    refused(*argv, stdin=tree.encode())


def test_foreign_certificate_with_a_long_tag_is_kept():
    tree, data = signed()
    foreign = b"\xbf\x81\x05\x80\5\0\0\0"
    data[3].value = data[3, 0].encode() + foreign
    message = cms("cosign", *person("Bob").signs, stdin=tree.encode()).stdout
    assert foreign in message
    assert len(report(*trust(), stdin=message)["signers"]) == 2


@pytest.mark.parametrize("verb", ["cosign", "countersign"])
@pytest.mark.parametrize("path", [(1,), (0, 3)], ids=["algorithm", "issuer"])
def test_certificate_that_is_partly_indefinite_stays_good(verb, path):
    tree, data = signed()
    part = data[3, 0][path]
    part.encode = lambda _: type(part).encode(part, indefinite=True)
    mixed = (b"\x30\x80" + b"".join(data[3, 0, i].encode(False)
                                    for i in range(3)) + b"\0\0")
    data[3].value = mixed
    assert report(*trust(), stdin=tree.encode())["signers"]
    message = cms(verb, *person("Bob").signs, stdin=tree.encode()).stdout
    assert mixed in message
    assert report(*trust(), stdin=message)["signers"]


def test_most_recipients():
    tree, data = body(cms("encrypt", *person().to).stdout)
    decrypt = ("cms", "decrypt", "--key", person("Bob").key)
    repeat(1)(data, 1024)
    assert "more; `kgost show` lists them all" in kgost(
        *decrypt, stdin=tree.encode(), status=2).err
    repeat(1)(data, 1025)
    refused(*decrypt, stdin=tree.encode())


@pytest.mark.parametrize("field", [
    header(0x31, 1 << 60), b"\x31\x80" * 100,
    pytest.param(None, marks=pytest.mark.slow)], ids=range(3))
def test_large_fields(field):
    refused("cms", "verify", "--no-chain", write(
        "m", b"\x30\x80" + oid("1.2.840.113549.1.7.2").encode()
        + b"\xa0\x80\x30\x80\2\1\1"
        + (field or b"\x31\x80" + b"\5\0" * (17 << 20))))


@pytest.mark.slow
@pytest.mark.parametrize("form", [(), ("--pem",)])
def test_memory_does_not_grow(form):
    with open("data", "wb") as data:
        data.truncate(48 << 20)
    key = ("--key", person().key)
    for argv in [("sign", *person().signs, *form, "data", "-o", "m"),
                 ("cosign", *person("Bob").signs, *form, "m", "-o", "n"),
                 ("verify", *trust(), "n", "-o", "/dev/null"),
                 ("encrypt", *person().to, *form, "data", "-o", "e"),
                 ("decrypt", *key, "e", "-o", "out")]:
        assert peak_megabytes("cms", *argv)[1] < 32
    assert len({line.split()[0] for line in
                kgost("sum", "data", "out").out.splitlines()}) == 1


def test_full_disk_leaves_nothing():
    def small_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (2 << 20, 2 << 20))

    data = sample(3 << 20)
    cms("sign", *person().signs, data, "-o", "m")
    cms("encrypt", *person().to, data, "-o", "e")
    for argv in [("sign", *person().signs, data), ("verify", *trust(), "m"),
                 ("encrypt", *person().to, data),
                 ("decrypt", "--key", person().key, "e")]:
        assert "cannot write out" in cms(*argv, "-o", "out", status=2,
                                         preexec_fn=small_disk).err
        assert sorted(os.listdir()) == [data, "e", "m"]

# SPDX-License-Identifier: GPL-2.0 OR MIT
"""ima apply under a real policy, with keys that the kernel has and lacks."""

from pathlib import Path

import guestlib
import pytest
from manifests import build, make, parse, put
from modules import LOAD
from signing import signer

CURVES = {"old": "tc26-256-a", "next": "tc26-512-c", "absent": "cryptopro-a"}


def make_root(name, directory):
    """The guest gets certificates and manifests, and no private key."""
    root = guestlib.Root(directory, guestlib.Kernel(name))
    root.add_kgost()
    program = root.add("/data/echo", Path("/bin/echo"))
    for key, curve in CURVES.items():
        by = signer(curve, profile="ima")
        make(program, by=by, to=directory / key)
        root.add(f"/data/{key}.crt", by.cert)
        root.add(f"/data/{key}.manifest", directory / key)
    ima, [(size, digest, value)] = parse((directory / "old").read_bytes())
    root.add("/data/forged", put(directory / "forged", build(
        ima, [(size, digest, value[::-1])])))
    return root


@pytest.mark.parametrize("name", ["uml", "6.12"])
def test_apply_never_stops_a_program_from_running(name, tmp_path):
    def apply(options, *keys):
        trust = " ".join(f"--trust /data/{key}.crt" for key in keys)
        return guest.run(f"kgost ima apply {trust} {options} program")

    def runs():
        result = guest.run("./program ran")
        assert result.stdout == "ran\n" or "denied" in result.stderr, result
        return not result.status

    def renew():
        guest.check("rm -f program; cp /data/echo program; chown 1000 program")

    every = "--manifest /data"
    with guestlib.Guest(make_root(name, tmp_path)) as guest:
        guest.check(f"""{LOAD}
            kgost keyring add --keyring ima /data/old.crt /data/next.crt
            kgost ima policy --owner 1000 --load""")
        renew()
        assert apply("--manifest /data/forged", "old").status == 1
        assert "keyring lacks" in apply(
            f"{every} --loaded-keys",
            "absent").stderr
        assert not runs()

        # Of two good signatures, the one that the kernel can check is chosen.
        assert not apply(f"{every} --manifest /data/absent.manifest",
                         "old", "absent").status
        assert runs()

        for options in every, f"{every} --cert /data/old.crt":
            refused = apply(options, "absent")
            assert refused.status == 1 and "reboot" in refused.stderr
            assert runs()
        assert "1 with a replaced" in apply(every, "next").stderr
        assert runs()
        guest.check("kgost ima verify --trust /data/next.crt program")

        # Only --loaded-keys replaces a good signature that the kernel refuses.
        renew()
        assert not apply(every, "absent").status and not runs()
        assert "already good" in apply(every, "old", "absent").stderr
        assert not apply(f"{every} --loaded-keys", "old", "absent").status
        assert runs()

        guest.check("echo >>program")
        assert apply(every, *CURVES).status == 1 and not runs()

# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Seeds for the targets smev and xml."""

import random
import sys
import tempfile
from pathlib import Path

import test_xml_sign as cases
from xml_support import (
    DSIG, ENVELOPED, EXC_C14N, ORDER, SMEV, Keys, as_bytes, reference,
    template, xpath)


def write(folder, documents):
    folder.mkdir()
    for number, document in enumerate(documents):
        (folder / str(number)).write_bytes(as_bytes(document))


rng = random.Random(1)
plain = [cases.saved(form, "crlf") for form in cases.SAVED]
plain += [cases.REQUEST + " " * n for n in range(4)]
plain += [cases.ENVELOPE + " " * n for n in range(4)]
write(Path(sys.argv[1], "smev"),
      plain + [cases.smev_element(rng, 0)[:4000] for _ in range(30)])

with tempfile.TemporaryDirectory() as scratch:
    keys = Keys(Path(scratch))
    signed = [document for source in (cases.plain_cases, cases.profile_cases,
                                      cases.template_cases)
              for _, document in source(keys) if len(document) < 4000]
templates = [
    f'<r>{ORDER}<b Id="b">PGEvPg==</b>'
    + template(one, method="hmac-gostr34112012-256", rest="") + "</r>"
    for one in (reference("", ENVELOPED, xpath("not(self::text())"), SMEV),
                reference("#b", DSIG + "base64", xpath("here() | ..")),
                reference("#xpointer(id('note'))"))]
# These fail at their very end, on octets that are not XML, or not base64.
templates += [
    f"<r>{ORDER}" + template(reference("", ENVELOPED, *transforms),
                             method="hmac-gostr34112012-256", rest="") + "</r>"
    for transforms in [(xpath("self::text()"), SMEV),
                       (EXC_C14N, DSIG + "base64"), (DSIG + "base64",)]]
write(Path(sys.argv[1], "xml"), plain + signed + templates)

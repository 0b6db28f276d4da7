# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A pytest plugin that keeps, as seeds, what the tests give to kgost.

The tests build many odd files on purpose, and each lies deep in a parser.
"""

import base64
import hashlib
import os
import re
from pathlib import Path

import pytest
import support

LARGEST = 8192
ARMOUR = re.compile(rb"-----BEGIN [^\n]*\n([\w+/=\s]+)-----END")
FOLDER = Path(os.environ["KGOST_HARVEST"])
plain_run = support.run


def keep(data):
    if data and len(data) <= LARGEST:
        (FOLDER / hashlib.sha1(data).hexdigest()).write_bytes(data)


def inputs(argv, stdin):
    yield stdin or b""
    for before, word in zip(argv, argv[1:]):
        word = word if isinstance(word, bytes) else os.fsencode(str(word))
        if before == "--subject":
            yield word
        elif (os.path.isfile(word) and os.path.getsize(word) <= LARGEST
              and os.access(word, os.R_OK)):
            yield Path(os.fsdecode(word)).read_bytes()


def run(*argv, **options):
    if argv[0] == support.KGOST:
        for data in inputs(argv, options.get("stdin")):
            keep(data)
            for body in ARMOUR.findall(data):
                body = re.sub(rb"[^A-Za-z0-9+/]", b"", body)
                keep(base64.b64decode(body[:-1] if len(body) % 4 == 1
                                      else body + b"=="))
    return plain_run(*argv, **options)


support.run = run
support.needs_shared = pytest.mark.skip(reason="outside files stay in place")

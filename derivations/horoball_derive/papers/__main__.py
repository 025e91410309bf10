"""Find and store the certificates of every proof, and delete those of proofs that are gone."""

import sys

from ..finders import store
from ..finders.__main__ import refreshed
from .catalogue import LEMMAS

if __name__ == "__main__":
    for name in store.stored_names() - {own.name for own in LEMMAS}:
        store.path_of(name).unlink()
    sys.exit(int(not all([*map(refreshed, LEMMAS)])))

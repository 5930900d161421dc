"""numba's cache files, checked as they are read, so that a damaged one only costs compiling again."""

import hashlib
import logging
import pickle
from contextlib import suppress
from typing import Any

from numba.core.caching import IndexDataCacheFile

logger = logging.getLogger(__name__)


def check_cache_files(dispatcher: Any) -> None:
    """Makes a kernel that was declared with `cache=True` read and write its files through `CheckedFiles`."""
    cache = dispatcher._cache
    cache._cache_file = CheckedFiles(
        cache.cache_path, cache._impl.filename_base, cache._impl.locator.get_source_stamp()
    )


class CheckedFiles(IndexDataCacheFile):
    """One kernel's index file, and its data file for each signature.

    A data file holds a checksum, because damaged machine code can load without an error and then crash or
    miscount. It also holds its own key, because a new index gives out the old files' names again.
    """

    def load(self, key: Any) -> Any:
        try:
            if (entry := super().load(key)) is None:
                return None
            checksum, content = entry
            if hashlib.sha256(content).digest() != checksum:
                raise ValueError("wrong checksum")
            saved_key, data = pickle.loads(content)
        except Exception as error:  # Unpickling garbage can raise anything.
            logger.warning("The cache of %s is damaged, so it is compiled again: %r", self._index_name, error)
            return None
        return data if saved_key == key else None

    def save(self, key: Any, data: Any) -> None:
        content = self._dump((key, data))
        entry = hashlib.sha256(content).digest(), content
        try:
            super().save(key, entry)
        except (
            Exception
        ):  # The index is damaged, so a new one is begun. On a full disk the kernel still runs.
            with suppress(OSError):
                self.flush()
                super().save(key, entry)

"""The embedded broker: a kombu transport that keeps each message as a file in the data folder.

kombu's own `filesystem://` lets a worker read a half-written message, dies of it, and needs pywin32 on
Windows. Here a message appears by one rename and is claimed by another.
"""

import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import virtual
from kombu.utils import json


class Channel(virtual.Channel):
    def _folder(self, queue: str) -> Path:
        folder = Path(self.connection.client.transport_options["folder"], queue)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def _messages(self, queue: str) -> list[Path]:
        return sorted(self._folder(queue).glob("*.message"))

    def _put(self, queue: str, message: dict[str, Any], **kwargs: Any) -> None:
        draft = self._folder(queue) / f"{time.time_ns():020}-{uuid.uuid4().hex}.draft"
        draft.write_text(json.dumps(message), encoding="utf-8")
        draft.replace(draft.with_suffix(".message"))

    def _get(self, queue: str, timeout: float | None = None) -> dict[str, Any]:
        for path in self._messages(queue):
            claimed = path.with_suffix(f".{uuid.uuid4().hex}")
            try:
                path.rename(claimed)
                return json.loads(claimed.read_text(encoding="utf-8"))
            except (OSError, ValueError):
                continue  # Another worker was first, or the file is damaged and the sweeper will resend.
            finally:
                claimed.unlink(missing_ok=True)
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))

    def _purge(self, queue: str) -> int:
        messages = self._messages(queue)
        for path in messages:
            path.unlink(missing_ok=True)
        return len(messages)


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "folder"
    connection_errors: Any = (*virtual.Transport.connection_errors, OSError)

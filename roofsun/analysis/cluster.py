"""Running tiles on dask.distributed."""

import pickle
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from roofsun.errors import RoofsunError, RoofsunWarning, UsageError
from roofsun.version import VERSION

# How long a run waits for the scheduler to answer, and for a worker when there is none.
CONNECT_S = 10.0
PATIENCE_S = 120.0
_POLL_S = 0.02
_WORKERS_COUNTED_EVERY_S = 1.0
# So that a worker has its next tile at hand when it finishes one.
_CALLS_PER_THREAD = 2


def on_cluster(address: str, calls: Iterator[Callable[[], Any]]) -> Iterator[Any]:
    """Each call's result, in order. A call is packed only when a worker is about to need it."""
    cluster = _Cluster(address)
    try:
        running: deque[Any] = deque()
        for call in calls:
            running.append(cluster.submit(call))
            if len(running) > _CALLS_PER_THREAD * max(cluster.threads(), 1):
                yield cluster.result(running.popleft())
        while running:
            yield cluster.result(running.popleft())
    finally:
        cluster.close()


class _Cluster:
    """A dask client whose every failure is one of our errors."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise UsageError(
                '--scheduler needs dask. Install it with: pip install "roofsun[cluster]"'
            ) from None
        self._address = address
        self._has_warned = False
        try:
            self._client = distributed.Client(address, timeout=CONNECT_S, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise UsageError(
                f"--scheduler: nothing answers at {address} ({error}). Start `dask scheduler`, and pass the "
                "address it prints."
            ) from None

    def submit(self, call: Callable[[], Any]) -> Any:
        # As bytes, the scheduler can hand the task to another worker, and needs no roofsun itself.
        packed = pickle.dumps(call)
        with self._in_contact():
            return self._client.submit(_sent_as_source(), VERSION, packed, pure=False)

    def threads(self) -> int:
        """Of all the workers together."""
        with self._in_contact():
            count = sum(self._client.nthreads().values())
        if not count and not self._has_warned:
            self._has_warned = True
            warnings.warn(
                f"The cluster at {self._address} has no worker, so the run waits up to {PATIENCE_S:.0f} s for one. "
                f"Start `dask worker {self._address}`.",
                RoofsunWarning,
                stacklevel=1,
            )
        return int(count)

    def result(self, future: Any) -> Any:
        """Waiting and fetching are apart: a fetch that is cut off starts again from the first byte."""
        self._wait_until_done(future)
        with self._in_contact():
            error = future.exception() if future.status == "error" else None
            packed = None if error else future.result()
        if packed is None:
            raise RoofsunError(
                f"A tile failed on the cluster at {self._address} ({type(error).__name__}: {error}). Check that every "
                f"worker has roofsun {VERSION} and enough memory, then go on with --resume."
            )
        return pickle.loads(packed)

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=CONNECT_S)

    def _wait_until_done(self, future: Any) -> None:
        """A tile whose worker died after computing it is `lost`, and is computed again."""
        last_worker_s = counted_s = time.monotonic()
        while future.status in ("pending", "lost"):
            time.sleep(_POLL_S)
            now_s = time.monotonic()
            if now_s - counted_s < _WORKERS_COUNTED_EVERY_S:
                continue
            counted_s = now_s
            if self.threads():
                last_worker_s = now_s
            elif now_s - last_worker_s > PATIENCE_S:
                raise RoofsunError(
                    f"The cluster at {self._address} has had no worker for {PATIENCE_S:.0f} s. Start "
                    f"`dask worker {self._address}`, then go on with --resume."
                )

    @contextmanager
    def _in_contact(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # dask has many ways to say that its connection is gone
            raise RoofsunError(
                f"The scheduler at {self._address} was lost ({type(error).__name__}). Start it and its workers "
                "again, then go on with --resume."
            ) from None


def _sent_as_source() -> Callable[[str, bytes], bytes]:
    """A function defined in here travels whole, and not as the name of something in roofsun."""

    def roofsun_tile(version: str, call: bytes) -> bytes:
        import pickle

        from roofsun.version import VERSION

        if version != VERSION:
            raise RuntimeError(f"the worker has roofsun {VERSION}, not {version}")
        return pickle.dumps(pickle.loads(call)())

    return roofsun_tile

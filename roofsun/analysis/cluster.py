"""Running tiles on dask.distributed."""

import pickle
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from roofsun.errors import RoofsunError, UsageError
from roofsun.version import VERSION

# How long a run waits for the scheduler to answer, and for a worker when there is none.
CONNECT_S = 10.0
PATIENCE_S = 120.0
_POLL_S = 1.0


def on_cluster(address: str, calls: Iterator[Callable[[], Any]]) -> Iterator[Any]:
    """Each call's result, in order. A call is packed only when a worker is about to need it."""
    try:
        import distributed
    except ImportError:
        raise UsageError('--scheduler needs dask. Install it with: pip install "roofsun[cluster]"') from None
    try:
        client: Any = distributed.Client(address, timeout=CONNECT_S, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise UsageError(
            f"--scheduler: nothing answers at {address} ({error}). Start `dask scheduler`, and pass the "
            "address it prints."
        ) from None
    with client:
        running: deque[Any] = deque()
        for call in calls:
            # As bytes, the scheduler can hand the task to another worker, and needs no roofsun itself.
            running.append(client.submit(_sent_as_source(), VERSION, pickle.dumps(call), pure=False))
            if len(running) > 2 * max(sum(client.nthreads().values()), 1):
                yield _result(client, running.popleft(), address)
        while running:
            yield _result(client, running.popleft(), address)


def _sent_as_source() -> Callable[[str, bytes], bytes]:
    """A function defined in here travels whole, and not as the name of something in roofsun."""

    def roofsun_tile(version: str, call: bytes) -> bytes:
        import pickle

        from roofsun.version import VERSION

        if version != VERSION:
            raise RuntimeError(f"the worker has roofsun {VERSION}, not {version}")
        return pickle.dumps(pickle.loads(call)())

    return roofsun_tile


def _result(client: Any, future: Any, address: str) -> Any:
    idle_s = 0.0
    while idle_s < PATIENCE_S:
        try:
            try:
                return pickle.loads(future.result(_POLL_S))
            except TimeoutError:
                idle_s = 0 if client.nthreads() else idle_s + _POLL_S
        except Exception as error:  # a worker can raise anything
            raise RoofsunError(
                f"A tile failed on the cluster at {address} ({type(error).__name__}: {error}). Check that every worker "
                f"has roofsun {VERSION} and enough memory, then go on with --resume."
            ) from None
    raise RoofsunError(
        f"The cluster at {address} has had no worker for {PATIENCE_S:.0f} s. Start `dask worker {address}`, then go "
        "on with --resume."
    )

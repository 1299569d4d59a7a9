"""The process of one study. It reads the call, and writes its progress and its answer."""

import os
import pickle
import sys
import threading
from time import monotonic

_TELL_EVERY = 0.2  # s


def main() -> None:
    import cloudpickle

    import flowsheet
    from flowsheet.editor.jobs import end_with_children
    from flowsheet.studies.common import progress
    from flowsheet.studies.common.failures import failure_of

    out, told = os.fdopen(os.dup(1), "wb"), 0.0
    os.dup2(2, 1)  # what a user's unit prints must not land among the answers

    def tell(kind: str, news: object) -> None:
        out.write(cloudpickle.dumps((kind, news)))
        out.flush()

    def counted(what: str, done: int, total: int) -> None:
        nonlocal told
        if total < 100 or monotonic() > told + _TELL_EVERY:
            told = monotonic()
            tell("counted", (what, done, total))

    def leave_with_the_editor() -> None:
        os.read(0, 1)
        end_with_children(os.getpid())

    call = pickle.load(sys.stdin.buffer)
    threading.Thread(target=leave_with_the_editor, daemon=True).start()
    progress.listener.set(counted)
    try:
        tell("answer", (getattr(flowsheet.studies, call.study)(call.subject, **call.words), ()))
    except Exception as error:
        tell("answer", (None, failure_of(error).faults))


if __name__ == "__main__":
    main()

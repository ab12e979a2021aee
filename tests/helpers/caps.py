"""Calls under a cap on the address space. Needs Linux."""

import os
import resource
import traceback

from benches.harness.footprint import status_bytes

REFUSED = 3


def status_under(room, call):
    """How a child ends that may take `room` more bytes: 0, `REFUSED`, or minus a signal."""
    if not (child := os.fork()):
        status = 1
        try:
            cap = status_bytes("VmSize") + int(room)
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
            call()
            status = 0
        except MemoryError:
            status = REFUSED
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def least_room(call, step=1.25, room=6e6):
    """Raises the room until the call is no longer refused. Returns that room and the status."""
    while (status := status_under(room, call)) == REFUSED and room < 1e11:
        room *= step
    return room, status

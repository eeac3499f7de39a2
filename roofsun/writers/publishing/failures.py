"""Why a folder cannot be written, in words that fit the cause."""

import errno
import os
from pathlib import Path

from roofsun.errors import DataError, OutputError

_ELSEWHERE = "choose another folder with -o"
_NO_PERMISSION = "Get permission to write there, and close any program that has its files open"
_UNKNOWN_CAUSE = "Try again (for a layer, with another --format)"
_REMEDIES = {
    errno.ENOSPC: "Free some space",
    errno.EDQUOT: "Free some space within your quota",
    errno.EFBIG: "Raise the limit on a file's size (ulimit -f, or the file system's own)",
    errno.EROFS: "Mount the disk for writing",
    errno.EACCES: _NO_PERMISSION,
    errno.EPERM: _NO_PERMISSION,
    errno.ENAMETOOLONG: "Shorten the path",
    errno.ENOTDIR: "Move the file that stands where the path needs a folder",
    errno.ENOENT: "Check that its disk is there and takes new folders",
    errno.ELOOP: "Mend the links in the path",
    errno.EINVAL: "Leave out the characters that this disk does not allow in a name",
    errno.EILSEQ: "Leave out the characters that this disk does not allow in a name",
    errno.EMFILE: "Raise the limit on open files (ulimit -n)",
    errno.EIO: "Check the disk or its connection",
}
# More than the unused end of a file's last block, and than what a library frees when it gives up.
_TRIAL_BYTES = 2**22


def write_failure(folder: str, error: OSError, can_resume: bool) -> OutputError:
    """The error for the user, from the system's."""
    # Arrow wraps the system's words in its own.
    cause = os.strerror(error.errno) if error.errno else str(error)
    remedy = _REMEDIES.get(error.errno, "Put that right") if error.errno else _UNKNOWN_CAUSE
    if can_resume:
        remedy += " and go on with --resume"
    return OutputError(f"{folder}: the results cannot be written ({cause}). {remedy}, or {_ELSEWHERE}.")


def other_failure(error: OSError) -> DataError:
    """For an error of the system that has nothing to do with the output, such as an input that has gone."""
    where = f"{error.filename}: " if error.filename else ""
    return DataError(
        f"{where}the run cannot go on ({error.strerror or error}). Check that its inputs can still be read, "
        "and run it again. If it left finished tiles, add --resume."
    )


def cause_of_failure(path: Path, report: object) -> OSError:
    """Why GDAL did not finish `path`, which is given up. `report` is what GDAL or a check said of it.

    GDAL does not pass on the system's error. Writing on at the file's end meets the same one.
    """
    try:
        with path.open("ab") as stream:
            stream.write(os.urandom(_TRIAL_BYTES))  # zeros would take no room on a disk that compresses
    except OSError as error:
        return error
    # A database that is rolled back gives its room back, but it names the cause.
    for number, words in (errno.ENOSPC, "disk is full"), (errno.EIO, "disk I/O error"):
        if words in str(report):
            return OSError(number, os.strerror(number))
    return OSError(f"{path.name}: {report}")

"""Whether a kernel is being compiled, for those who must not import numba to find out."""

from threading import Event

compiling = Event()

"""The NetworkX backend "apsp". Each function has the signature, conventions and exceptions of NetworkX's own of that name."""

# ruff: noqa: F401, F403
from .dispatch import can_run, convert_from_nx, convert_to_nx, should_run
from .measures import *
from .paths import *

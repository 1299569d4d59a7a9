"""Entropy and exergy, built on the same laws as the streams' enthalpies."""

from properties.entropy.flows import DeadState, entropy_flow, exergy_flow

__all__ = ["DeadState", "entropy_flow", "exergy_flow"]

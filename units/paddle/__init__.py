"""The rate-based paddle dryer. Equation numbers are those of

Chen, Wang, Milhé, Arlabosse, Liang, Chi, Nzihou and Yan (2016), Drying Technology 34, 1979-1990.
"""

from units.paddle.dryer import PaddleDryer

__all__ = ["PaddleDryer"]

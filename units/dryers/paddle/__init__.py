"""The rate-based paddle dryer. Equation numbers are those of

Chen, Wang, Milhé, Arlabosse, Liang, Chi, Nzihou and Yan (2016), Drying Technology 34, 1979-1990,

and, where they say Liu, of Liu et al. (2023), Energies 16, 3645.
"""

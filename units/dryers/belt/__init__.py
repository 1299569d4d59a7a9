"""Shrinking extrudates, alone and as a bed on a belt. The drying zones are those of

Léonard, Blacher, Marchot and Crine, "Use of X-ray microtomography to follow the convective heat
drying of wastewater sludges", University of Liège.
"""

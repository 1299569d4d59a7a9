"""The agitated conductive-convective drum. Equation numbers are those of

Poós, Örvös and Horváth, "Thermal Dewatering of Waste Sludge in an Agitated Drum Dryer".
"""

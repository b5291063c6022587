"""Physical constants and unit factors."""

ZERO_CELSIUS_K = 273.15
GRAVITY_M_S2 = 9.80665
STEFAN_BOLTZMANN_W_M2K4 = 5.670374419e-8
SEA_LEVEL_PRESSURE_PA = 101_325.0

# The radiation within a combined film, for a black face: 4σT³ at 20 °C inside and 15 °C outside.
# At an emissivity of 0.9 these are 5.1 and 4.9 W/m²K.
INSIDE_RADIATION_W_M2K = 5.1 / 0.9
OUTSIDE_RADIATION_W_M2K = 4.9 / 0.9

# Air volumes that users give or see are at this density of dry air, whatever the altitude.
STANDARD_AIR_KG_M3 = 1.2
KG_S_PER_M3_H = STANDARD_AIR_KG_M3 / 3600

KMH_PER_M_S = 3.6
HOUR_S = 3600.0
DAY_S = 86_400.0
JOULES_PER_KWH = 3.6e6

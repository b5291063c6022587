import io

import numpy as np
import openpyxl
import psychrolib
import pytest

from scenarios.data_sheets import read_data_sheet
from simcore.errors import InputError
from weather.files import InputFile

psychrolib.SetUnitSystem(psychrolib.SI)

LIST = """outdoor_c,wet_bulb_c,capacity_kw,power_kw
30,16,25.5,10.5
30,22,30.5,11.1
40,16,22.5,12.5
40,22,27.5,13.1
"""
SPELLINGS = {
    "list": LIST,
    "shuffled, in other units": """Roof unit 29
Power input [W];Indoor WB (°F);Ambient (°C);Total capacity (kW)
13100;71,6;40;27,5
10500;60,8;30;25,5
12500;60,8;40;22,5
11100;71,6;30;30,5
""",
    "figures side by side": """Model 29,,,,
,Entering wet bulb (°C),,,
,16,,22,
Outdoor temperature (°C),TC (kW),PI (kW),TC (kW),PI (kW)
30,25.5,10.5,30.5,11.1
40,22.5,12.5,27.5,13.1
Notes: gross figures
""",
    "units in a row of their own": """Outdoor;16 °C WB;;22 °C WB;
;Capacity;Input;Capacity;Input
°C;kW;W;kW;W
30;25,5;10500;30,5;11100
40;22,5;12500;27,5;13100
""",
    "figures one beneath the other": """,,Outdoor air (°C),
Wet bulb (°C),,30,40
16,Capacity kW,25.5,22.5
,Power kW,10.5,12.5
22,Capacity kW,30.5,27.5
,Power kW,11.1,13.1
""",
    "blocks": """Cooling capacity (kW)
outdoor \\ wet bulb,16,22
30,25.5,30.5
40,22.5,27.5

Power input (kW)
outdoor \\ wet bulb,16,22
30,10.5,11.1
40,12.5,13.1
""",
    "blocks, turned": """capacity_kw
wet_bulb_c/outdoor_c,30,40
16,25.5,22.5
22,30.5,27.5
power_kw
wet_bulb_c/outdoor_c,30,40
16,10.5,12.5
22,11.1,13.1
""",
    "blocks under one header": """Outdoor °C,WB 16,WB 22
Capacity (kW)
30,25.5,30.5
40,22.5,27.5
Power (kW)
30,10.5,11.1
40,12.5,13.1
""",
    "one header": """outdoor_c,capacity_kw wb 16,power_kw wb 16,capacity_kw wb 22,power_kw wb 22
30,25.5,10.5,30.5,11.1
40,22.5,12.5,27.5,13.1
""",
    "dry and wet bulb in a cell": """,Indoor DB/WB (°C),,,
Outdoor DB (°C),23/16,,30/22,
,Total kW,Input kW,Total kW,Input kW
30,25.5,10.5,30.5,11.1
40,22.5,12.5,27.5,13.1
""",
    "dry and wet bulb in two rows": """°CWB,16,,22,
°CDB,23,,30,
Outdoor °C,TC kW,PI kW,TC kW,PI kW
30,25.5,10.5,30.5,11.1
40,22.5,12.5,27.5,13.1
""",
    "both figures in a cell": """Capacity / power (kW)
Outdoors \\ wet bulb,16,22
30,25.5 / 10.5,30.5 / 11.1
40,22.5 / 12.5,27.5 / 13.1
""",
    "German list": """Dachgerät 29
Außentemperatur [°C];Feuchtkugel [°C];Kälteleistung [kW];Leistungsaufnahme [kW]
30;16;25,5;10,5
30;22;30,5;11,1
40;16;22,5;12,5
40;22;27,5;13,1
""",
    "German cross-table": """,Lufteintritt °C FK,,,
,16,,22,
Umgebung °C,Kühlleistung kW,El. Leistung kW,Kühlleistung kW,El. Leistung kW
30,25.5,10.5,30.5,11.1
40,22.5,12.5,27.5,13.1
Nennpunkt: Raumluft bei 50 % r.F.
""",
    "in Fahrenheit": """,,Ambient (°F),
EWB (°F),,86,104
60.8,TC (kW),25.5,22.5
,PI (kW),10.5,12.5
71.6,TC (kW),30.5,27.5
,PI (kW),11.1,13.1
""",
}


def read(content, duty="cooling"):
    content = content if isinstance(content, bytes) else content.encode()
    return read_data_sheet(InputFile("unit.csv", content), duty)


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            cells = line.split(",")
            sheet.append([None, *(float(c) if c.replace(".", "").isdigit() else c for c in cells)])
    book.save(content)
    return content.getvalue()


def assert_is_the_unit(sheet):
    assert (*sheet.outdoor_c, *sheet.entering_c) == pytest.approx((30, 40, 16, 22))
    assert sheet.capacity_kw == pytest.approx(np.array([[25.5, 30.5], [22.5, 27.5]]))
    assert sheet.power_kw == pytest.approx(np.array([[10.5, 11.1], [12.5, 13.1]]))


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_layout_gives_the_same_unit(name):
    sheet = read(SPELLINGS[name])
    assert_is_the_unit(sheet)
    assert sheet.warnings == ()
    if ";" not in SPELLINGS[name]:
        assert_is_the_unit(read(workbook(Data=SPELLINGS[name])))


def test_figures_on_sheets_of_their_own():
    capacity, power = (block.partition("\n")[2] for block in SPELLINGS["blocks"].split("\n\n"))
    assert_is_the_unit(read(workbook(Capacity=capacity, Power=power)))


def test_a_workbook_gives_each_unit_its_own_sheet():
    both = workbook(Cooling=LIST, Heating="outdoor_c,capacity_kw,power_kw\n-7,12,6\n7,20,7")
    assert_is_the_unit(read(both))
    assert read(both, "heat_pump").capacity_kw.ravel().tolist() == [12, 20]


def test_dry_bulb_with_humidity_gives_the_wet_bulb():
    airs = [(27, 30), (27, 60)]
    rows = [f"{out},{t},{rh},{20 + rh / 10},2.5" for out in (30, 40) for t, rh in airs]
    sheet = read("\n".join(["outdoor_c,dry_bulb_c,rh_pct,capacity_kw,cop", *rows]))
    assert sheet.entering_c == pytest.approx([15.843, 21.206], abs=2e-3)  # by PsychroLib
    assert sheet.power_kw[0] == pytest.approx([23 / 2.5, 26 / 2.5])


AT_ONE_HUMIDITY = """{}
,{},,,
,24,,30,
Outdoor (°C),Capacity (kW),Power (kW),Capacity (kW),Power (kW)
30,25.5,10.5,30.5,11.1
40,22.5,12.5,27.5,13.1
{}
"""


@pytest.mark.parametrize(
    "text",
    [
        AT_ONE_HUMIDITY.format("", "Entering dry bulb (°C) at 50 % RH", ""),
        AT_ONE_HUMIDITY.format("Model 29 at 50% relative humidity", "Return air (°C)", ""),
        AT_ONE_HUMIDITY.format("Relative humidity,50 %", "Indoor °C", "Outdoor air at 40 % RH"),
        AT_ONE_HUMIDITY.format("RH (%),50", "Entering DB", ""),
        AT_ONE_HUMIDITY.format("", "Raumtemperatur", "Innen 50 % r. F.; außen 40 % r. F."),
        "Capacity / power (kW)\nOutdoor \\ entering air (RH = 50 %),24,30\n"
        "30,25.5 / 10.5,30.5 / 11.1\n40,22.5 / 12.5,27.5 / 13.1",
        "Entering air at 50 % RH\n"
        + LIST.replace("wet", "dry").replace(",16,", ",24,").replace(",22,", ",30,"),
    ],
)
def test_one_humidity_may_be_stated_once(text):
    bulbs_c = [psychrolib.GetTWetBulbFromRelHum(dry_c, 0.5, 101_325) for dry_c in (24, 30)]
    for sheet in (read(text), read(workbook(Data=text))):
        assert sheet.entering_c == pytest.approx(bulbs_c, abs=5e-3)
        assert (sheet.capacity_kw.tolist(), sheet.warnings) == ([[25.5, 30.5], [22.5, 27.5]], ())


@pytest.mark.parametrize(
    "note",
    ["", '"Condenser air inlet 35 °C, 40 % RH"', "40 % RH outdoors", "At 50 % RH or 60 % RH"],
)
def test_no_other_humidity_is_taken_for_that_of_the_entering_air(note):
    with pytest.raises(InputError, match="One humidity for all may stand in a title"):
        read(AT_ONE_HUMIDITY.format("", "Entering dry bulb", note))


def test_of_several_dry_bulbs_those_of_a_wet_coil_count():
    rows = [
        f"{out},{wet},{dry},{total},{sensible},10"
        for out in (30, 40)
        for wet, dry, total, sensible in ((16, 22, 25, 18), (16, 32, 28, 28), (22, 32, 30, 20))
    ]
    header = "outdoor_c,wet_bulb_c,dry_bulb_c,capacity_kw,sensible_kw,power_kw"
    assert read("\n".join([header, *rows])).capacity_kw[0] == pytest.approx([25, 30])


@pytest.mark.parametrize(
    "text",
    [
        "outdoor_c,capacity_kw,power_kw\n-7,12,6\n7,20,7\n",
        "Outdoor temperature (°C),-7,7\nHeating capacity (kW),12,20\nPower input (kW),6,7\n",
        "Außentemperatur;Kälteleistung;Heizleistung;Leistungsaufnahme\n-7;9;12;6\n7;9;20;7\n",
        "Außentemperatur in °C;-7;7\nHeizleistung in kW;12;20\nLeistungsaufnahme in kW;6;7\n",
        ",,Outdoor °C,\nIndoor °C,,−7,7\n20,Q kW,12,20\n,PI kW,6,7\n",
    ],
)
def test_heat_pump_needs_no_entering_air(text):
    sheet = read(text, "heat_pump")
    assert sheet.outdoor_c.tolist() == [-7, 7]
    assert (*sheet.capacity_kw.ravel(), *sheet.power_kw.ravel()) == (12, 20, 6, 7)


@pytest.mark.parametrize(
    ("layout", "old", "new", "words"),
    [
        ("list", "40,16,22.5,12.5\n", "", "a hole at 40 °C outdoors .* wet bulb of 16 °C"),
        ("list", "22.5", "", "line 4: capacity_kw is empty"),
        ("list", "25.5", "25500", r'line 2: capacity_kw is "25500".*another unit'),
        ("list", "capacity_kw", "capacity (W)", "line 2: capacity .* another unit"),
        ("list", "power_kw", "power (hp)", "no unit of power"),
        ("list", "40,", "104,", "line 4: outdoor_c"),
        ("list", "10.5", "1.05", "line 2: .* a COP of 24.3"),
        ("list", "capacity_kw,power_kw", "power_kw,capacity_kw", "line 2: .* a COP of 0.412"),
        ("list", "40,22,", "40,16,", "line 5: .* also stand in line 4"),
        ("list", "wet_bulb_c", "dry_bulb_c", "entering air is missing"),
        ("list", "power_kw", "fan_kw", 'no column "power_kw"'),
        ("list", "\n40,16,22.5,12.5\n40,22,27.5,13.1", "", "only one outdoor temperature"),
        ("blocks", "22.5", "-", "line 9: there is a hole in capacity_kw at outdoor_c 40"),
        ("blocks", "outdoor \\ wet bulb", "", "line 3: it is not clear what the temperatures"),
        ("blocks", "Power input", "Capacity", "line 8: a second capacity"),
        ("blocks", "Cooling capacity (kW)", "", "line 3: no label says"),
        ("figures side by side", "\n40", "\nup to 40", "line 6: .* no temperature beside them"),
        ("figures side by side", "PI (kW)", "PI (hp)", "no unit of power"),
        ("blocks", "\n\n", "\nnote" * 300 + "\n", "may have 300 rows"),
        ("figures side by side", "27.5", "27.5x", 'line 6: capacity_kw is "27.5x"'),
    ],
)
def test_a_fault_gets_one_clear_message(layout, old, new, words):
    with pytest.raises(InputError, match=f"^unit.csv: .*{words}") as raised:
        read(SPELLINGS[layout].replace(old, new))
    assert "\n" not in str(raised.value)


def test_a_figure_against_the_trend_is_pointed_out():
    (warning,) = read(LIST.replace("22.5", "27.4")).warnings
    assert "rises from 30 to 40 °C outdoors, at a wet bulb of 16 °C" in warning

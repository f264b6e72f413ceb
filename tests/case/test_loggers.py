"""Files in the layouts of test rigs and loggers. Each holds the same four loads."""

import pytest

from reportgen.case.samples import read_samples
from reportgen.errors import Refusal
from reportgen.messages import LANGUAGES, translate

LOADS = [12.5, -3.1, 18.2, -9.4]


def rows(pattern, loads=LOADS):
    return "".join(pattern.format(n=n, F=load) + "\n" for n, load in enumerate(loads))


def read(text, column, encoding="utf-8"):
    found = read_samples(text.encode(encoding), "f", column, None)
    for message in (*found.notes, *found.doubts):
        assert all(translate(message, language) for language in LANGUAGES)
    return found


def mts(loads, time, units="s\tmm\tkN"):
    head = f"\nCyclic Acquisition\t\t\tTime:\t{time}\ts\nStored at:\t{time}\tcycle\nPoints:\t2\n"
    return f"{head}Time\tTravel\tForce\n{units}\n" + rows("{n}.0\t0.25\t{F}", loads)


def labview(loads, second, pattern="{n}.000000\t{F}"):
    head = f"\t\nChannels\t1\t\nSamples\t2\t\nDate\t2024/05/02\t\nTime\t10:00:0{second}.5\t\nY_Unit_Label\tkN\t\n"
    head += f"X_Dimension\tTime\t\nX0\t{second}.0E+0\t\nDelta_X\t1.000000\t\n***End_of_Header***\t\t\n"
    return head + "X_Value\tForce\tComment\n" + rows(pattern, loads)


LABVIEW = "LabVIEW Measurement\t\nWriter_Version\t2\nReader_Version\t2\nSeparator\tTab\n***End_of_Header***\t\n"
TOA5 = (
    '"TOA5","Rig","CR1000","1234","CR1000.Std.32","CPU:rig.CR1","5678","Fast"\n'
    '"TIMESTAMP","RECORD","Force"\n"TS","RN","kN"\n"","","Smp"\n'
)
# The text, and the number of the column that is headed Force and is in kN.
LAYOUTS = {
    "mts": ("MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n" + mts(LOADS[:2], 4) + mts(LOADS[2:], 8), 3),
    "mts with an empty block": (mts(LOADS[:2], 4) + mts([], 6) + mts(LOADS[2:], 8) + mts([], 9), 3),
    "labview": (LABVIEW + labview(LOADS[:2], 0) + labview(LOADS[2:], 2), 2),
    "labview without times": (LABVIEW + labview(LOADS[:2], 0, "\t{F}") + labview(LOADS[2:], 2, "\t{F}"), 2),
    "toa5": (TOA5 + rows('"2024-05-02 10:00:0{n}",{n},{F}'), 3),
    "two toa5 files": ("".join(TOA5 + rows('"2024-05-02 10:00",{n},{F}', part) for part in (LOADS[:2], LOADS[2:])), 3),
    "instron": (
        'Specimen : Width,"10.0",mm\n\n,Time,Extension,Force\n,(s),(mm),(kN)\n' + rows(',"{n}.0","0.25","{F}"'),
        4,
    ),
    "wavematrix": ('"Total Time (s)","Force (kN)",\n' + rows("{n}.0,{F},"), 2),
    "catman": (
        "HBM_CATMAN_DATAFILE_40\nCHANNELS: 2\nSEPARATOR: 59\n\nTime;Force\ns;kN\n02.05.24 10:00:00;02.05.24 10:00:00\n"
        "50 Hz;50 Hz\ndt = 20 ms;dt = 20 ms\nNot available;MX840B\n\n" + rows("{n}.0;{F}").replace(".", ","),
        2,
    ),
    "dewesoft": (
        "Data info\nFile name: rig.dxd\nSample rate: 100\n\nData1\nTime (s)\tForce (kN)\n"
        + rows("{n}\t{F}", LOADS[:2])
        + "\nData2\nTime (s)\tForce (kN)\n"
        + rows("{n}\t{F}", LOADS[2:]),
        2,
    ),
    "openfast": (
        "\nPredictions were generated on 02-May-2024 at 10:00:00 using OpenFAST\n linked with 2 modules\n\n"
        "Time      \tAzimuth   \tForce\n(s)       \t(-)       \t(kN)\n" + rows("    {n}.0000\t 1.0E+00\t{F:.3E}"),
        3,
    ),
    "rigol": ("X,Force,Start,Increment,\nSequence,kN,-1.4e-03,2.0e-06\n" + rows("{n},{F},"), 2),
    "settings under the units": ("Time;Force\ns;kN\nOffset;0\nSample rate;100\n" + rows("{n};{F}"), 2),
    "labelled units": ("Name,Force\nGain,1\nUnit,kN\n" + rows("{n},{F}"), 2),
    "units over the names": ("s;kN\nTime;Force\n" + rows("{n};{F}"), 2),
    "ruled": ("Time  Force\n(s)   (kN)\n----  -----\n" + rows("{n}  {F}") + "----  -----\nEnd\n", 2),
    "dashes": ("Time,Force [kN]\n-,-\n" + rows("{n},{F}"), 2),
    "short units row": ("Time,Force,Note\ns,kN\n" + rows("{n},{F},ok"), 2),
    "long units row": ("Time,Force\ns,kN,-\n" + rows("{n},{F}"), 2),
    "short header": ("Time,Force\ns,kN\n" + rows("{n},{F},"), 2),
    "some remarks": ("Time,Force (kN),Remark\n0,12.5\n1,-3.1,tool changed\n2,18.2\n3,-9.4\n", 2),
    "most remarks": ("Time,Force (kN),Remark\n0,12.5,a\n1,-3.1,b\n2,18.2\n3,-9.4,c\n", 2),
    "wrapped header": ('"Time\n(s)","Force\n(kN)"\n' + rows("{n},{F}"), 2),
    "wrapped remark": ('t;Force_kN;Note\n0;12.5;"a ""b""\n\n2 bolts"\n1;-3.1;\n2;18.2;\n3;-9.4;"c\nd"\n', 2),
    "joined files": ('t,Force (kN)\n0,12.5\n1,-3.1\n\ufeff"t", "Force (kN)",\n2,18.2\n3,-9.4\n', 2),
    "quoted separators": ("Note,Time,Force (kN)\n" + rows('"a,{n}","{n}","{F}"'), 3),
    "inch marks": ('t,Force/kN,Bolt\n0,12.5,1"\n1,-3.1,2"\n2,18.2,\n3,-9.4,\n', 2),
    "closing lines": ("t;Force in kN\n" + rows("{n};{F}") + "2024-05-02 10:00 Test stopped\n*** END ***", 2),
    "one column": ("Force\nkN\nRate: 100 Hz\n12.5\n-3.1\nForce\nkN\nRate: 100 Hz\n18.2\n-9.4\nEnd of test\n", 1),
}


@pytest.mark.slow
@pytest.mark.parametrize("by_name", [True, False])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, by_name):
    text, number = LAYOUTS[layout]
    found = read(text, "Force" if by_name else number)
    assert (found.values.tolist(), found.header, found.unit) == (LOADS, "Force", "kN")
    assert (found.doubts, found.unit_in_doubt) == ((), None)


@pytest.mark.parametrize(
    "table",
    [
        'Results Table 1\n,Modulus,Maximum\n,(MPa),(N)\n1,"210000","18200"\n\n',
        "Events\nEvent Type,Event,Time\n1,storing started,0\n2,storing stopped,3\n\nData1\n",
    ],
)
@pytest.mark.parametrize("column", ["Force", 3])
def test_a_table_of_results_above_the_record(table, column):
    found = read(table + "Time,Travel,Force\n(s),(mm),(kN)\n" + rows("{n},0.25,{F}"), column)
    assert (found.values.tolist(), found.unit, bool(found.doubts)) == (LOADS, "kN", column == 3)


@pytest.mark.parametrize(
    ("text", "column", "unit"),
    [
        ("x-axis,1\nsecond,Volt\n" + rows("{n}E-03,{F:+E}"), 2, "Volt"),
        ("Model,MSO54\nVertical Units,V\nRecord Length,4\n\nTIME,CH1\n" + rows("{n}e-3,{F}"), "CH1", "V"),
        ("Record Length,4,,0.0,12.5,\nVertical Units,V,,0.1,-3.1,\n,,,0.2,18.2,\n,,,0.3,-9.4,\n", 5, "V"),
        ("Time,Channel A\n(ms),(mV)\n\n" + rows("{n},{F}"), "Channel A", "mV"),
    ],
)
def test_oscilloscopes(text, column, unit):
    found = read(text, column)
    assert (found.values.tolist(), found.unit, found.doubts) == (LOADS, unit, ())


@pytest.mark.parametrize(
    ("encoding", "header", "name", "unit"),
    [
        ("cp932", "時間,試験力\nsec,kN", "試験力", "kN"),
        ("cp932", "時間,荷重（ｋＮ）", "荷重", "kN"),
        ("cp932", "名称,ひずみ\n校正係数,1\n単位,με", "ひずみ", "με"),
        ("gbk", "时间,应变(μm/m)", "应变", "μm/m"),
        ("cp950", "時間,負荷(kN)", "負荷", "kN"),
        ("cp949", "시간,하중(kN)", "하중", "kN"),
        ("cp1251", "Время (с),Сила (кН)", "Сила", "kN"),
        ("cp1250", "Czas,Siła [kN]", "Siła", "kN"),
        ("cp1252", "Zeit,Dehnung [µm/m]", "Dehnung", "µm/m"),
    ],
)
def test_code_pages(encoding, header, name, unit):
    for column in (name, 2):
        found = read(f"{header}\n" + rows("{n},{F}"), column, encoding)
        assert (found.values.tolist(), found.header, found.unit) == (LOADS, name, unit)


def test_a_header_that_cannot_be_decoded_is_not_printed():
    text = "Шаг,Датчик [kN]\n" + rows("{n},{F}")
    found = read(text, 2, "cp1251")
    assert (found.values.tolist(), found.header, found.unit) == (LOADS, None, "kN")
    assert read(text, "Датчик", "cp1251").header == "Датчик"


@pytest.mark.parametrize(
    ("text", "column", "doubt"),
    [
        ("t;F\n" + rows("{n};{F}") + "Max;18.2\nEnd\n", 2, "rows_skipped"),
        ("t;F\nMean;4.55\n" + rows("{n};{F}"), "F", "rows_skipped"),
        ("F\n-\n" + rows("{F}"), "F", "rows_skipped"),
        ("F\n" + rows("{F}") + "sensor lost\n", "F", "rows_skipped"),
        ("7;1.5\n8;2.5\nt;F\n" + rows("{n};{F}"), "F", "rows_skipped"),
        ("t;F\n0;12.5\nrestart;-3.1\n2;18.2\n3;-9.4\n", "F", "note_as_sample"),
        ('t,F,Note\n0,12.5,"\n1,-3.1,"\n2,18.2,\n3,-9.4,\n', "F", "note_as_sample"),
        ("t;F;Travel\n" + rows("{n};{F}"), "F", "header_longer"),
        ("t;F [N]\ns;kN\n" + rows("{n};{F}"), "F", "two_units"),
        ("t,F,Note\n0,12.5,a\n1,-3.1,b\n2,18.2,c\n3,-9.4", "F", "cut_short"),
    ],
)
def test_doubts_are_reported(text, column, doubt):
    found = read(text, column)
    assert (found.values.tolist(), [each.key for each in found.doubts]) == (LOADS, [f"record.{doubt}"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "column", "cause", "line"),
    [
        ("t;F\ns;kN\n0;1\n1;2\nt;F\ns;N\n2;3\n", "F", "header_changes", 6),
        ("t;F\n0;1\n1;2\nt;F\ns;N\n2;3\n", "F", "not_a_number", 5),
        ("t;F [kN]\n0;1\n1;2\nt;F [N]\n2;3\n", "F", "header_changes", 4),
        ("t;F;x\n0;1;5\n1;2;5\nt;x;F\n2;5;3\n", "F", "header_changes", 4),
        (labview([1, 2], 0) + labview([3, 4], 2).replace("kN", "N"), "Force", "header_changes", 19),
        ("t;F\n0;1\n1;NaN\nt;F\n2;3\n", "F", "not_a_number", 3),
        ("t;F\n0;1\n1;2\nt;F\n2;lost\n3;3\n", "F", "not_a_number", 5),
        ("t;F\n0;1\n1;2\n2;lost\nEnd\n", "F", "not_a_number", 4),
        ("t;F\n0;1\n1;2\npeak;3\nEnd\n", "F", "note_or_sample", 4),
        ("t;F\n0;lost\nNote;x\n1;2\n2;3\n", "F", "not_a_number", 2),
        ("F\n1\n2\nlost\n", "F", "not_a_number", 4),
        ("F\n1\n2\nOVERLOAD\nEnd\n", "F", "not_a_number", 4),
        (TOA5 + '"2024-05-02 10:00",0,"NAN"\n' + rows('"2024-05-02 10:00",{n},{F}'), "Force", "not_a_number", 5),
        ('t,F,Note\n0,1,"a\nb"\n1,,c\n2,3,d\n', "F", "gap", 4),
        ("t,F,Note\n0.1,950,a\n0.2,1,500,b\n0.3,900,c\n", "F", "row_width", 3),
        ("Date;Time;F;x\n2024-05-02 10:00;1;5\n2024-05-02 10:01;2;5\n", "F", "header_width", 1),
        ("t;F;Comment\n0;1\n1;2\n", "Comment", "unknown_header", 1),
    ],
)
def test_no_sample_is_skipped(text, column, cause, line):
    with pytest.raises(Refusal) as caught:
        read(text, column)
    assert (caught.value.message.key, caught.value.place.line) == (f"csv.{cause}", line)
    assert all(translate(caught.value.message, language) for language in LANGUAGES)


def test_many_blocks_keep_every_sample():
    found = read("".join(mts(range(start, start + 100), start) for start in range(0, 30_000, 100)), "Force")
    assert found.values.tolist() == list(range(30_000))
    assert "and 294 more places" in translate(found.notes[-1], "en")

"""Another program's model file is named for what it is."""

import pytest

from glazing_core import InputError, fmu, inspect

GBXML = '<?xml version="1.0"?>\n<gbXML xmlns="http://www.gbxml.org/schema" version="6.01"></gbXML>'


@pytest.mark.parametrize(
    ("suffix", "data", "said"),
    [
        (".osm", b"\r\nOS:Version,\r\n  {0}, !- Handle\r\n  3.7.0;\r\n", "an OpenStudio model.*Export > IDF"),
        (".hbjson", b'{"identifier": "m", "type": "Model", "rooms": []}', "a Honeybee model.*model-to-idf"),
        (".xml", GBXML.encode("utf-16"), "a gbXML file"),
        (".ifc", b"ISO-10303-21;\nHEADER;\n", "an IFC file"),
        (".epw", b"LOCATION,Phoenix,AZ\r\nDESIGN CONDITIONS,0\r\n", "a weather file"),
    ],
)
def test_a_file_is_known_by_its_content_under_any_name(tmp_path, suffix, data, said):
    for path in (tmp_path / f"model{suffix}", tmp_path / "model.idf"):
        path.write_bytes(data)
        with pytest.raises(InputError, match=said):
            inspect(path)
        with pytest.raises(InputError, match=said):
            fmu(path, tmp_path / "out.fmu")


def test_a_compressed_file_is_known_by_its_suffix(tmp_path):
    (tmp_path / "House.DSB").write_bytes(bytes(range(256)))
    with pytest.raises(InputError, match=r"a DesignBuilder model.*in\.idf"):
        inspect(tmp_path / "House.DSB")

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcgraph.diagnostics import CalcError
from calcgraph.documents.decoding import decode

WESTERN = "site,q [µg/m³],T [°C]\nCafé “Größe” – São João,±5,20\n"


def refusal(data, name="t.csv", encoding=None):
    with pytest.raises(CalcError) as caught:
        decode(data, name, encoding)
    return caught.value.problems[0]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends_give_the_same_text(codec, ending):
    assert decode(WESTERN.replace("\n", ending).encode(codec), "t.csv") == WESTERN


@pytest.mark.parametrize("text", ["W/m²K", "m³s", "ÉTÉ", "Ø 20", "£5", "é", "kg·m²", "Öl", "2 × 3", "Straße"])
def test_western_text_is_read_as_cp1252(text):
    assert decode(text.encode("cp1252"), "t.csv") == text


@pytest.mark.parametrize(
    ("word", "codec"),
    [
        ("巴士", "big5"),
        ("車", "big5"),
        ("货车", "gbk"),
        ("A区", "gbk"),
        ("東京", "shift_jis"),
        ("Москва", "cp1251"),
        ("mały", "cp1250"),
    ],
)
def test_other_code_pages_are_asked_for_and_never_guessed(word, codec):
    text = f"site,n\n{word},1\n"
    problem = refusal(text.encode(codec))
    assert "encoding:" in problem.hint
    assert problem.position.line == 2
    assert decode(text.encode(codec), "t.csv", codec) == text


def test_yaml_is_told_to_save_as_utf8():
    assert refusal("title: 巴士".encode("big5"), "case.yaml").hint == "save the file as UTF-8"


def test_a_file_saved_again_as_utf8_outlives_its_declared_encoding():
    assert decode("巴士".encode(), "t.csv", "big5") == "巴士"
    assert decode("é".encode("utf-8-sig"), "t.csv", "big5") == "é"


def test_utf8_with_one_stray_byte_is_not_read_as_cp1252():
    assert refusal("µg/m³\n".encode() + b"\xb0C").position[1:3] == (2, 1)


@pytest.mark.parametrize("encoding", ["zlib", "rot13", "unicode_escape", "klingon", "a\0b"])
def test_only_text_encodings_are_accepted(encoding):
    assert refusal(b"a", encoding=encoding).message.startswith("unknown encoding")


@given(st.binary(max_size=40), st.sampled_from([None, "big5", "utf-16", "ascii"]))
def test_any_bytes_give_text_or_a_placed_error(data, encoding):
    try:
        assert "\r" not in decode(data, "t.csv", encoding)
    except CalcError as fault:
        assert fault.problems[0].position

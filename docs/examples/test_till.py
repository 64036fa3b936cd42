"""Run with pytest. The `display` fixture is in conftest.py."""

import pytest
import serial


def sell(port: str, item: str, cents: int) -> None:
    """The code under test."""
    price = f"{cents / 100:.2f}"
    with serial.Serial(port, 9600) as line:
        line.write(f"\x0c{item:<14}{price:>6}".encode())
        line.write(f"\x0c{'Total':<14}{price:>6}".encode())


@pytest.mark.parametrize("item, cents", [("Tea", 220), ("Scone", 310)])
def test_sale(display, item, cents):
    sell(display.port, item, cents)


@pytest.mark.vfdemu("--emulation", "epson", "--strict")
def test_the_total_stays(display):
    sell(display.port, "Tea", 220)
    assert display.rows()[0] == "Total           2.20"

import pytest

from carpool_gui import display, i18n


@pytest.fixture(autouse=True)
def plain_language_and_units():
    def reset():
        i18n.set_language("en")
        display.set_units(display.DEFAULT_CURRENCY, miles=False)

    reset()
    yield
    reset()

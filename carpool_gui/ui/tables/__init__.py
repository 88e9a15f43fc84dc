"""Tables that behave like Excel's."""

"""`carpool --self-test`: shows that an installed program can do a whole morning's work."""

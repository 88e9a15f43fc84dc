"""One module for each kind of file. All of them give sheets of text."""

"""The planning model and the search. Internal: no name here is a stable interface."""

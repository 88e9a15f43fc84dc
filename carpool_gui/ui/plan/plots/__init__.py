"""The figures. Importing one of these modules imports pyqtgraph, which is slow."""

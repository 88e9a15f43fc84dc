"""Route sheets on paper: the same pages go to a PDF, a printer and the preview."""

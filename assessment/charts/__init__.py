"""Charts, laid out here and drawn by the pages and by the PDF documents."""

"""Pages, by area. Each view checks access, validates, calls one service and renders."""

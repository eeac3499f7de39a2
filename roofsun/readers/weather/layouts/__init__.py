"""The tables that weather services publish. `registry` has one entry for each, and `layout` reads by an entry."""

"""Problems and rosters, to and from files."""

from tests.scheduling.rosters.conftest import nurse

__all__ = ["nurse"]

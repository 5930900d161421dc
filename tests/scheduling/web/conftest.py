from tests.scheduling.planning.conftest import unit

__all__ = ["unit"]

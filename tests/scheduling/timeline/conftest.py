from tests.scheduling.catalogue.conftest import head, nurse, ward

__all__ = ["head", "nurse", "ward"]

from tests.scheduling.catalogue.conftest import nurse, ward

__all__ = ["nurse", "ward"]

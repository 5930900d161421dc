"""The routes, a module for each area."""

import pkgutil

from django.urls import include, path

urlpatterns = [path("", include(f"{__name__}.{area.name}")) for area in pkgutil.iter_modules(__path__)]

"""The routes, a module for each area."""

from django.urls import include, path

urlpatterns = [
    path("", include("scheduling.urls.account_links")),
    path("", include("scheduling.urls.accounts")),
    path("", include("scheduling.urls.allocation")),
    path("", include("scheduling.urls.balance")),
    path("", include("scheduling.urls.comparisons")),
    path("", include("scheduling.urls.exports")),
    path("", include("scheduling.urls.imports")),
    path("", include("scheduling.urls.operations")),
    path("", include("scheduling.urls.portal")),
    path("", include("scheduling.urls.rosters")),
    path("", include("scheduling.urls.rules")),
    path("", include("scheduling.urls.runs")),
    path("", include("scheduling.urls.setup")),
    path("", include("scheduling.urls.surveys")),
    path("", include("scheduling.urls.users")),
]
